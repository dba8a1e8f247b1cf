"""From moments to features: each lead's coefficients, then its error."""

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.derivative import prepare, shared_rows
from cardiodyn.dde.lanes import WIDTH, if_above, kernel, load, reciprocal_pivot, splat, sqrt, store
from cardiodyn.dde.models import POWERS, Candidate, Terms
from cardiodyn.dde.moments import JOINT, SINGLE, min_rows

MAX_TERMS = 3
# The moments at one pair of delays, by their powers of (d, x1, x2), and zeros for absent terms.
TABLE = (*JOINT, *((d, a, 0) for d, a in SINGLE), *((d, 0, a) for d, a in SINGLE), None)
_UPPER = [(i, j) for i in range(MAX_TERMS + 1) for j in range(i, MAX_TERMS + 1)]


def equation_rows(terms: Terms) -> Integers:
    """Where in TABLE to find the upper triangle of the Gram matrix of (the terms, d)."""
    absent = [None] * (MAX_TERMS - len(terms))
    columns = [*((0, *POWERS[term]) for term in terms), *absent, (1, 0, 0)]
    products = [(columns[i], columns[j]) for i, j in _UPPER]
    return np.array([TABLE.index(u and v and tuple(np.add(u, v))) for u, v in products])


@kernel
def solve_fits(table: Floats, rows: Integers, places: Integers, features: Floats) -> None:
    """Solve every window's normal equations, for a different pair of delays in each lane.

    ``table`` is (moments, windows, leads, lanes). Window w fills ``features[places[w]]``, which is
    (leads * (terms + 1), lanes).
    """
    n_leads, zero = table.shape[2], splat(0.0)
    n_terms = features.shape[1] // n_leads - 1
    r00, r01, r02, r0d, r11, r12, r1d, r22, r2d, rdd = rows
    for w, place in enumerate(places):
        for lead in range(n_leads):
            g00, g01 = load(table, (r00, w, lead)), load(table, (r01, w, lead))
            g02, b0 = load(table, (r02, w, lead)), load(table, (r0d, w, lead))
            g11, g22 = load(table, (r11, w, lead)), load(table, (r22, w, lead))
            # Gaussian elimination, one column at a time.
            p0 = reciprocal_pivot(g00, g00)
            l1, l2 = g01 * p0, g02 * p0
            g12 = load(table, (r12, w, lead)) - l1 * g02
            b1 = load(table, (r1d, w, lead)) - l1 * b0
            p1 = reciprocal_pivot(g11 - l1 * g01, g11)
            l3 = g12 * p1
            b2 = load(table, (r2d, w, lead)) - l2 * b0 - l3 * b1
            a2 = b2 * reciprocal_pivot(g22 - l2 * g02 - l3 * g12, g22)
            a1 = b1 * p1 - l3 * a2
            a0 = b0 * p0 - l1 * a1 - l2 * a2
            residual = load(table, (rdd, w, lead)) - b0 * b0 * p0 - b1 * b1 * p1 - b2 * a2

            first = lead * (n_terms + 1)
            store(features, (place, first), a0)
            if n_terms > 1:
                store(features, (place, first + 1), a1)
            if n_terms > 2:
                store(features, (place, first + 2), a2)
            error = sqrt(if_above(zero, residual, zero, residual))
            store(features, (place, first + n_terms), error)


def window_features(signals: Floats, chosen: list[Candidate], max_delay: int) -> Floats | None:
    """A few candidates' features, (candidates, leads, 4), straight from one window's leads.

    They are fitted on the same rows as in a search up to ``max_delay``. The error comes last, and
    an absent term's coefficient is 0. Gives ``None`` if a lead has too few complete rows.
    """
    n_lanes = -(-len(chosen) // WIDTH) * WIDTH
    table = np.zeros((len(_UPPER), len(signals), n_lanes))
    powers = np.full((len(chosen), MAX_TERMS, 2), -1)
    for index, candidate in enumerate(chosen):
        powers[index, : len(candidate.terms)] = [POWERS[term] for term in candidate.terms]
    delays = np.array([candidate.delays for candidate in chosen])
    pasts = np.maximum(delays.max(axis=1), max_delay)
    for lead, raw in enumerate(signals):
        x, d = prepare(np.ascontiguousarray(raw))
        for past in np.unique(pasts):
            runs, which = shared_rows(x, d, past), np.flatnonzero(pasts == past)
            if (n_rows := np.diff(runs).sum()) < min_rows(len(x)):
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


@kernel(fastmath={"reassoc", "contract"})
def _gram_sums(
    x: Floats,
    d: Floats,
    runs: Integers,
    powers: Integers,
    delays: Integers,
) -> Floats:
    """For each candidate, the upper triangle of the Gram matrix of (its terms, d)."""
    chunk, past = 1024, delays.max()
    sums = np.zeros((len(delays), 10))
    # Powers 0 to 3 of a chunk of x, and last the zeros that an absent term's power of -1 selects.
    table = np.zeros((5, past + chunk))
    table[0] = 1.0
    for start, stop in runs:
        for first in range(start, stop, chunk):
            slope = d[first : min(first + chunk, stop)]
            values = x[first - past : first + len(slope)]
            for t in range(len(values)):
                table[1, t], table[2, t], table[3, t] = values[t], values[t] ** 2, values[t] ** 3
            for c in range(len(delays)):
                i, j = past - delays[c, 0], past - delays[c, 1]
                u1, u2 = table[powers[c, 0, 0], i:], table[powers[c, 0, 1], j:]
                v1, v2 = table[powers[c, 1, 0], i:], table[powers[c, 1, 1], j:]
                w1, w2 = table[powers[c, 2, 0], i:], table[powers[c, 2, 1], j:]
                uu = uv = uw = ud = vv = vw = vd = ww = wd = dd = 0.0
                for t in range(len(slope)):
                    u, v, w, s = u1[t] * u2[t], v1[t] * v2[t], w1[t] * w2[t], slope[t]
                    uu, uv, uw, ud, vv = uu + u * u, uv + u * v, uw + u * w, ud + u * s, vv + v * v
                    vw, vd, ww, wd, dd = vw + v * w, vd + v * s, ww + w * w, wd + w * s, dd + s * s
                for k, value in enumerate((uu, uv, uw, ud, vv, vw, vd, ww, wd, dd)):
                    sums[c, k] += value
    return sums
