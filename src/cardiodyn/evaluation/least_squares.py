"""A linear classifier: least squares from (1, features) to one-hot targets."""

import numpy as np

from cardiodyn.array_types import Floats, Integers

# The solver copies what it is given, so a large cohort comes in parts.
_ROWS_AT_A_TIME = 6000


def train(features: Floats, targets: Integers, n_classes: int) -> Floats:
    """Weights as (1 + features, classes), the intercepts first."""
    centre, one_hot = features.mean(axis=0), np.eye(n_classes)[targets]
    # Equal scales, so that the solver's cut-off for rank does not depend on a feature's unit.
    scale = np.where(np.ptp(features, axis=0) > 0, features.std(axis=0), np.inf)
    system = np.empty((0, len(centre) + n_classes))
    for first in range(0, len(features), _ROWS_AT_A_TIME):
        rows = slice(first, first + _ROWS_AT_A_TIME)
        # The rows so far give way to their triangular factor, which has the same solution.
        earlier = np.linalg.qr(system, mode="r") if first else system
        system = np.block([[earlier], [(features[rows] - centre) / scale, one_hot[rows]]])
    left, right = np.hsplit(system, [len(centre)])
    slopes = np.linalg.lstsq(left, right, rcond=1e-9)[0] / scale[:, None]
    return np.vstack([one_hot.mean(axis=0) - centre @ slopes, slopes])


def outputs(weights: Floats, features: Floats) -> Floats:
    """A score for each window and class. The largest wins."""
    return weights[0] + features @ weights[1:]
