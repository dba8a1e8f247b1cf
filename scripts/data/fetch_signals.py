from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.receipts import write_receipt
from cardiodyn.records.physionet import Mirror


def main(job: Job) -> None:
    release, record = f"{job.wildcards.database}/{job.params.version}", job.wildcards.record
    mirror = Mirror.at(job.config["source"], job.params.data_dir, release, job.config["download"])
    files = mirror.fetch_signals(record, job.params.stop_s)
    write_receipt(job.output[0], mirror.folder, release, record, files)


if __name__ == "__main__":
    run(main, echo=True)
