"""Put features of any unit and skew on one scale, which is learned from training rows alone."""

from functools import cache
from typing import Self

import numpy as np
from numba import njit
from scipy.special import ndtri
from sklearn.base import BaseEstimator
from sklearn.utils import gen_batches

from cardiodyn.array_types import Floats, Integers
from cardiodyn.evaluation.linear import learn_scale, scaled

# Of more training rows, an evenly spread part sets the scale.
_MOST_ROWS = 9000
_COLUMNS_AT_A_TIME = 64


class NormalScores(BaseEstimator):
    """Each value's rank among its column's training values, as a standard normal quantile.

    Ties share their middle rank. A missing value becomes 0, the median, and so does a whole column
    that does not vary in training.
    """

    def fit(self, X: Floats) -> Self:
        # As (columns, rows), with NaN last.
        self.known_ = np.array(X[:: len(X) // _MOST_ROWS + 1].T, order="C")
        self.known_.sort(axis=1)
        return self

    def transform(self, X: Floats) -> Floats:
        dtype = self.known_.dtype
        scores = np.empty(X.shape, dtype)

        @cache
        def by_twice_rank(n_known: int) -> Floats:
            return ndtri(np.arange(1, 2 * n_known + 2) / (2 * n_known + 2)).astype(dtype)

        for some in gen_batches(X.shape[1], _COLUMNS_AT_A_TIME):
            known, values = self.known_[some], np.array(X[:, some].T, dtype, order="C")
            n_known = (~np.isnan(known)).sum(axis=1)
            ranks = _twice_ranks(values, known, n_known)
            found = np.array([by_twice_rank(n)[own] for n, own in zip(n_known, ranks, strict=True)])
            found[np.isnan(values)] = 0
            found[~(known > known[:, :1]).any(axis=1)] = 0
            scores[:, some] = found.T
        return scores


class LastStretched(NormalScores):
    """Normal scores, of which the last ``n_columns`` are made ten times as large.

    A penalty on the weights thus bears a hundredth as hard on them. Otherwise a few covariates
    would be shrunk as much as the thousand features beside them.
    """

    def __init__(self, n_columns: int) -> None:
        self.n_columns = n_columns

    def transform(self, X: Floats) -> Floats:
        scores = super().transform(X)
        scores[:, -self.n_columns :] *= 10
        return scores


class QuantileScores(BaseEstimator):
    """Normal scores from a few quantiles, for a stored model, which must not hold its data."""

    def fit(self, X: Floats) -> Self:
        self.scale_ = learn_scale(X)
        return self

    def transform(self, X: Floats) -> Floats:
        return scaled(X, self.scale_)


class Unscaled(BaseEstimator):
    """The features as they are."""

    def fit(self, X: Floats) -> Self:
        return self

    def transform(self, X: Floats) -> Floats:
        return X


@njit(cache=True)
def _twice_ranks(values: Floats, ascending: Floats, n_known: Integers) -> Integers:
    """For each value, the count of the known values below it, plus that of those not above.

    Both arrays are (columns, rows). All of a column's values take each step of a binary search
    together, so the processor has no branch to guess.
    """
    ranks = np.empty(values.shape, np.int64)
    for column in range(len(values)):
        own, known, n_left = values[column], ascending[column], n_known[column]
        below, not_above = np.zeros(len(own), np.uint32), np.zeros(len(own), np.uint32)
        while n_left > 0:
            half, last = np.uint32((n_left + 1) // 2), np.uint32((n_left - 1) // 2)
            for row in range(len(own)):
                below[row] += half * np.uint32(known[below[row] + last] < own[row])
                not_above[row] += half * np.uint32(known[not_above[row] + last] <= own[row])
            n_left //= 2
        for row in range(len(own)):
            ranks[column, row] = below[row] + not_above[row]
    return ranks
