import numpy as np
import pandas as pd

from cardiodyn.comparison.predictions import read_results
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.jobs.claims import write_claims
from cardiodyn.jobs.cohort_inputs import open_cohort
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.ensembles import NO_ENSEMBLE
from cardiodyn.seeds import generator
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.compare import controls, records
from cardiodyn.studies.compare.answers import Answers, caveats
from cardiodyn.studies.compare.claims import claims, sentences
from cardiodyn.studies.compare.design import NO_DDE
from cardiodyn.studies.compare.scoreboard import Scoreboard

REPEATS = ("optimism", "shuffled_labels", "common_rate", "window_length", "models")


def main(job: Job) -> None:
    given, params, cohort = job.input, job.params, open_cohort(job)
    # The DDE study's stream, so that a score that both report has one interval.
    draws = cohort.plan.draws(params.draws, generator(params.seed, "bootstrap"))
    partitions = [read_results(paths) for paths in zip(given.linear, given.boosted, strict=True)]
    board = Scoreboard(cohort, partitions, draws)
    made_up, members = read_results([given.made_up]), [read_results([p]) for p in given.ensembles]
    scores, differences = board.scores_and_differences()
    no_ensemble = not_applicable(NO_ENSEMBLE if given.fitted else NO_DDE)
    tables = {
        "scores": scores,
        "differences": differences,
        "partitions": board.each_partition(),
        "ensemble": board.ensemble(members) if members else no_ensemble,
        "ensemble_members": board.ensemble_members(members) if members else no_ensemble,
        "claim_controls": controls.claim_controls(board, made_up),
        "confusion": board.confusions(),
        "selections": board.selections(),
        "af_rhythm": controls.af_rhythm(board, made_up),
        "detector": records.detector(cohort.columns, params.records),
        "records": records.records(board, params.records),
        **dict.fromkeys(REPEATS, not_applicable("compare.controls is false")),
    }
    if params.controls:
        tables |= repeated(job, board)
    for name, table in tables.items():
        write_table(job.output[name], table, job.data)

    for name in ("areas", "diagnostics", "added", "sites", "within_person"):
        tables[name] = read_table(given[name])
    found, findings = list(claims(tables)), sentences(scores)
    if params.is_users_table:
        answers = [Answers(cohort, task, tables) for task in cohort.main_tasks]
        found = [claim for own in answers for claim in own.claims()] + found
        findings = [*(own.paragraph() for own in answers), caveats(cohort, tables, params.controls)]
    write_claims(job, found, findings)


def repeated(job: Job, board: Scoreboard) -> dict[str, pd.DataFrame]:
    """The tables of the controls that repeat the comparison."""
    given, params = job.input, job.params
    shorter = zip(params.lengths_s, given.lengths, strict=True)
    lengths = {length_s: own for length_s, path in shorter if (own := read_results([path]))}
    lengths[float(np.median(board.cohort.columns["length_s"]))] = board.partitions[0]
    n_inner = min(params.shuffles["inner_splits"], board.cohort.plan.inner.shape[1])
    tables = {
        "optimism": not_applicable("a fold is kept apart, and the paper's way scores everyone"),
        "shuffled_labels": controls.shuffled_labels(board, read_results(given.shuffled), n_inner),
        "common_rate": not_applicable(f"no record is sampled at over {params.rate_hz:g} Hz"),
        "window_length": controls.varied(board, "length_s", lengths),
        "models": not_applicable(NO_DDE),
    }
    if given.papers_way:
        tables["optimism"] = board.optimism(read_table(given.papers_way[0]))
    if at_rate := read_results(given.rate):
        tables["common_rate"] = controls.varied(board, "rate_hz", {params.rate_hz: at_rate})
    if given.models:
        tables["models"] = controls.models(board, read_results(given.models))
    return tables


if __name__ == "__main__":
    run(main)
