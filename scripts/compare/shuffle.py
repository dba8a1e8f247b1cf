from cardiodyn.jobs.compare_inputs import open_cohort, open_described, open_moments
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.experiments import with_shuffled_labels


def main(job: Job) -> None:
    cohort, given = open_cohort(job), job.params
    found = with_shuffled_labels(
        cohort,
        open_described(job, cohort),
        open_moments(job),
        given.dde,
        given.logistic,
        given.shuffles,
        given.seed,
    )
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
