"""Classify every split's test windows, and count. See scoring.py for the arrays."""

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.lanes import Lanes, if_above, kernel, load, splat, store
from cardiodyn.evaluation.splits import TEST

# Windows that are classified together. Each person's are padded with NaN to a multiple of this.
GROUP = 4
# Windows at a time, so that they stay in the first-level cache while the splits go by.
PIECE = 48

# A split's tallies are (kind, actual class, class c). By kind, they count the windows that go to
# the earlier class of the pair (actual, c), to c against the rest, and to c among all classes.
_PAIR, _REST, _ALL = range(3)


@kernel(inline="always")
def _two_outputs(
    features: Floats, w: int, weights: Floats, split: int, row_a: int, row_b: int
) -> tuple[tuple[Lanes, ...], tuple[Lanes, ...]]:
    """Two rows of weights applied to the four windows from ``w`` on."""
    a0 = a1 = a2 = a3 = load(weights, (split, row_a, 0))
    b0 = b1 = b2 = b3 = load(weights, (split, row_b, 0))
    for f in range(features.shape[1]):
        a, b = load(weights, (split, row_a, f + 1)), load(weights, (split, row_b, f + 1))
        x0, x1 = load(features, (w, f)), load(features, (w + 1, f))
        x2, x3 = load(features, (w + 2, f)), load(features, (w + 3, f))
        a0, a1, a2, a3 = a0 + a * x0, a1 + a * x1, a2 + a * x2, a3 + a * x3
        b0, b1, b2, b3 = b0 + b * x0, b1 + b * x1, b2 + b * x2, b3 + b * x3
    return (a0, a1, a2, a3), (b0, b1, b2, b3)


@kernel
def _count(tally: Lanes, a: Lanes, b: Lanes) -> Lanes:
    return if_above(a, b, tally + splat(1.0), tally)


@kernel
def _count_wins(tally: Lanes, y: tuple[Lanes, ...]) -> Lanes:
    """Of two outputs that add up to 1, the larger is the one above a half."""
    half = splat(0.5)
    return _count(_count(_count(_count(tally, y[0], half), y[1], half), y[2], half), y[3], half)


@kernel(inline="always")
def _tally(tallies: Floats, split: int, kind: int, actual: int, c: int, count: Lanes) -> None:
    store(tallies, (split, kind, actual, c), load(tallies, (split, kind, actual, c)) + count)


@kernel
def tally_outputs(
    features: Floats,
    people: Integers,
    roles: NDArray[np.int8],
    weights: Floats,
    outputs: Floats,
    tallies: Floats,
) -> None:
    k, zero = tallies.shape[2], splat(0.0)
    tallies[:] = 0.0
    for p, (start, count, actual) in enumerate(people):
        for first in range(start, start + count, PIECE):
            n = min(PIECE, start + count - first)
            for split in range(len(roles)):
                if roles[split, p] != TEST:
                    continue
                for i in range(0, k - 1, 2):
                    # The other classes, two at a time; an odd one out is simply done twice.
                    j = min(i + 1, k - 2)
                    c, e = i + (i >= actual), j + (j >= actual)
                    row_c = min(actual, c) * k + max(actual, c)
                    row_e = min(actual, e) * k + max(actual, e)
                    wins_c = wins_e = zero
                    for w in range(first, first + n, GROUP):
                        y_c, y_e = _two_outputs(features, w, weights, split, row_c, row_e)
                        wins_c, wins_e = _count_wins(wins_c, y_c), _count_wins(wins_e, y_e)
                    _tally(tallies, split, _PAIR, actual, c, wins_c)
                    if e != c:
                        _tally(tallies, split, _PAIR, actual, e, wins_e)
                if k == 3:
                    _test_three(features, first, n, weights, split, actual, tallies)
                elif k > 3:
                    _test_many(features, first, n, weights, split, actual, outputs, tallies)


@kernel(inline="always")
def _test_three(
    features: Floats, first: int, n: int, weights: Floats, split: int, actual: int, tallies: Floats
) -> None:
    """As _test_many, with everything in registers for the paper's three classes."""
    half, one = splat(0.5), splat(1.0)
    rest_0 = rest_1 = rest_2 = all_1 = all_2 = splat(0.0)
    for w in range(first, first + n, GROUP):
        ys_0, ys_1 = _two_outputs(features, w, weights, split, 0, 4)
        for i in range(GROUP):
            y0, y1 = ys_0[i], ys_1[i]
            y2 = one - y0 - y1
            rest_0, rest_1 = _count(rest_0, y0, half), _count(rest_1, y1, half)
            rest_2 = _count(rest_2, y2, half)
            best = if_above(y1, y0, y1, y0)
            all_1 = if_above(y2, best, all_1, _count(all_1, y1, y0))
            all_2 = _count(all_2, y2, best)
    _tally(tallies, split, _REST, actual, 0, rest_0)
    _tally(tallies, split, _REST, actual, 1, rest_1)
    _tally(tallies, split, _REST, actual, 2, rest_2)
    _tally(tallies, split, _ALL, actual, 0, splat(n) - all_1 - all_2)
    _tally(tallies, split, _ALL, actual, 1, all_1)
    _tally(tallies, split, _ALL, actual, 2, all_2)


@kernel
def _test_many(
    features: Floats,
    first: int,
    n: int,
    weights: Floats,
    split: int,
    actual: int,
    outputs: Floats,
    tallies: Floats,
) -> None:
    k, zero, one = tallies.shape[2], splat(0.0), splat(1.0)
    for c in range(0, k - 1, 2):
        e = min(c + 1, k - 2)
        for w in range(0, n, GROUP):
            y_c, y_e = _two_outputs(features, first + w, weights, split, c * (k + 1), e * (k + 1))
            for i in range(GROUP):
                store(outputs, (c, w + i), y_c[i])
                store(outputs, (e, w + i), y_e[i])
    for w in range(n):
        last, best = one, load(outputs, (0, w))
        for c in range(k - 1):
            last -= load(outputs, (c, w))
        store(outputs, (k - 1, w), last)
        for c in range(1, k):
            best = if_above(load(outputs, (c, w)), best, load(outputs, (c, w)), best)
        # The window goes to the first class that reaches the best output.
        unplaced = one
        for c in range(k):
            y = load(outputs, (c, w))
            placed = if_above(best, y, zero, unplaced)
            unplaced -= placed
            _tally(tallies, split, _ALL, actual, c, placed)
            _tally(tallies, split, _REST, actual, c, _count(zero, y, splat(0.5)))


@kernel
def _kappa(total: Lanes, agreed: Lanes, by_chance: Lanes) -> Lanes:
    room = total * total - by_chance
    return if_above(room, splat(0.0), (total * agreed - by_chance) / room, splat(0.0))


@kernel
def _binary_kappa(n_yes: float, n_no: float, hits: Lanes, false_alarms: Lanes) -> Lanes:
    yes, no, said_yes = splat(n_yes), splat(n_no), hits + false_alarms
    by_chance = yes * said_yes + no * (yes + no - said_yes)
    return _kappa(yes + no, hits + no - false_alarms, by_chance)


@kernel
def kappas_of_tallies(
    tallies: Floats, people: Integers, roles: NDArray[np.int8], kappas: Floats
) -> None:
    k = tallies.shape[2]
    tested = np.empty(k)
    for split in range(len(roles)):
        tested[:] = 0.0
        for p in range(len(people)):
            tested[people[p, 2]] += people[p, 1] * (roles[split, p] == TEST)
        task = int(k > 2)
        for a in range(k):
            for b in range(a + 1, k):
                hits, false = (
                    load(tallies, (split, _PAIR, a, b)),
                    load(tallies, (split, _PAIR, b, a)),
                )
                store(kappas, (split, task), _binary_kappa(tested[a], tested[b], hits, false))
                task += 1
        if k == 2:
            continue
        total, agreed, by_chance = tested.sum(), splat(0.0), splat(0.0)
        for c in range(k):
            among_all = against_rest = splat(0.0)
            for actual in range(k):
                among_all += load(tallies, (split, _ALL, actual, c))
                against_rest += load(tallies, (split, _REST, actual, c))
            agreed += load(tallies, (split, _ALL, c, c))
            by_chance += splat(tested[c]) * among_all
            hits = load(tallies, (split, _REST, c, c))
            kappa = _binary_kappa(tested[c], total - tested[c], hits, against_rest - hits)
            store(kappas, (split, task + c), kappa)
        store(kappas, (split, 0), _kappa(splat(total), agreed, by_chance))
