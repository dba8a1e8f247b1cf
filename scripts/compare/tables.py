import numpy as np

from cardiodyn.evaluation.bootstrap import resample_people
from cardiodyn.evaluation.claims import claims_table
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.compare import controls, records
from cardiodyn.studies.compare.claims import claims
from cardiodyn.studies.compare.scoreboard import Scoreboard


def main(job: Job) -> None:
    plan = Plan(**read_arrays(job.input.plan))
    nested = read_arrays(job.input.nested) | read_arrays(job.input.boosted)
    # The DDE study's stream, so that a score that both report has one interval.
    draws = resample_people(plan.classes, job.params.draws, generator(job.params.seed, "bootstrap"))
    board = Scoreboard(plan, nested, draws)
    whole = {"person": nested["person"], "outputs": nested["outputs_0"]}
    shorter = zip(job.params.lengths_s, map(read_arrays, job.input.lengths), strict=True)
    # A length that was skipped has no arrays.
    lengths = {length_s: found for length_s, found in shorter if found}
    lengths[float(np.median(nested["length_s"]))] = whole
    rates = {job.params.rate_hz: read_arrays(job.input.rate)}
    scores, differences = board.scores_and_differences()
    tables = {
        "scores": scores,
        "differences": differences,
        "confusion": board.confusions(),
        "optimism": board.optimism(read_table(job.input.table4)),
        "selections": board.selections(),
        "shuffled_labels": controls.shuffled_labels(board, read_arrays(job.input.shuffled)),
        "common_rate": controls.varied(board, "rate_hz", rates),
        "window_length": controls.varied(board, "length_s", lengths),
        "af_rhythm": controls.af_rhythm(board),
        "models": controls.models(board, read_arrays(job.input.models)),
        "detector": records.detector(board, job.params.people),
        "records": records.records(board, job.params.people),
    }
    tables["claims"] = claims_table(claims(tables), job.data)
    for name, table in tables.items():
        write_table(job.output[name], table, job.data)


if __name__ == "__main__":
    run(main)
