"""Permutation entropy of the continuous ECG on both sides of an onset of fibrillation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.ordinal.entropy import sliding_entropy
from cardiodyn.ordinal.words import tie_share
from cardiodyn.records.beats import VF_RHYTHMS, Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.recording import Recording
from cardiodyn.studies.ordinal.settings import OnsetSettings

# How atrial and ventricular fibrillation are annotated.
RHYTHMS = {"AF": ("AFIB",), "VF": VF_RHYTHMS}


@dataclass(frozen=True)
class Onset:
    """``signals`` is centred on the onset; ``entropy[:, k]`` is of the window from sample k."""

    record: str
    rhythm: str
    onset_s: float
    fs_hz: float
    units: tuple[str, ...]
    length: int
    lag_samples: int
    window_samples: int
    signals: Floats
    entropy: Floats


def measure_onset(
    row: Row, recording: Recording, beats: Beats, settings: OnsetSettings, rhythm: str
) -> Onset:
    """The row's first onset with ``around_s`` free of the rhythm before, and of it after."""
    around_s = settings["around_s"]
    fs_hz = recording.fs_hz
    if settings["window_s"] > around_s:
        raise InputError("config: ordinal.ecg.window_s is longer than around_s. Shorten it.")
    onset_s = _find_onset(row, beats, rhythm, around_s, recording.duration_s)
    centre = round(onset_s * fs_hz)
    half = int(around_s * fs_hz)
    signals = recording.read(centre - half, centre + half)
    length = settings["length"]
    window = int(settings["window_s"] * fs_hz)
    lag = max(1, round(settings["lag_s"] * fs_hz))
    if (length - 1) * lag >= window:
        raise InputError(
            f"{row.key}: a word covers {(length - 1) * lag + 1} samples, and the window {window}. "
            "Lengthen ordinal.ecg.window_s, or shorten its lag_s or length."
        )
    entropy = sliding_entropy(signals, length, lag, window_samples=window)
    units = tuple(unit or "arb. units" for unit in recording.units)
    return Onset(row.key, rhythm, onset_s, fs_hz, units, length, lag, window, signals, entropy)


def onset_table(onsets: list[Onset]) -> pd.DataFrame:
    return pd.DataFrame([row for onset in onsets for row in _rows(onset)])


def _rows(onset: Onset) -> list[dict[str, Any]]:
    """A row for each lead and side. Windows that straddle the onset are in neither."""
    half = onset.signals.shape[1] // 2
    sides = {
        "before": (slice(half), slice(half - onset.window_samples + 1)),
        onset.rhythm: (slice(half, None), slice(half, None)),
    }
    rows = []
    for lead, (signal, entropy) in enumerate(zip(onset.signals, onset.entropy, strict=True), 1):
        for side, (samples, windows) in sides.items():
            bits = entropy[windows][np.isfinite(entropy[windows])]
            rows.append(
                {
                    "record": onset.record,
                    "onset_s": onset.onset_s,
                    "lead": lead,
                    "side": side,
                    "mean_bits": bits.mean() if len(bits) else np.nan,
                    "sd_bits": bits.std() if len(bits) else np.nan,
                    "tie_share": tie_share(signal[samples], onset.length, onset.lag_samples),
                    "missing_share": np.isnan(entropy[windows]).mean(),
                }
            )
    return rows


def traces(onsets: list[Onset]) -> dict[str, Any]:
    """The onsets as arrays to store. Each name ends with the onset's place in the list."""
    arrays = {
        f"{name}_{place}": value
        for place, onset in enumerate(onsets)
        for name, value in vars(onset).items()
    }
    return arrays | {"count": len(onsets)}


def _find_onset(row: Row, beats: Beats, rhythm: str, around_s: float, stop_s: float) -> float:
    free_since_s = row.start_s
    for start_s, end_s in beats.episodes(*RHYTHMS[rhythm]):
        free_before = free_since_s + around_s <= start_s
        lasts = start_s <= min(end_s, stop_s) - around_s
        if free_before and lasts:
            return start_s
        free_since_s = max(free_since_s, end_s)
    raise InputError(
        f"{row.key}: seconds {row.start_s:g} to {stop_s:g} hold no annotated onset of {rhythm} "
        f"with {around_s:g} s on each side. Choose another stretch, or lower around_s in "
        "ordinal.ecg or ordinal.vf."
    )
