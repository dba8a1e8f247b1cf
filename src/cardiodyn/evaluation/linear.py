"""Logistic regression on normal scores as plain data, which predicts without scikit-learn."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri, softmax

from cardiodyn.array_types import Floats
from cardiodyn.evaluation.trees import rounded

# A column's scale is kept as this many quantiles, so that a model does not hold its training data.
_QUANTILES = 50

# For each column, increasing values and the normal scores that they get.
Scale = list[tuple[list[float], list[float]]]


def learn_scale(features: Floats) -> Scale:
    """Equal quantiles share their middle rank. A column that does not vary scores 0."""
    shares = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
    scale = []
    for column in features.T:
        known = np.sort(rounded(column))
        known = known[: np.count_nonzero(np.isfinite(known))]
        nearest = np.rint(shares * (len(known) - 1)).astype(np.int64)
        quantiles = known[nearest] if len(known) else np.zeros(_QUANTILES)
        values, place = np.unique(quantiles, return_inverse=True)
        ranks = np.bincount(place, shares) / np.bincount(place)
        scale.append((values.tolist(), ndtri(ranks).round(9).tolist()))
    return scale


def scaled(features: Floats, scale: Scale) -> Floats:
    """Each value's score, interpolated between the quantiles. A missing one gets 0, the median."""
    table = np.empty(features.shape, np.result_type(features, np.float32))
    for own, column, (values, scores) in zip(table.T, features.T, scale, strict=True):
        own[:] = np.nan_to_num(np.interp(rounded(column), values, scores))
    return table


@dataclass(frozen=True)
class Linear:
    """``weights`` has a column for each class, and rows for the intercept and then each feature."""

    scale: Scale
    weights: list[list[float]]

    @classmethod
    def from_estimator(cls, estimator: Any, scale: Scale) -> "Linear":
        """Of a ``LogisticRegression`` that was trained on features ``scaled`` so."""
        weights = np.vstack([estimator.intercept_, estimator.coef_.T])
        if weights.shape[1] == 1:
            weights = np.column_stack([np.zeros(len(weights)), weights])
        return cls(scale, weights.tolist())

    def probabilities(self, features: Floats) -> Floats:
        """(rows, classes) for (rows, columns), in which NaN is allowed."""
        weights = np.array(self.weights)
        return softmax(weights[0] + scaled(features, self.scale) @ weights[1:], axis=1)

    def is_sound(self, n_columns: int, n_classes: int) -> bool:
        """Whether the scale and the weights are finite, and of these sizes."""
        knots = [np.array(pair, dtype=float) for pair in self.scale]
        weights = np.array(self.weights, dtype=float)
        return (
            len(knots) == n_columns
            and all(pair.ndim == 2 and len(pair) == 2 and pair.size > 0 for pair in knots)
            and weights.shape == (n_columns + 1, n_classes)
            and all(np.isfinite(values).all() for values in (*knots, weights))
        )
