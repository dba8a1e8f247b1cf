"""Integer-lag plots: the flattened transform, its lag, and the ellipsoid that measures the plot."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cardiodyn.arguments import as_count
from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.wavelet.series import as_series, centred, embed, local_minima

POSITIVE_MINIMUM = "positive_minimum"
MINIMUM = "minimum"
ZERO_CROSSING = "zero_crossing"
LAG_RULES = (POSITIVE_MINIMUM, MINIMUM, ZERO_CROSSING)
NO_LAG = "none"
_R = np.sqrt(2)
# Rz Ry Rx, each by pi / 4 (section 4.2).
ROTATION = np.array(
    [
        [1 / 2, (1 - _R) / (2 * _R), (1 + _R) / (2 * _R)],
        [1 / 2, (1 + _R) / (2 * _R), (1 - _R) / (2 * _R)],
        [-1 / _R, 1 / 2, 1 / 2],
    ]
)
# Up to this lag, a dot product for each is quicker than a Fourier transform for all.
_DIRECT_LAGS = 256


@dataclass(frozen=True)
class Lag:
    """A lag, and the rule that found it, which may be a fallback from the one asked for."""

    lag: int
    rule: str


@dataclass(frozen=True)
class Ellipsoid:
    """The spread and the centre of an integer-lag plot, as `ellipsoid` measures them.

    Attributes
    ----------
    sd1, sd2, sd3 : float
        The points' standard deviations along the three rotated axes, in the unit of the series.
    centre : tuple of float
        Their mean along the same axes.

    References
    ----------
    .. [1] "Characterization of cardio signals by time-frequency domain analysis", section 4.2.

    Examples
    --------
    >>> shape = ellipsoid([0, 1] * 50, lag=2)
    >>> np.round([shape.sd1, shape.sd2, shape.sd3], 3)
    array([0.604, 0.604, 0.146])
    """

    sd1: float
    sd2: float
    sd3: float
    centre: tuple[float, float, float]


def flatten(matrix: Floats) -> Floats:
    """Put element (a, b) of an M by N matrix at g(a, b) = (a - 1) N + b, counting from 1."""
    return np.ravel(matrix, order="C")


def autocorrelation(z: ArrayLike, max_lag: int) -> Floats:
    """R of Eq. 1, indexed by lag from 0 to ``max_lag``; NaN for a flat series.

    Each sum runs over the pairs that exist at that lag. A missing value counts as the mean.
    """
    deviations = centred(as_series(z))
    max_lag = as_count("The largest lag", max_lag, least=0)
    if max_lag >= len(deviations):
        raise InputError(f"{len(deviations)} values are too few for a lag of {max_lag}. Give more.")
    return _correlation(deviations, max_lag)


def integer_lag(z: ArrayLike, rule: str = POSITIVE_MINIMUM) -> Lag:
    """The lag of the first local minimum of R at which R is above zero (section 4.1).

    The other readings of "first positive minimum" are ``minimum``, whatever its sign, and
    ``zero_crossing``, the last lag before R first stops being positive. Lags up to a third of the
    series are searched, so that the plot keeps a third of its points. If the rule finds none, the
    first minimum is taken; failing that, the lag is 1 and its rule ``none``.
    """
    if rule not in LAG_RULES:
        raise InputError(f"There is no lag rule '{rule}'. Use one of {', '.join(LAG_RULES)}.")
    deviations = centred(as_series(z))
    limit = len(deviations) // 3
    # Most lags are short, so R is computed further only if the last search found none.
    for horizon in sorted({min(lags, limit) for lags in (48, _DIRECT_LAGS, limit)}):
        curve = _correlation(deviations, horizon)
        lags = _candidates(curve, rule)
        if lags.size:
            return Lag(int(lags[0]), rule)
    minima = local_minima(curve)
    return Lag(int(minima[0]), MINIMUM) if minima.size else Lag(1, NO_LAG)


def ellipsoid(z: ArrayLike, lag: int) -> Ellipsoid:
    """Measure the cloud of the points (z[i], z[i + lag], z[i + 2 lag]).

    The points are rotated by pi / 4 about the x, y and z axes in turn, as in [1]_. The standard
    deviations along the new axes divide by the number of points.

    Parameters
    ----------
    z : array_like, shape (samples,)
        The series; in the paper, a flattened wavelet transform. Points with a value that is not
        finite are left out.
    lag : int
        The step between a point's coordinates, in samples, from 1 up.

    Returns
    -------
    Ellipsoid
        ``sd1``, ``sd2``, ``sd3`` and ``centre``. All are NaN if fewer than two points are left.

    Raises
    ------
    ValueError
        If ``z`` is not one series of real numbers or has no more than ``2 * lag + 1`` samples, or
        if ``lag`` is not a whole number from 1 up.

    References
    ----------
    .. [1] "Characterization of cardio signals by time-frequency domain analysis", section 4.2.

    Examples
    --------
    >>> round(ellipsoid([0, 1] * 50, lag=2).sd1, 4)  # (1/2 + 1/sqrt(2)) times 0.5
    0.6036
    """
    series = as_series(z)
    # Measured from a value of the series, so that a large offset costs no precision.
    origin = series[np.isfinite(series).argmax()]
    points = embed(series - origin, 3, lag)
    if np.isnan(series).any():
        points = points[~np.isnan(points).any(axis=1)]
    if len(points) < 2:
        return Ellipsoid(np.nan, np.nan, np.nan, (np.nan, np.nan, np.nan))
    # Rotating the covariance is several times as fast as rotating the points.
    means = np.array([axis.mean() for axis in points.T])
    products = np.array([[a @ b for b in points.T] for a in points.T])
    covariance = products / len(points) - np.outer(means, means)
    variances = np.diag(ROTATION @ covariance @ ROTATION.T)
    sd1, sd2, sd3 = np.sqrt(np.maximum(variances, 0)).tolist()
    return Ellipsoid(sd1, sd2, sd3, tuple((ROTATION @ (origin + means)).tolist()))


def _correlation(deviations: Floats, max_lag: int) -> Floats:
    n = len(deviations)
    if max_lag <= _DIRECT_LAGS:
        products = np.array([deviations[: n - k] @ deviations[k:] for k in range(max_lag + 1)])
    else:
        # Imported here: `ellipsoid` alone should not pay for SciPy.
        from scipy.fft import next_fast_len

        size = next_fast_len(n + max_lag, real=True)
        spectrum = np.fft.rfft(deviations, size)
        products = np.fft.irfft(spectrum.real**2 + spectrum.imag**2, size)[: max_lag + 1]
    total = deviations @ deviations
    # The norms of the series without its last k values, and without its first k, for each lag k.
    early, late = (
        np.sqrt(np.maximum(total - np.concatenate([[0], np.cumsum(end[:max_lag] ** 2)]), 0))
        for end in (deviations[::-1], deviations)
    )
    scale = early * late
    return np.divide(products, scale, out=np.full(max_lag + 1, np.nan), where=scale > 0)


def _candidates(curve: Floats, rule: str) -> NDArray[np.intp]:
    if rule == ZERO_CROSSING:
        return np.maximum(np.flatnonzero(curve <= 0) - 1, 1)
    minima = local_minima(curve)
    return minima[curve[minima] > 0] if rule == POSITIVE_MINIMUM else minima
