"""The work that the commands and the Python API share: a recording's tables, and their notes.

Messages are worded for the command line.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from cardiodyn.beats.non_ecg import PULSES
from cardiodyn.beats.quality import IMPLAUSIBLE
from cardiodyn.errors import InputError
from cardiodyn.features.names import BASELINE
from cardiodyn.features.rhythm import SHORTEST_S, WINDOW_S, measure_beats, measure_signals
from cardiodyn.features.route import APART, Route
from cardiodyn.hrv.series import SUPRAVENTRICULAR
from cardiodyn.models.labels import AF
from cardiodyn.models.rhythm import Call, call_windows, rhythm_model
from cardiodyn.records import windows
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.text import beat_table
from cardiodyn.records.phases import Phase, seconds
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import Stretch

Content = Recording | FileBeats
# Passes on the windows of a recording as they are finished. It is also given their number.
_Progress = Callable[[Iterator[Any], int], Iterator[Any]]

FEATURE_WINDOW_S = 300
FEATURE_WINDOW_LIMITS_S = (5, 3600)
# The rhythm model was trained on recordings of about these lengths.
RHYTHM_WINDOW_LIMITS_S = (10, 60)
_SHORTEST_STEP_S = 1
NO_BEATS = "No beats were found. If it holds an ECG, check its sampling rate and its leads."
NO_VLF = "hrv_VLF is empty, as it needs 303 s of beats. Give a longer --window to get it."
IN_AF = "holds AF, in which hrv does not measure the sinus node"


class Rows(NamedTuple):
    """A recording's rows, and all that the user should be told of it."""

    rows: list[dict[str, Any]]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Times:
    """Which windows a user asks for. Whatever is None is left to the default."""

    window_s: float | None = None
    start_s: float = 0
    stop_s: float | None = None
    step_s: float | None = None
    phases: Sequence[Phase] = ()

    def within(self, content: Content) -> Stretch:
        """The part of a recording from the start to the stop, or to its end if that comes first."""
        if self.start_s >= content.duration_s > 0:
            raise InputError(
                f"{content.path}: lasts {content.duration_s:g} s, so it has nothing from --start "
                f"{self.start_s:g} on. Give an earlier time."
            )
        return self.start_s, min(self.stop_s or np.inf, content.duration_s) - self.start_s

    def name(self, content: Content) -> str:
        is_cut = self.within(content)[1] < content.duration_s
        return f"{content.path} from --start to --stop" if is_cut else content.path


def checked_times(
    limits_s: tuple[int, int],
    window_s: object,
    start: object,
    stop: object,
    step: object = None,
    phases: Sequence[Phase] = (),
) -> Times:
    """Refuses whatever can be refused before a file is read."""
    if phases and any(given is not None for given in (window_s, start, stop, step)):
        raise InputError(
            "--phases sets the windows itself. Drop --window --step --start and --stop with it."
        )
    length_s = None
    if window_s is not None:
        if not isinstance(window_s, Real) or not limits_s[0] <= float(window_s) <= limits_s[1]:
            raise InputError(
                f"--window is {window_s!r}. Give {limits_s[0]} to {limits_s[1]} seconds."
            )
        length_s = float(window_s)
    start_s = 0 if start is None else seconds("--start", start)
    stop_s = None if stop is None else seconds("--stop", stop)
    if stop_s is not None and stop_s <= start_s:
        raise InputError(f"--stop is {stop}, which is not after the start. Give a later time.")
    step_s = None if step is None else seconds("--step", step)
    if step_s is not None and step_s < _SHORTEST_STEP_S:
        raise InputError(f"--step is {step}. Give {_SHORTEST_STEP_S} second or more.")
    return Times(length_s, start_s, stop_s, step_s, phases)


def beat_rows(content: Content, progress: _Progress | None = None) -> Rows:
    source = _source(content)
    if not isinstance(source, Route):
        raise InputError(f"{content.path}: holds beats, but no ECG to find them in. Give the ECG.")
    found, notes = source.finder.between(), content.notes
    if not len(found.times_s):
        return Rows([], (*notes, NO_BEATS))
    if stretches := _rhythm_stretches(0, content.duration_s, WINDOW_S):
        window = np.searchsorted([start_s for start_s, _ in stretches[1:]], found.times_s, "right")
        # The first window with beats shows whether they are a heart's. Of the others, only those
        # with an S are worth the time.
        asked = np.union1d(window[:1], window[found.kinds == SUPRAVENTRICULAR])
        calls = _calls(source, [stretches[index] for index in asked], progress)
        in_af = asked[[call.label == AF for call in calls]]
        found = found.with_fibrillation(np.isin(window, in_af))
        doubts = [f for f in calls[0].window.flags if f.endswith((PULSES, IMPLAUSIBLE, APART))]
        notes += tuple(f"These beats are in doubt: {doubt}." for doubt in doubts)
    columns = found.times_s.round(4), found.kinds, found.rr_s.round(4), found.confidence.round(3)
    rows = [
        dict(zip(beat_table.COLUMNS, (content.path, *cells), strict=True))
        for cells in zip(*(column.tolist() for column in columns), strict=True)
    ]
    return Rows(rows, notes)


def feature_rows(
    content: Content,
    families: Sequence[str] | None,
    times: Times,
    terms: Sequence[int],
    delays: Sequence[int],
    progress: _Progress | None = None,
) -> Rows:
    # Imported here, as `cardiodyn rhythm` need not wait for the families' kernels.
    from cardiodyn.features.table import interval_rows, signal_rows

    stretches = _phases(content, times.phases) if times.phases else _tiles(content, times)
    source = _source(content)
    if isinstance(source, Route):
        found = signal_rows(source, stretches, families, terms, delays)
    else:
        found = interval_rows(source, stretches, families)
    rows = list(progress(found, len(stretches)) if progress else found)
    notes = content.notes
    if families is None or BASELINE in families:
        _flag_af(source, rows)
        if all(np.isnan(row["hrv_unfiltered_VLF"]) for row in rows):
            notes += (NO_VLF,)
    if times.phases:
        rows = [{"phase": one.name} | row for one, row in zip(times.phases, rows, strict=True)]
    return Rows([{"file": content.path} | row for row in rows], notes)


def rhythm_calls(content: Content, times: Times, progress: _Progress | None = None) -> list[Call]:
    start_s, length_s = times.within(content)
    stretches = _rhythm_stretches(start_s, length_s, times.window_s or WINDOW_S)
    if isinstance(content, FileBeats):
        # A file of beats may begin long after its clock does. That time was not recorded.
        begun = [(at_s, own_s) for at_s, own_s in stretches if at_s + own_s > content.times_s[1]]
        stretches = begun or stretches
    if not stretches:
        raise InputError(
            f"{times.name(content)}: lasts {length_s:.3g} s, and a rhythm needs {SHORTEST_S} s "
            "or more. If the recording is longer than that, give its sampling rate with --fs."
        )
    return _calls(_source(content), stretches, progress)


def _source(content: Content) -> Route | FileBeats:
    if isinstance(content, FileBeats):
        return content
    windows.require_ecg_rate(content.path, content)
    return Route(content)


def _calls(
    source: Route | FileBeats, stretches: Sequence[Stretch], progress: _Progress | None = None
) -> list[Call]:
    if isinstance(source, Route):
        measured = measure_signals(source, stretches)
    else:
        measured = measure_beats(source.series, stretches)
    if progress:
        measured = progress(measured, len(stretches))
    return list(call_windows(measured, rhythm_model(has_ecg=isinstance(source, Route))))


def _rhythm_stretches(start_s: float, length_s: float, window_s: float) -> list[Stretch]:
    if not windows.holds(length_s, SHORTEST_S):
        return []
    return [
        (start_s + at_s, own_s) for at_s, own_s in windows.cover(length_s, window_s, SHORTEST_S)
    ]


def _tiles(content: Content, times: Times) -> list[Stretch]:
    start_s, length_s = times.within(content)
    window_s = times.window_s or max(FEATURE_WINDOW_LIMITS_S[0], min(FEATURE_WINDOW_S, length_s))
    starts_s = windows.tile_whole_file(times.name(content), length_s, window_s, times.step_s)
    return [(start_s + at_s, window_s) for at_s in starts_s.tolist()]


def _phases(content: Content, phases: Sequence[Phase]) -> list[Stretch]:
    shortest_s, longest_s = FEATURE_WINDOW_LIMITS_S
    for name, start_s, stop_s in phases:
        about = f"{content.path}: the phase {name!r}"
        if not windows.holds(content.duration_s - start_s, stop_s - start_s):
            raise InputError(
                f"{about} stops at {stop_s:g} s, and the recording at {content.duration_s:g} s. "
                "Count the phases' times from the start of the recording."
            )
        if stop_s - start_s < shortest_s:
            raise InputError(f"{about} lasts under {shortest_s} s. Lengthen it, or drop it.")
        if stop_s - start_s > longest_s and isinstance(content, Recording):
            raise InputError(
                f"{about} lasts over {longest_s} s. Split it; or for its HRV, give the table of "
                "`cardiodyn beats` in place of the ECG."
            )
    return [(start_s, stop_s - start_s) for _, start_s, stop_s in phases]


def _flag_af(source: Route | FileBeats, rows: list[dict[str, Any]]) -> None:
    """Flag each row in which `cardiodyn rhythm` finds AF, with the middle of one of its windows."""
    first_s, last_s = min(row["start_s"] for row in rows), max(row["stop_s"] for row in rows)
    shortest_s = min(row["stop_s"] - row["start_s"] for row in rows)
    window_s = min(max(shortest_s, RHYTHM_WINDOW_LIMITS_S[0]), WINDOW_S)
    stretches = _rhythm_stretches(first_s, last_s - first_s, window_s)
    middles_s = np.array([start_s + length_s / 2 for start_s, length_s in stretches])
    ranges = [np.searchsorted(middles_s, [row["start_s"], row["stop_s"]]) for row in rows]
    asked = sorted({index for first, last in ranges for index in range(first, last)})
    is_af = np.zeros(len(stretches), dtype=bool)
    is_af[asked] = [call.label == AF for call in _calls(source, [stretches[i] for i in asked])]
    for row, (first, last) in zip(rows, ranges, strict=True):
        if is_af[first:last].any():
            row["flags"] = "; ".join(filter(None, (row["flags"], IN_AF)))
