from cardiodyn.comparison.predictions import write_results
from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.classifiers import make_classifiers
from cardiodyn.studies.ptbxl.experiments import compare_pipelines


def main(job: Job) -> None:
    given, classifiers = job.params, make_classifiers(job.params.classifiers)
    cohort, winners = open_cohort(job), open_winners(job)
    found = compare_pipelines(cohort, given.pipelines, winners, classifiers, given.seed)
    write_results(job.output[0], found)


if __name__ == "__main__":
    run(main)
