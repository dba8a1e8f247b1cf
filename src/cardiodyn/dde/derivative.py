"""From a window to the two sides of a DDE: the scaled signal and its derivative."""

import math

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers

# The derivative reaches this many samples to each side.
REACH = 4


@njit(cache=True, fastmath={"reassoc", "nsz"}, error_model="numpy")
def prepare(raw: Floats) -> tuple[Floats, Floats]:
    """``x`` and ``d = dx/dt`` per sample, without the ends, in units of the deviation of ``x``.

    d[t] = (1/8) sum over k = 1..4 of (x[t + k] - x[t - k]) / k. A flat signal gives only NaN.
    """
    inner = raw[REACH:-REACH]
    # Measuring from a sample keeps a constant signal's deviation at exactly zero.
    origin = 0.0
    for value in inner:
        if math.isfinite(value):
            origin = value
            break
    x = inner - origin
    count, total, squares = 0, 0.0, 0.0
    for t in range(len(x)):
        known = math.isfinite(x[t])
        count += known
        total += x[t] if known else 0.0
    mean = total / count
    for t in range(len(x)):
        squares += (x[t] - mean) ** 2 if math.isfinite(x[t]) else 0.0
    scale = math.sqrt((count - 1) / squares) if squares > 0 else np.nan
    d = np.empty_like(x)
    for t in range(len(x)):
        slope = 0.0
        for k in range(1, REACH + 1):
            slope += (raw[t + REACH + k] - raw[t + REACH - k]) * (1 / k)
        d[t] = slope * (scale / (2 * REACH))
        x[t] = (x[t] - mean) * scale
    return x, d


@njit(cache=True)
def shared_rows(x: Floats, d: Floats, max_delay: int) -> Integers:
    """The runs, as (start, stop), of the times at which ``d`` and every delayed ``x`` are known."""
    runs = np.empty((len(x) // 2 + 1, 2), dtype=np.int64)
    count, history, inside = 0, 0, False
    for t in range(len(x)):
        usable = history >= max_delay and math.isfinite(d[t])
        if usable != inside:
            runs[count, int(inside)] = t
            count += inside
            inside = usable
        history = history + 1 if math.isfinite(x[t]) else 0
    if inside:
        runs[count, 1] = len(x)
    return runs[: count + inside].copy()
