from cardiodyn.jobs.compare_inputs import open_cohort, open_moments
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.compare.experiments import with_both_model_sets


def main(job: Job) -> None:
    choices = read_table(job.input.choices)
    found = with_both_model_sets(open_cohort(job), choices, open_moments(job), job.params.dde)
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
