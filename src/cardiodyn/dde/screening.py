"""Classify test windows in single precision, wherever that is certain to agree with double.

A pair of windows in which any output is too near a tie is left for tallies.py, which also describes
the counts. docs/kernels.md derives the bound on the error.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.lanes import (
    PAIR,
    WIDTH,
    add_halves,
    all_zero,
    bits,
    exceeds,
    gather,
    halves,
    is_above,
    kernel,
    larger,
    least,
    load,
    load_pair,
    local,
    magnitude,
    splat,
    store,
    to_single,
)
from cardiodyn.dde.schedule import Places, Visits
from cardiodyn.dde.tallies import Counts

Singles = NDArray[np.float32]

# The largest relative error of rounding to single precision.
_ROUNDING = 2.0**-24
# Sizes are at least this, which makes the bound hold for numbers that underflow.
_TINY = np.float32(2.0**-60)
_PAIR_LANES = PAIR * WIDTH


class Rounded(NamedTuple):
    """The features and the weights in single precision."""

    features: Singles
    # With a half taken off each intercept, so that an output's sign decides.
    weights: Singles
    # Upper bounds on magnitudes: (pieces, features, lanes) and (splits, 1 + features, lanes).
    feature_sizes: Singles
    weight_sizes: Singles


@kernel
def centre(features: Floats, piece_starts: Integers, origin: Floats, rounded: Rounded) -> None:
    """Centre the features, then round them to single precision.

    Centring keeps the Gram matrices well conditioned. With an intercept, it changes no output.
    """
    n_windows = piece_starts[-1]
    n_features = features.shape[1]
    # Any typical window will do for an origin, but one window alone might be an outlier.
    sample = range(0, n_windows, n_windows // 32 + 1)
    for f in range(n_features):
        total = splat(0.0, WIDTH)
        for w in sample:
            total += load(features, (w, f))
        store(origin, (f,), total / len(sample))

    for piece in range(len(piece_starts) - 1):
        for f in range(n_features):
            shift = load(origin, (f,))
            size = splat(_TINY, WIDTH)
            for w in range(piece_starts[piece], piece_starts[piece + 1]):
                value = load(features, (w, f)) - shift
                store(features, (w, f), value)
                single = to_single(value)
                store(rounded.features, (w, f), single)
                size = larger(magnitude(single), size)
            store(rounded.feature_sizes, (piece, f), size)


@kernel
def round_weights(weights: Floats, n_classes: int, rounded: Rounded) -> None:
    for split in range(len(weights)):
        for i in range(weights.shape[2]):
            # The last class's output adds up all the others, and a constant.
            size = splat(np.float32(n_classes / 2) if i == 0 else _TINY, WIDTH)
            for row in range(weights.shape[1]):
                weight = to_single(load(weights, (split, row, i)) - (0.5 if i == 0 else 0.0))
                store(rounded.weights, (split, row, i), weight)
                if row < n_classes - 1:
                    size += magnitude(weight)
                else:
                    size = larger(magnitude(weight), size)
            store(rounded.weight_sizes, (split, i), size)


@cache
def screening_kernel(n_features: int, n_classes: int, n_rows: int) -> Callable[..., int]:
    """A kernel for these sizes alone, so that its loops unroll and its sums stay in registers."""
    n_weights = n_rows * (1 + n_features)
    n_tallies = n_rows if n_classes == 2 else n_rows + 1 + n_classes

    @kernel
    def screen(
        rounded: Rounded, rows: Integers, visits: Visits, tallies: Counts, doubtful: Places
    ) -> int:
        """Count the certain pairs, and list the others as (visit, pair). Gives their number."""
        weights = local(n_weights, WIDTH, np.float32)
        outputs = local(n_rows, _PAIR_LANES, np.float32)
        could_win = local(n_classes, WIDTH, np.int32)
        counts = local(n_tallies, WIDTH, np.int32)
        n_doubtful = 0
        for visit in range(len(visits.splits)):
            split, piece = visits.splits[visit], visits.pieces[visit]
            actual = visits.piece_classes[piece]
            for i in range(n_tallies):
                store(counts, (i,), splat(np.int32(0), WIDTH))
            for j in range(n_rows):
                row = rows[actual, j]
                for i in range(1 + n_features):
                    store(weights, (i * n_rows + j,), load(rounded.weights, (split, row, i)))

            size = load(rounded.weight_sizes, (split, 0))
            for f in range(n_features):
                weight_size = load(rounded.weight_sizes, (split, 1 + f))
                size += weight_size * load(rounded.feature_sizes, (piece, f))
            # Doubled first, so that the bound is infinite if any sum could overflow.
            bound = (size + size) * ((n_features + n_classes + 4) * _ROUNDING / 2)
            bounded = all_zero(1 - is_above(np.inf, bound))

            for pair in range(visits.pair_starts[visit], visits.pair_starts[visit + 1]):
                windows = visits.pairs[np.uint64(pair), 0], visits.pairs[np.uint64(pair), 1]
                x = gather(rounded.features, windows, (0,))
                for j in range(n_rows):
                    store(outputs, (j,), load(weights, (j,)) + load(weights, (n_rows + j,)) * x)
                for f in range(1, n_features):
                    x = gather(rounded.features, windows, (f,))
                    for j in range(n_rows):
                        weight = load(weights, ((1 + f) * n_rows + j,))
                        store(outputs, (j,), load_pair(outputs, (j,)) + weight * x)

                nearest = bits(magnitude(load_pair(outputs, (0,))))
                for j in range(1, n_rows):
                    nearest = least(nearest, bits(magnitude(load_pair(outputs, (j,)))))
                doubts = splat(np.int32(0), WIDTH)
                best = load_pair(outputs, (0,))
                last = (1 - n_classes / 2) - best
                if n_classes > 2:
                    for c in range(1, n_classes - 1):
                        last -= load_pair(outputs, (c,))
                        best = larger(load_pair(outputs, (c,)), best)
                    nearest = least(nearest, bits(magnitude(last)))
                    # The winner is certain if just one class in each window could be the best.
                    threshold = larger(last, best) - (bound + bound)
                    doubts -= PAIR
                    for c in range(n_classes):
                        output = load_pair(outputs, (c,)) if c < n_classes - 1 else last
                        store(could_win, (c,), add_halves(is_above(output, threshold)))
                        doubts += load(could_win, (c,))
                first, second = halves(nearest)
                near_zero = exceeds(bits(bound), least(first, second))

                if bounded and all_zero(near_zero) and all_zero(doubts):
                    for j in range(n_rows):
                        above = add_halves(exceeds(bits(load_pair(outputs, (j,))), 0))
                        store(counts, (j,), load(counts, (j,)) + above)
                    if n_classes > 2:
                        above = add_halves(exceeds(bits(last), 0))
                        store(counts, (n_rows,), load(counts, (n_rows,)) + above)
                        for c in range(n_classes):
                            i = n_rows + 1 + c
                            store(counts, (i,), load(counts, (i,)) + load(could_win, (c,)))
                else:
                    doubtful[n_doubtful, 0] = visit
                    doubtful[n_doubtful, 1] = pair
                    n_doubtful += 1
                # An odd window, which comes first and is paired with itself, has counted double.
                if windows[0] == windows[1]:
                    for i in range(n_tallies):
                        store(counts, (i,), load(counts, (i,)) >> 1)

            for i in range(n_tallies):
                total = load(tallies, (split, actual, i)) + load(counts, (i,))
                store(tallies, (split, actual, i), total)
        return n_doubtful

    return screen
