"""The continuous wavelet transform with the orthogonal wavelets that ``pywt.cwt`` refuses."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

import numpy as np
import pywt
from numpy.typing import ArrayLike, NDArray
from scipy.fft import next_fast_len

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError, suggest
from cardiodyn.wavelet.series import as_series, centred

WAVELETS = tuple(name for family in ("haar", "db", "sym") for name in pywt.wavelist(family))
# The mother wavelet is tabulated at 2 ** _LEVEL points per unit of time.
_LEVEL = 12


def cwt(x: ArrayLike, wavelet: str, scales: Iterable[float]) -> Floats:
    """W[a, b], the integral of x(t) psi((t - a) / b) / sqrt(b), as (times, scales).

    Scales are in samples, and the wavelet's support is centred on ``a``. The series is taken as
    constant over each sample, and is mirrored at its ends. A coefficient whose wavelet covers a
    missing sample is NaN.
    """
    series = as_series(x)
    widths = tuple(map(float, scales))
    if not widths or not all(0 < width < np.inf for width in widths):
        raise InputError("The scales must be positive numbers of samples. Give one or more.")
    n = len(series)
    reaches = [_reach(wavelet, width) for width in widths]
    margin = max(reaches)
    padded = np.pad(centred(series), margin, mode="symmetric")
    size = next_fast_len(len(padded), real=True)
    filtered = np.fft.irfft(_responses(wavelet, widths, size) * np.fft.rfft(padded, size), size)
    rows = filtered[:, margin : margin + n]
    missing = np.isnan(series)
    if missing.any():
        seen = np.concatenate([[0], np.cumsum(missing)])
        times = np.arange(n)
        for row, reach in zip(rows, reaches, strict=True):
            before, after = np.maximum(times - reach, 0), np.minimum(times + reach + 1, n)
            row[seen[after] > seen[before]] = np.nan
    return rows.T


def energy_entropy(coefficients: Floats) -> float:
    """The Shannon entropy, in bits, of the coefficients' shares of the energy; NaN without any."""
    energy = np.square(coefficients).ravel(order="K")
    energy = energy[energy > 0]
    total = energy.sum()
    return float(np.log2(total) - energy @ np.log2(energy) / total) if total else np.nan


def choose_wavelet(
    segments: Iterable[ArrayLike], candidates: Sequence[str], scales: Sequence[float]
) -> str:
    """The candidate that packs the segments' energy into the fewest coefficients.

    That is the least mean ``energy_entropy``, which no gain or offset changes. Of equals, such as
    db2 and sym2, which are one wavelet, the first is chosen.
    """
    if not candidates:
        raise InputError("There is no wavelet to choose from. Name one or more.")
    candidates = _distinct(tuple(candidates))
    if len(candidates) == 1:
        return candidates[0]
    entropies = [[energy_entropy(cwt(x, name, scales)) for name in candidates] for x in segments]
    totals = np.nansum(entropies, axis=0)
    best = np.flatnonzero(totals <= totals.min() + 1e-6)
    return candidates[int(best[0])]


@cache
def _distinct(wavelets: tuple[str, ...]) -> tuple[str, ...]:
    """Without those that are an earlier one by another name."""
    shapes: dict[tuple[float, ...], str] = {}
    for name in wavelets:
        _, integral = _integral(name)
        shapes.setdefault(tuple(integral[:: 2 ** (_LEVEL - 2)].round(6)), name)
    return tuple(shapes.values())


@cache
def _integral(wavelet: str) -> tuple[Floats, Floats]:
    """Times from the middle of the mother wavelet's support, and its integral up to each."""
    if wavelet not in WAVELETS:
        raise InputError(
            f"'{wavelet}' is no Haar, Daubechies or Symlet wavelet. {suggest(wavelet, WAVELETS)}"
        )
    mother = pywt.Wavelet(wavelet)
    _, psi, times = mother.wavefun(level=_LEVEL)
    return times - (mother.dec_len - 1) / 2, np.cumsum(psi) * 2.0**-_LEVEL


def _reach(wavelet: str, scale: float) -> int:
    """How many samples the wavelet covers on each side of its own."""
    return int(np.ceil(-_integral(wavelet)[0][0] * scale - 0.5))


@lru_cache(maxsize=4)
def _responses(wavelet: str, scales: tuple[float, ...], size: int) -> NDArray[np.complex128]:
    """Each scale's frequency response. Its taps are the wavelet's integrals over the samples."""
    taps = np.zeros((len(scales), size))
    for row, scale in zip(taps, scales, strict=True):
        reach = _reach(wavelet, scale)
        edges = np.arange(-reach - 0.5, reach + 1) / scale
        integral = np.interp(edges, *_integral(wavelet))
        row[np.arange(-reach, reach + 1)] = np.sqrt(scale) * np.diff(integral)
    return np.fft.rfft(taps).conj()
