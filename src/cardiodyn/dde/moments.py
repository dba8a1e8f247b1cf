"""The moments that all the fits of one window share.

The normal equations of any model hold only <x1^a x2^b> with a + b <= 6, <d x1^a x2^b> with
a + b <= 3, and <d^2>. Each is a correlation, over the delay of x2, of some row u(t) with a power
of x, so correlations.py computes them all:

- <d x1 x2> and <d x1^2 x2> need a row for every delay of x1. They are most of the work.
- <x1^a x2^b> needs a row only for delay 1. Raising both delays by one shifts the rows of the fit,
  which adds one product at their start and removes one at their end.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.correlations import correlate
from cardiodyn.dde.derivative import prepare, shared_rows

# A moment is named by its powers of (d, x1, x2).
JOINT = (
    *((0, a, b) for a in range(1, 6) for b in range(1, 7 - a)),
    *((1, 1, 1), (1, 2, 1), (1, 1, 2)),
)
# These depend on one delay at most, and are named by their powers of (d, x).
SINGLE = (*((0, a) for a in range(2, 7)), *((1, a) for a in range(1, 4)), (2, 0))


@dataclass(frozen=True)
class Moments:
    """Means over the rows of the fit: ``joint`` is (JOINT, pairs), ``single`` (SINGLE, delays)."""

    joint: Floats
    single: Floats


def window_moments(raw: Floats, max_delay: int, pairs: Integers) -> Moments | None:
    """One lead's moments at ``pairs`` of delays, the smaller first; ``None`` if it has no rows."""
    x, d = prepare(raw)
    runs = shared_rows(x, d, max_delay)
    n_rows = int(np.diff(runs).sum())
    if n_rows < min_rows(len(x)):
        return None
    used = np.zeros(len(x))
    for start, stop in runs:
        used[start:stop] = 1.0
    by_delay, by_power = correlate(x, d, used, max_delay)
    single = _single_sums(x, d, runs, by_power)
    joint = _joint_sums(x, runs, by_delay, by_power, pairs)
    return Moments(joint / n_rows, single / n_rows)


def min_rows(n_samples: int) -> int:
    """Scattered gaps can leave few rows with a complete past. Below this a window is unusable."""
    return max(10, n_samples // 10)


@njit(cache=True, fastmath={"reassoc", "contract"})
def _single_sums(x: Floats, d: Floats, runs: Integers, by_power: Floats) -> Floats:
    """The SINGLE sums at each delay."""
    max_delay = by_power.shape[2]
    single = np.zeros((len(SINGLE), max_delay))
    s2 = s3 = s4 = s5 = s6 = dd = 0.0
    for start, stop in runs:
        values, slopes = x[start - 1 : stop - 1], d[start:stop]
        for t in range(len(values)):
            v, square = values[t], values[t] * values[t]
            s2, s3, s4 = s2 + square, s3 + square * v, s4 + square * square
            s5, s6 = s5 + square * square * v, s6 + square * square * square
            dd += slopes[t] * slopes[t]
    for i in range(max_delay):
        for row, total in enumerate((s2, s3, s4, s5, s6)):
            single[row, i] = single[row, i - 1] if i else total
            for start, stop in runs[: len(runs) if i else 0]:
                single[row, i] += x[start - 1 - i] ** (row + 2) - x[stop - 1 - i] ** (row + 2)
        for a in range(3):
            single[5 + a, i] = by_power[a, 0, i]
        single[-1, i] = dd
    return single


@njit(cache=True)
def _joint_sums(
    x: Floats,
    runs: Integers,
    by_delay: Floats,
    by_power: Floats,
    pairs: Integers,
) -> Floats:
    """The JOINT sums at each pair of delays."""
    max_delay = by_power.shape[2]
    edges = np.ones((2, len(runs), 6, max_delay))
    for side in range(2):
        for run in range(len(runs)):
            for a in range(1, 6):
                for i in range(max_delay):
                    edges[side, run, a, i] = edges[side, run, a - 1, i] * x[runs[run, side] - 1 - i]

    joint, plane = np.empty((len(JOINT), len(pairs))), np.empty((max_delay, max_delay))
    for index, (d, a, b) in enumerate(JOINT):
        if d:
            # <d x1 x2^2> is <d x1^2 x2> with the delays exchanged.
            for p, (first, second) in enumerate(pairs):
                i, j = (second - 1, first - 1) if b == 2 else (first - 1, second - 1)
                joint[index, p] = by_delay[max(a, b) - 1, i, j]
            continue
        for i in range(max_delay):
            for j in range(i, max_delay):
                plane[i, j] = plane[i - 1, j - 1] if i else by_power[b - 1, a, j]
            for run in range(len(runs) if i else 0):
                added, removed = edges[0, run, a, i], edges[1, run, a, i]
                for j in range(i, max_delay):
                    plane[i, j] += added * edges[0, run, b, j] - removed * edges[1, run, b, j]
        for p, (first, second) in enumerate(pairs):
            joint[index, p] = plane[first - 1, second - 1]
    return joint
