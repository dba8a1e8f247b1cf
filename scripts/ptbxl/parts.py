from cardiodyn.comparison.predictions import write_results
from cardiodyn.jobs.cohort_inputs import open_cohort
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.classifiers import Logistic
from cardiodyn.studies.ptbxl.experiments import parts_of_the_bank


def main(job: Job) -> None:
    logistic = Logistic(**job.params.logistic)
    write_results(job.output[0], parts_of_the_bank(open_cohort(job), logistic))


if __name__ == "__main__":
    run(main)
