"""Held-out predictions as a clinician reads them: by class, as risks, and within each person."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np
from scipy.stats import binomtest

from cardiodyn.array_types import Floats, Integers
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.predictions import Predictions
from cardiodyn.evaluation.splits import MIN_PEOPLE

# There is a bin for every few people of the rarer side.
_MOST_BINS, _RARER_A_BIN = 10, 8


def of_one_class(predictions: Predictions, side: int, draws: Integers) -> dict[str, float]:
    """ROC area, sensitivity and specificity of one side against the rest, with their intervals."""
    found = Performance(predictions.against_the_rest(side), draws)
    sensitivity, specificity = found.recalls
    return with_intervals(area=found.area, sensitivity=sensitivity, specificity=specificity)


def calibration(
    predictions: Predictions, side: int, weights: Floats, draws: Integers
) -> Iterator[dict[str, Any]]:
    """In bins of equally many windows: the mean score for a side, and the share that are of it.

    A window counts by its entry in ``weights``.
    """
    scores, is_side = predictions.scores[:, side], predictions.actual == side
    n_rarer = min(predictions.where(is_side).n_people, predictions.where(~is_side).n_people)
    n_bins = np.clip(n_rarer // _RARER_A_BIN, 2, _MOST_BINS)
    bins = np.searchsorted(np.quantile(scores, np.arange(1, n_bins) / n_bins), scores)
    for number in np.unique(bins):
        own = bins == number
        counted = draws[:, predictions.person[own]] * weights[own]
        totals = counted.sum(axis=1)
        observed = counted @ is_side[own] / np.where(totals > 0, totals, np.nan)
        mean_score = np.average(scores[own], weights=weights[own])
        yield {"windows": own.sum(), "mean_score": mean_score} | with_intervals(observed=observed)


def within_people(predictions: Predictions, draws: Integers) -> dict[str, float] | None:
    """How the score moves with the class in those who have several; ``None`` if they are too few.

    A person's ``difference`` is a class's score in their windows of that class, less that in their
    windows of another, averaged over their pairs of classes. ``share`` is that of the people in
    whom it is positive, among those in whom it is not 0, with its exact interval.
    """
    means, n_sides = predictions.by_person(), predictions.scores.shape[1]
    # (people, the class that they are in, the class that is scored).
    scores = np.full((draws.shape[1], n_sides, n_sides), np.nan)
    scores[means.person, means.actual] = means.scores
    pairs = np.array(
        [
            (scores[:, a, a] - scores[:, b, a] + scores[:, b, b] - scores[:, a, b]) / 2
            for a, b in combinations(range(n_sides), 2)
        ]
    )
    paired = np.isfinite(pairs).any(axis=0)
    if paired.sum() < MIN_PEOPLE:
        return None
    differences, counted = np.nanmean(pairs[:, paired], axis=0), draws[:, paired]
    totals = counted.sum(axis=1)
    mean = counted @ differences / np.where(totals > 0, totals, np.nan)
    share, low, high = 0.5, 0.0, 1.0
    if n_moved := int(np.count_nonzero(differences)):
        test = binomtest(int((differences > 0).sum()), n_moved)
        share, (low, high) = test.statistic, test.proportion_ci()
    shares = {"share": share, "share_low": low, "share_high": high}
    return {"people": int(paired.sum())} | with_intervals(difference=mean) | shares
