from cardiodyn.jobs.cohort_inputs import open_cohort
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.classifiers import Logistic
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ptbxl.devices import devices_table


def main(job: Job) -> None:
    given, cohort = job.params, open_cohort(job)
    draws = cohort.plan.draws(given.draws, generator(given.seed, "ptbxl", "bootstrap"))
    table = devices_table(cohort, Logistic([given.cost]), draws, given.seed)
    write_table(job.output[0], table, job.data)


if __name__ == "__main__":
    run(main)
