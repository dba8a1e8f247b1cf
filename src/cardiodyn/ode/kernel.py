"""The iteration of Eqs. 6 to 12, compiled. Time is counted in knot intervals.

Every matrix in it is symmetric and banded, and is held with entry (i, i + d) at [i, d]. So a round
takes time in proportion to the window's length, and no matrix is ever inverted.
"""

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats

LOG_LAMBDA_MIN = -6.0
LOG_LAMBDA_STEP = 0.5
N_LAMBDAS = 24
LAMBDAS = 10 ** (LOG_LAMBDA_MIN + LOG_LAMBDA_STEP * np.arange(N_LAMBDAS))
# With a cost of 1, GCV now and then takes a beat's noise for signal, which ruins x''.
FREEDOM_COST = 1.4
# Zero rows round the factors, which spare the recurrences their edge cases.
_PAD = 3

_compiled = njit(cache=True, error_model="numpy", fastmath={"contract"})


@_compiled
def iterate(
    plain: Floats,
    moments: Floats,
    plain_rss: Floats,
    n_samples: int,
    gram: Floats,
    weights: Floats,
    splines: Floats,
    w_basis: Floats,
    roughness: Floats,
    tolerance: float,
    max_rounds: int,
    smooth: Floats,
    h: Floats,
    progress: Floats,
) -> None:
    """Fit one equation to each group of curves, into ``smooth``, ``h`` and ``progress``.

    ``plain`` holds unpenalised spline coefficients and ``moments`` holds Phi'y, both as (groups,
    curves, splines). ``w_basis`` has one column for constant coefficients and four for splines.
    ``h`` alternates w1 and w0. A row of ``progress`` is lambda, the rounds and the last change.
    """
    n_splines = plain.shape[2]
    n_h = h.shape[1]
    penalty = np.zeros((n_splines, 4))
    system = np.zeros((n_splines, 4))
    normal = np.zeros((n_h, 2 * w_basis.shape[1]))
    updated = np.zeros((1, n_h))
    for group in range(len(plain)):
        c = smooth[group]
        w = h[group]
        for done in range(1, max_rounds + 1):
            _penalty(w, weights, splines, w_basis, penalty)
            lam = _best_lambda(
                gram, penalty, plain[group], moments[group], plain_rss[group], n_samples
            )
            for i in range(n_splines):
                for d in range(4):
                    system[i, d] = gram[i, d] + lam * penalty[i, d]
                for curve in range(len(c)):
                    c[curve, i] = moments[group, curve, i]
            _solve(system, c)  # Eq. 8
            _normal_equations(c, weights, splines, w_basis, roughness, normal, updated[0])
            _solve(normal, updated)  # Eq. 12
            change = _replace(w, updated[0])
            progress[group, 0] = lam
            progress[group, 1] = done
            progress[group, 2] = change
            if change <= tolerance or np.isnan(change):
                break


@_compiled
def _replace(h: Floats, updated: Floats) -> float:
    """Update ``h``, and give its largest change as a share of the equation's own rate."""
    rate_squared = 1e-12
    change_w1 = 0.0
    change_w0 = 0.0
    total = 0.0
    for i in range(0, len(h), 2):
        rate_squared = max(rate_squared, updated[i] ** 2, abs(updated[i + 1]))
        change_w1 = max(change_w1, abs(updated[i] - h[i]))
        change_w0 = max(change_w0, abs(updated[i + 1] - h[i + 1]))
        h[i], h[i + 1] = updated[i], updated[i + 1]
        total += h[i] + h[i + 1]
    change = max(change_w1 / np.sqrt(rate_squared), change_w0 / rate_squared)
    return change if np.isfinite(total) else np.nan


@_compiled
def _penalty(h: Floats, weights: Floats, splines: Floats, w_basis: Floats, band: Floats) -> None:
    """J of Eq. 5, by a quadrature that is exact for it."""
    n_local = w_basis.shape[1]
    band.fill(0.0)
    for k in range(len(band) - 3):
        first = 2 * k if n_local > 1 else 0
        for q in range(len(weights)):
            w1 = w0 = 0.0
            for j in range(n_local):
                w1 += h[first + 2 * j] * w_basis[q, j]
                w0 += h[first + 2 * j + 1] * w_basis[q, j]
            psi = (
                splines[q, 2, 0] + w1 * splines[q, 1, 0] + w0 * splines[q, 0, 0],
                splines[q, 2, 1] + w1 * splines[q, 1, 1] + w0 * splines[q, 0, 1],
                splines[q, 2, 2] + w1 * splines[q, 1, 2] + w0 * splines[q, 0, 2],
                splines[q, 2, 3] + w1 * splines[q, 1, 3] + w0 * splines[q, 0, 3],
            )
            for i in range(4):
                weighted = weights[q] * psi[i]
                for d in range(4 - i):
                    band[k + i, d] += weighted * psi[i + d]


@_compiled
def _normal_equations(
    c: Floats,
    weights: Floats,
    splines: Floats,
    w_basis: Floats,
    roughness: Floats,
    band: Floats,
    right: Floats,
) -> None:
    """Eq. 11, with the slopes of w1 and w0 penalised in proportion to the curves' energy."""
    n_local = w_basis.shape[1]
    n_intervals = c.shape[1] - 3
    band.fill(0.0)
    right.fill(0.0)
    energy_1 = energy_0 = 0.0
    for k in range(n_intervals):
        first = 2 * k if n_local > 1 else 0
        for q in range(len(weights)):
            vv = vx = xx = va = xa = 0.0
            for curve in range(len(c)):
                x = v = a = 0.0
                for j in range(4):
                    x += c[curve, k + j] * splines[q, 0, j]
                    v += c[curve, k + j] * splines[q, 1, j]
                    a += c[curve, k + j] * splines[q, 2, j]
                vv += v * v
                vx += v * x
                xx += x * x
                va += v * a
                xa += x * a
            energy_1 += weights[q] * vv / n_intervals
            energy_0 += weights[q] * xx / n_intervals
            for i in range(n_local):
                row = first + 2 * i
                weighted = weights[q] * w_basis[q, i]
                right[row] -= weighted * va
                right[row + 1] -= weighted * xa
                for d in range(n_local - i):
                    both = weighted * w_basis[q, i + d]
                    band[row, 2 * d] += both * vv
                    band[row, 2 * d + 1] += both * vx
                    band[row + 1, 2 * d] += both * xx
                    if d > 0:
                        band[row + 1, 2 * d - 1] += both * vx
    for i in range(len(band) // 2):
        for d in range(n_local):
            band[2 * i, 2 * d] += energy_1 * roughness[i, d]
            band[2 * i + 1, 2 * d] += energy_0 * roughness[i, d]


@_compiled
def _solve(band: Floats, rights: Floats) -> None:
    """Solve for each row of ``rights`` in place. ``band`` is left holding its LDL' factors."""
    n, width = band.shape
    for i in range(n):
        reach = min(width, n - i)
        inverse = 1 / band[i, 0]
        band[i, 0] = inverse
        for d in range(1, reach):
            factor = band[i, d] * inverse
            for e in range(d, reach):
                band[i + d, e - d] -= factor * band[i, e]
            band[i, d] = factor
    for r in range(len(rights)):
        for i in range(n):
            for d in range(1, min(width, n - i)):
                rights[r, i + d] -= band[i, d] * rights[r, i]
        for i in range(n - 1, -1, -1):
            value = rights[r, i] * band[i, 0]
            for d in range(1, min(width, n - i)):
                value -= band[i, d] * rights[r, i + d]
            rights[r, i] = value


@_compiled
def _best_lambda(
    gram: Floats,
    penalty: Floats,
    plain: Floats,
    moments: Floats,
    plain_rss: float,
    n_samples: int,
) -> float:
    """The lambda of least GCV score, RSS / (samples - 1.4 trace of the smoother) ** 2.

    The candidates are the innermost loop, so that the processor takes several at once. A row of
    ``work`` holds 1/D and L of the factors (0-3), the inverse's band (4-6), the forward and the
    backward substitution (7, 8), and the distance from the unpenalised solution (9).
    """
    n = len(gram)
    # Made here: only if the compiler sees its shape does it know that the rows cannot overlap.
    work = np.empty((n + 2 * _PAD, 10, N_LAMBDAS))
    work[:_PAD].fill(0.0)
    work[n + _PAD :].fill(0.0)
    # The recurrences never read these two rows of the padding, so they are free for the totals.
    freedom = work[0, 4]
    score = work[0, 5]
    for m in range(N_LAMBDAS):
        freedom[m] = n_samples
        score[m] = plain_rss
    for i in range(n):
        g0, g1, g2, g3 = gram[i, 0], gram[i, 1], gram[i, 2], gram[i, 3]
        p0, p1, p2, p3 = penalty[i, 0], penalty[i, 1], penalty[i, 2], penalty[i, 3]
        here, a, b, c = work[i + 3], work[i + 2], work[i + 1], work[i]
        for m in range(N_LAMBDAS):
            # Rows 1 to 3 hold L times D until the factors are used.
            la, lb, lc = a[1, m] * a[0, m], b[2, m] * b[0, m], c[3, m] * c[0, m]
            here[0, m] = 1 / (g0 + LAMBDAS[m] * p0 - la * a[1, m] - lb * b[2, m] - lc * c[3, m])
            here[1, m] = g1 + LAMBDAS[m] * p1 - la * a[2, m] - lb * b[3, m]
            here[2, m] = g2 + LAMBDAS[m] * p2 - la * a[3, m]
            here[3, m] = g3 + LAMBDAS[m] * p3
    for i in range(n - 1, -1, -1):
        g0, g1, g2, g3 = gram[i, 0], gram[i, 1], gram[i, 2], gram[i, 3]
        here, a, b, c = work[i + 3], work[i + 4], work[i + 5], work[i + 6]
        for m in range(N_LAMBDAS):
            # Takahashi's recurrence: the inverse's band needs nothing outside that band.
            l1, l2, l3 = here[1, m] * here[0, m], here[2, m] * here[0, m], here[3, m] * here[0, m]
            z1 = -(l1 * a[4, m] + l2 * a[5, m] + l3 * a[6, m])
            z2 = -(l1 * a[5, m] + l2 * b[4, m] + l3 * b[5, m])
            z3 = -(l1 * a[6, m] + l2 * b[5, m] + l3 * c[4, m])
            z0 = here[0, m] - (l1 * z1 + l2 * z2 + l3 * z3)
            here[1, m], here[2, m], here[3, m] = l1, l2, l3
            here[4, m], here[5, m], here[6, m] = z0, z1, z2
            freedom[m] -= FREEDOM_COST * (g0 * z0 + 2 * (g1 * z1 + g2 * z2 + g3 * z3))
    for curve in range(len(plain)):
        for i in range(n):
            here, a, b, c = work[i + 3], work[i + 2], work[i + 1], work[i]
            moment = moments[curve, i]
            for m in range(N_LAMBDAS):
                here[7, m] = moment - a[1, m] * a[7, m] - b[2, m] * b[7, m] - c[3, m] * c[7, m]
        for i in range(n - 1, -1, -1):
            g0, g1, g2, g3 = gram[i, 0], gram[i, 1], gram[i, 2], gram[i, 3]
            here, a, b, c = work[i + 3], work[i + 4], work[i + 5], work[i + 6]
            unpenalised = plain[curve, i]
            for m in range(N_LAMBDAS):
                x = here[7, m] * here[0, m]
                x -= here[1, m] * a[8, m] + here[2, m] * b[8, m] + here[3, m] * c[8, m]
                gap = x - unpenalised
                here[8, m], here[9, m] = x, gap
                score[m] += gap * (g0 * gap + 2 * (g1 * a[9, m] + g2 * b[9, m] + g3 * c[9, m]))
    best = 0
    for m in range(N_LAMBDAS):
        score[m] = score[m] / freedom[m] ** 2 if freedom[m] > 0 else np.inf
        if score[m] < score[best]:
            best = m
    # A parabola through the best three makes lambda continuous, so that rounds do not flip
    # between two candidates for ever.
    shift = 0.0
    if 0 < best < N_LAMBDAS - 1 and score[best - 1] < np.inf:
        below, above = score[best - 1] - score[best], score[best + 1] - score[best]
        shift = 0.5 * (below - above) / (below + above)
    return 10.0 ** (LOG_LAMBDA_MIN + LOG_LAMBDA_STEP * (best + shift))
