"""Every fit of a bank of DDEs in one window. These are plain loops, which LLVM vectorises.

The fits of one view read one table in single precision. Its first row is ones. Then each lead has
ROWS_PER_LEAD rows: the view of the lead, its square, its cube, and its slope over each span.
A term is the product of two rows, each from a start of its own, which makes the delays.

A fit takes every second sample. So that those lie side by side, a row of the table holds the even
samples and then the odd ones.
"""

from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers

Singles = NDArray[np.float32]

# A stored bank means what these say, so a released value never changes.
FS_HZ = 100
# Each view but the first is a soft step, with this level and this width in mV.
VIEWS = {
    "plain": (0.0, np.inf),
    "baseline": (0.0, 0.08),
    "low positive": (0.075, 0.05),
    "low negative": (-0.075, 0.05),
    "middle positive": (0.3, 0.2),
    "middle negative": (-0.3, 0.2),
    "high positive": (1.0, 0.67),
    "high negative": (-1.0, 0.67),
}
# In samples. Even spans do not see 50 Hz mains.
SPANS = (2, 4, 8)
STEP = 2
BASELINE_REACH = 80
TYPICAL_SD_MV = 0.15
RIDGE = 0.03
FEWEST_ROWS = 25

_LEVELS_AND_WIDTHS = np.array(list(VIEWS.values()), np.float32)
ROWS_PER_LEAD = 3 + len(SPANS)
# A lead is flat if it varies by less than this share of its level.
_FLAT = 1e-6
# Sums may be taken in any order, but NaN keeps its meaning.
_OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
}


@njit(cache=True, nogil=True, fastmath=False)
def _triangular_sums(x: Floats) -> Floats:
    """x convolved with a triangle, which is the double sum of three spikes."""
    reach, n = BASELINE_REACH, len(x)
    spikes = np.zeros(n + 2 * reach)
    for start, height in ((0, 1.0), (reach, -2.0), (2 * reach, 1.0)):
        shifted = spikes[start:]
        for t in range(n):
            shifted[t] += height * x[t]
    slope = total = 0.0
    for t in range(n + reach):
        slope += spikes[t]
        spikes[t] = total
        total += slope
    return spikes[reach : reach + n]


@njit(**_OPTIONS)
def remove_baseline(window: Floats, use_size: bool) -> tuple[Singles, Floats]:
    """Each lead less a triangular mean of its known samples, and the result's deviation.

    Without ``use_size`` every lead is then scaled to TYPICAL_SD_MV. A flat lead becomes NaN.
    """
    n_leads, n = window.shape
    leads, deviations = np.empty((n_leads, n), np.float32), np.empty(n_leads)
    x, known, all_weights = np.empty(n), np.empty(n), _triangular_sums(np.ones(n))
    for lead in range(n_leads):
        count = squares = level = 0.0
        for t in range(n):
            known[t] = np.isfinite(window[lead, t])
            x[t] = window[lead, t] if known[t] else 0.0
            count += known[t]
        weights = all_weights if count == n else _triangular_sums(known)
        rest = _triangular_sums(x)
        for t in range(n):
            rest[t] = x[t] - rest[t] / weights[t] if known[t] else 0.0
            squares, level = squares + rest[t] ** 2, level + x[t] ** 2
        deviation = np.sqrt(squares / count) if squares > _FLAT**2 * level else np.nan
        scale = (deviation if use_size else TYPICAL_SD_MV) / deviation
        for t in range(n):
            leads[lead, t] = scale * rest[t] if known[t] else np.nan
        deviations[lead] = deviation
    return leads, deviations


@njit(**_OPTIONS)
def _soft_step(x: np.float32, width: np.float32) -> np.float32:
    return x / np.sqrt(np.float32(1) + (x / width) * (x / width))


@njit(**_OPTIONS)
def _fill(table: Singles, leads: Singles, view: int) -> None:
    n_leads, n = leads.shape
    level, width = _LEVELS_AND_WIDTHS[view]
    at_zero = _soft_step(-level, width)
    for lead in range(n_leads):
        first = 1 + lead * ROWS_PER_LEAD
        y, square, cube = table[first], table[first + 1], table[first + 2]
        for t in range(n):
            y[t] = _soft_step(leads[lead, t] - level, width) - at_zero
        for t in range(n):
            square[t], cube[t] = y[t] * y[t], y[t] * y[t] * y[t]
        for row, span in enumerate(SPANS):
            slope, now = table[first + 3 + row, span // STEP :], y[span // STEP :]
            for t in range(len(now)):
                slope[t] = (now[t] - y[t]) * np.float32(FS_HZ / span)


@njit(**_OPTIONS)
def _sums(flat: Singles, at: Any, n_rows: int, has_gaps: bool) -> tuple[Any, ...]:
    """Over the complete rows: their number, and the products of terms p, q, r and derivative d."""
    zero = pp = pq = pr = qq = qr = rr = pd = qd = rd = dd = n_missing = np.float32(0)
    # Unsigned, or numba would check each index for a minus sign.
    for t in range(np.uint64(n_rows)):
        p = flat[at[0] + t] * flat[at[1] + t]
        q = flat[at[2] + t] * flat[at[3] + t]
        r = flat[at[4] + t] * flat[at[5] + t]
        d = flat[at[6] + t]
        if has_gaps and np.isnan(p + q + r + d):
            p = q = r = d = zero
            n_missing += np.float32(1)
        pp, pq, pr = pp + p * p, pq + p * q, pr + p * r
        qq, qr, rr = qq + q * q, qr + q * r, rr + r * r
        pd, qd, rd, dd = pd + p * d, qd + q * d, rd + r * d, dd + d * d
    return n_rows - n_missing, pp, pq, pr, qq, qr, rr, pd, qd, rd, dd


@njit(**_OPTIONS)
def _solve(sums: tuple[Any, ...]) -> tuple[float, float, float, float]:
    """The normal equations with a ridge, by elimination: three coefficients and the error."""
    n_rows, pp, pq, pr, qq, qr, rr, pd, qd, rd, dd = sums
    if n_rows < FEWEST_ROWS:
        return np.nan, np.nan, np.nan, np.nan
    # The tiny number gives a term that is zero throughout the coefficient 0.
    pivot_p = (1 + RIDGE) * pp + 1e-100
    pivot_q = (1 + RIDGE) * qq + 1e-100 - pq / pivot_p * pq
    qr_left, qd_left = qr - pq / pivot_p * pr, qd - pq / pivot_p * pd
    pivot_r = (1 + RIDGE) * rr + 1e-100 - pr / pivot_p * pr - qr_left / pivot_q * qr_left
    a3 = (rd - pr / pivot_p * pd - qr_left / pivot_q * qd_left) / pivot_r
    a2 = (qd_left - qr_left * a3) / pivot_q
    a1 = (pd - pq * a2 - pr * a3) / pivot_p
    penalty = RIDGE * (a1 * a1 * pp + a2 * a2 * qq + a3 * a3 * rr)
    residual = dd - a1 * pd - a2 * qd - a3 * rd - penalty
    return a1, a2, a3, np.sqrt(abs(residual) / dd)


@njit(**_OPTIONS)
def fit_all(leads: Singles, plan: Integers, fits: Singles) -> None:
    """Fill ``fits``, (DDEs, 4). A row of ``plan`` describes a DDE, and they are in order of view.

    It holds: the DDE's place in ``fits``; its view; how many samples give no row; the table's rows
    for the six factors and the derivative; and the first sample of each of those seven.
    """
    n_leads, n = leads.shape
    half = (n + STEP - 1) // STEP
    dealt, has_gaps = np.zeros((n_leads, STEP * half), np.float32), np.bool_(False)
    for lead in range(n_leads):
        for t in range(n):
            dealt[lead, t % STEP * half + t // STEP] = leads[lead, t]
            has_gaps |= np.isnan(leads[lead, t])
    table = np.empty((1 + n_leads * ROWS_PER_LEAD, STEP * half), np.float32)
    table[0] = 1
    flat, at = table.ravel(), np.empty(7, np.uint64)
    for dde in range(len(plan)):
        place, view, n_lost = plan[dde, 0], plan[dde, 1], plan[dde, 2]
        if dde == 0 or view != plan[dde - 1, 1]:
            _fill(table, dealt, view)
        for k in range(7):
            row, start = plan[dde, 3 + k], plan[dde, 10 + k]
            at[k] = (STEP * row + start % STEP) * half + start // STEP
        n_rows = max(n - n_lost + STEP - 1, 0) // STEP
        for k, value in enumerate(_solve(_sums(flat, at, n_rows, has_gaps))):
            fits[place, k] = value
