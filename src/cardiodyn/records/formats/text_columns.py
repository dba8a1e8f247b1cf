"""Which columns of a text file are times, signals or RR intervals."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import pick
from cardiodyn.records.formats.clock import COUNTER, counts_up
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import are_beat_times
from cardiodyn.records.formats.names import (
    INTERVAL_UNITS,
    MILLIVOLTS,
    SECONDS,
    has_word,
    known_unit,
    named_ecg,
    named_otherwise,
)
from cardiodyn.records.formats.text_cells import kind, number
from cardiodyn.records.formats.text_header import (
    BEAT,
    COUNT,
    INTERVAL,
    TIME,
    Heading,
    read_headings,
    stated_rate,
)
from cardiodyn.records.formats.text_layout import Layout


@dataclass(frozen=True, eq=False)
class Column:
    """``role`` is "time", "counter", "interval" or "signal". ``sample`` has its first values."""

    index: int
    heading: Heading
    role: str
    sample: Floats

    @property
    def unit(self) -> str | None:
        return known_unit(self.heading.unit or "")


def read_columns(path: Path, layout: Layout) -> list[Column]:
    """The columns of numbers or stamps."""
    headings = read_headings(layout.above, layout.separator, len(layout.kinds))
    columns = []
    for i, heading in enumerate(headings):
        needed = named_ecg(heading.label) or known_unit(heading.unit or "") is not None
        if layout.kinds[i] != "text":
            if needed or any(layout.columns[i]):
                columns.append(_column(i, heading, layout))
        elif needed and all(re.search(r"\d|^\W*$", cell) for cell in layout.columns[i]):
            raise InputError(
                f"{path}, column {i + 1}: its cells hold more than a number, such as a unit or "
                "brackets. Export plain numbers."
            )
    return columns


def _column(index: int, heading: Heading, layout: Layout) -> Column:
    if layout.kinds[index] == "stamp":
        return Column(index, Heading(heading.name, "s", heading.label), "time", np.empty(0))
    cells = [number(c, layout.decimal) for c in layout.columns[index] if kind(c) == "number"]
    sample = np.array([float(cell) for cell in cells if cell.count(".") < 2])
    label, unit = heading.label, known_unit(heading.unit or "")
    rises = counts_up(sample)
    # A title such as "Recording time" may stand above a lone column of samples.
    may_be_clock = rises or (len(layout.kinds) > 1 and not named_ecg(label))
    if unit in MILLIVOLTS or (named_ecg(label) and not rises):
        role = "signal"
    elif rises and has_word(label, "samples?") and has_word(label, "intervals?"):
        role = "counter"
    elif has_word(label.replace("R-R", "RR"), INTERVAL) and not (rises and has_word(label, TIME)):
        role = "interval"
    elif may_be_clock and (has_word(label, TIME) or (rises and unit in SECONDS)):
        role = "counter" if unit == COUNTER else "time"
    elif rises and (has_word(label, f"{COUNT}|{BEAT}|id") or not named_otherwise(label)):
        role = "counter" if has_word(label, COUNT) or unit == COUNTER else "time"
    elif may_be_clock and has_word(label, "index|idx|counter|n?seq"):
        role = "counter"
    else:
        role = "interval" if unit in ("s", "ms") else "signal"
    return Column(index, heading, role, sample)


def best_clock(columns: list[Column], layout: Layout) -> Column | None:
    """The column of times with the finest steps and a stated unit; else a counter."""

    def merit(column: Column) -> tuple[bool, ...]:
        cells = layout.columns[column.index]
        distinct = len(set(cells))
        steady = len(column.sample) > 1 and np.median(np.diff(column.sample)) == 1
        is_time = column.role == "time" and (column.unit in SECONDS or not steady)
        is_number = layout.kinds[column.index] == "number"
        return distinct > 1, is_time, distinct > 0.9 * len(cells), column.unit in SECONDS, is_number

    return max((c for c in columns if c.role in ("time", "counter")), key=merit, default=None)


def beat_column(path: Path, columns: list[Column], layout: Layout, hints: Hints) -> Column | None:
    """The column of RR intervals or beat times, if the header, the name or the user says so."""
    signals = [column for column in columns if column.role == "signal"]
    intervals = [column for column in columns if column.role == "interval"]
    if hints.unit in MILLIVOLTS or any(
        column.unit in MILLIVOLTS or named_ecg(column.heading.label) for column in signals
    ):
        return None
    if hints.unit is None and any((column.sample < 0).any() for column in signals):
        return None
    # Beats never come at exactly even steps, as the times of samples do.
    times = [
        column
        for column in columns
        if are_beat_times(column.sample) and np.ptp(np.diff(column.sample)) > 1e-6
    ]
    timed = signals and any(column.unit in SECONDS for column in columns if column not in times)
    rate_known = hints.fs_hz or stated_rate(layout.above) or timed
    named = has_word(path.name, INTERVAL) and not rate_known
    told = hints.unit in INTERVAL_UNITS or named
    intervals = intervals or [c for c in signals if times and _are_steps(c.sample, times[0].sample)]
    options = intervals or (signals if told else [])
    if not options and (not signals or any(has_word(c.heading.label, BEAT) for c in times)):
        options = times[:1] or [c for c in columns if told and len(c.sample)][:1]
    if len(options) > 1:
        names = [c.heading.name or f"column {c.index + 1}" for c in options]
        if not hints.leads:
            raise InputError(
                f"{path}: several columns may hold the RR intervals ({', '.join(names)}). "
                "Choose one with --leads, by name or by its place in this list."
            )
        return options[pick(path, names, hints.leads)[0]]
    return options[0] if options else None


def _are_steps(values: Floats, times: Floats) -> bool:
    """Whether unnamed values are the intervals between these times, in seconds or milliseconds."""
    steps = np.diff(times)
    return len(values) == len(times) and any(
        np.mean(np.isclose(part * scale, steps, rtol=0.005)) > 0.8
        for part in (values[1:], values[:-1])
        for scale in (1e-3, 1, 1e3)
    )
