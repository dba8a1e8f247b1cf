import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.evaluation.bootstrap import resample_people
from cardiodyn.evaluation.claims import claims_table, findings_table
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.job import Job, run
from cardiodyn.seeds import generator
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.compare import controls, records
from cardiodyn.studies.compare.claims import claims, sentences
from cardiodyn.studies.compare.ensembles import NO_ENSEMBLE
from cardiodyn.studies.compare.scoreboard import Scoreboard


def main(job: Job) -> None:
    plan = Plan(**read_arrays(job.input.plan))
    nested: Arrays = {}
    for path in [job.input.nested, job.input.boosted, *job.input.ensemble]:
        nested |= read_arrays(path)
    # The DDE study's stream, so that a score that both report has one interval.
    draws = resample_people(plan.classes, job.params.draws, generator(job.params.seed, "bootstrap"))
    board = Scoreboard(plan, nested, draws, [read_arrays(path) for path in job.input.repeats])
    whole = {"person": nested["person"], "outputs": nested["outputs_0"]}
    shorter = zip(job.params.lengths_s, map(read_arrays, job.input.lengths), strict=True)
    # A length that was skipped has no arrays.
    lengths = {length_s: arrays for length_s, arrays in shorter if arrays}
    lengths[float(np.median(nested["length_s"]))] = whole
    rates = {job.params.rate_hz: read_arrays(job.input.rate)}
    scores, differences = board.scores_and_differences()
    no_ensemble = controls.not_applicable(NO_ENSEMBLE)
    tables = {
        "scores": scores,
        "differences": differences,
        "partitions": board.each_partition(),
        "ensemble": board.ensemble() if job.input.ensemble else no_ensemble,
        "ensemble_members": board.ensemble_members() if job.input.ensemble else no_ensemble,
        "claim_controls": controls.claim_controls(board),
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
    found = list(claims(tables))
    tables["claims"] = claims_table(found, job.data)
    tables["findings"] = findings_table(found[0], sentences(scores), job.data)
    for name, table in tables.items():
        write_table(job.output[name], table, job.data)


if __name__ == "__main__":
    run(main)
