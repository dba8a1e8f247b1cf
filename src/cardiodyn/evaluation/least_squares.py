"""The DDE paper's classifier: least squares on (1, features) to one-hot targets."""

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


def distances(weights: Floats, features: Floats, side: Integers) -> Floats:
    """Each window's distance from the nearest boundary of class ``side``; negative outside it."""
    scores = outputs(weights, features)
    leads = scores[np.arange(len(side)), side, None] - scores
    normals = np.linalg.norm(weights[1:, :, None] - weights[1:, None, :], axis=0)[side]
    return np.min(
        leads / np.where(normals > 0, normals, 1), axis=1, where=normals > 0, initial=np.inf
    )
