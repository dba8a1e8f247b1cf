"""Rules that tell CHF from health, and the rank test that chooses their features.

Everything here takes ``values`` as (people, features) and one truth value per person.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.stats import mannwhitneyu, rankdata
from sklearn.svm import SVC

from cardiodyn.array_types import Floats, Integers, Mask


@dataclass(frozen=True)
class Rule:
    """CHF where ``weights @ values[columns] + offset`` is above 0."""

    columns: tuple[int, ...]
    weights: Floats
    offset: float

    def predict(self, values: Floats) -> Mask:
        return values[..., list(self.columns)] @ self.weights + self.offset > 0


def p_values(values: Floats, is_chf: Mask) -> Floats:
    """Two-sided Mann-Whitney p-values: exact, or for a feature with ties the normal limit."""
    distinct = np.diff(np.sort(values, axis=0), axis=0) != 0
    untied = distinct.all(axis=0)
    varying = distinct.any(axis=0)
    p = np.ones(values.shape[1])
    for method, columns in (("exact", untied), ("asymptotic", varying & ~untied)):
        if columns.any():
            part = values[:, columns]
            p[columns] = mannwhitneyu(part[is_chf], part[~is_chf], method=method).pvalue
    return p


def best_first(values: Floats, is_chf: Mask) -> Integers:
    """The features in order of the rank test's statistic, and where that ties of Student's t."""
    centred_ranks = rankdata(values, axis=0) - (len(values) + 1) / 2
    spread = values.std(axis=0)
    # For groups of fixed size, t rises with the difference of means over the total spread.
    shift = values[is_chf].mean(axis=0) - values[~is_chf].mean(axis=0)
    effect = np.abs(shift) / np.where(spread > 0, spread, np.inf)
    rank_statistic = np.abs(centred_ranks[is_chf].sum(axis=0))
    # lexsort sorts by its last key first.
    return np.lexsort((-effect, -rank_statistic))


def fit_threshold(values: Floats, is_chf: Mask, column: int) -> Rule:
    """The threshold and side that make fewest errors; of equals, the middle of the widest gap."""
    order = np.argsort(values[:, column], kind="stable")
    x = values[order, column]
    chf = is_chf[order]
    gaps = np.diff(x)
    # The errors of each cut, if those above it are called CHF.
    chf_below = np.cumsum(chf)[:-1]
    healthy_above = (~chf).sum() - np.cumsum(~chf)[:-1]
    errors_above = chf_below + healthy_above
    errors = np.where(gaps > 0, np.minimum(errors_above, len(x) - errors_above), len(x))
    cut = np.lexsort((-gaps, errors))[0]
    if errors[cut] > min(chf.sum(), (~chf).sum()):
        # No cut does as well as calling everyone the larger class.
        return Rule((column,), np.zeros(1), 1.0 if chf.mean() > 0.5 else -1.0)
    side = 1.0 if errors_above[cut] == errors[cut] else -1.0
    return Rule((column,), np.array([side]), float(-side * (x[cut] + x[cut + 1]) / 2))


def fit_svm(values: Floats, is_chf: Mask, columns: Sequence[int], penalty: float) -> Rule:
    """A linear SVM on standardised features, restated in the features' own units."""
    x = values[:, list(columns)]
    mean = x.mean(axis=0)
    scale = np.where(np.ptp(x, axis=0) > 0, x.std(axis=0), 1)
    svm = SVC(kernel="linear", C=penalty).fit((x - mean) / scale, is_chf)
    weights = svm.coef_[0] / scale
    return Rule(tuple(columns), weights, float(svm.intercept_[0] - weights @ mean))


@dataclass(frozen=True)
class Learner:
    """Takes the best feature of each set; fits a threshold to one, or an SVM to two."""

    candidates: tuple[Integers, ...]
    penalty: float = 1.0

    @property
    def chooses(self) -> bool:
        return any(len(options) > 1 for options in self.candidates)

    def fit(self, values: Floats, is_chf: Mask) -> Rule:
        chosen = [_best_of(options, values, is_chf) for options in self.candidates]
        if len(chosen) == 1:
            return fit_threshold(values, is_chf, chosen[0])
        return fit_svm(values, is_chf, chosen, self.penalty)

    def with_columns(self, columns: Sequence[int]) -> "Learner":
        return Learner(tuple(np.array([column]) for column in columns), self.penalty)


def _best_of(columns: Integers, values: Floats, is_chf: Mask) -> int:
    if len(columns) == 1:
        return int(columns[0])
    return int(columns[best_first(values[:, columns], is_chf)[0]])
