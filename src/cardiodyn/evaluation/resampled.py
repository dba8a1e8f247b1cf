"""Scores of a classifier's outputs under a bootstrap over people.

``draws`` is (samples, people): how often each person counts. Two classifiers that are scored on
the same draws can be subtracted, which gives their paired difference.
"""

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.evaluation.bootstrap import interval
from cardiodyn.evaluation.metrics import kappa

METRICS = ("kappa", "balanced_accuracy", "area")


def summary(name: str, values: Floats) -> dict[str, float]:
    """The estimate, which comes first, and the interval of the resampled values after it."""
    known = values[1:][np.isfinite(values[1:])]
    low, high = interval(known) if len(known) else (np.nan, np.nan)
    return {name: values[0], f"{name}_low": low, f"{name}_high": high}


def confusions(person: Integers, targets: Integers, outputs: Floats, draws: Integers) -> Floats:
    """A confusion matrix for each draw. ``outputs`` is (rows, classes), and the largest wins."""
    n_people, k = draws.shape[1], outputs.shape[1]
    cells = (person * k + targets) * k + outputs.argmax(axis=1)
    counts = np.bincount(cells, minlength=n_people * k * k).reshape(n_people, -1)
    return (draws.astype(np.float64) @ counts).reshape(-1, k, k)


def recalls(matrices: Floats) -> Floats:
    """The share of each class that is recognised; NaN for a class without rows."""
    return _ratio(np.diagonal(matrices, axis1=-2, axis2=-1), matrices.sum(axis=-1))


def scores(person: Integers, targets: Integers, outputs: Floats, draws: Integers) -> Floats:
    """METRICS, as (3, draws). The ROC area is the mean over the classes, each against the rest."""
    matrices = confusions(person, targets, outputs, draws)
    # With two classes the second area repeats the first.
    sides = range(outputs.shape[1] if outputs.shape[1] > 2 else 1)
    areas = [roc_areas(person, targets == side, outputs[:, side], draws) for side in sides]
    return np.array([kappa(matrices), recalls(matrices).mean(axis=1), np.mean(areas, axis=0)])


def by_person(
    person: Integers, targets: Integers, outputs: Floats
) -> tuple[Integers, Integers, Floats]:
    """One row for each person, with the mean of their outputs."""
    people, first, place = np.unique(person, return_index=True, return_inverse=True)
    sums = np.column_stack([np.bincount(place, column) for column in outputs.T])
    return people, targets[first], sums / np.bincount(place)[:, None]


def roc_areas(person: Integers, positive: Mask, values: Floats, draws: Integers) -> Floats:
    """For each draw, the chance that a positive row outscores a negative; ties count half."""
    order = np.argsort(values)
    wins, pairs = _count_wins(person[order], positive[order], values[order], draws)
    return _ratio(wins, pairs)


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
