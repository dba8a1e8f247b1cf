from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.own_files import register
from cardiodyn.jobs.receipts import write_receipt


def main(job: Job) -> None:
    write_receipt(job.output[0], register(job.params.files, job.params.examples))


if __name__ == "__main__":
    run(main)
