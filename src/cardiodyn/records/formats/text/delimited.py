"""Delimited text of unknown origin as channels or as beats."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import COUNTER, Clock
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import (
    are_beat_times,
    interval_beats,
    interval_doubt,
    refuse_waveform,
)
from cardiodyn.records.formats.names import MILLIVOLTS, named_ecg
from cardiodyn.records.formats.text.beats import beat_column
from cardiodyn.records.formats.text.cells import split
from cardiodyn.records.formats.text.columns import Column, best_clock, read_columns
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.header import stated_lead, stated_rate
from cardiodyn.records.formats.text.layout import Layout, read_layout
from cardiodyn.records.formats.text.table import beat_table, table_channels

# A slower series is no ECG: its rows are beats, or its times have another unit.
_LOWEST_HZ = 10
_MOVESENSE_RR = "RRData"
_INTERVAL = r"(\d{3,4}([.,]\d+)?|\d[.,]\d+)"
_SEVERAL_INTERVALS = re.compile(rf"{_INTERVAL}( +{_INTERVAL})+")


def read_delimited(head: Head, hints: Hints) -> Channels | FileBeats:
    layout = read_layout(head, hints.decimal)
    columns, notes = read_columns(layout, hints.time_column)
    clock = best_clock(columns, layout)
    content: Channels | FileBeats
    if (beats := beat_column(columns, layout, hints)) is not None:
        is_timed = clock is not None and clock is not beats and clock.role == "time"
        content = _beats(layout, beats, clock if is_timed else None, hints)
    else:
        content = _signals(layout, _leads(layout, columns), clock, hints)
    return replace(content, notes=notes + content.notes)


def _leads(layout: Layout, columns: list[Column]) -> list[Column]:
    path = layout.head.path
    leads = [column for column in columns if column.role in ("signal", "interval")]
    if not leads:
        for column in columns:
            if named_ecg(column.heading.label):
                raise InputError(
                    f"{path}: its ECG column, number {column.index + 1}, only rises, like a time "
                    "column, so it holds no signal. Export the recording again."
                )
        raise InputError(
            f"{path}: has times or a counter, but no signal. For beat times, give --unit s, "
            "--unit ms, or --unit samples with the rate in --fs."
        )
    if len(leads) > 1 and stated_lead(layout.above):
        raise InputError(
            f"{path}: names one lead but has {len(leads)} columns, as when a spreadsheet splits "
            "numbers at their decimal commas. Use the file as the device exported it."
        )
    return leads


def _beats(layout: Layout, column: Column, clock: Column | None, hints: Hints) -> FileBeats:
    path = layout.head.path
    wanted = [column.index, clock.index] if clock else [column.index]
    # In microseconds or in beat times, 810 822 may be one number with its digits in groups.
    may_be_grouped = column.unit in ("us", "ns") or are_beat_times(column.sample)
    clean = None if may_be_grouped else partial(_one_interval_a_row, layout.separator, column.index)
    table, notes = beat_table(layout, wanted, clock is not None, clean)
    refuse_waveform(path, table[0], hints, is_named=column.role == "interval")
    return interval_beats(
        path,
        "rr-text",
        table[0],
        "ms" if column.heading.label == _MOVESENSE_RR else column.unit,
        hints,
        stated_hz=stated_rate(layout.above),
        stamps=table[1] if clock else None,
        stamp_unit=clock.unit if clock else None,
        notes=notes,
    )


def _one_interval_a_row(separator: str, index: int, text: str) -> str:
    """Repeat each row for all the intervals in its cell. A strap reports once a second."""

    def repeated(line: re.Match[str]) -> str:
        cells = split(line[0], separator)
        if len(cells) <= index or not _SEVERAL_INTERVALS.fullmatch(cells[index]):
            return line[0]
        rows = ([*cells[:index], one, *cells[index + 1 :]] for one in cells[index].split())
        return "\n".join(map(separator.join, rows))

    return re.sub(r"^.*\d +\d.*$", repeated, text, flags=re.MULTILINE)


def _signals(layout: Layout, leads: list[Column], timer: Column | None, hints: Hints) -> Channels:
    path = layout.head.path
    stated_hz = stated_rate(layout.above)
    # rdsamp gives its counter a unit such as "0.0078125 sec".
    if timer and (step := re.fullmatch(r"(0\.0*[1-9]\d*) sec", timer.heading.unit or "")):
        stated_hz = round(1 / float(step[1]), 2)
    known_hz = hints.fs_hz or stated_hz
    if not (known_hz or (timer and timer.role == "time")):
        raise _no_rate(path, leads, timer)

    channels = {lead.index: Channel(lead.heading.name, lead.heading.unit) for lead in leads}
    if timer is None:
        content = table_channels(layout, channels, stated_hz)
        if len(leads) == 1 and not leads[0].is_ecg:
            doubt = interval_doubt(leads[0].sample, known_hz, hints)
            content = replace(content, notes=content.notes + doubt)
        return content

    unit = COUNTER if timer.role == "counter" else timer.unit
    clock = Clock(path, f"column {timer.index + 1}", unit, known_hz)
    content = table_channels(layout, channels, stated_hz, {timer.index: clock})
    of_samples = hints.time_column is not None or any(lead.is_ecg for lead in leads)
    content = clock.applied_to(content, of_samples)
    if hints.fs_hz is None and (content.frame_hz or 0) < _LOWEST_HZ:
        raise _no_rate(path, leads, timer)
    return content


def _no_rate(path: Path, leads: list[Column], timer: Column | None) -> InputError:
    message = f"{path}: states no sampling rate that an ECG could have. Give it in Hz with --fs."
    if timer and timer.role == "time" and timer.unit is None:
        message += f" If column {timer.index + 1} holds times, a heading like 'time (ms)' will do."
    if any((column.sample >= 0).all() and column.unit not in MILLIVOLTS for column in leads):
        message += " If the values are RR intervals, give --unit s, ms or samples."
    return InputError(message)
