from cardiodyn.jobs.challenge import challenge_entry
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.receipts import write_receipt
from cardiodyn.records.challenge import ARCHIVE, REFERENCE, RELEASE, SIGNALS_SHA256
from cardiodyn.records.physionet import Mirror


def main(job: Job) -> None:
    mirror = Mirror.at(job.config["source"], job.params.data_dir, RELEASE, job.config["download"])
    mirror.fetch_file(REFERENCE)
    folder = mirror.fetch_file(ARCHIVE).parent
    write_receipt(job.output[0], {RELEASE: challenge_entry(folder, RELEASE, SIGNALS_SHA256)})


if __name__ == "__main__":
    run(main, echo=True)
