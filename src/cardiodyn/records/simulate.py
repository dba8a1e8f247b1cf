"""Simulated two-lead ECG for the demo and the tests. It is no evidence about any paper.

A beat is a sum of Gaussian waves (P, Q, R, S, T), as in McSharry et al., IEEE Trans Biomed Eng
50:289 (2003). A person's traits are drawn from ranges that overlap between the conditions.
"""

from dataclasses import dataclass

import numpy as np

from cardiodyn.array_types import Floats, Mask
from cardiodyn.records.beats import Beats
from cardiodyn.records.recording import Recording
from cardiodyn.seeds import generator

N_LEADS = 2

# Per wave: centre after the R peak (s), deviation (s), height in each lead (mV).
_SINUS = np.array(
    [
        [-0.170, 0.022, 0.14, 0.08],
        [-0.026, 0.008, -0.12, 0.06],
        [0.000, 0.010, 1.15, 0.45],
        [0.027, 0.010, -0.25, -0.60],
        [0.250, 0.050, 0.30, 0.16],
    ]
)
_VENTRICULAR = np.array(
    [
        [-0.170, 0.022, 0.00, 0.00],
        [-0.045, 0.018, 0.25, -0.10],
        [0.000, 0.024, 1.30, -0.95],
        [0.062, 0.026, -0.55, 0.20],
        [0.280, 0.060, -0.45, 0.35],
    ]
)
_BEAT_SPAN_S = (-0.3, 0.6)
_BLOCK_S = 60


@dataclass(frozen=True)
class _Condition:
    """The range of each trait among the people with one condition."""

    rr_s: tuple[float, float]
    variability: tuple[float, float]
    qrs_stretch: tuple[float, float]
    t_height: tuple[float, float]
    ectopic_share: tuple[float, float]
    fibrillates: bool = False


CONDITIONS = {
    "nsr": _Condition((0.70, 1.05), (0.025, 0.070), (0.85, 1.25), (0.7, 1.3), (0.000, 0.010)),
    "af": _Condition((0.58, 0.90), (0.020, 0.060), (0.90, 1.45), (0.4, 1.1), (0.005, 0.050), True),
    "chf": _Condition((0.58, 0.85), (0.006, 0.030), (1.15, 1.80), (-0.3, 0.9), (0.030, 0.120)),
}


def simulate(
    condition: str, person: int, duration_s: float, fs_hz: float, seed: int
) -> tuple[Recording, Beats]:
    """One person's ECG and its true annotations. The signal is rendered as it is read.

    Every third person with AF starts in sinus rhythm, and fibrillates from a quarter of the way in.
    """
    ranges = CONDITIONS[condition]
    rng = generator(seed, "simulate", condition, person)
    sinus, ventricular = _draw_waves(_SINUS, rng), _draw_waves(_VENTRICULAR, rng)
    sinus[1:4, :2] *= rng.uniform(*ranges.qrs_stretch)
    sinus[4, 2:] *= rng.uniform(*ranges.t_height)
    breathing_hz = rng.uniform(0.2, 0.33)
    f_wave_hz = rng.uniform(4.5, 7.5)
    f_wave_mv = rng.uniform(0.02, 0.09, (N_LEADS, 1))
    noise_mv = rng.uniform(0.008, 0.03)
    wander_mv = rng.uniform(0.02, 0.12)
    phases = rng.uniform(0, 2 * np.pi, (3, N_LEADS, 1))

    onset_s = np.inf
    if ranges.fibrillates:
        onset_s = duration_s / 4 if person % 3 == 0 else 0.0
    times_s, ectopic = _beat_times(ranges, duration_s, onset_s, breathing_hz, rng)
    waves = np.where(ectopic[:, None, None], ventricular, sinus)
    waves[times_s >= onset_s, 0, 2:] = 0
    waves[:, :, 2:] *= 1 + 0.06 * np.sin(2 * np.pi * breathing_hz * times_s)[:, None, None]
    block = round(_BLOCK_S * fs_hz)

    def render(index: int) -> Floats:
        t = (index * block + np.arange(block)) / fs_hz
        signal = _add_up_beats(t, fs_hz, times_s, waves)
        signal += wander_mv * np.sin(2 * np.pi * breathing_hz * t + phases[0])
        signal += wander_mv * np.sin(2 * np.pi * 0.031 * t + phases[1])
        if t[-1] >= onset_s:
            angle = 2 * np.pi * f_wave_hz * t + 4 * np.sin(2 * np.pi * 0.11 * t) + phases[2]
            signal += (t >= onset_s) * f_wave_mv * (np.sin(angle) + 0.4 * np.sin(2 * angle))
        noise = generator(seed, "noise", condition, person, index)
        return signal + noise.normal(0, noise_mv * noise.lognormal(0, 0.25), signal.shape)

    def read(start: int, stop: int) -> Floats:
        blocks = range(start // block, -(-stop // block))
        return np.hstack([render(i) for i in blocks])[:, start % block :][:, : stop - start]

    name = f"{condition}{person:02d}"
    n_samples = round(duration_s * fs_hz)
    rhythms = []
    if onset_s > 0:
        rhythms.append((0.0, "N"))
    if ranges.fibrillates:
        rhythms.append((onset_s, "AFIB"))
    samples = np.round(times_s * fs_hz).astype(np.int64)
    return (
        Recording(name, fs_hz, n_samples, ("MLII", "V1"), ("mV",) * N_LEADS, read),
        Beats(fs_hz, samples, np.where(ectopic, "V", "N"), tuple(rhythms)),
    )


def _draw_waves(template: Floats, rng: np.random.Generator) -> Floats:
    return template * rng.lognormal(0, [0.06, 0.08, 0.25, 0.25], template.shape)


def _beat_times(
    ranges: _Condition,
    duration_s: float,
    onset_s: float,
    breathing_hz: float,
    rng: np.random.Generator,
) -> tuple[Floats, Mask]:
    """The time of each R peak, and whether the beat is a premature ventricular one."""
    mean_rr_s = rng.uniform(*ranges.rr_s)
    variability = rng.uniform(*ranges.variability)
    ectopic_share = rng.uniform(*ranges.ectopic_share)
    irregularity = rng.uniform(0.14, 0.26)
    times_s, ectopic = [0.5], [False]
    sinus_s, drift = 0.5, 0.0
    while sinus_s < duration_s:
        drift = 0.98 * drift + 0.2 * rng.standard_normal()
        if sinus_s >= onset_s:
            rr_s = mean_rr_s * rng.lognormal(0, irregularity)
        else:
            # Respiration, the 0.1 Hz Mayer wave, a slow drift and beat-to-beat jitter.
            breathing, mayer = np.sin(2 * np.pi * sinus_s * np.array([breathing_hz, 0.1]))
            swing = breathing + 0.5 * mayer + drift + 0.25 * rng.standard_normal()
            rr_s = mean_rr_s * (1 + variability * swing)
        rr_s = max(rr_s, 0.34)
        # A premature beat leaves the sinus clock running, which gives the compensatory pause.
        premature = not ectopic[-1] and rng.random() < ectopic_share
        times_s.append(sinus_s + (max(0.3, 0.65 * rr_s) if premature else rr_s))
        ectopic.append(premature)
        sinus_s += rr_s
    inside = np.array(times_s) < duration_s - 0.1
    return np.array(times_s)[inside], np.array(ectopic)[inside]


def _add_up_beats(t: Floats, fs_hz: float, times_s: Floats, waves: Floats) -> Floats:
    before, after = _BEAT_SPAN_S
    near = slice(*np.searchsorted(times_s, [t[0] - after, t[-1] - before]))
    first = np.ceil((times_s[near] + before - t[0]) * fs_hz).astype(np.int64)
    index = first[:, None] + np.arange(round((after - before) * fs_hz))
    offset_s = t[0] + index / fs_hz - times_s[near, None]
    centre, deviation = waves[near, :, 0, None], waves[near, :, 1, None]
    bumps = np.exp(-0.5 * np.minimum(((offset_s[:, None] - centre) / deviation) ** 2, 100))
    leads = np.einsum("bwl,bws->lbs", waves[near, :, 2:], bumps)
    inside = (index >= 0) & (index < len(t))
    sums = [np.bincount(index[inside], lead[inside], len(t)) for lead in leads]
    return np.array(sums, dtype=np.float64)
