"""Whether a text file of unknown origin holds beats, and in which column."""

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import pick
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import are_beat_times
from cardiodyn.records.formats.names import INTERVAL_UNITS, MILLIVOLTS, SECONDS, has_word
from cardiodyn.records.formats.signal_kind import may_be_intervals
from cardiodyn.records.formats.text.columns import Column, names_intervals
from cardiodyn.records.formats.text.header import BEAT, INTERVAL, stated_rate
from cardiodyn.records.formats.text.layout import Layout


def beat_column(columns: list[Column], layout: Layout, hints: Hints) -> Column | None:
    """The column of RR intervals or beat times, if the header, the name or the user says so."""
    signals = [column for column in columns if column.role == "signal"]
    intervals = [column for column in columns if column.role == "interval"]
    user_says_so = hints.unit in INTERVAL_UNITS
    if user_says_so and hints.leads:
        for column in columns:
            if column.heading.label.casefold() == hints.leads[0].strip().casefold():
                return column
    if hints.unit in MILLIVOLTS or any(column.is_ecg for column in signals):
        return None
    if hints.unit is None and any((column.sample < 0).any() for column in signals):
        return None

    times = [column for column in columns if _may_be_beat_times(column)]
    is_told = user_says_so or _file_name_says_so(columns, times, layout, hints)
    options = intervals
    if times and not options:
        options = [column for column in signals if _are_steps(column.sample, times[0].sample)]
    if is_told and not options:
        options = signals
    if not options and (not signals or any(has_word(c.heading.label, BEAT) for c in times)):
        options = times[:1]
        if is_told and not options:
            options = [column for column in columns if len(column.sample)][:1]
    return _one_of(options, layout, hints) if options else None


def _file_name_says_so(
    columns: list[Column], times: list[Column], layout: Layout, hints: Hints
) -> bool:
    """Whether the file is named like rr.txt, and nothing in it shows that it holds a signal."""
    if not has_word(layout.head.path.name, INTERVAL):
        return False
    signals = [column for column in columns if column.role == "signal"]
    if signals and any(column.unit in SECONDS for column in columns if column not in times):
        return False
    fs_hz = hints.fs_hz or stated_rate(layout.above)
    # A rate may be that of a signal, or that of intervals which are counted in samples.
    return not fs_hz or all(may_be_intervals(column.sample, fs_hz) for column in signals)


def _one_of(options: list[Column], layout: Layout, hints: Hints) -> Column:
    path = layout.head.path
    names = [column.heading.name or f"column {column.index + 1}" for column in options]
    if hints.leads and len(options) > 1:
        return options[pick(path, names, hints.leads)[0]]
    # A column that is named as intervals goes before one that only has their unit.
    best = [column for column in options if names_intervals(column.heading.label)] or options
    if len(best) > 1:
        raise InputError(
            f"{path}: several columns may hold the RR intervals ({', '.join(names)}). "
            "Choose one with --leads, by name or by its place in this list."
        )
    return best[0]


def _may_be_beat_times(column: Column) -> bool:
    """Beats never come at even steps, as samples do, nor as fast in any unit."""
    steps = np.diff(column.sample)
    if not are_beat_times(column.sample) or np.ptp(steps) <= 1e-6:
        return False
    usual = float(np.median(steps))
    if column.unit in SECONDS:
        return usual * SECONDS[column.unit] >= 0.2
    in_seconds = 0.2 <= usual <= 3 and (column.sample % 1 != 0).any()
    return bool(in_seconds or usual >= 15)


def _are_steps(values: Floats, times: Floats) -> bool:
    """Whether unnamed values are the intervals between these times, in seconds or milliseconds."""
    steps = np.diff(times)
    return len(values) == len(times) and any(
        np.mean(np.isclose(part * scale, steps, rtol=0.005)) > 0.8
        for part in (values[1:], values[:-1])
        for scale in (1e-3, 1, 1e3)
    )
