"""QRS complexes: cutting them out, and what the classifiers measure on them besides the ODE."""

import numpy as np

from cardiodyn.array_types import Floats, Integers

# How far R may lie from its annotation, and Q or S from R.
R_REACH_S = 0.05
QS_REACH_S = 0.1
N_FOURIER = 16


def cut(
    x: Floats,
    samples: Integers,
    fs_hz: float,
    window_s: tuple[float, float] = (0.05, 0.05),
) -> Floats:
    """The stretch from ``window_s[0]`` before each of ``samples`` to ``window_s[1]`` after it.

    The result is (n, samples), with NaN beyond the ends of ``x``.
    """
    before, after = (round(seconds * fs_hz) for seconds in window_s)
    index = np.asarray(samples, dtype=np.int64)[:, None] + np.arange(-before, after + 1)
    inside = (index >= 0) & (index < len(x))
    stretches = np.full(index.shape, np.nan)
    stretches[inside] = x[index[inside]]
    return stretches


def height_and_width(x: Floats, samples: Integers, fs_hz: float) -> tuple[Floats, Floats]:
    """The R height, with its sign, and the time in seconds from Q to S; NaN near a gap or an end.

    R is the largest deflection near the annotation. Q and S are the furthest that the signal goes
    the other way before and after it.
    """
    near = cut(x, samples, fs_hz, (R_REACH_S, R_REACH_S))
    peaks = samples + np.abs(near).argmax(axis=1) - near.shape[1] // 2
    around = cut(x, peaks, fs_hz, (QS_REACH_S, QS_REACH_S))
    middle = around.shape[1] // 2
    height = np.where(np.isfinite(around).all(axis=1), around[:, middle], np.nan)
    upright = around * np.sign(height)[:, None]
    width = upright[:, middle::-1].argmin(axis=1) + upright[:, middle:].argmin(axis=1)
    return height, np.where(np.isnan(height), np.nan, width / fs_hz)


def fourier_coefficients(beats: Floats) -> Floats:
    """The first 16 terms of each beat's Fourier series: a0, a1, b1, ..., a7, b7, a8.

    Harmonics that a short beat cannot hold are 0.
    """
    held = np.fft.rfft(beats, norm="forward")[:, : N_FOURIER // 2 + 1]
    spectrum = np.pad(held, ((0, 0), (0, N_FOURIER // 2 + 1 - held.shape[1])))
    pairs = 2 * np.stack([spectrum.real, -spectrum.imag], axis=2).reshape(-1, N_FOURIER + 2)
    # b0 is always 0, and b8 would be a 17th term.
    return np.delete(pairs, [1, N_FOURIER + 1], axis=1)
