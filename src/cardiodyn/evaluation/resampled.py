"""Scores of a classifier's outputs under a bootstrap over people.

``draws`` is (samples, people): how often each person counts. Two classifiers that are scored on
the same draws can be subtracted, which gives their paired difference.
"""

import numpy as np

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.evaluation.metrics import kappa

METRICS = ("kappa", "balanced_accuracy", "area")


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
    areas = [_area(person, targets == side, outputs[:, side], draws) for side in sides]
    return np.array([kappa(matrices), recalls(matrices).mean(axis=1), np.mean(areas, axis=0)])


def by_person(
    person: Integers, targets: Integers, outputs: Floats
) -> tuple[Integers, Integers, Floats]:
    """One row for each person, with the mean of their outputs."""
    people, first, place = np.unique(person, return_index=True, return_inverse=True)
    sums = np.column_stack([np.bincount(place, column) for column in outputs.T])
    return people, targets[first], sums / np.bincount(place)[:, None]


def _area(person: Integers, positive: Mask, values: Floats, draws: Integers) -> Floats:
    """From how many pairs of rows each positive person wins against each negative one."""
    n_people, weights = draws.shape[1], draws.astype(np.float64)
    wins, owners, own = np.zeros((n_people, n_people)), person[positive], values[positive]
    for other in np.unique(person[~positive]):
        rivals = np.sort(values[~positive & (person == other)])
        below = (rivals.searchsorted(own, "left") + rivals.searchsorted(own, "right")) / 2
        wins[:, other] = np.bincount(owners, below, n_people)
    sizes = [weights @ np.bincount(person[side], None, n_people) for side in (positive, ~positive)]
    return _ratio(np.vecdot(weights @ wins, weights), sizes[0] * sizes[1])


def _ratio(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)
