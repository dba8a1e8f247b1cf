from cardiodyn.jobs.inputs import open_tiling
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.dde.stored_moments import record_moments


def main(job: Job) -> None:
    tiling = open_tiling(job.input.signals[0], job.input.ends, job.params.spans, job.params.windows)
    write_arrays(job.output[0], **record_moments(tiling, job.params.max_delay))


if __name__ == "__main__":
    run(main)
