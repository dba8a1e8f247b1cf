"""Every score of a table of predictions, with its interval from a bootstrap over people."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.comparison.predictions import Predictions
from cardiodyn.evaluation import metrics
from cardiodyn.evaluation.bootstrap import interval


@dataclass(frozen=True)
class Performance:
    """Each score is an array with a value for each of the ``draws``.

    ``draws`` is (samples, people): how often each person counts. Its first sample, and without it
    the only one, counts everyone once, which gives the estimate. Two pipelines that are scored on
    the same draws can be subtracted, which gives their paired difference.
    """

    predictions: Predictions
    draws: Integers | None = None

    @cached_property
    def confusions(self) -> Floats:
        """(draws, actual, called)."""
        own = self.predictions
        n_sides = own.scores.shape[1]
        tested, person = np.unique(own.person, return_inverse=True)
        cells = (person * n_sides + own.actual) * n_sides + own.called
        counts = np.bincount(cells, minlength=len(tested) * n_sides**2).reshape(-1, n_sides**2)
        return (self._draws[:, tested].astype(np.float64) @ counts).reshape(-1, n_sides, n_sides)

    @property
    def confusion(self) -> Integers:
        """The counts themselves, as (actual, called)."""
        return self.confusions[0].astype(np.int64)

    @property
    def kappa(self) -> Floats:
        return metrics.kappa(self.confusions)

    @property
    def accuracy(self) -> Floats:
        return metrics.accuracy(self.confusions)

    @property
    def recalls(self) -> Floats:
        """(sides, draws): the share of each side that is recognised; NaN for one without rows."""
        return _ratio(np.diagonal(self.confusions, axis1=1, axis2=2), self.confusions.sum(axis=2)).T

    @property
    def balanced_accuracy(self) -> Floats:
        return self.recalls.mean(axis=0)

    @property
    def f1(self) -> Floats:
        """(sides, draws)."""
        return metrics.f1_scores(self.confusions).T

    @property
    def area(self) -> Floats:
        """The mean of the ``areas``."""
        return self.areas.mean(axis=0)

    @property
    def areas(self) -> Floats:
        """(sides, draws): the ROC area of each side against the rest. Ties count half."""
        own, areas = self.predictions, []
        n_sides = own.scores.shape[1]
        # With two sides the second area repeats the first.
        for side in range(n_sides if n_sides > 2 else 1):
            order = np.argsort(own.scores[:, side])
            positive, ascending = own.actual[order] == side, own.scores[order, side]
            areas.append(_ratio(*_count_wins(own.person[order], positive, ascending, self._draws)))
        return np.array(areas)

    @cached_property
    def _draws(self) -> Integers:
        if self.draws is None:
            return np.ones((1, self.predictions.person.max(initial=0) + 1), dtype=np.int64)
        return self.draws


def with_intervals(**scores: Floats) -> dict[str, float]:
    """Each score's estimate under its name, then its 95% interval as ``_low`` and ``_high``."""
    columns: dict[str, float] = {}
    for name, values in scores.items():
        resampled = values[1:][np.isfinite(values[1:])]
        low, high = interval(resampled) if len(resampled) else (np.nan, np.nan)
        columns |= {name: float(values[0]), f"{name}_low": low, f"{name}_high": high}
    return columns


def model_scores(predictions: Predictions, draws: Integers, protocol: str) -> dict[str, Any]:
    """The ``held_out`` of a stored model."""
    found = Performance(predictions, draws)
    return {
        "protocol": f"{protocol}, {len(predictions.choices)} folds by person",
        **with_intervals(kappa=found.kappa),
        "accuracy": float(found.accuracy[0]),
        "accuracy_by_person": float(Performance(predictions.by_person()).accuracy[0]),
        "confusion": found.confusion.tolist(),
    }


@njit(cache=True)
def _count_wins(
    person: Integers, positive: Mask, ascending: Floats, draws: Integers
) -> tuple[Floats, Floats]:
    """Walk up through the values, and count the negatives that each positive has passed."""
    wins, pairs = np.zeros(len(draws)), np.zeros(len(draws))
    for d, weights in enumerate(draws):
        below = positives = tied_positives = tied_negatives = twice_wins = 0
        for row in range(len(person)):
            weight = weights[person[row]]
            tied_positives += weight if positive[row] else 0
            tied_negatives += 0 if positive[row] else weight
            if row + 1 == len(person) or ascending[row + 1] != ascending[row]:
                twice_wins += tied_positives * (2 * below + tied_negatives)
                below += tied_negatives
                positives += tied_positives
                tied_positives = tied_negatives = 0
        wins[d] = twice_wins / 2
        pairs[d] = positives * below
    return wins, pairs


def _ratio(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)
