"""Which columns of a text file are times, signals or RR intervals."""

import re
from dataclasses import dataclass, replace

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.clock import COUNTER, counts_up, time_column_index
from cardiodyn.records.formats.names import (
    MILLIVOLTS,
    SECONDS,
    has_word,
    known_unit,
    named_ecg,
    named_otherwise,
)
from cardiodyn.records.formats.text.cells import kind, number
from cardiodyn.records.formats.text.header import (
    BEAT,
    COUNT,
    INTERVAL,
    TIME,
    Heading,
    read_headings,
)
from cardiodyn.records.formats.text.layout import Layout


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

    @property
    def is_ecg(self) -> bool:
        """Whether the heading says so, by its name or by a unit of voltage."""
        return self.unit in MILLIVOLTS or named_ecg(self.heading.label)


def read_columns(layout: Layout, time_column: str | None) -> tuple[list[Column], tuple[str, ...]]:
    """The columns of numbers or stamps, and notes."""
    headings, notes = _headings(layout)
    columns = []
    for i, heading in enumerate(headings):
        needed = named_ecg(heading.label) or known_unit(heading.unit or "") is not None
        if layout.kinds[i] != "text":
            if needed or any(layout.columns[i]):
                columns.append(_column(i, heading, layout))
        elif needed and all(re.search(r"\d|^\W*$", cell) for cell in layout.columns[i]):
            raise InputError(
                f"{layout.head.path}, column {i + 1}: its cells hold more than a number, such as "
                "a unit or brackets. Export plain numbers."
            )
    if time_column is not None:
        columns = _with_time_column(columns, headings, layout, time_column)
    return columns, notes


def column_sample(layout: Layout, index: int) -> Floats:
    """The first numbers of a column."""
    decimal = layout.decimal_in(index)
    cells = [number(c, decimal) for c in layout.columns[index] if kind(c) == "number"]
    return np.array([float(cell) for cell in cells if cell.count(".") < 2])


def _headings(layout: Layout) -> tuple[list[Heading], tuple[str, ...]]:
    """A heading for each column, moved to where it belongs if the header is off."""
    width = len(layout.kinds)
    headings = read_headings(layout.above, layout.separator, width)
    named = [i for i, heading in enumerate(headings) if heading.label]
    filled = [i for i in range(width) if any(layout.columns[i])]
    moved = ("The headings and the columns do not line up, so they are matched in their order.",)
    if len(named) == len(filled) and named != filled:
        # A column of row numbers has no heading, and then an empty column is a lead that is off.
        numbers_rows = 0 not in named and _rises(layout, 0) and not _is_time(headings[named[0]])
        has_own_times = 0 not in named and _rises(layout, 0) and _rises(layout, 1)
        if not (numbers_rows or has_own_times):
            places = dict(zip(filled, named, strict=True))
            return [headings[places[i]] if i in places else Heading() for i in range(width)], moved
    if not named:
        long = read_headings(layout.above, layout.separator, width + 1)
        if not long[0].label and all(heading.name for heading in long[1:]):
            return long[1:], moved
    # R writes no heading above its row numbers.
    if not named and width > 1 and _rises(layout, 0):
        short = read_headings(layout.above, layout.separator, width - 1)
        if all(heading.name for heading in short) and _is_time(short[0]) == _rises(layout, 1):
            return [Heading(), *short], moved
    for i, heading in enumerate(headings):
        is_misplaced = _is_time(heading) and i in filled and not _rises(layout, i)
        if is_misplaced and any(named_ecg(headings[j].label) and _rises(layout, j) for j in filled):
            raise InputError(
                f"{layout.head.path}: its headings and columns do not line up: column {i + 1} is "
                "headed as time, but it is the ECG column that rises. Mend the header, or pass "
                f"over it with --skip-rows {layout.head.skipped + len(layout.above)}."
            )
    return headings, ()


def _is_time(heading: Heading) -> bool:
    return has_word(heading.label, TIME)


def _rises(layout: Layout, index: int) -> bool:
    return layout.kinds[index] == "stamp" or counts_up(column_sample(layout, index))


def _column(index: int, heading: Heading, layout: Layout) -> Column:
    if layout.kinds[index] == "stamp":
        return Column(index, Heading(heading.name, "s", heading.label), "time", np.empty(0))
    sample = column_sample(layout, index)
    label = heading.label
    unit = known_unit(heading.unit or "")
    rises = counts_up(sample)
    # A title such as "Recording time" may stand above a lone column of samples.
    may_be_clock = rises or (len(layout.kinds) > 1 and not named_ecg(label))
    if unit in MILLIVOLTS or (named_ecg(label) and not rises):
        role = "signal"
    elif rises and has_word(label, "samples?") and has_word(label, "intervals?"):
        role = "counter"
    elif names_intervals(label) and not (rises and has_word(label, TIME)):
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


def names_intervals(label: str) -> bool:
    return has_word(label.replace("R-R", "RR"), INTERVAL)


def _with_time_column(
    columns: list[Column], headings: list[Heading], layout: Layout, wanted: str
) -> list[Column]:
    """The columns with the user's as the only one of times."""
    path = layout.head.path
    index = time_column_index(path, [heading.label for heading in headings], wanted)
    if index is not None and index not in [column.index for column in columns]:
        raise InputError(f"{path}: column {index + 1} holds no times. Correct --time-column.")
    kept = []
    for column in columns:
        if column.index == index:
            kept.append(replace(column, role="time"))
        elif column.role in ("signal", "interval"):
            kept.append(column)
        elif not _rises(layout, column.index) and len(set(column.sample)) > 1:
            # It was taken for a clock by its heading alone.
            kept.append(replace(column, role="signal"))
    return kept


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
