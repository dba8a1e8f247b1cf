"""The features of a record's windows, as arrays with a row for each window."""

from dataclasses import replace

import numpy as np

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.features.description import describe
from cardiodyn.records.beats import Beats
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import Tiling, read_windows
from cardiodyn.studies.compare.annotations import FIELDS, against_annotations


def record_families(key: str, tiling: Tiling, beats: Beats | None = None) -> Arrays:
    """Each family as (windows, features), the detector's flags, and the annotations' FIELDS.

    A record that is too short for any window gives no arrays.
    """
    found = [describe(window.signals, tiling.fs_hz) for window in tiling.read(training_only=False)]
    if not found:
        return {}
    checks = [
        against_annotations(one.beats_s + start_s, beats, start_s, length_s)
        for one, start_s, length_s in zip(found, tiling.starts_s, tiling.lengths_s, strict=True)
    ]
    return {
        "key": np.full(len(found), key),
        "start_s": tiling.starts_s,
        "fs_hz": np.full(len(found), tiling.recording.fs_hz),
        "flags": np.array(["; ".join(one.flags) for one in found], dtype=np.str_),
        "detected": np.array([one.n_beats for one in found], dtype=np.int64),
        **dict(zip(FIELDS, np.transpose(checks), strict=True)),
        **{
            family: np.array([list(one.features[family].values()) for one in found])
            for family in found[0].features
        },
    }


def shortened(tiling: Tiling, length_s: float) -> Tiling:
    """The start of each window, so that every length trains and tests on as many windows."""
    return replace(tiling, lengths_s=np.minimum(tiling.lengths_s, length_s))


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
