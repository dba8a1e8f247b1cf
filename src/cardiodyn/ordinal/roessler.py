"""Two coupled Rössler oscillators: a test bed whose synchronisation and direction are known.

x' = -w y - z + c (x_other - x),   y' = w x + 0.15 y,   z' = 0.2 + z (x - 10)
"""

import math

import numpy as np
from numba import njit

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError

A, B, C = 0.15, 0.2, 10.0
# Runge-Kutta stays accurate through the spikes of z, whose rates reach about 25.
_MAX_STEP = 0.04


def integrate(
    start: Floats,
    frequencies: tuple[float, float],
    couplings: tuple[float, float],
    interval: float,
    n_samples: int,
) -> Floats:
    """The states, (2 oscillators, 3 variables, samples), every ``interval`` after ``start``.

    ``start`` is (2, 3). ``couplings[i]`` is how strongly oscillator i is pulled by the other.
    """
    substeps = math.ceil(interval / _MAX_STEP)
    states = np.empty((6, n_samples))
    state = np.array(start, dtype=np.float64).reshape(6)
    rates = np.array([frequencies, couplings], dtype=np.float64)
    _runge_kutta(state, rates, interval / substeps, substeps, np.zeros((5, 6)), states)
    if not np.isfinite(state).all():
        raise InputError(
            f"The Rössler systems diverge at frequencies {frequencies} and couplings {couplings}. "
            "Use a smaller detuning or coupling."
        )
    return states.reshape(2, 3, n_samples)


def phase_slips(states: Floats) -> float:
    """The range of the oscillators' phase difference, in turns: below 1 if they are locked."""
    first, second = np.unwrap(np.arctan2(states[:, 1], states[:, 0]))
    return float(np.ptp(first - second) / (2 * np.pi))


# No fastmath: chaos would turn one processor's fused rounding into another trajectory.
@njit(cache=True)
def _runge_kutta(
    state: Floats,
    rates: Floats,
    step: float,
    substeps: int,
    k: Floats,
    states: Floats,
) -> None:
    """The classical fourth-order scheme. Rows 1 to 4 of ``k`` take its slopes; row 0 stays 0."""
    for sample in range(states.shape[1]):
        for _ in range(substeps):
            for stage in range(4):
                h = step if stage == 3 else step / 2
                for i in range(2):
                    own, other = 3 * i, 3 - 3 * i
                    x = state[own] + h * k[stage, own]
                    y = state[own + 1] + h * k[stage, own + 1]
                    z = state[own + 2] + h * k[stage, own + 2]
                    pull = rates[1, i] * (state[other] + h * k[stage, other] - x)
                    k[stage + 1, own] = -rates[0, i] * y - z + pull
                    k[stage + 1, own + 1] = rates[0, i] * x + A * y
                    k[stage + 1, own + 2] = B + z * (x - C)
            for v in range(6):
                state[v] += step / 6 * (k[1, v] + 2 * k[2, v] + 2 * k[3, v] + k[4, v])
        for v in range(6):
            states[v, sample] = state[v]
