from cardiodyn.jobs.challenge import challenge_tilings
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_array_stream
from cardiodyn.studies.dde.stored_moments import batch_moments


def main(job: Job) -> None:
    write_array_stream(job.output[0], batch_moments(challenge_tilings(job), job.params.max_delay))


if __name__ == "__main__":
    run(main)
