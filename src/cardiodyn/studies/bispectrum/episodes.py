"""From recordings to the features of their episodes, under every reading."""

from dataclasses import dataclass

import numpy as np

from cardiodyn.array_types import Floats, Mask
from cardiodyn.bispectrum import features, segment
from cardiodyn.errors import InputError
from cardiodyn.records.cohort import Row
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import read_windows


@dataclass(frozen=True)
class Estimate:
    """How a bispectrum is estimated."""

    fs_hz: float
    segment_s: float
    overlap: float
    window: str | None

    def samples(self, duration_s: float) -> int:
        return round(duration_s * self.fs_hz)

    def segments(self, x: Floats) -> Floats:
        return segment(x, self.samples(self.segment_s), self.overlap)

    def episodes(self, x: Floats, episode_s: float) -> Floats:
        return segment(x, self.samples(episode_s))

    def features(self, episodes: Floats) -> Floats:
        return features(episodes, self.samples(self.segment_s), self.overlap, self.window)


def make_estimates(
    fs_hz: float, segments_s: list[float], overlap: float, window: str
) -> list[Estimate]:
    """One for each segment length. ``window`` is named as in the settings."""
    taper = None if window == "rectangular" else window
    return [Estimate(fs_hz, segment_s, overlap, taper) for segment_s in segments_s]


def read_row(
    recording: Recording, row: Row, duration_s: float, fs_hz: float, n_leads: int
) -> Floats:
    """The first ``duration_s`` of a cohort's row as (leads, samples); all NaN if it is flagged."""
    if row.start_s + duration_s > recording.duration_s + 1e-6:
        raise InputError(
            f"{row.key}: its row from {row.start_s:g} s ends at {recording.duration_s:g} s, short "
            f"of bispectrum.recording_s ({duration_s:g} s). Lengthen the row, or lower the setting."
        )
    if len(recording.leads) < n_leads:
        raise InputError(f"{row.key}: has one lead. Set bispectrum.readings.leads to [first].")
    window = next(read_windows(recording, [row.start_s], duration_s, fs_hz, n_leads))
    return np.full_like(window.signals, np.nan) if window.flag else window.signals


def episode_features(signals: Floats, episode_s: float, estimates: list[Estimate]) -> Floats:
    """One recording's features as (episodes, estimates, amplitudes, leads, 5).

    An episode that is flat or missing under any reading is NaN under all, so that every reading
    is scored on the same episodes.
    """
    episodes = estimates[0].episodes(np.stack([signals, _unit_variance(signals)]), episode_s)
    found = np.moveaxis(np.stack([estimate.features(episodes) for estimate in estimates]), 3, 0)
    energy = found[..., 0].reshape(len(found), -1)
    has_energy = (energy > 0).all(axis=1)
    found[~has_energy] = np.nan
    return found


def usable(found: Floats) -> Mask:
    """Which episodes of `episode_features`, or of a stack of them, have features."""
    return np.isfinite(found[..., 0, 0, 0, 0])


def _unit_variance(signals: Floats) -> Floats:
    deviation = np.ma.masked_invalid(signals).std(axis=-1, keepdims=True).filled(0)
    return signals / np.where(deviation > 0, deviation, 1)
