"""Sums of triple products over the principal triangle 0 ≤ f2 ≤ f1, f1 + f2 ≤ Nyquist.

The triangle is packed row by row: f2 = 0, 1, ..., and within a row f1 = f2, ..., Nyquist − f2.
Real and imaginary parts are kept apart, so that the loop along a row runs in vector registers.
"""

from numba import njit

from cardiodyn.array_types import Floats


@njit(cache=True)
def triple_sums(real: Floats, imag: Floats, sum_real: Floats, sum_imag: Floats) -> None:
    """Add X(f1) X(f2) X*(f1 + f2) of each of (segments, bins) to a packed triangle (equation 3)."""
    n_segments, n_bins = real.shape
    first = 0
    for f2 in range((n_bins + 1) // 2):
        width = n_bins - 2 * f2
        row_real, row_imag = sum_real[first:], sum_imag[first:]
        for s in range(n_segments):
            re1, im1 = real[s, f2:], imag[s, f2:]
            re2, im2 = real[s, f2], imag[s, f2]
            re3, im3 = real[s, 2 * f2 :], imag[s, 2 * f2 :]
            for k in range(width):
                re, im = re1[k] * re2 - im1[k] * im2, re1[k] * im2 + im1[k] * re2
                row_real[k] += re * re3[k] + im * im3[k]
                row_imag[k] += im * re3[k] - re * im3[k]
        first += width
