from cardiodyn.jobs.cohort_inputs import open_cohort, open_search
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.dde.names import EVERYONE
from cardiodyn.studies.dde.selection import choices, is_the_papers_design, landscape, model_ranking


def main(job: Job) -> None:
    cohort, scores, criterion = open_cohort(job), open_search(job), job.params.criterion
    with_paper = is_the_papers_design(cohort.labels, job.params.fs_hz)
    write_table(job.output.choices, choices(scores, cohort.tasks, criterion, with_paper), job.data)
    ranking, n_splits = model_ranking(scores, cohort.tasks, criterion), len(cohort.plan.splits)
    write_table(job.output.ranking, ranking, job.data)
    write_arrays(job.output.landscape, **landscape(scores, ranking), n_splits=n_splits)
    write_arrays(
        job.output.scores,
        candidates=scores.candidates,
        tasks=scores.tasks,
        mean=scores.mean[:, EVERYONE],
        n_splits=n_splits,
    )


if __name__ == "__main__":
    run(main)
