"""From moments to features: each lead's coefficients, then its error."""

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.derivative import AVERAGED, Stencil, prepare, shared_rows
from cardiodyn.dde.kernels.lanes import WIDTH, if_above, kernel, load, reciprocal_pivot, sqrt, store
from cardiodyn.dde.models import POWERS, Candidate, Terms
from cardiodyn.dde.moments import JOINT, SINGLE, count_rows, min_rows

MAX_TERMS = 3
# The moments at one pair of delays, by their powers of (d, x1, x2). The last row holds zeros.
_ZEROS = None
TABLE = (*JOINT, *((d, a, 0) for d, a in SINGLE), *((d, 0, a) for d, a in SINGLE), _ZEROS)
_UPPER = [(i, j) for i in range(MAX_TERMS + 1) for j in range(i, MAX_TERMS + 1)]
# In place of a power of x, for a term that the model lacks.
_ABSENT = 4
# Samples at a time, so that their powers stay in the first-level cache.
_CHUNK = 1024


def equation_rows(terms: Terms) -> Integers:
    """Where in TABLE to find the upper triangle of the Gram matrix of (the terms, d)."""
    powers = {column: (0, *POWERS[term]) for column, term in enumerate(terms)}
    powers[MAX_TERMS] = (1, 0, 0)
    rows = []
    for i, j in _UPPER:
        if i in powers and j in powers:
            rows.append(TABLE.index(tuple(np.add(powers[i], powers[j]))))
        else:
            # A model with fewer terms has columns of zeros in their place.
            rows.append(TABLE.index(_ZEROS))
    return np.array(rows)


@kernel
def solve_fits(table: Floats, rows: Integers, places: Integers, features: Floats) -> None:
    """Solve every window's normal equations, for a different pair of delays in each lane.

    ``table`` is (moments, windows, leads, lanes). Window w fills ``features[places[w]]``, which is
    (leads * (terms + 1), lanes).
    """
    n_leads = table.shape[2]
    n_terms = features.shape[1] // n_leads - 1
    # g is the Gram matrix of the terms, and b holds their products with d.
    r00, r01, r02, r0d, r11, r12, r1d, r22, r2d, rdd = rows
    for w in range(len(places)):
        for lead in range(n_leads):
            first = lead * (n_terms + 1)
            # Gaussian elimination, one column at a time. p is the reciprocal of a pivot.
            g00, b0 = load(table, (r00, w, lead)), load(table, (r0d, w, lead))
            p0 = reciprocal_pivot(g00, g00)
            a0 = b0 * p0
            residual = load(table, (rdd, w, lead)) - b0 * a0
            if n_terms > 1:
                g01, g11 = load(table, (r01, w, lead)), load(table, (r11, w, lead))
                l10 = g01 * p0
                b1 = load(table, (r1d, w, lead)) - l10 * b0
                p1 = reciprocal_pivot(g11 - l10 * g01, g11)
                a1 = b1 * p1
                residual -= b1 * a1
                if n_terms > 2:
                    g02, g22 = load(table, (r02, w, lead)), load(table, (r22, w, lead))
                    g12 = load(table, (r12, w, lead)) - l10 * g02
                    l20, l21 = g02 * p0, g12 * p1
                    b2 = load(table, (r2d, w, lead)) - l20 * b0 - l21 * b1
                    a2 = b2 * reciprocal_pivot(g22 - l20 * g02 - l21 * g12, g22)
                    residual -= b2 * a2
                    store(features, (places[w], first + 2), a2)
                    a1 -= l21 * a2
                    a0 -= l20 * a2
                store(features, (places[w], first + 1), a1)
                a0 -= l10 * a1
            store(features, (places[w], first), a0)
            error = sqrt(if_above(0.0, residual, 0.0, residual))
            store(features, (places[w], first + n_terms), error)


def window_features(
    signals: Floats, chosen: list[Candidate], max_delay: int, stencil: Stencil = AVERAGED
) -> Floats | None:
    """A few candidates' features, (candidates, leads, 4), straight from one window's leads.

    They are fitted on the same rows as in a search up to ``max_delay``. The error comes last, and
    an absent term's coefficient is 0. Gives ``None`` if a lead has too few complete rows.
    """
    n_lanes = -(-len(chosen) // WIDTH) * WIDTH
    table = np.zeros((len(_UPPER), len(signals), n_lanes))
    powers = np.full((len(chosen), MAX_TERMS, 2), _ABSENT)
    for index, candidate in enumerate(chosen):
        powers[index, : len(candidate.terms)] = [POWERS[term] for term in candidate.terms]
    delays = np.array([candidate.delays for candidate in chosen])
    pasts = np.maximum(delays.max(axis=1), max_delay)
    for lead, raw in enumerate(signals):
        x, d = prepare(np.ascontiguousarray(raw), stencil)
        for past in np.unique(pasts):
            which = np.flatnonzero(pasts == past)
            runs = shared_rows(x, d, past)
            n_rows = count_rows(runs)
            if n_rows < min_rows(len(x)):
                return None
            table[:, lead, which] = _gram_sums(x, d, runs, powers[which], delays[which]).T / n_rows

    # The solver's windows are here groups of candidates.
    groups = np.ascontiguousarray(table.reshape(*table.shape[:2], -1, WIDTH).swapaxes(1, 2))
    features = np.empty((groups.shape[1], len(signals) * (MAX_TERMS + 1), WIDTH))
    solve_fits(groups, np.arange(len(_UPPER)), np.arange(len(features)), features)
    return features.swapaxes(1, 2).reshape(n_lanes, len(signals), -1)[: len(chosen)]


def own_columns(features: Floats, candidate: Candidate) -> Floats:
    """From (windows, leads, 4) to the classifier's (windows, features), without absent terms."""
    return features[:, :, [*range(len(candidate.terms)), MAX_TERMS]].reshape(len(features), -1)


@njit(cache=True, fastmath={"reassoc", "contract"})
def _gram_sums(x: Floats, d: Floats, runs: Integers, powers: Integers, delays: Integers) -> Floats:
    """For each candidate, the upper triangle of the Gram matrix of (its terms, d)."""
    past = delays.max()
    sums = np.zeros((len(delays), 10))
    # Powers 0 to 3 of a chunk of x, then a row of zeros.
    table = np.zeros((_ABSENT + 1, past + _CHUNK))
    table[0] = 1.0
    for start, stop in runs:
        for first in range(start, stop, _CHUNK):
            slopes = d[first : min(first + _CHUNK, stop)]
            values = x[first - past : first + len(slopes)]
            for t in range(len(values)):
                table[1, t] = values[t]
                table[2, t] = values[t] ** 2
                table[3, t] = values[t] ** 3
            for c in range(len(delays)):
                # The three terms are u = u1 u2, v = v1 v2 and w = w1 w2.
                i, j = past - delays[c, 0], past - delays[c, 1]
                u1, u2 = table[powers[c, 0, 0], i:], table[powers[c, 0, 1], j:]
                v1, v2 = table[powers[c, 1, 0], i:], table[powers[c, 1, 1], j:]
                w1, w2 = table[powers[c, 2, 0], i:], table[powers[c, 2, 1], j:]
                uu = uv = uw = ud = vv = vw = vd = ww = wd = dd = 0.0
                for t in range(len(slopes)):
                    u, v, w = u1[t] * u2[t], v1[t] * v2[t], w1[t] * w2[t]
                    uu += u * u
                    uv += u * v
                    uw += u * w
                    ud += u * slopes[t]
                    vv += v * v
                    vw += v * w
                    vd += v * slopes[t]
                    ww += w * w
                    wd += w * slopes[t]
                    dd += slopes[t] * slopes[t]
                for k, value in enumerate((uu, uv, uw, ud, vv, vw, vd, ww, wd, dd)):
                    sums[c, k] += value
    return sums
