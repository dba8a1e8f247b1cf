"""Short correlations of long signals, by overlap-save with a different row in each lane.

A row u(t) is correlated with a column, which is a power of x, at every delay. The signal is cut
into overlapping stretches. The products of their spectra are added up, and transformed back once.
Two real rows share each complex transform, and each row's spectrum serves several columns.

A spectrum is a flat array. Each point has REGISTER real parts, then REGISTER imaginary parts.
"""

from typing import NamedTuple

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.lanes import REGISTER, Lanes, aligned, inlined, kernel, splat, store
from cardiodyn.dde.lanes import load_register as load

Complex = tuple[Lanes, Lanes]

MAX_POWER = 5
# Stretches at a time, so that their spectra stay in the second-level cache.
_BATCH = 8
# A bundle is the rows that one transform takes: a real and an imaginary one in each lane.
_BUNDLE = 2 * REGISTER
# Points left between spectra, which would otherwise evict each other from the cache.
_GAP = 5
# Columns are taken two at a time, so the last is followed by one of zeros.
_COLUMNS = MAX_POWER + 1
# Row i has a 1 in lane i.
_UNITS = np.eye(REGISTER)


class _Workspace(NamedTuple):
    # The cosine and sine of -2 pi k / size, and where the FFT leaves frequency k.
    twiddles: Floats
    place_of: Integers
    # A batch of stretches. Those of x are preceded by zeros, as far as a bundle's delays reach.
    x: Floats
    d: Floats
    used: Floats
    # One bundle's spectrum in each stretch.
    rows: Floats
    # The columns' spectra, by power, with a stretch in each lane.
    columns: Floats
    # The sums of products: _COLUMNS for the bundle of powers, then two for each bundle of delays.
    totals: Floats


class Correlator:
    """Holds the working memory for delays up to ``max_delay``, for one signal after another."""

    def __init__(self, max_delay: int) -> None:
        size = 64
        while size < 2.4 * max_delay:
            size *= 4
        n_bundles = -(-max_delay // _BUNDLE)
        length = (size + _GAP) * _BUNDLE
        turns = np.exp(-2j * np.pi * np.arange(size) / size)
        n_digits = size.bit_length() // 2
        self.max_delay = max_delay
        self._work = _Workspace(
            twiddles=np.column_stack([turns.real, turns.imag]).ravel(),
            place_of=np.arange(size).reshape((4,) * n_digits).T.ravel(),
            x=aligned(_BATCH, n_bundles * _BUNDLE + size),
            d=aligned(_BATCH, size),
            used=aligned(_BATCH, size),
            rows=aligned(_BATCH, length),
            columns=aligned(_COLUMNS, _BATCH // REGISTER, length),
            totals=aligned(_COLUMNS + 2 * n_bundles, length),
        )

    def correlate(self, x: Floats, d: Floats, runs: Integers) -> tuple[Floats, Floats]:
        """Two tables of sums over the times in ``runs``, in which index i is delay i + 1.

        by_delay[b - 1, i, j] = sum of d x1 x2^b, for b = 1, 2.
        by_power[b - 1, a, j] = sum of x(t - 1)^a x2^b, for a, b = 1..5; row a = 0 has d instead.
        """
        by_delay = np.empty((2, self.max_delay, self.max_delay))
        by_power = np.empty((MAX_POWER, MAX_POWER + 1, self.max_delay))
        self._work.totals.fill(0.0)
        _sum_spectra(x, d, runs, self.max_delay, self._work)
        _transform_back(self._work, by_delay, by_power)
        return by_delay, by_power


@inlined
def _at(z: Floats, k: int) -> Complex:
    return load(z, (_BUNDLE * k,)), load(z, (_BUNDLE * k + REGISTER,))


@inlined
def _put(z: Floats, k: int, value: Complex) -> None:
    store(z, (_BUNDLE * k,), value[0])
    store(z, (_BUNDLE * k + REGISTER,), value[1])


@inlined
def _plus(p: Complex, q: Complex) -> Complex:
    return p[0] + q[0], p[1] + q[1]


@inlined
def _minus(p: Complex, q: Complex) -> Complex:
    return p[0] - q[0], p[1] - q[1]


@inlined
def _butterfly(p: Complex, q: Complex, r: Complex, s: Complex) -> tuple[Complex, ...]:
    """The Fourier transform of four points."""
    a, b = _plus(p, r), _minus(p, r)
    c, e = _plus(q, s), _minus(q, s)
    return _plus(a, c), (b[0] + e[1], b[1] - e[0]), _minus(a, c), (b[0] - e[1], b[1] + e[0])


@inlined
def _rotated(value: Complex, twiddles: Floats, turn: int) -> Complex:
    cos, sin = twiddles[np.uint64(2 * turn)], twiddles[np.uint64(2 * turn + 1)]
    return value[0] * cos - value[1] * sin, value[0] * sin + value[1] * cos


@inlined
def _put_rotated(
    z: Floats, i: int, quarter: int, four: tuple[Complex, ...], twiddles: Floats, turn: int
) -> None:
    _put(z, i, four[0])
    _put(z, i + quarter, _rotated(four[1], twiddles, turn))
    _put(z, i + 2 * quarter, _rotated(four[2], twiddles, 2 * turn))
    _put(z, i + 3 * quarter, _rotated(four[3], twiddles, 3 * turn))


@kernel
def _passes(z: Floats, twiddles: Floats, quarter: int, last: int) -> None:
    """Passes of a radix-4 FFT in place, from ``quarter`` down to ``last``.

    All of them, from a quarter of the size to 1, leave the spectrum in digit-reversed order.
    """
    size = len(twiddles) // 2
    while quarter >= last:
        n_blocks = size // (4 * quarter)
        for block in range(n_blocks):
            for offset in range(quarter):
                i = 4 * quarter * block + offset
                four = _butterfly(
                    _at(z, i), _at(z, i + quarter), _at(z, i + 2 * quarter), _at(z, i + 3 * quarter)
                )
                _put_rotated(z, i, quarter, four, twiddles, offset * n_blocks)
        quarter //= 4


@inlined
def _delayed_rows(delayed: Floats, d: Floats, n: int) -> Complex:
    slope = d[np.uint64(n)]
    return slope * load(delayed, (n,)), slope * load(delayed, (n + REGISTER,))


@kernel
def _first_pass(delayed: Floats, d: Floats, z: Floats, twiddles: Floats) -> None:
    """Of the rows d x1, which are thus never stored. Along a bundle, the delay falls by one."""
    quarter = len(d) // 4
    for i in range(quarter):
        four = _butterfly(
            _delayed_rows(delayed, d, i),
            _delayed_rows(delayed, d, i + quarter),
            _delayed_rows(delayed, d, i + 2 * quarter),
            _delayed_rows(delayed, d, i + 3 * quarter),
        )
        _put_rotated(z, i, quarter, four, twiddles, i)


@inlined
def _add_product(total: Complex, u: Complex, column: Floats, stretch: int, k: int) -> Complex:
    """total + u conj(v), where v is point k of the column's spectrum in that stretch."""
    value = column[np.uint64(stretch // REGISTER)]
    place = _BUNDLE * k + stretch % REGISTER
    re, im = value[np.uint64(place)], value[np.uint64(place + REGISTER)]
    return total[0] + u[0] * re + u[1] * im, total[1] + u[1] * re - u[0] * im


@kernel
def _last_pass(rows: Floats, size: int, columns: Floats, totals: Floats) -> None:
    """Finish the rows' spectra, and add their products with two columns to two totals."""
    first, second = columns[0], columns[1]
    for block in range(size // 4):
        i = 4 * block
        # Half a butterfly at a time, so that the running sums stay in registers.
        for half in range(2):
            low, high = i + half, i + half + 2
            first_low, first_high = _at(totals[0], low), _at(totals[0], high)
            second_low, second_high = _at(totals[1], low), _at(totals[1], high)
            for stretch in range(len(rows)):
                z = rows[stretch]
                four = _butterfly(_at(z, i), _at(z, i + 1), _at(z, i + 2), _at(z, i + 3))
                u_low, u_high = (four[0], four[2]) if half == 0 else (four[1], four[3])
                first_low = _add_product(first_low, u_low, first, stretch, low)
                first_high = _add_product(first_high, u_high, first, stretch, high)
                second_low = _add_product(second_low, u_low, second, stretch, low)
                second_high = _add_product(second_high, u_high, second, stretch, high)
            _put(totals[0], low, first_low)
            _put(totals[0], high, first_high)
            _put(totals[1], low, second_low)
            _put(totals[1], high, second_high)


@kernel
def _cut(x: Floats, d: Floats, runs: Integers, start: int, past: int, work: _Workspace) -> None:
    """The stretches from time ``start`` on, each after its past, in which d and used are zero."""
    size = work.d.shape[1]
    for stretch in range(_BATCH):
        origin = start + stretch * (size - past) - past
        values, into = x[origin : origin + size], work.x[stretch, -size:]
        for n in range(len(values)):
            into[n] = values[n] if np.isfinite(values[n]) else 0.0
        into[len(values) :] = 0.0
        work.d[stretch] = 0.0
        work.used[stretch] = 0.0
        for run in range(len(runs)):
            first = max(runs[run, 0], origin + past)
            slopes = d[first : min(runs[run, 1], origin + size)]
            into, used = work.d[stretch, first - origin :], work.used[stretch, first - origin :]
            for n in range(len(slopes)):
                into[n] = slopes[n]
                used[n] = 1.0


@kernel
def _transform_columns(n_stretches: int, work: _Workspace) -> None:
    size = work.d.shape[1]
    for part in range(-(-n_stretches // REGISTER)):
        plain = work.columns[0, part]
        for lane in range(REGISTER):
            values = work.x[part * REGISTER + lane, -size:]
            for n in range(size):
                plain[_BUNDLE * n + lane] = values[n]
        for n in range(size):
            power = value = load(plain, (_BUNDLE * n,))
            for b in range(MAX_POWER):
                _put(work.columns[b, part], n, (power, splat(0.0, REGISTER)))
                power = power * value
        for b in range(MAX_POWER):
            _passes(work.columns[b, part], work.twiddles, size // 4, 1)


@kernel
def _power_rows(x1: Floats, d: Floats, used: Floats, z: Floats) -> None:
    """The real rows (d, x1, x1^2, x1^3), and as imaginary rows the same times x1^3."""
    one, two, three = load(_UNITS, (1,)), load(_UNITS, (2,)), load(_UNITS, (3,))
    for n in range(len(d)):
        value = x1[n] * used[n]
        real = d[n] * load(_UNITS, (0,)) + value * (one + value * (two + value * three))
        _put(z, n, (real, real * (value * value * value)))


@kernel
def _sum_spectra(x: Floats, d: Floats, runs: Integers, past: int, work: _Workspace) -> None:
    size = work.d.shape[1]
    hop = size - past
    margin = work.x.shape[1] - size
    for start in range(past, len(x), _BATCH * hop):
        rows = work.rows[: -(-(len(x) - start) // hop)]
        _cut(x, d, runs, start, past, work)
        _transform_columns(len(rows), work)

        for s in range(len(rows)):
            _power_rows(work.x[s, margin - 1 :], work.d[s], work.used[s], rows[s])
            _passes(rows[s], work.twiddles, size // 4, 4)
        for b in range(0, _COLUMNS, 2):
            _last_pass(rows, size, work.columns[b:], work.totals[b:])

        for bundle in range(margin // _BUNDLE):
            longest_delay = (bundle + 1) * _BUNDLE
            for s in range(len(rows)):
                _first_pass(work.x[s, margin - longest_delay :], work.d[s], rows[s], work.twiddles)
                _passes(rows[s], work.twiddles, size // 16, 4)
            _last_pass(rows, size, work.columns, work.totals[_COLUMNS + 2 * bundle :])


@kernel
def _invert(total: Floats, work: _Workspace) -> None:
    """Leave in the first of the rows a forward transform, which is the inverse one reversed."""
    size = len(work.place_of)
    for k in range(size):
        _put(work.rows[0], k, _at(total, work.place_of[k]))
    _passes(work.rows[0], work.twiddles, size // 4, 1)


@inlined
def _read_row(work: _Workspace, row: int, into: Floats) -> None:
    size = len(work.place_of)
    for j in range(len(into)):
        into[j] = work.rows[0, _BUNDLE * work.place_of[size - 1 - j] + row] * (1 / size)


@kernel
def _transform_back(work: _Workspace, by_delay: Floats, by_power: Floats) -> None:
    for b in range(MAX_POWER):
        _invert(work.totals[b], work)
        for a in range(MAX_POWER + 1):
            _read_row(work, a if a <= 3 else REGISTER + a - 3, by_power[b, a])
    for b in range(2):
        for i in range(by_delay.shape[1]):
            if i % _BUNDLE == 0:
                _invert(work.totals[_COLUMNS + 2 * (i // _BUNDLE) + b], work)
            _read_row(work, _BUNDLE - 1 - i % _BUNDLE, by_delay[b, i])
