"""The tables of the controls, in the first partition.

All but `models` are of the first task, per window.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.comparison.predictions import Predictions, Results
from cardiodyn.dde.models import N_PAPER_MODELS
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.features.names import BASELINE, LEVEL
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.studies.compare.design import (
    AF_LABEL,
    OTHER_PARTITIONS,
    PAPER_PIPELINE,
    PRIMARY,
    WITH_AF,
    WITHOUT_AF,
    families_in,
)
from cardiodyn.studies.compare.scoreboard import Scoreboard, pipeline_names, summaries


def claim_controls(board: Scoreboard, made_up: Results) -> pd.DataFrame:
    """Kappas whose worth is known, less those of the pipelines that the claims compare with."""
    rows = []
    for pair in ((BASELINE, LOGISTIC), PRIMARY, PAPER_PIPELINE, (LEVEL, BOOSTING)):
        if pair[0] not in families_in(board.cohort):
            continue
        first, *others = board.kappas(pair)
        kappas = {
            name: board.kappa(made_up[board.task.name, name, LOGISTIC]) for name in (PLANTED, NOISE)
        }
        if others:
            kappas[OTHER_PARTITIONS] = np.mean(others, axis=0)
        rows += [
            {"control": control, "kappa": own[0]}
            | pipeline_names(pair)
            | with_intervals(gain=own - first)
            for control, own in kappas.items()
        ]
    return pd.DataFrame(rows)


def shuffled_labels(board: Scoreboard, shuffled: Results, n_inner: int) -> pd.DataFrame:
    rows = []
    for pair, true in board.linear.items():
        runs = [own for key, own in shuffled.items() if key[1:] == pair]
        kappas = np.array([Performance(own).kappa[0] for own in runs])
        after = [_kappa_against(true, own) for own in runs]
        rows.append(
            pipeline_names(pair)
            | {"shuffles": len(runs), "inner_splits": n_inner}
            | {"mean": kappas.mean(), "sd": kappas.std(ddof=1)}
            | {"lowest": kappas.min(), "highest": kappas.max()}
            | {"true_labels": Performance(true).kappa[0], "shuffled_after": np.mean(after)}
        )
    return pd.DataFrame(rows)


def _kappa_against(true: Predictions, shuffled: Predictions) -> float:
    """Of what was called with the true labels, against the shuffled ones."""
    _, own, theirs = np.intersect1d(true.rows, shuffled.rows, return_indices=True)
    return Performance(replace(true.where(own), actual=shuffled.actual[theirs])).kappa[0]


def varied(board: Scoreboard, setting: str, runs: dict[float, Results]) -> pd.DataFrame:
    """The scores at each value of a setting, and the change in kappa from the main comparison."""
    rows = []
    for value, results in runs.items():
        for pair, main in board.linear.items():
            own = results[board.task.name, *pair]
            rows.append(
                {setting: value}
                | pipeline_names(pair)
                | {"people": own.n_people, "windows": len(own)}
                | summaries(board.score(own))
                | with_intervals(change=board.kappa(own) - board.kappa(main))
            )
    return pd.DataFrame(rows)


def af_rhythm(board: Scoreboard, made_up: Results) -> pd.DataFrame:
    cohort = board.cohort
    if AF_LABEL not in cohort.labels or cohort.questions:
        return not_applicable(f"the cohort has no class named {AF_LABEL}")
    af, share = cohort.labels.index(AF_LABEL), cohort.columns["af_share"]
    if np.isnan(share[cohort.classes == af]).all():
        return not_applicable(f"the records of class {AF_LABEL} have no rhythm annotations")
    controls = [(name, LOGISTIC) for name in (PLANTED, NOISE)]
    pipelines = board.linear | {pair: made_up[board.task.name, *pair] for pair in controls}
    rows = []
    for group, shows in ((WITH_AF, share > 0), (WITHOUT_AF, share == 0)):
        own = shows & (cohort.classes == af)
        sizes = {"people": len(set(cohort.person[own])), "windows": own.sum()}
        for pair, predictions in pipelines.items():
            found = Performance(
                predictions.where((own | (cohort.classes != af))[predictions.rows]), board.draws
            )
            recall = found.recalls[af]
            kappa = np.where(np.isnan(recall), np.nan, found.kappa)
            scores = with_intervals(recall=recall, kappa=kappa)
            rows.append({"rhythm": group} | pipeline_names(pair) | sizes | scores)
    return pd.DataFrame(rows)


def models(board: Scoreboard, results: Results) -> pd.DataFrame:
    rows = []
    for task in board.cohort.tasks:
        few, many = board.kappa(results[task.name, "paper"]), board.kappa(results[task.name, "all"])
        winners = np.array([choices["model"] for choices in results[task.name, "all"].choices])
        extra = winners[winners > N_PAPER_MODELS]
        rows.append(
            {"task": task.name, "kappa_55": few[0], "kappa_69": many[0]}
            | with_intervals(gain=many - few)
            | {"folds": len(winners), "folds_won_by_extra": len(extra)}
            | {"extra_winners": ", ".join(f"model {model}" for model in np.unique(extra))}
        )
    return pd.DataFrame(rows)
