"""The conventional measures of heart-rate variability, of a day or of a few seconds."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from cardiodyn.array_types import Floats
from cardiodyn.hrv.units import UNITS

BANDS_HZ = {"VLF": (0.0033, 0.04), "LF": (0.04, 0.15), "HF": (0.15, 0.4)}
_RESAMPLE_HZ = 2.0
_SEGMENT_S = 1024


def measures(rr_s: ArrayLike, *, bin_s: float = 1 / 32) -> dict[str, float]:
    """Each measure in ``UNITS`` of an RR series, leaving out NaN.

    ``shannon`` is the entropy of a histogram with bins of ``bin_s``. A measure is NaN if the series
    is too short for it: a band needs one period of its lower edge (VLF 303 s, LF 25 s, HF 6.7 s).
    """
    series = np.asarray(rr_s, dtype=np.float64)
    series = np.where(np.isfinite(series) & (series > 0), series, np.nan)
    known = series[~np.isnan(series)]
    if len(known) < 2:
        return dict.fromkeys(UNITS, np.nan)
    steps = np.diff(series)
    steps = steps[~np.isnan(steps)]
    shares = np.unique_counts(np.floor(known / bin_s + 1e-9)).counts / len(known)
    power = _band_powers(known)
    both_bands = power["LF"] + power["HF"]
    return {
        "meanNN": 1e3 * float(known.mean()),
        # Less the first interval, so that equal intervals give exactly 0.
        "sdNN": 1e3 * float((known - known[0]).std(ddof=1)),
        "RMSSD": 1e3 * float(np.sqrt(np.mean(steps**2))) if len(steps) else np.nan,
        **power,
        "LFn": power["LF"] / both_bands if both_bands > 0 else np.nan,
        "shannon": abs(float(shares @ np.log2(shares))),
    }


def _band_powers(rr_s: Floats) -> dict[str, float]:
    """Welch's estimate on a cubic spline through the intervals, laid end to end over any gaps."""
    times_s = np.cumsum(rr_s)
    grid_s = np.arange(times_s[0], times_s[-1], 1 / _RESAMPLE_HZ)
    power = dict.fromkeys(BANDS_HZ, np.nan)
    bands = {name: band for name, band in BANDS_HZ.items() if band[0] * np.ptp(times_s) >= 1}
    if not bands:
        return power
    even_ms = CubicSpline(times_s, 1e3 * (rr_s - rr_s[0]), bc_type="natural")(grid_s)
    n_fft = round(_SEGMENT_S * _RESAMPLE_HZ)
    size = min(n_fft, len(even_ms))
    # scipy.signal.welch gives the same, but its import and set-up outweigh a short window's work.
    segments = sliding_window_view(even_ms, size)[:: size // 2]
    taper = np.hanning(size + 1)[:-1]
    spectra = np.fft.rfft((segments - segments.mean(axis=1, keepdims=True)) * taper, n_fft)
    per_bin = 2 * np.mean(np.abs(spectra) ** 2, axis=0) / (n_fft * (taper @ taper))
    f_hz = np.fft.rfftfreq(n_fft, 1 / _RESAMPLE_HZ)
    for name, (low, high) in bands.items():
        power[name] = float(per_bin[(f_hz >= low) & (f_hz < high)].sum())
    return power
