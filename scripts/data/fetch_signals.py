from cardiodyn.jobs.fetching import fetch_records
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.receipts import write_receipt


def main(job: Job) -> None:
    write_receipt(job.output[0], fetch_records(job, signals=True), job.params.single)


if __name__ == "__main__":
    run(main, echo=True)
