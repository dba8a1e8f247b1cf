"""Put features of any unit and skew on one scale, which is learned from training windows alone."""

import numpy as np
from scipy.special import ndtri

from cardiodyn.array_types import Floats, Mask


class NormalScores:
    """Sorts the columns once, so that scaling them for each of many splits is cheap."""

    def __init__(self, features: Floats) -> None:
        # For each column, where each value stands among the distinct ones. NaN is the last.
        self._places = [np.unique(column, return_inverse=True)[1] for column in features.T]
        self._missing = np.isnan(features.T)

    def learned_from(self, training: Mask) -> Floats:
        """Each value's rank among its column's ``training`` rows, as a standard normal quantile.

        Ties share their middle rank. A missing value becomes 0, the median, and so does a whole
        column that does not vary in training.
        """
        scores = np.zeros(self._missing.shape)
        quantiles: dict[int, Floats] = {}
        for own, places, missing in zip(scores, self._places, self._missing, strict=True):
            known = places[training & ~missing]
            if not len(known) or known.min() == known.max():
                continue
            n = len(known)
            if n not in quantiles:
                quantiles[n] = ndtri(np.arange(1, 2 * n + 2) / (2 * n + 2))
            equal = np.bincount(known, minlength=len(places))
            # The training values below a value, plus those that are not above it.
            twice_rank = 2 * np.cumsum(equal) - equal
            own[:] = np.where(missing, 0, quantiles[n][twice_rank[places]])
        return scores.T
