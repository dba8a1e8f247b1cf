"""From a window to the two sides of a DDE: the scaled signal and its derivative."""

import math

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers

# The derivative reaches this many samples to each side.
REACH = 4
# The weight of x[t + k] - x[t - k] in the derivative, for k from 1 to REACH.
Stencil = tuple[float, float, float, float]
# Ours is the mean of four central differences. It damps noise, but halves 30 Hz at 250 Hz.
AVERAGED: Stencil = (1 / 8, 1 / 16, 1 / 24, 1 / 32)
STENCILS: dict[str, Stencil] = {
    "averaged": AVERAGED,
    "central": (1 / 2, 0.0, 0.0, 0.0),
    "five-point": (2 / 3, -1 / 12, 0.0, 0.0),
}


@njit(cache=True, fastmath={"reassoc", "nsz"}, error_model="numpy")
def prepare(raw: Floats, stencil: Stencil) -> tuple[Floats, Floats]:
    """``x`` and ``d = dx/dt`` per sample, without the ends, in units of the deviation of ``x``.

    A flat signal gives only NaN.
    """
    inner = raw[REACH:-REACH]
    # Measuring from a sample keeps a constant signal's deviation at exactly zero. The tests do not
    # use isfinite: numba computes it from x - x, which `reassoc` allows the compiler to fold to 0.
    origin = 0.0
    for value in inner:
        if abs(value) < np.inf:
            origin = value
            break
    x = inner - origin
    count = 0
    total = 0.0
    for t in range(len(x)):
        if abs(x[t]) < np.inf:
            count += 1
            total += x[t]
    mean = total / count
    squares = 0.0
    for t in range(len(x)):
        if abs(x[t]) < np.inf:
            squares += (x[t] - mean) ** 2
    scale = math.sqrt((count - 1) / squares) if squares > 0 else np.nan
    for t in range(len(x)):
        x[t] = (x[t] - mean) * scale
    return x, _derivative(raw, stencil, scale)


@njit(cache=True, fastmath={"contract"})
def _derivative(raw: Floats, stencil: Stencil, scale: float) -> Floats:
    d = np.empty(max(len(raw) - 2 * REACH, 0))
    for t in range(len(d)):
        slope = 0.0
        for k in range(1, REACH + 1):
            # Unsigned, or numba's test for a negative index keeps the loop from using vectors.
            rise = raw[np.uint64(t + REACH + k)] - raw[np.uint64(t + REACH - k)]
            slope += rise * stencil[k - 1]
        d[t] = slope * scale
    return d


@njit(cache=True)
def shared_rows(x: Floats, d: Floats, max_delay: int) -> Integers:
    """The runs, as (start, stop), of the times at which ``d`` and every delayed ``x`` are known."""
    n_missing = 0
    for t in range(len(x)):
        n_missing += not math.isfinite(x[t] + d[t])
    if n_missing == 0 and len(x) > max_delay:
        return np.array([[max_delay, len(x)]])

    # The times at which rows become usable, and those at which they cease to be, in turn.
    changes = []
    n_known = 0
    inside = False
    for t in range(len(x)):
        usable = n_known >= max_delay and math.isfinite(d[t])
        if usable != inside:
            changes.append(t)
            inside = usable
        n_known = n_known + 1 if math.isfinite(x[t]) else 0
    if inside:
        changes.append(len(x))
    return np.array(changes).reshape(-1, 2)
