"""Features of leads at FS_HZ, with mean 0 and deviation 1, and NaN where one is missing."""

from collections.abc import Sequence

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.bispectrum.estimate import FEATURES, features
from cardiodyn.dde import two_leads
from cardiodyn.dde.models import DEFAULT_DELAYS, DEFAULT_TERMS
from cardiodyn.dde.single import fit as fit_dde
from cardiodyn.features.names import WAVELET, WAVELET_SCALES
from cardiodyn.ode.complexes import cut
from cardiodyn.ode.dynamics import is_stable
from cardiodyn.ode.estimate import fit
from cardiodyn.ode.filters import band_pass
from cardiodyn.ordinal.entropy import entropy_bits, probabilities, sliding_entropy
from cardiodyn.signals.resampling import resample
from cardiodyn.wavelet.integer_lag import ellipsoid, flatten, integer_lag
from cardiodyn.wavelet.transform import cwt

FS_HZ = 250
# The bispectrum and wavelet studies work at this rate.
_LOW_HZ = 128
# No feature needs more of a lead than this.
SHORTEST_S = 1

_ODE_BEATS = 100
_ODE_NAMES = (
    *("w0_median", "w1_median"),
    *(f"{w}_{time}" for w in ("w0", "w1") for time in ("before", "at", "after")),
    *("w0_iqr", "w1_iqr", "stable_share"),
)
_ORDINAL_LAGS_MS, _PATTERN_LAGS_MS = (8, 16, 32, 64), (8, 32)
_SLIDING_S = 0.5
# Far finer than any converter's step, and far coarser than rounding errors.
_ORDINAL_DECIMALS = 8
_WAVELET, _SEGMENT_S, _SEGMENTS = "db2", 10, 5
_WAVELET_NAMES = ("sd1", "sd2", "sd3", "sd2_sd3", "lag")


def ode(x: Floats, samples: Integers) -> dict[str, float]:
    """Summaries of the coefficients of up to 100 QRS complexes, spread evenly.

    Of the time-varying fit they are the medians 25 ms before the beat, at it and 25 ms after.
    """
    beats = cut(band_pass(x, FS_HZ), samples, FS_HZ)
    beats = _spread(beats[np.isfinite(beats).all(axis=1)], _ODE_BEATS)
    constant, varying = fit(beats, FS_HZ), fit(beats, FS_HZ, varying=True)
    times = np.array([1, 2, 3]) * beats.shape[1] // 4
    w = np.column_stack([constant.w0, constant.w1, varying.w0[:, times], varying.w1[:, times]])
    w = w[np.isfinite(w).all(axis=1)]
    if not len(w):
        return dict.fromkeys(_ODE_NAMES, np.nan)
    low, median, high = np.quantile(w, [0.25, 0.5, 0.75], axis=0)
    values = [*median, *(high - low)[:2], is_stable(w[:, 0], w[:, 1]).mean()]
    return dict(zip(_ODE_NAMES, values, strict=True))


def dde(x: Floats, terms: Sequence[int], delays: Sequence[int]) -> dict[str, float]:
    """The coefficients and the error of one DDE."""
    result = fit_dde(x, terms, delays)
    names = [f"a{term}" for term in terms]
    return dict(zip(names, result.coefficients, strict=True)) | {"error": result.error}


def ordinal_ecg(x: Floats) -> dict[str, float]:
    """Entropies and patterns at several lags, and the lecture's entropy in a sliding window."""
    # Resampling leaves equal values a last bit apart, and which is larger depends on the processor.
    x = x.round(_ORDINAL_DECIMALS)
    found = {}
    lags = {ms: ms * FS_HZ // 1000 for ms in _ORDINAL_LAGS_MS}
    for ms, lag in lags.items():
        found[f"entropy_{ms}ms_W4"] = entropy_bits(probabilities(x, 4, lag))
    for ms in _PATTERN_LAGS_MS:
        shares = enumerate(probabilities(x, 3, lags[ms]), start=1)
        found |= {f"perm_{ms}ms_W3_I{index}": share for index, share in shares}
    bits = sliding_entropy(x, 4, lags[8], window_samples=round(_SLIDING_S * FS_HZ), step_samples=5)
    bits = bits[np.isfinite(bits)]
    mean, deviation = (bits.mean(), bits.std()) if len(bits) else (np.nan, np.nan)
    return found | {"sliding_entropy_mean": mean, "sliding_entropy_sd": deviation}


def bispectrum(x: Floats) -> dict[str, float]:
    """The paper's five features, from half-overlapping segments of 1 s."""
    values = features(resample(x, FS_HZ, _LOW_HZ), _LOW_HZ, overlap=0.5)
    return dict(zip(FEATURES, values, strict=True))


def wavelet(x: Floats) -> dict[str, float]:
    """The integer-lag plot's axes and lag: medians over up to five segments of 10 s."""
    (values,) = wavelet_at_scales(x, [WAVELET_SCALES[WAVELET]])
    return dict(zip(_WAVELET_NAMES, values, strict=True))


def wavelet_at_scales(x: Floats, largest_scales: Sequence[int]) -> list[Floats]:
    """Those values for several transforms, each with the whole scales up to its largest."""
    low = resample(x, FS_HZ, _LOW_HZ)
    length = min(_SEGMENT_S * _LOW_HZ, len(low))
    segments = low[: len(low) // length * length].reshape(-1, length)
    known = np.isfinite(segments).mean(axis=1)
    rows: list[list[list[float]]] = [[] for _ in largest_scales]
    # Whole segments if there are any, and otherwise the most nearly whole.
    for segment in _spread(segments[known >= max(known.max(), 0.5)], _SEGMENTS):
        transform = cwt(segment, _WAVELET, range(1, max(largest_scales) + 1))
        for own, largest in zip(rows, largest_scales, strict=True):
            z = flatten(transform[:, :largest])
            lag = integer_lag(z).lag
            axes = ellipsoid(z, lag)
            if np.isfinite(axes.sd1):
                own.append([axes.sd1, axes.sd2, axes.sd3, abs(axes.sd2 - axes.sd3), lag])
    return [np.median(own, axis=0) if own else np.full(len(_WAVELET_NAMES), np.nan) for own in rows]


def coupling(x: Floats, y: Floats) -> dict[str, float]:
    """One DDE's joint fit to two leads, and what it says of their coupling.

    The model was fixed before any score of these features was seen.
    """
    found = two_leads.coupling(x, y, DEFAULT_TERMS, DEFAULT_DELAYS)
    names = [f"joint_a{term}" for term in DEFAULT_TERMS]
    return dict(zip(names, found.joint.coefficients, strict=True)) | {
        "joint_error": float(found.joint.error),
        "ergodicity": float(found.ergodicity),
        "lead2_to_lead1": float(found.y_to_x),
        "lead1_to_lead2": float(found.x_to_y),
        "synchronisation": float(found.synchronisation),
    }


def _spread(rows: Floats, most: int) -> Floats:
    return rows[np.linspace(0, len(rows) - 1, min(most, len(rows))).astype(np.int64)]
