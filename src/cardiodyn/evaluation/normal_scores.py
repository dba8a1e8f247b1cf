"""Put features of any unit and skew on one scale, which is learned from training windows alone."""

import numpy as np
from scipy.special import ndtri

from cardiodyn.array_types import Floats, Mask


def normal_scores(features: Floats, training: Mask) -> Floats:
    """Each value's rank among its column's ``training`` rows, as a standard normal quantile.

    Ties share their middle rank. A missing value becomes 0, the median, and so does a whole column
    that does not vary in training.
    """
    shares = np.full(features.shape[::-1], 0.5)
    for share, column, known in zip(shares, features.T, np.sort(features[training].T), strict=True):
        known = known[: np.searchsorted(known, np.nan)]
        if len(known) and known[0] < known[-1]:
            ranks = known.searchsorted(column, "left") + known.searchsorted(column, "right")
            share[:] = (ranks + 1) / (2 * len(known) + 2)
    return np.where(np.isnan(features), 0, ndtri(shares.T))
