from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.rhythm_inputs import open_recordings
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.rhythm.one_recorder import cross_validate


def main(job: Job) -> None:
    which = job.wildcards
    found = cross_validate(open_recordings(job), which.task, which.classifier, which.group)
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
