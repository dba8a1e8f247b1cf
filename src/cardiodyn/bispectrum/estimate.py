"""The bispectrum, the bicoherence and the five features of the coupling magnitudes."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cardiodyn.array_types import Floats
from cardiodyn.bispectrum.kernels import triple_sums
from cardiodyn.bispectrum.segments import MIN_SAMPLES, segment, transform
from cardiodyn.errors import InputError

FEATURES = ("energy", "minimum", "maximum", "mean", "deviation")
# Values worked on at once by `features`: few enough to stay in the processor's cache.
_BLOCK = 1 << 16
# Power below this share of the strongest bin's is the rounding error of the FFT.
_ROUNDING = 1e-26


def direct(segments: ArrayLike, window: str | None = None) -> NDArray[np.complex128]:
    """The mean of X(f1) X(f2) X*(f1 + f2) over ``segments``, (n, samples): equation 3.

    The result is indexed ``[f1, f2]`` by FFT bin, from 0 to ``samples // 2``. It is computed on the
    principal triangle and mirrored, and is 0 where f1 + f2 passes the Nyquist frequency. X is not
    normalised. ``window`` is ``"hann"``, ``"hamming"`` or ``"blackman"``, applied after removing
    each segment's mean. Segments that hold NaN are left out; if all do, the triangle is NaN.

    >>> angle = 2 * np.pi * np.arange(16) / 16
    >>> x = np.cos(2 * angle) + np.cos(3 * angle) + np.cos(5 * angle)
    >>> round(direct([x])[3, 2].real)  # (16 / 2) ** 3
    512
    """
    spectra, count = transform(_checked(segments), window)
    return _unpack(_mean_triples(spectra[None], count)[0], spectra.shape[1])


def bicoherence(segments: ArrayLike, window: str | None = None) -> Floats:
    """The squared bicoherence, |B|² / (mean |X(f1) X(f2)|² · mean |X(f1 + f2)|²).

    It is 1 where the three phases are locked, about 1 / n where they are independent, and 0 where
    there is no power. A single segment always looks locked. Arguments and layout: see `direct`.
    """
    spectra, count = transform(_checked(segments), window)
    n_bins = spectra.shape[1]
    f1, f2 = triangle(n_bins)
    power = spectra.real**2 + spectra.imag**2
    power[power < _ROUNDING * power.max()] = 0
    bound = (power.T @ power)[f1, f2] * power.sum(axis=0)[f1 + f2]
    coupled = np.abs(count * _mean_triples(spectra[None], count)[0]) ** 2
    return _unpack(np.minimum(coupled / np.where(bound > 0, bound, np.inf), 1), n_bins)


def features(
    episodes: ArrayLike, length: int, overlap: float = 0.0, window: str | None = None
) -> Floats:
    """Energy (Σ|B|²), minimum, maximum, mean and standard deviation of |B|, as (..., 5).

    ``episodes`` is (..., samples). Each is cut into segments of ``length`` samples, and |B| is
    taken over the principal triangle without f2 = 0, which holds only the signal's offset. A flat
    episode gives 0, and one with no segment free of NaN gives NaN.
    """
    episodes = np.atleast_1d(np.asarray(episodes, dtype=np.float64))
    shape = episodes.shape[:-1]
    segments = segment(episodes.reshape(math.prod(shape), episodes.shape[-1]), length, overlap)
    n_bins = length // 2 + 1
    step = max(1, _BLOCK // max(segments.shape[1] * length, len(triangle(n_bins)[0])))
    found = np.empty((len(segments), len(FEATURES)))
    for first in range(0, len(segments), step):
        block = slice(first, first + step)
        spectra, counts = transform(segments[block], window, centre=True)
        size = np.abs(_mean_triples(spectra, counts)[:, n_bins:])
        energy = np.einsum("ec,ec->e", size, size)
        found[block].T[:] = energy, size.min(1), size.max(1), size.mean(1), size.std(1)
    return found.reshape(*shape, len(FEATURES))


@lru_cache(maxsize=8)
def triangle(n_bins: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The bins (f1, f2) of the principal triangle. Its first ``n_bins`` cells have f2 = 0."""
    bins = np.arange(n_bins)
    f2, f1 = np.nonzero((bins[:, None] <= bins) & (bins[:, None] + bins < n_bins))
    return f1, f2


def _mean_triples(spectra: NDArray[np.complex128], counts: ArrayLike) -> NDArray[np.complex128]:
    """The packed triangle of each of (episodes, segments, bins)."""
    real, imag = np.ascontiguousarray(spectra.real), np.ascontiguousarray(spectra.imag)
    sums = np.zeros((2, len(spectra), len(triangle(spectra.shape[2])[0])))
    for episode in zip(real, imag, *sums, strict=True):
        triple_sums(*episode)
    sums /= np.where(counts, counts, np.nan).reshape(-1, 1)
    means = np.empty(sums.shape[1:], dtype=np.complex128)
    means.real, means.imag = sums
    return means


def _unpack(packed: NDArray, n_bins: int) -> NDArray:
    f1, f2 = triangle(n_bins)
    square = np.zeros((n_bins, n_bins), dtype=packed.dtype)
    square[f1, f2] = square[f2, f1] = packed
    return square


def _checked(segments: ArrayLike) -> Floats:
    segments = np.asarray(segments, dtype=np.float64)
    if segments.ndim != 2 or not len(segments) or segments.shape[1] < MIN_SAMPLES:
        raise InputError(
            f"segments has shape {segments.shape}. Give (n, samples), with one segment or more of "
            f"at least {MIN_SAMPLES} samples; `segment` cuts a signal so."
        )
    return segments
