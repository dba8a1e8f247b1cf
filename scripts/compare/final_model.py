from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.models.model import write_model
from cardiodyn.pipelines.classifiers import Boosting
from cardiodyn.seeds import generator
from cardiodyn.studies.compare.final_model import final_model


def main(job: Job) -> None:
    given, cohort = job.params, open_cohort(job)
    task = cohort.main_tasks[given.task]
    model = final_model(
        cohort,
        task,
        open_winners(job).get(task.name),
        given.logistic,
        Boosting(given.boosting, given.seed),
        cohort.plan.draws(given.draws, generator(given.seed, "compare", "kept model")),
        given.fs_hz,
        given.max_delay,
        given.use_size,
        job.data,
    )
    write_model(job.output[0], model)


if __name__ == "__main__":
    run(main)
