"""Short correlations of long signals, by overlap-save with a different stretch in each lane.

A row u(t) against every delay of v costs 50 multiplications a sample if done directly. Through
FFTs of 256 points it costs about a third of that, with two real rows in one complex transform.
"""

from functools import cache

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.lanes import WIDTH, Lanes, add_up, aligned, kernel, load, splat, store

Complex = tuple[Lanes, Lanes]

MAX_POWER = 5
# Groups of eight stretches at a time, so that they stay in the second-level cache.
_GROUPS = 8


def correlate(x: Floats, d: Floats, used: Floats, max_delay: int) -> tuple[Floats, Floats]:
    """Two tables of sums over the times where ``used`` is 1, in which index i is delay i + 1.

    by_delay[a - 1, i, j] = sum of d x1^a x2, for a = 1, 2.
    by_power[b - 1, a, j] = sum of x(t - 1)^a x2^b, for a, b = 1..5; row a = 0 has d instead.
    """
    size = 64
    while size < 2.4 * max_delay:
        size *= 4
    spectra = np.zeros((max_delay + 3 * MAX_POWER, size, 2))
    _sum_spectra(x, d, used, max_delay, _twiddles(size), *_workspace(size), spectra)
    ordered = spectra.view(np.complex128)[:, _digit_reversal(size), 0]
    sums = np.fft.ifft(ordered)[:, 1 : max_delay + 1]
    by_delay, by_power = sums[:max_delay], sums[max_delay:].reshape(MAX_POWER, 3, max_delay)
    return (
        np.array([by_delay.real, by_delay.imag]),
        np.stack([by_power.real, by_power.imag], axis=2).reshape(MAX_POWER, 6, max_delay),
    )


def _workspace(size: int) -> tuple[Floats, ...]:
    stretches, of_x = aligned(_GROUPS, 3, size, WIDTH), aligned(_GROUPS, size, 2, WIDTH)
    return stretches, of_x, aligned(2, size, 2, WIDTH)


@cache
def _twiddles(size: int) -> Floats:
    return np.exp(-2j * np.pi * np.arange(size) / size).view(np.float64).reshape(size, 2)


@cache
def _digit_reversal(size: int) -> Integers:
    """Where the FFT leaves each frequency."""
    return np.arange(size).reshape((4,) * (size.bit_length() // 2)).T.ravel()


@kernel
def _at(z: Floats, k: int) -> Complex:
    return load(z, (k, 0)), load(z, (k, 1))


@kernel
def _put(z: Floats, k: int, value: Complex) -> None:
    store(z, (k, 0), value[0])
    store(z, (k, 1), value[1])


@kernel
def _butterfly(p: Complex, q: Complex, r: Complex, s: Complex) -> tuple[Complex, ...]:
    """The Fourier transform of four points."""
    ar, ai, br, bi = p[0] + r[0], p[1] + r[1], p[0] - r[0], p[1] - r[1]
    cr, ci, er, ei = q[0] + s[0], q[1] + s[1], q[0] - s[0], q[1] - s[1]
    return (ar + cr, ai + ci), (br + ei, bi - er), (ar - cr, ai - ci), (br - ei, bi + er)


@kernel(inline="always")
def _put_rotated(
    z: Floats, i: int, quarter: int, four: tuple[Complex, ...], twiddles: Floats, turn: int
) -> None:
    _put(z, i, four[0])
    for k in range(1, 4):
        (re, im), cos, sin = four[k], splat(twiddles[k * turn, 0]), splat(twiddles[k * turn, 1])
        _put(z, i + k * quarter, (re * cos - im * sin, re * sin + im * cos))


@kernel
def _passes(z: Floats, twiddles: Floats, quarter: int, last: int) -> None:
    """Passes of a radix-4 FFT in place, from ``quarter`` down to ``last``.

    ``z`` is (points, real and imaginary, lanes). All of them, from len(z) / 4 to 1, leave the
    spectrum in digit-reversed order.
    """
    while quarter >= last:
        step = len(z) // (4 * quarter)
        for first in range(0, len(z), 4 * quarter):
            for offset in range(quarter):
                i = first + offset
                j, k, m = i + quarter, i + 2 * quarter, i + 3 * quarter
                four = _butterfly(_at(z, i), _at(z, j), _at(z, k), _at(z, m))
                _put_rotated(z, i, quarter, four, twiddles, offset * step)
        quarter //= 4


@kernel
def _delayed_rows(stretch: Floats, n: int, delay: int) -> Complex:
    x1 = load(stretch, (0, max(n - delay, 0)))
    row = load(stretch, (1, n)) * x1
    return row, row * x1


@kernel
def _first_pass(stretch: Floats, delay: int, z: Floats, twiddles: Floats) -> None:
    """Of the rows (d x1, d x1^2), which are thus never stored."""
    quarter = len(z) // 4
    for i in range(quarter):
        four = _butterfly(
            _delayed_rows(stretch, i, delay),
            _delayed_rows(stretch, i + quarter, delay),
            _delayed_rows(stretch, i + 2 * quarter, delay),
            _delayed_rows(stretch, i + 3 * quarter, delay),
        )
        _put_rotated(z, i, quarter, four, twiddles, i)


@kernel
def _last_pass(z: Floats, v: Floats, total: Floats, first: bool) -> None:
    """Finish the spectrum of ``z``, and add its product with conj(v) to ``total``."""
    for i in range(0, len(z), 4):
        four = _butterfly(_at(z, i), _at(z, i + 1), _at(z, i + 2), _at(z, i + 3))
        for k in range(4):
            (ur, ui), (vr, vi) = four[k], _at(v, i + k)
            re, im = (splat(0.0), splat(0.0)) if first else _at(total, i + k)
            _put(total, i + k, (re + ur * vr + ui * vi, im + ui * vr - ur * vi))


@kernel
def _add_lanes(total: Floats, spectrum: Floats) -> None:
    for k in range(len(total)):
        spectrum[k, 0] += add_up(load(total, (k, 0)))
        spectrum[k, 1] += add_up(load(total, (k, 1)))


@kernel
def _power(value: Lanes, exponent: int) -> Lanes:
    result = value
    for _ in range(exponent - 1):
        result = result * value
    return result


@kernel
def _gather(x: Floats, d: Floats, used: Floats, first: int, past: int, into: Floats) -> None:
    """Eight stretches of (x, d, used), each after its past, in which d and used are zero."""
    size = into.shape[1]
    into[:] = 0.0
    for lane in range(WIDTH):
        origin = first + lane * (size - past) - past
        for n in range(min(size, len(x) - origin)):
            if np.isfinite(x[origin + n]):
                into[0, n, lane] = x[origin + n]
            if n >= past and used[origin + n]:
                into[1, n, lane], into[2, n, lane] = d[origin + n], 1.0


@kernel
def _sum_spectra(
    x: Floats,
    d: Floats,
    used: Floats,
    past: int,
    twiddles: Floats,
    stretches: Floats,
    of_x: Floats,
    scratch: Floats,
    spectra: Floats,
) -> None:
    size, zero = len(twiddles), splat(0.0)
    z, total, span = scratch[0], scratch[1], WIDTH * (size - past)
    for start in range(past, len(x), _GROUPS * span):
        n_groups = min(_GROUPS, -(-(len(x) - start) // span))
        for g in range(n_groups):
            _gather(x, d, used, start + g * span, past, stretches[g])

        # Powers in descending order, so that the spectra of x itself are left in of_x.
        for b in range(MAX_POWER, 0, -1):
            for g in range(n_groups):
                for n in range(size):
                    store(of_x, (g, n, 0), _power(load(stretches, (g, 0, n)), b))
                    store(of_x, (g, n, 1), zero)
                _passes(of_x[g], twiddles, size // 4, 1)
            # Rows (d, x), (x^2, x^3) and (x^4, x^5), as far as a + b <= 6 needs them.
            for pair in range((6 - b) // 2 + 1):
                for g in range(n_groups):
                    for n in range(size):
                        row = load(stretches, (g, 2, n)) * load(stretches, (g, 0, max(n - 1, 0)))
                        even = _power(row, 2 * pair) if pair else load(stretches, (g, 1, n))
                        store(z, (n, 0), even)
                        store(z, (n, 1), even * row if pair else row)
                    _passes(z, twiddles, size // 4, 4)
                    _last_pass(z, of_x[g], total, g == 0)
                _add_lanes(total, spectra[past + 3 * (b - 1) + pair])

        for delay in range(1, past + 1):
            for g in range(n_groups):
                _first_pass(stretches[g], delay, z, twiddles)
                _passes(z, twiddles, size // 16, 4)
                _last_pass(z, of_x[g], total, g == 0)
            _add_lanes(total, spectra[delay - 1])
