from cardiodyn.dde.models import candidates, model_numbers
from cardiodyn.dde.search import Scores
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.dde import paper
from cardiodyn.studies.dde.names import EVERYONE
from cardiodyn.studies.dde.selection import choices, model_ranking
from cardiodyn.studies.dde.shard import merge_shards


def main(job: Job) -> None:
    expected = candidates(model_numbers(job.params.models), job.params.max_delay)
    scores = merge_shards([Scores(**read_arrays(path)) for path in job.input.shards], expected)
    plan = Plan(**read_arrays(job.input.plan))
    labels, criterion = plan.labels.tolist(), job.params.criterion
    with_paper = tuple(labels) == paper.LABELS and job.params.fs_hz == paper.FS_HZ
    write_table(job.output.choices, choices(scores, tasks(labels), criterion, with_paper), job.data)
    write_table(job.output.ranking, model_ranking(scores, tasks(labels), criterion), job.data)
    write_arrays(
        job.output.scores,
        candidates=scores.candidates,
        tasks=[task.name for task in tasks(labels)],
        mean=scores.mean[:, EVERYONE],
        minimum=scores.minimum[:, EVERYONE],
        by_fold=getattr(scores, criterion)[:, 1:, 0],
        n_splits=len(plan.splits),
    )


if __name__ == "__main__":
    run(main)
