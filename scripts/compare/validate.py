from cardiodyn.comparison.predictions import write_results
from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.classifiers import make_classifiers
from cardiodyn.studies.compare.experiments import compare_families


def main(job: Job) -> None:
    cohort, classifiers = open_cohort(job), make_classifiers(job.params.classifiers)
    every_task = job.params.every_task and job.wildcards.partition == "1"
    tasks = cohort.tasks if every_task else cohort.main_tasks
    write_results(job.output[0], compare_families(cohort, tasks, open_winners(job), classifiers))


if __name__ == "__main__":
    run(main)
