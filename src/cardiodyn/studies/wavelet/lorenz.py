"""The Lorenz system, which is known to be nonlinear and of dimension three, as a control."""

from functools import cache

import numpy as np

from cardiodyn.array_types import Floats

# This step puts the first minimum of the AMI near an ECG's at 128 Hz.
_STEP = 0.01
_TRANSIENT = 1000
# The median absolute second difference of Gaussian white noise of unit variance.
_WHITE_MEDIAN = 0.6745 * np.sqrt(6)


def noisy_lorenz(samples: int, noise: float, rng: np.random.Generator) -> Floats:
    """x of the Lorenz system at unit variance, plus white noise of this standard deviation."""
    return _lorenz(samples) + noise * rng.normal(size=samples)


def noise_share(x: Floats) -> float:
    """The white noise in an ECG, as a share of its standard deviation.

    It is read from the median second difference, which the brief QRS complexes hardly move.
    """
    return float(np.median(np.abs(np.diff(x, 2))) / _WHITE_MEDIAN / x.std())


@cache
def _lorenz(samples: int) -> Floats:
    """By Runge-Kutta steps in plain arithmetic: chaos would magnify a solver's own rounding."""
    state = np.array([1.0, 1.0, 20.0])
    series = np.empty(_TRANSIENT + samples)
    for index in range(len(series)):
        k1 = _flow(state)
        k2 = _flow(state + _STEP / 2 * k1)
        k3 = _flow(state + _STEP / 2 * k2)
        k4 = _flow(state + _STEP * k3)
        state = state + _STEP / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        series[index] = state[0]
    return series[_TRANSIENT:] / series[_TRANSIENT:].std()


def _flow(state: Floats) -> Floats:
    x, y, z = state.tolist()
    return np.array([10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z])
