"""What x'' + w1 x' + w0 x = u does: eigenvalues, stability, responses and trajectories."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import signal
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from cardiodyn.array_types import Floats, Mask


def eigenvalues(w0: ArrayLike, w1: ArrayLike) -> NDArray[np.complex128]:
    """The two roots of s² + w1 s + w0, in 1/s, along a new last axis.

    >>> eigenvalues(w0=9394.2, w1=2.598).round(1)
    array([-1.3+96.9j, -1.3-96.9j])
    """
    centre = -np.asarray(w1, dtype=np.float64) / 2
    spread = np.sqrt(centre**2 - np.asarray(w0) + 0j)
    return np.stack([centre + spread, centre - spread], axis=-1)


def is_stable(w0: ArrayLike, w1: ArrayLike) -> Mask:
    """Whether both eigenvalues have negative real parts. False for NaN."""
    return (np.asarray(w0) > 0) & (np.asarray(w1) > 0)


def step_response(w0: float, w1: float, times_s: ArrayLike) -> Floats:
    """The response of 1 / (s² + w1 s + w0) to a unit step, at even times from 0."""
    return signal.step(([1.0], [1.0, w1, w0]), T=times_s)[1]


def impulse_response(w0: float, w1: float, times_s: ArrayLike) -> Floats:
    """The response of 1 / (s² + w1 s + w0) to a unit impulse, at even times from 0."""
    return signal.impulse(([1.0], [1.0, w1, w0]), T=times_s)[1]


def trajectory(beat: Floats, fs_hz: float, w0: ArrayLike, w1: ArrayLike) -> Floats:
    """The solution nearest to a beat, by least squares. w0 and w1 are numbers, or one a sample."""
    times_s = np.arange(len(beat)) / fs_hz
    w = CubicSpline(times_s, np.column_stack(np.broadcast_arrays(w0, w1, times_s)[:2]))

    def slope(t: float, state: Floats) -> Floats:
        x, velocity = state.reshape(2, 2)
        stiffness, damping = w(t)
        return np.concatenate([velocity, -damping * velocity - stiffness * x])

    # Two independent solutions, which span them all.
    starts = [1.0, 0.0, 0.0, fs_hz]
    pair = solve_ivp(slope, (0, times_s[-1]), starts, t_eval=times_s, rtol=1e-6).y[:2].T
    return pair @ np.linalg.lstsq(pair, beat)[0]
