"""Readings of the paper's "band-pass filtered at 5-12 Hz (Pan and Tompkins)"."""

from functools import cache

import numpy as np
from scipy import signal

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError, suggest

DESIGNS = ("zero-phase", "causal", "pan-tompkins", "pan-tompkins-unscaled", "none")
_PAN_TOMPKINS_HZ = 200


def band_pass(
    x: Floats,
    fs_hz: float,
    design: str = "zero-phase",
    band_hz: tuple[float, float] = (5.0, 12.0),
    order: int = 2,
) -> Floats:
    """Filter one lead. Gaps are bridged meanwhile, and are NaN again in the result.

    ``zero-phase`` and ``causal`` are a Butterworth filter of that band and order, run both ways or
    forwards. ``pan-tompkins`` is their pair of moving averages, stretched to keep its band at this
    rate; ``pan-tompkins-unscaled`` keeps the lengths in samples that were meant for 200 Hz. Both
    have their delay taken out. ``none`` only takes out the median.
    """
    if design not in DESIGNS:
        raise InputError(f"There is no filter design '{design}'. {suggest(design, DESIGNS)}")
    known = np.isfinite(x)
    if known.sum() < 2:
        return np.full(len(x), np.nan)
    if not known.all():
        x = np.interp(np.arange(len(x)), np.flatnonzero(known), x[known])
    x = x - np.median(x)
    if design.startswith("pan-tompkins"):
        taps = pan_tompkins_taps(fs_hz if design == "pan-tompkins" else _PAN_TOMPKINS_HZ)
        x = np.convolve(np.pad(x, len(taps) // 2, mode="edge"), taps, mode="valid")
    elif design != "none":
        x = _butterworth(x, fs_hz, band_hz, order, both_ways=design == "zero-phase")
    return np.where(known, x, np.nan)


def pan_tompkins_taps(fs_hz: float) -> Floats:
    """Two 30 ms averages, then the signal less its 160 ms average (made odd, to have a centre)."""
    short, half = (max(1, round(n * fs_hz / _PAN_TOMPKINS_HZ)) for n in (6, 16))
    average = np.full(short, 1 / short)
    high_pass = signal.unit_impulse(2 * half + 1, "mid") - 1 / (2 * half + 1)
    return np.convolve(np.convolve(average, average), high_pass)


def _butterworth(
    x: Floats, fs_hz: float, band_hz: tuple[float, float], order: int, both_ways: bool
) -> Floats:
    low, high = band_hz
    if not 0 < low < high < fs_hz / 2:
        raise InputError(
            f"The band from {low:g} to {high:g} Hz cannot be passed at {fs_hz:g} Hz. Give the "
            f"lower edge first, and keep both between 0 and {fs_hz / 2:g} Hz."
        )
    sections = _sections(order, low, high, fs_hz)
    if both_ways:
        return signal.sosfiltfilt(sections, x, padlen=min(len(x) - 1, round(fs_hz)))
    return signal.sosfilt(sections, x - x[0])


@cache
def _sections(order: int, low_hz: float, high_hz: float, fs_hz: float) -> Floats:
    """To design the filter takes longer than to apply it to 10 s."""
    return signal.butter(order, (low_hz, high_hz), "bandpass", fs=fs_hz, output="sos")
