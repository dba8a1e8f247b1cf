from cardiodyn.comparison.predictions import write_results
from cardiodyn.jobs.cohort_inputs import open_cohort
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.tilings import open_tilings
from cardiodyn.pipelines.classifiers import Logistic
from cardiodyn.studies.ptbxl.experiments import banks_of_a_kind


def main(job: Job) -> None:
    given, kind, logistic = job.params, job.wildcards.kind, Logistic(**job.params.logistic)
    cohort, tilings = open_cohort(job), open_tilings(job)
    found = banks_of_a_kind(cohort, tilings, kind, given.banks, logistic, given.seed)
    write_results(job.output[0], found)


if __name__ == "__main__":
    run(main)
