"""The moments that all the fits of one window share.

The normal equations of any model hold only <x1^a x2^b> with a + b <= 6, <d x1^a x2^b> with
a + b <= 3, and <d^2>. Each is a correlation, over the delay of x2, of some row u(t) with a power
of x, so correlations.py computes them all:

- <d x1 x2> and <d x1 x2^2> need the row d x1 for every delay of x1. They are most of the work.
  <d x1^2 x2> is the second with its delays exchanged.
- <x1^a x2^b> needs a row only for delay 1. Raising both delays by one shifts the rows of the fit,
  which adds one product at their start and removes one at their end.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.derivative import AVERAGED, Stencil, prepare, shared_rows
from cardiodyn.dde.kernels.correlations import MAX_POWER, Correlator
from cardiodyn.dde.kernels.lanes import WIDTH

# A moment is named by its powers of (d, x1, x2).
JOINT = (
    *((0, a, b) for a in range(1, 6) for b in range(1, 7 - a)),
    *((1, 1, 1), (1, 2, 1), (1, 1, 2)),
)
# These depend on one delay at most, and are named by their powers of (d, x).
SINGLE = (*((0, a) for a in range(2, 7)), *((1, a) for a in range(1, 4)), (2, 0))


@dataclass(frozen=True)
class Moments:
    """Means over the fit's rows: ``joint`` is (blocks, JOINT, 8), ``single`` (SINGLE, delays)."""

    joint: Floats
    single: Floats


def window_moments(
    raw: Floats, correlator: Correlator, blocks: Integers, stencil: Stencil = AVERAGED
) -> Moments | None:
    """One lead's moments at ``blocks`` of pairs of delays; ``None`` if it has too few rows."""
    x, d = prepare(np.ascontiguousarray(raw), stencil)
    runs = shared_rows(x, d, correlator.max_delay)
    n_rows = count_rows(runs)
    if n_rows < min_rows(len(x)):
        return None
    by_delay, by_power = correlator.correlate(x, d, runs)
    edges = _edge_powers(x, runs, correlator.max_delay)
    joint = _joint_means(edges, by_delay, by_power, blocks, n_rows)
    return Moments(joint, _single_sums(d, runs, edges, by_power) / n_rows)


def count_rows(runs: Integers) -> int:
    return int((runs[:, 1] - runs[:, 0]).sum())


def min_rows(n_samples: int) -> int:
    """Scattered gaps can leave few rows with a complete past. Below this a window is unusable."""
    return max(10, n_samples // 10)


@njit(cache=True)
def _edge_powers(x: Floats, runs: Integers, max_delay: int) -> Floats:
    """Powers of the samples that a longer delay brings into each run's rows, and takes out.

    They are (in and out, runs, power, i), for the step from delay i to delay i + 1.
    """
    edges = np.ones((2, len(runs), MAX_POWER + 2, max_delay))
    for side in range(2):
        for run in range(len(runs)):
            for a in range(1, MAX_POWER + 2):
                for i in range(max_delay):
                    edges[side, run, a, i] = edges[side, run, a - 1, i] * x[runs[run, side] - 1 - i]
    return edges


@njit(cache=True, fastmath={"reassoc", "contract"})
def _single_sums(d: Floats, runs: Integers, edges: Floats, by_power: Floats) -> Floats:
    """The SINGLE sums at each delay."""
    square_sum = 0.0
    for run in range(len(runs)):
        slopes = d[runs[run, 0] : runs[run, 1]]
        for t in range(len(slopes)):
            square_sum += slopes[t] * slopes[t]

    max_delay = by_power.shape[2]
    single = np.empty((len(SINGLE), max_delay))
    for index, (power_of_d, a) in enumerate(SINGLE):
        for i in range(max_delay):
            if power_of_d == 2:
                single[index, i] = square_sum
            elif power_of_d == 1:
                single[index, i] = by_power[a - 1, 0, i]
            elif i == 0:
                single[index, i] = by_power[0, a - 1, 0]
            else:
                single[index, i] = single[index, i - 1]
                for run in range(len(runs)):
                    single[index, i] += edges[0, run, a, i] - edges[1, run, a, i]
    return single


@njit(cache=True, fastmath={"contract"})
def _joint_means(
    edges: Floats, by_delay: Floats, by_power: Floats, blocks: Integers, n_rows: int
) -> Floats:
    """The JOINT means at each pair of delays, of which the smaller comes first."""
    max_delay = by_power.shape[2]
    pairs = blocks.reshape(-1, 2)
    # Where each pair is in a flattened table by delays, and where it is with its delays exchanged.
    places = np.empty((2, len(pairs)), dtype=np.uint64)
    for p in range(len(pairs)):
        i, j = pairs[p, 0] - 1, pairs[p, 1] - 1
        places[0, p] = i * max_delay + j
        places[1, p] = j * max_delay + i

    joint = np.empty((len(blocks), len(JOINT), WIDTH))
    shifted = np.empty((max_delay, max_delay))
    for index, (power_of_d, a, b) in enumerate(JOINT):
        if power_of_d == 0:
            _shift_sums(by_power[b - 1, a], edges, a, b, shifted)
            sums, where = shifted.ravel(), places[0]
        elif a == 1:
            sums, where = by_delay[b - 1].ravel(), places[0]
        else:
            sums, where = by_delay[a - 1].ravel(), places[1]
        for block in range(len(blocks)):
            for lane in range(WIDTH):
                joint[block, index, lane] = sums[where[block * WIDTH + lane]] * (1 / n_rows)
    return joint


@njit(cache=True, fastmath={"contract"}, _nrt=False)
def _shift_sums(at_delay_1: Floats, edges: Floats, a: int, b: int, sums: Floats) -> None:
    """From the sums of x1^a x2^b where x1 has delay 1, the upper triangle of all of them."""
    for j in range(len(sums)):
        sums[0, j] = at_delay_1[j]
    for i in range(1, len(sums)):
        row, before = sums[i, i:], sums[i - 1, i - 1 :]
        for run in range(edges.shape[1]):
            added, removed = edges[0, run, b, i:], edges[1, run, b, i:]
            added_x1, removed_x1 = edges[0, run, a, i], edges[1, run, a, i]
            for j in range(len(row)):
                row[j] = before[j] + (added_x1 * added[j] - removed_x1 * removed[j])
            before = row
