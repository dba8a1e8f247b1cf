from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_array_stream
from cardiodyn.studies.dde.stored_moments import batch_moments


def main(job: Job) -> None:
    tilings = Records(job.input.receipts).tilings(job.params.spans, job.params.windows)
    write_array_stream(job.output[0], batch_moments(tilings, job.params.max_delay))


if __name__ == "__main__":
    run(main)
