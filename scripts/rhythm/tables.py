from collections import defaultdict
from pathlib import Path

from cardiodyn.array_types import Arrays
from cardiodyn.evaluation.bootstrap import resample_people, with_estimate_first
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.compare.controls import not_applicable
from cardiodyn.studies.compare.ensembles import NO_ENSEMBLE
from cardiodyn.studies.rhythm.ensembles import all_members
from cardiodyn.studies.rhythm.scores import Scoreboard


def main(job: Job) -> None:
    plan = Plan(**read_arrays(job.input.plan))
    outputs: dict[tuple[str, str], Arrays] = defaultdict(dict)
    for path in job.input.outputs:
        task, classifier, _ = Path(path).stem.split("-")
        outputs[task, classifier] |= read_arrays(path)
    rng = generator(job.params.seed, "rhythm", "bootstrap")
    draws = with_estimate_first(resample_people(plan.classes, job.params.draws, rng))
    board = Scoreboard(plan, outputs, read_arrays(job.input.checks), draws)
    write_table(job.output.scores, board.scores(), job.data)
    write_table(job.output.differences, board.differences(), job.data)
    write_table(job.output.primary, board.primary(), job.data)
    write_table(job.output.predictions, board.predictions(), job.data)
    write_table(job.output.confusion, board.confusion(), job.data)
    write_table(job.output.learning_curve, board.learning_curve(), job.data)
    ensemble = members = not_applicable(NO_ENSEMBLE)
    if job.input.ensemble:
        stored = read_arrays(job.input.ensemble[0])
        ensemble, members = board.ensemble(stored), all_members(stored)
    write_table(job.output.ensemble, ensemble, job.data)
    write_table(job.output.members, members, job.data)
    write_arrays(job.output.af_outputs, **board.af_outputs())


if __name__ == "__main__":
    run(main)
