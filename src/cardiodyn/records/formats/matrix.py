"""Bare arrays of numbers as channels or as beats."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import Clock, counts_up, time_column_index
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import interval_beats, interval_doubt, refuse_waveform
from cardiodyn.records.formats.names import INTERVAL_UNITS, SECONDS, has_word, named_ecg
from cardiodyn.records.formats.signal_kind import may_be_intervals
from cardiodyn.records.formats.text.header import INTERVAL

_PIECE = 1 << 19
_SAMPLE = 2000


@dataclass(frozen=True)
class Matrix:
    """``piece(first, last)`` gives those samples of every column, as (columns, samples)."""

    n_columns: int
    n_samples: int
    piece: Callable[[int, int], NDArray[Any]]


def as_matrix(path: Path, load: Callable[[], NDArray[Any]]) -> Matrix:
    """Time runs along the longer axis. ``load`` maps the file anew, so that pages are let go."""
    array = load().squeeze()
    if array.ndim not in (1, 2) or array.dtype.kind not in "iuf" or not array.size:
        raise InputError(
            f"{path}: holds an array of shape {load().shape} and kind '{array.dtype.kind}'. "
            "Save real numbers, as (samples,) or (samples, leads)."
        )

    def columns() -> NDArray[Any]:
        matrix = np.atleast_2d(load().squeeze())
        return matrix.T if matrix.shape[0] > matrix.shape[1] else matrix

    n_columns, n_samples = columns().shape
    return Matrix(n_columns, n_samples, lambda first, last: columns()[:, first:last])


def read_matrix(
    path: Path,
    format_name: str,
    matrix: Matrix,
    hints: Hints,
    labels: Sequence[Channel] = (),
    stated_hz: float | None = None,
) -> Channels | FileBeats:
    """``labels`` is empty, or has the name and the unit of each column."""
    limits.refuse_above(path, matrix.n_columns, limits.MAX_CHANNELS, "channels")
    limits.refuse_above(path, matrix.n_samples, limits.MAX_SAMPLES, "samples in each lead")
    labels = labels or [Channel("", None)] * matrix.n_columns
    sample = np.array(matrix.piece(0, _SAMPLE), dtype=np.float64)
    known_hz = hints.fs_hz or stated_hz
    if matrix.n_columns == 1 and _holds_beats(path, labels[0], sample[0], known_hz, hints):
        limits.refuse_above(path, matrix.n_samples, limits.MAX_BEATS, "beats")
        values = np.array(matrix.piece(0, matrix.n_samples)[0], dtype=np.float64)
        values[np.isinf(values)] = np.nan
        refuse_waveform(path, values, hints, is_named=has_word(path.name, INTERVAL))
        return interval_beats(path, f"{format_name}-rr", values, None, hints, stated_hz=stated_hz)

    rising = [i for i, column in enumerate(sample) if counts_up(column)]
    timer = rising[0] if rising else None
    if hints.time_column is not None:
        timer = time_column_index(path, [label.name for label in labels], hints.time_column)
    leads = [i for i in range(matrix.n_columns) if i not in rising and i != timer]
    if not leads:
        raise InputError(
            f"{path}: only counts upwards, as times do, and holds no signal. For beat times, "
            "give --unit s, ms or samples."
        )

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        values = matrix.piece(first, last)[[leads[i] for i in indices]].astype(np.float64)
        return list(np.where(np.isfinite(values), values, np.nan))

    channels = [labels[i] for i in leads]
    content = Channels(path, format_name, stated_hz, matrix.n_samples, channels, read)
    if timer is not None:
        unit = labels[timer].unit if labels[timer].unit in SECONDS else None
        clock = Clock(path, labels[timer].name or f"column {timer + 1}", unit, known_hz)
        for start in range(0, matrix.n_samples, _PIECE):
            clock.add(np.array(matrix.piece(start, start + _PIECE)[timer]))
        return clock.applied_to(content, any(named_ecg(channel.name) for channel in channels))
    if matrix.n_columns > 1 or named_ecg(labels[0].name):
        return content
    doubt = interval_doubt(sample[0], known_hz, hints)
    if doubt and not known_hz:
        raise InputError(
            f"{path}: states no sampling rate. Give it in Hz with --fs; or, if these are RR "
            "intervals, give --unit s, ms or samples."
        )
    return replace(content, notes=doubt)


def _holds_beats(
    path: Path, label: Channel, sample: Floats, fs_hz: float | None, hints: Hints
) -> bool:
    if hints.unit is not None:
        return hints.unit in INTERVAL_UNITS
    # Under a name such as rr.npy, a rate is that of intervals which are counted in samples.
    is_named = has_word(label.alias, INTERVAL) or (fs_hz and has_word(path.name, INTERVAL))
    return bool(is_named) and not named_ecg(label.name) and may_be_intervals(sample, fs_hz)
