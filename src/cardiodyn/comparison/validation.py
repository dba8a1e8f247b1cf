"""Nested validation by person, of any pipeline.

A pipeline follows scikit-learn's protocol. ``fit(X, y, splits)`` gets the training rows alone, and
makes any choice on the ``splits`` of their people. After that, ``predict_proba(X)`` gives a score
for each of its ``classes_``, and ``choices_`` says what it chose.
"""

from collections.abc import Iterator
from typing import Any, Protocol, Self

import numpy as np
from sklearn.base import clone

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.predictions import Predictions, stacked
from cardiodyn.comparison.training_data import InnerSplits, Rows
from cardiodyn.evaluation.splits import TEST, TRAIN, Roles
from cardiodyn.evaluation.tasks import LEFT_OUT, Task


class Pipeline(Protocol):
    classes_: Integers
    choices_: dict[str, Any]

    def fit(self, X: Rows, y: Integers, splits: InnerSplits) -> Self: ...

    def predict_proba(self, X: Rows) -> Floats: ...


def validate(pipeline: Pipeline, cohort: Cohort, task: Task) -> Predictions:
    """The held-out predictions of all the folds."""
    return stacked([predictions for _, predictions in each_fold(pipeline, cohort, task)])


def each_fold(pipeline: Pipeline, cohort: Cohort, task: Task) -> Iterator[tuple[Any, Predictions]]:
    """The pipeline as each fold fits it, and its predictions for that fold's test people."""
    for roles, inner in zip(cohort.plan.outer, cohort.plan.inner, strict=True):
        fitted = _fit(pipeline, cohort, task, roles == TRAIN, inner, cohort.plan.only_choose)
        yield fitted, predict(fitted, cohort, task, roles == TEST)


def fit_on_everyone(pipeline: Pipeline, cohort: Cohort, task: Task) -> Any:
    """The final model, which makes its choices on the plan's splits of everyone."""
    everyone = np.ones(len(cohort.subjects), dtype=bool)
    return _fit(pipeline, cohort, task, everyone, cohort.plan.splits)


def predict(
    fitted: Pipeline, cohort: Cohort, task: Task, people: Mask | None = None
) -> Predictions:
    """For the task's rows of these people, or of everyone."""
    actual = task.targets(cohort.classes)
    wanted = actual != LEFT_OUT
    if people is not None:
        wanted &= people[cohort.person]
    rows = np.flatnonzero(wanted)
    scores = class_scores(fitted, Rows(cohort.columns, rows), len(task.sides))
    called = scores.argmax(axis=1)
    return Predictions(rows, cohort.person[rows], actual[rows], called, scores, [fitted.choices_])


def class_scores(fitted: Any, X: Rows | Floats, n_classes: int) -> Floats:
    """(rows, classes), with 0 for a class that was not among those trained on."""
    scores = np.zeros((len(X), n_classes))
    scores[:, fitted.classes_] = fitted.predict_proba(X)
    return scores


def _fit(
    pipeline: Pipeline,
    cohort: Cohort,
    task: Task,
    people: Mask,
    inner: Roles,
    only_choose: Mask | None = None,
) -> Any:
    targets = task.targets(cohort.classes)
    rows = np.flatnonzero(people[cohort.person] & cohort.columns["trains"] & (targets != LEFT_OUT))
    splits = InnerSplits(cohort.person[rows], inner, only_choose)
    if (splits.people & ~people).any():
        raise ValueError("a fold's inner splits hold people whom it does not train on")
    return clone(pipeline).fit(Rows(cohort.columns, rows), targets[rows], splits)
