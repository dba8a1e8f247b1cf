from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.rhythm_inputs import open_recordings
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.rhythm.one_recorder import check_primary


def main(job: Job) -> None:
    write_arrays(job.output[0], **check_primary(open_recordings(job), job.params.shares))


if __name__ == "__main__":
    run(main)
