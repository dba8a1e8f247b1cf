"""The features of a record's windows, as arrays with a row for each window."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.features.description import describe
from cardiodyn.features.registry import fixed_family_names
from cardiodyn.records.beats import Beats
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import Tiling, read_windows
from cardiodyn.studies.compare.annotations import FIELDS, against_annotations


def record_families(key: str, tiling: Tiling, beats: Beats | None = None) -> Arrays:
    """Each family as (windows, features), the detector's flags, and the annotations' FIELDS."""
    found = [describe(window.signals, tiling.fs_hz) for window in tiling.read(training_only=False)]
    checks = [
        against_annotations(description.beats_s + start_s, beats, start_s, tiling.window_s)
        for description, start_s in zip(found, tiling.starts_s, strict=True)
    ]
    # A record may be too short for any window, and must still give arrays of the right width.
    blank = describe(np.full((tiling.n_leads, 1), np.nan), tiling.fs_hz)
    return {
        "key": np.full(len(found), key),
        "start_s": tiling.starts_s,
        "fs_hz": np.full(len(found), tiling.recording.fs_hz),
        "flags": np.array(["; ".join(description.flags) for description in found], dtype=np.str_),
        "detected": np.array([description.n_beats for description in found], dtype=np.int64),
        **dict(zip(FIELDS, np.reshape(checks, (-1, len(FIELDS))).T, strict=True)),
        **{
            family: _matrix((one.features[family] for one in found), len(blank.features[family]))
            for family in fixed_family_names()
        },
    }


def _matrix(rows: Iterable[dict[str, float]], width: int) -> Floats:
    return np.reshape([list(row.values()) for row in rows], (-1, width))


def shortened(tiling: Tiling, length_s: float) -> Tiling:
    """The start of each window, so that every length trains and tests on as many windows."""
    return replace(tiling, window_s=length_s)


def passed_through(tiling: Tiling, fs_hz: float) -> Tiling:
    """The same windows, as if the record had been stored at ``fs_hz``."""
    source = tiling.recording
    if source.fs_hz == fs_hz:
        return tiling

    def read(start: int, stop: int) -> Floats:
        return next(read_windows(source, [start / fs_hz], (stop - start) / fs_hz, fs_hz)).signals

    n_samples = int(source.duration_s * fs_hz)
    stored = Recording(source.name, fs_hz, n_samples, source.leads, source.units, read)
    return replace(tiling, recording=stored)
