from cardiodyn.jobs.challenge import challenge_folder
from cardiodyn.jobs.job import Job, run
from cardiodyn.records.challenge import read_labels
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.rhythm.selection import plan_recordings


def main(job: Job) -> None:
    labels = read_labels(challenge_folder(job))
    plan = plan_recordings(labels, job.params.validation, job.params.seed)
    write_arrays(job.output[0], **plan.arrays())


if __name__ == "__main__":
    run(main)
