from cardiodyn.jobs.compare_inputs import open_cohort, open_described
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.compare.experiments import main_comparison, with_made_up_features


def main(job: Job) -> None:
    cohort = open_cohort(job)
    described = open_described(job, cohort)
    found = main_comparison(cohort, described, read_table(job.input.choices), job.params.logistic)
    found |= with_made_up_features(cohort, job.params.logistic, job.params.seed)
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
