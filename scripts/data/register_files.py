from pathlib import Path

from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.own_files import register
from cardiodyn.jobs.receipts import write_receipt


def main(job: Job) -> None:
    files = job.params.files
    entries = {key: register(key, Path(file["path"]), file["hints"]) for key, file in files.items()}
    write_receipt(job.output[0], entries)


if __name__ == "__main__":
    run(main)
