"""Logistic regression with an L2 penalty, in which every class weighs the same."""

from collections.abc import Sequence

import numpy as np
from sklearn import config_context
from sklearn.linear_model import LogisticRegression

from cardiodyn.array_types import Floats, Integers


def probabilities(
    features: Floats, targets: Integers, tested: Floats, n_classes: int, costs: Sequence[float]
) -> Floats:
    """Train at each of scikit-learn's ``C``; give (costs, tested rows, classes).

    A class that is not among the targets gets probability 0.
    """
    found, present = np.zeros((len(costs), len(tested), n_classes)), np.unique(targets)
    if len(present) < 2 or not len(tested):
        found[..., present] = 1
        return found
    model, weights = LogisticRegression(max_iter=2000, warm_start=True), _balanced(targets)
    # The checks would take as long as these small fits.
    with config_context(assume_finite=True, skip_parameter_validation=True):
        for own, cost in zip(found, costs, strict=True):
            model.C = cost
            own[:, present] = model.fit(features, targets, weights).predict_proba(tested)
    return found


def log_loss(found: Floats, targets: Integers) -> Floats:
    """For each cost, minus the log probability of the right class, summed with classes balanced."""
    right = found[:, np.arange(len(targets)), targets]
    return -np.log(np.maximum(right, 1e-12)) @ _balanced(targets)


def _balanced(targets: Integers) -> Floats:
    counts = np.bincount(targets)
    return len(targets) / (np.count_nonzero(counts) * counts[targets])
