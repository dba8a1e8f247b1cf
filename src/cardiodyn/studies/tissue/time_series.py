"""Compare the slow time series of two measures."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from cardiodyn.array_types import Arrays, Floats


def window_means(values: NDArray[Any], window: int) -> Floats:
    """Element k is the mean of the ``window`` frames from k on."""
    return sliding_window_view(values.astype(np.float64), window).mean(axis=-1)


def core_series(saved: Arrays, frames: int, window: int) -> Floats:
    """The window means of a run's cores, which were counted in some of its frames only."""
    return window_means(np.interp(np.arange(frames), saved["counted"], saved["cores"]), window)


def standardised(series: Floats) -> Floats:
    """The lecture's normalisation, along the last axis. A flat series gives NaN."""
    varies = np.ptp(series, axis=-1, keepdims=True) > 0
    spread = np.where(varies, series.std(axis=-1, keepdims=True), np.nan)
    return (series - series.mean(axis=-1, keepdims=True)) / spread


def correlation(a: Floats, b: Floats) -> Any:
    """Pearson's r along the last axis."""
    return np.mean(standardised(a) * standardised(b), axis=-1)


def chance(a: Floats, b: Floats) -> float:
    """The 95th percentile of r when ``a`` is rolled by a tenth to nine tenths of its length.

    Slow series hold few independent values, so that a large r can be an accident.
    """
    # The Fourier transform gives r for every roll at once.
    spectra = np.fft.rfft(standardised(a)) * np.fft.rfft(standardised(b)).conj()
    rolled = np.fft.irfft(spectra, len(a)) / len(a)
    return float(np.quantile(rolled[len(a) // 10 : len(a) - len(a) // 10], 0.95))
