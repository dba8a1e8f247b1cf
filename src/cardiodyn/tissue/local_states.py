"""Predictions from a pixel's local state: the square round it, now and at a few delays.

The tissue is the same everywhere, so one model serves all pixels. ``u`` is (t, y, x), and
``targets`` is (t, fields, y, x).
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.spatial import KDTree

from cardiodyn.errors import InputError
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.prediction import Delayed, check_history

# A neighbour may be up to 1 + this times as far as the true one, which makes the search far faster.
_SLACK = 2.0


def patches(film: Field, radius: int) -> Field:
    """A view, (t, y, x, side, side), of the square round each pixel. Edges act as mirrors."""
    padded = np.pad(film, ((0, 0), (radius, radius), (radius, radius)), mode="symmetric")
    return sliding_window_view(padded, (2 * radius + 1, 2 * radius + 1), axis=(1, 2))


def fit_linear(
    u: Field,
    targets: Field,
    rng: np.random.Generator,
    *,
    radius: int,
    delays: Sequence[int],
    samples: int,
) -> Delayed:
    """The baseline: least squares on the local state."""
    states, wanted = _sample(u, targets, rng, radius, delays, samples)
    centre = states.mean(axis=0, dtype=float)
    offset = wanted.mean(axis=0, dtype=float)
    centred = states - centre
    weights = np.linalg.lstsq(centred.T @ centred, centred.T @ (wanted - offset))[0]

    def predict(frames: Field) -> Field:
        return as_fields((_states(frames, radius) - centre) @ weights + offset, frames.shape[1:])

    return Delayed(delays, predict)


def fit_neighbours(
    u: Field,
    targets: Field,
    rng: np.random.Generator,
    *,
    radius: int,
    delays: Sequence[int],
    samples: int,
    components: int,
    neighbours: int,
) -> Delayed:
    """The mean target of the nearest training states, in their leading principal components."""
    if neighbours > samples:
        raise InputError(f"There are {samples} samples for {neighbours} neighbours. Take more.")
    states, wanted = _sample(u, targets, rng, radius, delays, samples)
    axes = np.linalg.eigh(np.cov(states, rowvar=False).reshape(states.shape[1], -1))[1]
    axes = axes[:, -components:].astype(np.float32)
    tree = KDTree(states @ axes, balanced_tree=False)

    def predict(frames: Field) -> Field:
        ranks = range(1, neighbours + 1)
        distances, nearest = tree.query(_states(frames, radius) @ axes, ranks, eps=_SLACK)
        weights = 1 / (distances[..., None] ** 2 + 1e-12)
        mean = (weights * wanted[nearest]).sum(axis=1) / weights.sum(axis=1)
        return as_fields(mean, frames.shape[1:])

    return Delayed(delays, predict)


def as_fields(rows: Field, shape: tuple[int, ...]) -> Field:
    """(pixels, fields) as (fields, y, x)."""
    return rows.T.reshape(-1, *shape).astype(np.float32)


def _states(frames: Field, radius: int) -> Field:
    return np.moveaxis(patches(frames, radius), 0, 2).reshape(frames[0].size, -1)


def _sample(
    u: Field,
    targets: Field,
    rng: np.random.Generator,
    radius: int,
    delays: Sequence[int],
    samples: int,
) -> tuple[Field, Field]:
    """The local states and the targets at random pixels of random frames."""
    check_history(len(u), max(delays))
    t, y, x = rng.integers((max(delays), 0, 0), u.shape, (samples, 3)).T
    states = patches(u, radius)[t[:, None] - np.array(delays), y[:, None], x[:, None]]
    return states.reshape(samples, -1), targets[t, :, y, x]
