"""Put features of any unit and skew on one scale, which is learned from training rows alone."""

from typing import Self

import numpy as np
from scipy.special import ndtri
from sklearn.base import BaseEstimator

from cardiodyn.array_types import Floats
from cardiodyn.evaluation.linear import learn_scale, scaled


class NormalScores(BaseEstimator):
    """Each value's rank among its column's training values, as a standard normal quantile.

    Ties share their middle rank. A missing value becomes 0, the median, and so does a whole column
    that does not vary in training.
    """

    def fit(self, X: Floats) -> Self:
        self.known_ = [np.sort(column[~np.isnan(column)]) for column in X.T]
        return self

    def transform(self, X: Floats) -> Floats:
        scores = np.zeros(X.shape)
        for own, values, known in zip(scores.T, X.T, self.known_, strict=True):
            if len(known) and known[0] < known[-1]:
                # Values are looked up several times as fast in order. NaN comes last, and is cut.
                order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
                ascending = values[order]
                # The training values below a value, plus those that are not above it.
                twice_rank = known.searchsorted(ascending) + known.searchsorted(ascending, "right")
                own[order] = ndtri((twice_rank + 1) / (2 * len(known) + 2))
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
