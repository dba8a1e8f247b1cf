"""Delimited text as channels or as beats."""

import re
import tempfile
import weakref
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import COUNTER, Clock
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import interval_beats
from cardiodyn.records.formats.names import (
    MILLIVOLTS,
)
from cardiodyn.records.formats.text_columns import Column, beat_column, best_clock, read_columns
from cardiodyn.records.formats.text_header import (
    stated_lead,
    stated_rate,
)
from cardiodyn.records.formats.text_layout import Layout, read_layout
from cardiodyn.records.formats.text_rows import Rows

_IN_MEMORY_BYTES = 1 << 26
# A slower series is no ECG: its rows are beats, or its times have another unit.
_LOWEST_HZ = 10


def read_delimited(path: Path, hints: Hints) -> Channels | FileBeats:
    limits.refuse_above(path, path.stat().st_size, limits.MAX_TEXT_BYTES, "bytes of text")
    layout = read_layout(path, hints.decimal)
    columns = read_columns(path, layout)
    notes: tuple[str, ...] = ()
    if not layout.is_unicode:
        notes = ("The file is not Unicode, so names and units are read as Windows-1252.",)
    clock = best_clock(columns, layout)
    if (beats := beat_column(path, columns, layout, hints)) is not None:
        timed = clock is not None and clock is not beats and clock.role == "time"
        return _beats(path, layout, beats, clock if timed else None, hints, notes)
    leads = [column for column in columns if column.role in ("signal", "interval")]
    if not leads:
        raise InputError(
            f"{path}: has times or a counter, but no signal. For beat times, give --unit s, "
            "--unit ms, or --unit samples with the rate in --fs."
        )
    if len(leads) > 1 and stated_lead(layout.above):
        raise InputError(
            f"{path}: names one lead but has {len(leads)} columns, as when a spreadsheet splits "
            "numbers at their decimal commas. Use the file as the device exported it."
        )
    return _signals(path, layout, leads, clock, hints, notes)


def _beats(
    path: Path,
    layout: Layout,
    column: Column,
    clock: Column | None,
    hints: Hints,
    notes: tuple[str, ...],
) -> FileBeats:
    wanted = [column.index, *([clock.index] if clock else [])]
    rows = Rows(path, layout, wanted, timed=clock is not None)
    blocks, count = [], 0
    for block in rows:
        blocks.append(np.array(block, dtype=np.float64))
        count += len(block[0])
        limits.refuse_above(path, count, limits.MAX_BEATS, "beats or more")
    table = np.hstack(blocks)
    table[~np.isfinite(table)] = np.nan
    stamps = table[1] if clock else None
    return interval_beats(path, "rr-text", table[0], column.unit, hints, stamps, notes + rows.notes)


def _signals(
    path: Path,
    layout: Layout,
    leads: list[Column],
    timer: Column | None,
    hints: Hints,
    notes: tuple[str, ...],
) -> Channels:
    stated_hz = stated_rate(layout.above)
    # rdsamp gives its counter a unit such as "0.0078125 sec".
    if timer and (step := re.fullmatch(r"(0\.0*[1-9]\d*) sec", timer.heading.unit or "")):
        stated_hz = round(1 / float(step[1]), 2)
    if not (stated_hz or hints.fs_hz or (timer and timer.role == "time")):
        raise _no_rate(path, leads, timer)
    wanted = [column.index for column in leads] + ([timer.index] if timer else [])
    rows = Rows(path, layout, wanted, timed=timer is not None)
    clock = None
    if timer:
        unit = COUNTER if timer.role == "counter" else timer.unit
        clock = Clock(path, f"column {timer.index + 1}", unit)

    # Text cannot be entered in the middle, so its values wait in a temporary file without a name.
    store = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
    row_bytes = 8 * len(leads)

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        store.seek(first * row_bytes)
        table = np.frombuffer(store.read((last - first) * row_bytes)).reshape(-1, len(leads))
        return [table[:, i] for i in indices]

    weakref.finalize(read, store.close)
    for block in rows:
        table = np.stack(block[: len(leads)], axis=1, dtype=np.float64)
        table[~np.isfinite(table)] = np.nan
        store.write(table.tobytes())
        if clock:
            clock.add(block[-1])

    fs_hz, gaps = stated_hz, np.empty((0, 2))
    if clock:
        timed_hz, gaps, clock_notes = clock.timing(hints.fs_hz or stated_hz)
        notes += clock_notes
        if timed_hz and stated_hz and abs(timed_hz / stated_hz - 1) > 0.01:
            notes += (f"The file states {stated_hz:g} Hz, but its times give {timed_hz:g} Hz.",)
        fs_hz = timed_hz or stated_hz
    if hints.fs_hz is None and (fs_hz or 0) < _LOWEST_HZ:
        raise _no_rate(path, leads, timer)
    channels = [Channel(column.heading.name, column.heading.unit) for column in leads]
    n_rows = store.tell() // row_bytes
    return Channels(path, "text", fs_hz, n_rows, channels, read, gaps, notes + rows.notes)


def _no_rate(path: Path, leads: list[Column], timer: Column | None) -> InputError:
    message = f"{path}: states no sampling rate that an ECG could have. Give it in Hz with --fs."
    if timer and timer.role == "time" and timer.unit is None:
        message += f" If column {timer.index + 1} holds times, a heading like 'time (ms)' will do."
    if any((column.sample >= 0).all() and column.unit not in MILLIVOLTS for column in leads):
        message += " If the values are RR intervals, give --unit s, ms or samples."
    return InputError(message)
