from cardiodyn.jobs.compare_inputs import open_cohort, open_described
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.compare.experiments import boosted_comparison


def main(job: Job) -> None:
    cohort = open_cohort(job)
    described = open_described(job, cohort)
    choices = read_table(job.input.choices)
    found = boosted_comparison(cohort, described, choices, job.params.boosting, job.params.seed)
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
