"""A bare matrix of numbers as channels."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import Clock, counts_up
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.limits import MAX_CHANNELS, MAX_SAMPLES, refuse_above

_PIECE = 1 << 19


def matrix_channels(
    path: Path, format_name: str, load: Callable[[], NDArray[Any]], hints: Hints
) -> Channels:
    """Time runs along the longer axis. ``load`` maps the file anew, so that pages are let go."""

    def rows() -> NDArray[Any]:
        matrix = np.atleast_2d(load())
        return matrix.T if matrix.shape[0] > matrix.shape[1] else matrix

    if load().ndim not in (1, 2) or load().dtype.kind not in "iuf" or not load().size:
        raise InputError(
            f"{path}: holds an array of shape {load().shape} and kind '{load().dtype.kind}'. "
            "Save real numbers, as (samples,) or (samples, leads)."
        )
    n_rows, n_samples = rows().shape
    refuse_above(path, n_rows, MAX_CHANNELS, "channels")
    refuse_above(path, n_samples, MAX_SAMPLES, "samples in each lead")
    clocks = [i for i, row in enumerate(rows()[:, :2000]) if counts_up(row)]
    leads = [i for i in range(n_rows) if i not in clocks]
    if not leads:
        raise InputError(
            f"{path}: only counts upwards, as times do, and holds no signal. For beat times, "
            "give --unit s, ms or samples."
        )

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        values = rows()[[leads[i] for i in indices], first:last].astype(np.float64)
        return list(np.where(np.isfinite(values), values, np.nan))

    channels = [Channel("", None)] * len(leads)
    if not clocks:
        return Channels(path, format_name, None, n_samples, channels, read)
    clock = Clock(path, f"column {clocks[0] + 1}", None)
    for start in range(0, n_samples, _PIECE):
        clock.add(np.array(rows()[clocks[0], start : start + _PIECE]))
    fs_hz, gaps, notes = clock.timing(hints.fs_hz)
    return Channels(path, format_name, fs_hz, n_samples, channels, read, gaps, notes)
