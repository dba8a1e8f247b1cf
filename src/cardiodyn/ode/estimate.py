"""Principal differential analysis: x'' + w1 x' + w0 x = 0 from noisy samples of x."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.errors import InputError
from cardiodyn.ode.basis import quadrature, spline_basis
from cardiodyn.ode.kernel import iterate

KNOT_SPACING_S, STIFFNESS_S, TOLERANCE, MAX_ROUNDS = 0.012, 0.012, 1e-6, 1000
MIN_SAMPLES = 6


@dataclass(frozen=True)
class Fit:
    """One entry, or row, for each beat. A beat that is flat or has a gap gets NaN and 0 rounds.

    ``w0`` is in 1/s² and ``w1`` in 1/s. ``smooth`` is the spline at the beat's samples, and
    ``smoothing`` the lambda of Eq. 6 that the last round chose, in s³.
    """

    w0: Floats
    w1: Floats
    smooth: Floats
    smoothing: Floats
    rounds: Integers
    converged: Mask


def fit(
    beats: ArrayLike,
    fs_hz: float,
    *,
    varying: bool = False,
    pooled: bool = False,
    knot_spacing_s: float = KNOT_SPACING_S,
    stiffness_s: float = STIFFNESS_S,
    tolerance: float = TOLERANCE,
    max_rounds: int = MAX_ROUNDS,
) -> Fit:
    """Fit x'' + w1 x' + w0 x = 0 to ``beats``, which is (n, samples) and already filtered.

    This is Eqs. 6 to 12 of Li and Xiong. Starting from w = 0, each round smooths the beat with
    cubic B-splines under the penalty lambda ∫ (x'' + w1 x' + w0 x)², with lambda chosen by
    generalised cross-validation (a degree of freedom counting 1.4), and then refits w to the
    spline. It stops when w moves by less than ``tolerance``, relative to the equation's own rate.
    The knots are spaced as near to ``knot_spacing_s`` as fills the beat with whole intervals.

    With ``pooled`` all beats share one equation and one lambda. With ``varying``, w0 and w1 are
    splines too, and come as (n, samples). One curve cannot determine two functions, so, unlike in
    the paper, Eq. 9 gains ``stiffness_s``² (mean(x'²) ∫ w1'² + mean(x²) ∫ w0'²). A large
    ``stiffness_s`` gives the constant fit.

    >>> t = np.arange(72) / 360
    >>> result = fit([np.exp(-2 * t) * np.cos(60 * t)], 360)
    >>> round(result.w1[0]), round(result.w0[0], -2).item()
    (4, 3600.0)
    """
    y = _checked(beats)
    _require_positive(
        fs_hz=fs_hz,
        knot_spacing_s=knot_spacing_s,
        stiffness_s=stiffness_s,
        tolerance=tolerance,
        max_rounds=max_rounds,
    )
    n_samples = y.shape[1]
    duration_s = (n_samples - 1) / fs_hz
    if knot_spacing_s * fs_hz < 1:
        raise InputError(
            f"Knots {knot_spacing_s:g} s apart are closer than the samples at {fs_hz:g} Hz. "
            "Raise knot_spacing_s, or resample the beats."
        )
    n_intervals = max(1, round(duration_s / knot_spacing_s))
    unit_s = duration_s / n_intervals
    basis = spline_basis(n_samples, n_intervals)
    # Enough nodes for the penalty's integrand, which has degree 6, or 12 if w is a spline.
    weights, splines = quadrature(7 if varying else 4)
    w_basis = np.ascontiguousarray(splines[:, 0]) if varying else np.ones((len(weights), 1))
    roughness = basis.slope_band * ((stiffness_s / unit_s) ** 2 if varying else 0.0)

    usable = np.isfinite(y).all(axis=1) & (y != y[:, :1]).any(axis=1)
    y = y[usable]
    # The fit does not depend on the scale, but its squares could overflow.
    scale = np.abs(y).max(axis=None if pooled else 1, keepdims=True, initial=0.0)
    y = y / scale
    groups, curves = (min(1, len(y)), len(y)) if pooled else (len(y), 1)
    shape = groups, curves, n_intervals + 3
    plain = y @ basis.projector.T
    plain_rss = ((y - plain @ basis.at_samples.T) ** 2).reshape(groups, curves * n_samples).sum(1)
    smooth, progress = np.zeros(shape), np.zeros((groups, 3))
    h = np.zeros((groups, 2 * shape[2] if varying else 2))
    iterate(
        plain.reshape(shape),
        (y @ basis.at_samples).reshape(shape),
        plain_rss,
        n_samples,
        basis.gram_band,
        weights,
        splines,
        w_basis,
        roughness,
        float(tolerance),
        int(max_rounds),
        smooth,
        h,
        progress,
    )

    def per_beat(values: Floats, missing: float = np.nan) -> Floats:
        whole = np.full((len(usable), *values.shape[1:]), missing)
        whole[usable] = values
        return whole

    w1, w0 = (h[:, i::2] @ basis.at_samples.T if varying else h[:, i] for i in range(2))
    return Fit(
        w0=per_beat(w0 / unit_s**2),
        w1=per_beat(w1 / unit_s),
        smooth=per_beat(scale * (smooth.reshape(plain.shape) @ basis.at_samples.T)),
        smoothing=per_beat(progress[:, 0] * unit_s**3),
        rounds=per_beat(progress[:, 1], 0).astype(np.int64),
        converged=per_beat(progress[:, 2]) <= tolerance,
    )


def _checked(beats: ArrayLike) -> Floats:
    try:
        y = np.asarray(beats, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("beats is not a table of numbers. Cut every beat to one length.") from None
    if y.ndim != 2 or y.shape[1] < MIN_SAMPLES:
        raise InputError(
            f"beats has shape {y.shape}. Give (n, samples) with at least {MIN_SAMPLES} samples; "
            "one beat is [beat]."
        )
    return y


def _require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise InputError(f"{name} is {value}. Give a finite number above 0.")
