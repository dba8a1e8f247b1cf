"""Uncertainty from resampling people, since one person's windows are far from independent."""

import numpy as np

from cardiodyn.array_types import Floats, Integers


def resample_people(classes: Integers, n_samples: int, rng: np.random.Generator) -> Integers:
    """How often each person is drawn, (samples, people), keeping the size of each class."""
    draws = np.zeros((n_samples, len(classes)), dtype=np.int64)
    for label in np.unique(classes):
        members = np.flatnonzero(classes == label)
        chances = np.full(len(members), 1 / len(members))
        draws[:, members] = rng.multinomial(len(members), chances, n_samples)
    return draws


def interval(values: Floats) -> tuple[float, float]:
    """The central 95% of resampled values."""
    low, high = np.quantile(values, [0.025, 0.975])
    return float(low), float(high)


def with_estimate_first(draws: Integers) -> Integers:
    """Put a draw of everyone once before the others. It gives the estimate itself."""
    return np.vstack([np.ones_like(draws[0]), draws])
