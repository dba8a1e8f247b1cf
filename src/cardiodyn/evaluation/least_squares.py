"""A linear classifier: least squares from (1, features) to one-hot targets."""

import numpy as np

from cardiodyn.array_types import Floats, Integers


def train(features: Floats, targets: Integers, n_classes: int) -> Floats:
    """Weights as (1 + features, classes), the intercepts first."""
    centre, one_hot = features.mean(axis=0), np.eye(n_classes)[targets]
    # Equal scales, so that the solver's cut-off for rank does not depend on a feature's unit.
    scale = np.where(np.ptp(features, axis=0) > 0, features.std(axis=0), np.inf)
    slopes = np.linalg.lstsq((features - centre) / scale, one_hot, rcond=1e-9)[0] / scale[:, None]
    return np.vstack([one_hot.mean(axis=0) - centre @ slopes, slopes])


def outputs(weights: Floats, features: Floats) -> Floats:
    """A score for each window and class. The largest wins."""
    return weights[0] + features @ weights[1:]
