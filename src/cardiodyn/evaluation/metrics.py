"""Scores. A confusion matrix has the actual classes as rows; a stack gives a score for each."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cardiodyn.array_types import Floats, Integers, Mask


def confusion(actual: ArrayLike, predicted: ArrayLike, n_classes: int) -> Integers:
    cells = np.asarray(actual, dtype=np.int64) * n_classes + np.asarray(predicted, dtype=np.int64)
    return np.bincount(cells, minlength=n_classes**2).reshape(n_classes, n_classes)


def balanced_weights(classes: Integers) -> Floats:
    """A weight for each row, by which every class counts the same."""
    counts = np.bincount(classes)
    return len(classes) / (np.count_nonzero(counts) * counts[classes])


def accuracy(matrix: NDArray[np.number]) -> Floats:
    return np.trace(matrix, axis1=-2, axis2=-1) / matrix.sum(axis=(-2, -1))


def kappa(matrix: NDArray[np.number]) -> Floats:
    """Cohen's kappa; 0 where agreement by chance is already certain."""
    counts = np.asarray(matrix, dtype=np.float64)
    total = counts.sum(axis=(-2, -1))
    by_chance = (counts.sum(axis=-1) * counts.sum(axis=-2)).sum(axis=-1)
    agreed = total * np.trace(counts, axis1=-2, axis2=-1)
    room = total**2 - by_chance
    return (agreed - by_chance) / np.where(room > 0, room, np.inf)


def f1_scores(matrix: NDArray[np.number]) -> Floats:
    """Each class's F1: twice its hits, over its actual and its predicted cases; 0 without any."""
    cases = matrix.sum(axis=-1) + matrix.sum(axis=-2)
    return 2 * np.diagonal(matrix, axis1=-2, axis2=-1) / np.maximum(cases, 1)


def roc_area(positive: Mask, scores: Floats) -> float:
    """The chance that a positive outscores a negative, ties counting half; NaN without both."""
    negatives = np.sort(scores[~positive])
    if not len(negatives) or not positive.any():
        return np.nan
    below = sum(np.searchsorted(negatives, scores[positive], side) for side in ("left", "right"))
    return float(np.mean(below) / (2 * len(negatives)))
