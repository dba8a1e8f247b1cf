"""Table IV for every way of selecting, with its confusion matrices and each window's decision."""

from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.dde.models import written_out
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.evaluation.metrics import accuracy
from cardiodyn.models.model import dde_columns
from cardiodyn.pipelines.dde_features import family_of
from cardiodyn.pipelines.winners import candidate_columns
from cardiodyn.studies.dde import paper
from cardiodyn.studies.dde.names import ALL_TASKS, LINEAR, PAPER, SEARCH
from cardiodyn.studies.dde.protocols import SCORES, Outcome, table_scores
from cardiodyn.studies.dde.selection import chosen_candidates

_PROTOCOLS = ("published", "paper_way", "after_selection", "held_out", "nested")


def table4(outcomes: list[Outcome], draws: Integers) -> pd.DataFrame:
    """``draws`` is a bootstrap over people, for the intervals."""
    rows = []
    for outcome in outcomes:
        everyone, estimates = outcome.predictions["paper_way"], _estimates(outcome)
        row = _names(outcome) | candidate_columns(outcome.candidate)
        row |= {"people": everyone.n_people, "windows": len(everyone)}
        for index, name in enumerate(SCORES):
            for protocol in _PROTOCOLS:
                known = protocol in estimates
                row[f"{name}_{protocol}"] = estimates[protocol][index] if known else None
        if "nested" in estimates:
            nested = Performance(outcome.predictions["nested"], draws)
            row |= with_intervals(kappa_nested=nested.kappa)
        for protocol, own in (("paper_way", everyone), ("held_out", outcome.held_out)):
            for name, values in zip(SCORES, table_scores(own, draws), strict=True):
                row[f"{name}_{protocol}_low"] = with_intervals(score=values)["score_low"]
        rows.append(row)
    return pd.DataFrame(rows)


def with_equations(table: pd.DataFrame, fs_hz: float) -> pd.DataFrame:
    """With each row's candidate written out, and beside it the paper's for the same task."""
    equations = pd.Series([written_out(one, fs_hz) for one in chosen_candidates(table)])
    papers = dict(
        zip(table.task[table.selection == PAPER], equations[table.selection == PAPER], strict=True)
    )
    return table.assign(equation=equations, equation_published=table.task.map(papers))


def winners_features(outcomes: list[Outcome], cohort: Cohort) -> pd.DataFrame:
    """Each person's median coefficients and error, for the winner of the first task."""
    winner = next(outcome.candidate for outcome in outcomes if outcome.selection == SEARCH)
    features = cohort.columns[family_of(winner)]
    names = dde_columns(winner.terms, features.shape[1] // (len(winner.terms) + 1))
    table = pd.DataFrame(features, columns=names).groupby(cohort.person).median()
    labels = np.array(cohort.labels)[cohort.classes[np.unique(cohort.person, return_index=True)[1]]]
    people = pd.DataFrame({"subject": cohort.subjects[table.index], "label": labels}, table.index)
    return people.join(table)


def nonlinear_gain(outcomes: list[Outcome], draws: Integers) -> pd.DataFrame:
    """The kappa of the whole search less that of its linear models, paired by person."""
    if not any(outcome.selection == LINEAR for outcome in outcomes):
        return not_applicable("dde.models holds no linear model")

    def kappas(selection: str, protocol: str) -> dict[str, Floats]:
        return {
            outcome.task.name: Performance(outcome.predictions[protocol], draws).kappa
            for outcome in outcomes
            if outcome.selection == selection
        }

    rows = []
    for protocol in ("paper_way", "nested"):
        whole, linear = kappas(SEARCH, protocol), kappas(LINEAR, protocol)
        gains = {task: whole[task] - linear[task] for task in whole}
        gains[ALL_TASKS] = np.mean(list(gains.values()), axis=0)
        rows += [
            (task, protocol, *with_intervals(gain=own).values()) for task, own in gains.items()
        ]
    return pd.DataFrame(rows, columns=["task", "protocol", "gain", "low", "high"])


def confusions(outcomes: list[Outcome]) -> pd.DataFrame:
    rows = []
    for outcome in _shown(outcomes):
        matrices = {name: Performance(own).confusion for name, own in outcome.predictions.items()}
        if outcome.selection == PAPER:
            matrices = {
                "published": np.array(paper.TABLE_IV[outcome.task.name].confusion)
            } | matrices
        sides = outcome.task.sides
        rows += [
            _names(outcome)
            | {"protocol": protocol, "actual": sides[i], "predicted": sides[j], "windows": windows}
            for protocol, matrix in matrices.items()
            for (i, j), windows in np.ndenumerate(matrix)
        ]
    return pd.DataFrame(rows)


def decisions(outcomes: list[Outcome], cohort: Cohort) -> pd.DataFrame:
    """A row for each window and task, with the score of the task's first side by protocol."""
    parts = []
    for outcome in _shown(outcomes):
        windows = outcome.predictions["paper_way"]
        columns = {
            "person": windows.person,
            "subject": cohort.subjects[windows.person],
            "label": np.array(cohort.labels)[cohort.classes[windows.rows]],
            "side": windows.actual,
            "distance": outcome.distances,
        }
        scores = {protocol: own.scores[:, 0] for protocol, own in outcome.predictions.items()}
        parts.append(pd.DataFrame(_names(outcome) | columns | scores))
    return pd.concat(parts)


def _shown(outcomes: list[Outcome]) -> list[Outcome]:
    return [outcome for outcome in outcomes if outcome.selection in (PAPER, SEARCH)]


def _names(outcome: Outcome) -> dict[str, Any]:
    return {"task": outcome.task.name, "selection": outcome.selection}


def _estimates(outcome: Outcome) -> dict[str, Floats]:
    """SCORES by protocol."""
    found = {protocol: table_scores(own)[:, 0] for protocol, own in outcome.predictions.items()}
    if outcome.selection != PAPER:
        return found | {"after_selection": outcome.on_splits, "held_out": found["nested"]}
    result = paper.TABLE_IV[outcome.task.name]
    published = [result.kappa, accuracy(np.array(result.confusion)), result.area or np.nan]
    # We selected nothing, so the splits' test people are held out.
    return found | {"published": np.array(published), "held_out": outcome.on_splits}
