"""Table IV for every way of selecting, with its confusion matrices and each window's decision."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.dde.features import own_columns
from cardiodyn.evaluation import least_squares, resampled
from cardiodyn.evaluation.bootstrap import interval, with_estimate_first
from cardiodyn.evaluation.metrics import accuracy, confusion, kappa, person_confusions
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.tasks import LEFT_OUT, Task, tasks
from cardiodyn.studies.dde import paper
from cardiodyn.studies.dde.names import ALL_TASKS, LINEAR, PAPER, SEARCH
from cardiodyn.studies.dde.protocols import (
    Problem,
    distances,
    nested,
    pooled_tests,
    repeated_splits,
)
from cardiodyn.studies.dde.selection import chosen_candidates

_SCORES = ("kappa", "accuracy", "area")
_PROTOCOLS = ("published", "paper_way", "after_selection", "held_out", "nested")
# The interval of a mean over the splits is taken from the test windows of this many.
_POOLED_SPLITS = 30


@dataclass(frozen=True)
class Outcome:
    """How one selection did on one task. ``outputs`` holds every window's, by protocol.

    ``on_splits`` are the mean scores of the splits on their test people. ``held_out`` gives the
    places of windows whose people neither the training nor our search saw, and their outputs.
    """

    task: Task
    selection: str
    choice: dict[str, Any]
    problem: Problem
    features: Floats
    outputs: dict[str, Floats]
    on_splits: Floats
    held_out: tuple[Integers, Floats]
    distances: Floats

    @property
    def names(self) -> dict[str, Any]:
        return {"task": self.task.name, "selection": self.selection}

    def matrices(self) -> dict[str, Integers]:
        published = {"published": np.array(self._published.confusion)} if self._published else {}
        return published | {
            protocol: confusion(self.problem.targets, y.argmax(axis=1), self.problem.n_sides)
            for protocol, y in self.outputs.items()
        }

    def scores(self) -> dict[str, Floats]:
        """Kappa, accuracy and ROC area by protocol."""
        scores = {protocol: self.problem.score(y) for protocol, y in self.outputs.items()}
        if result := self._published:
            right = accuracy(np.array(result.confusion))
            scores["published"] = np.array([result.kappa, right, result.area or np.nan])
        if "nested" in scores:
            return scores | {"after_selection": self.on_splits, "held_out": scores["nested"]}
        # We selected nothing, so the splits' test people are held out.
        return scores | {"held_out": self.on_splits}

    def lower_ends(self, draws: Integers) -> dict[str, float]:
        """Of each score's 95% interval, the paper's way and held out."""
        everything = np.arange(len(self.features)), self.outputs["paper_way"]
        ends = {}
        for protocol, (places, y) in (("paper_way", everything), ("held_out", self.held_out)):
            person, targets = self.problem.person[places], self.problem.targets[places]
            matrices = resampled.confusions(person, targets, y, draws)
            found = {"kappa": kappa(matrices), "accuracy": accuracy(matrices)}
            if self.problem.n_sides == 2:
                found["area"] = resampled.roc_areas(person, targets == 0, y[:, 0], draws)
            for name in _SCORES:
                ends[f"{name}_{protocol}_low"] = (
                    interval(found[name])[0] if name in found else np.nan
                )
        return ends

    def resampled_kappa(self, protocol: str, draws: Integers) -> Floats:
        problem, predicted = self.problem, self.outputs[protocol].argmax(axis=1)
        matrices = person_confusions(problem.person, problem.targets, predicted, problem.n_sides)
        return kappa(np.tensordot(draws[:, : len(matrices)], matrices, axes=1))

    @property
    def _published(self) -> paper.Result | None:
        return paper.TABLE_IV[self.task.name] if self.selection == PAPER else None


def evaluate(
    choices: pd.DataFrame,
    features: Floats,
    person: Integers,
    trains: Mask,
    plan: Plan,
    selections: Collection[str] | None = None,
) -> list[Outcome]:
    """``features`` is (usable windows, the distinct candidates in ascending order, leads, 4).

    With ``selections``, only those ways of selecting are scored.
    """
    distinct, outcomes = sorted(set(chosen_candidates(choices))), []
    if selections is not None:
        choices = choices[choices.selection.isin(selections)]
    for task in tasks(plan.labels.tolist()):
        targets = task.targets(plan.classes[person])
        inside = targets != LEFT_OUT
        problem = Problem(person[inside], targets[inside], trains[inside], len(task.sides))
        for selection, rows in choices[choices.task == task.name].groupby("selection", sort=False):
            own, *by_fold = [
                own_columns(features[inside, distinct.index(candidate)], candidate)
                for candidate in chosen_candidates(rows)
            ]
            weights, on_splits = repeated_splits(problem, own, plan.splits)
            outputs = {"paper_way": least_squares.outputs(weights, own)}
            if by_fold:
                outputs["nested"] = nested(problem, by_fold, plan.outer)
                held_out = np.arange(len(own)), outputs["nested"]
            else:
                held_out = pooled_tests(problem, own, plan.splits[:_POOLED_SPLITS])
            # Two sides share one boundary. More have several, so measure from a window's own.
            side = problem.targets if problem.n_sides > 2 else np.zeros_like(problem.targets)
            away = distances(weights, own, side)
            choice = rows.iloc[0][["model", "terms", "delay_1", "delay_2"]].to_dict()
            outcomes.append(
                Outcome(task, selection, choice, problem, own, outputs, on_splits, held_out, away)
            )
    return outcomes


def table4(outcomes: list[Outcome], draws: Integers) -> pd.DataFrame:
    """``draws`` is a bootstrap over people, for the intervals."""
    rows = []
    for outcome in outcomes:
        person, scores = outcome.problem.person, outcome.scores()
        row = outcome.names | outcome.choice | {"people": len(set(person)), "windows": len(person)}
        for index, name in enumerate(_SCORES):
            for protocol in _PROTOCOLS:
                row[f"{name}_{protocol}"] = scores[protocol][index] if protocol in scores else None
        if "nested" in scores:
            low, high = interval(outcome.resampled_kappa("nested", draws))
            row |= {"kappa_nested_low": low, "kappa_nested_high": high}
        rows.append(row | outcome.lower_ends(draws))
    return pd.DataFrame(rows)


def nonlinear_gain(outcomes: list[Outcome], draws: Integers) -> pd.DataFrame:
    """The kappa of the whole search less that of its linear models, paired by person."""
    whole, linear = ([o for o in outcomes if o.selection == name] for name in (SEARCH, LINEAR))
    draws = with_estimate_first(draws)
    rows = []
    for protocol in ("paper_way", "nested"):
        gains = {
            a.task.name: a.resampled_kappa(protocol, draws) - b.resampled_kappa(protocol, draws)
            for a, b in zip(whole, linear, strict=True)
        }
        gains[ALL_TASKS] = np.mean(list(gains.values()), axis=0)
        rows += [(task, protocol, gain[0], *interval(gain[1:])) for task, gain in gains.items()]
    return pd.DataFrame(rows, columns=["task", "protocol", "gain", "low", "high"])


def confusions(outcomes: list[Outcome]) -> pd.DataFrame:
    rows = [
        (*outcome.names.values(), protocol, outcome.task.sides[i], outcome.task.sides[j], windows)
        for outcome in outcomes
        if outcome.selection in (PAPER, SEARCH)
        for protocol, matrix in outcome.matrices().items()
        for (i, j), windows in np.ndenumerate(matrix)
    ]
    names = ["task", "selection", "protocol", "actual", "predicted", "windows"]
    return pd.DataFrame(rows, columns=names)


def decisions(outcomes: list[Outcome], plan: Plan) -> pd.DataFrame:
    """A row for each window and task, with the output for the task's first side by protocol."""
    parts = [
        outcome.names
        | {
            "person": outcome.problem.person,
            "subject": plan.subjects[outcome.problem.person],
            "label": plan.labels[plan.classes[outcome.problem.person]],
            "side": outcome.problem.targets,
            "distance": outcome.distances,
        }
        | {protocol: y[:, 0] for protocol, y in outcome.outputs.items()}
        for outcome in outcomes
        if outcome.selection in (PAPER, SEARCH)
    ]
    return pd.concat(map(pd.DataFrame, parts))
