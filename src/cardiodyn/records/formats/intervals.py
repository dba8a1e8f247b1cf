"""RR intervals or beat times, in seconds, milliseconds or samples, as beats."""

import math
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats, Mask
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import counted
from cardiodyn.records.formats.file_beats import GRID_HZ, FileBeats, checked
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.limits import MAX_DAYS, refuse_above
from cardiodyn.records.formats.names import INTERVAL_UNITS, SECONDS
from cardiodyn.records.formats.packed import unpacked_name
from cardiodyn.records.formats.signal_kind import is_waveform, may_be_intervals

# The median interval of a human heart.
_SHORTEST_S, _LONGEST_S = 0.2, 3.0
# Smaller whole numbers could as well count samples at 250 to 500 Hz.
_SURELY_MS = 600
# Time stamps may be rounded or late, so a gap must last about a beat to show.
_GAP_SHARE = 0.6
# Rows that are stamped closer together than this arrived in one packet.
_PACKET_S = 0.1


def are_beat_times(values: Floats) -> bool:
    known = values[np.isfinite(values)]
    if len(known) < 3 or np.mean(np.diff(known) > 0) < 0.9:
        return False
    return len(known) >= 10 or known[-1] > 2.5 * known[0]


def refuse_waveform(path: Path, values: Floats, hints: Hints, is_named: bool) -> None:
    """Stop if supposed intervals look like an ECG, unless both the file and the user insist."""
    insisted = is_named and hints.unit in INTERVAL_UNITS
    if not insisted and not are_beat_times(values) and is_waveform(values):
        raise InputError(
            f"{path}: its values look like the samples of an ECG, and not like RR intervals. Give "
            "their voltage unit with --unit, and the rate with --fs. If they are intervals, name "
            "them RR in the file, and give --unit s, ms or samples."
        )


def interval_doubt(values: Floats, fs_hz: float | None, hints: Hints) -> tuple[str, ...]:
    """A note if the values of a lone, unnamed signal could as well be RR intervals."""
    if hints.unit is None and may_be_intervals(values, fs_hz):
        return ("Read as a signal. If the values are RR intervals, give --unit s, ms or samples.",)
    return ()


def interval_beats(
    path: Path,
    format_name: str,
    values: Floats,
    stated_unit: str | None,
    hints: Hints,
    *,
    stated_hz: float | None = None,
    stamps: Floats | None = None,
    stamp_unit: str | None = None,
    invalid: Mask | None = None,
    first_beat: float = 0.0,
    notes: tuple[str, ...] = (),
) -> FileBeats:
    """Beats from a column of intervals or of beat times.

    ``stamps`` are the rows' times; they show gaps and how long those last. ``invalid`` marks the
    intervals that take their time but are no interval between two beats. ``first_beat`` is the
    time at which the first interval starts, in the intervals' unit.
    """
    are_times = invalid is None and are_beat_times(values)
    start, steps, known = _from_times(path, values) if are_times else _from_intervals(path, values)
    if invalid is not None:
        known &= ~invalid
    if not known.any():
        raise InputError(f"{path}: holds no RR interval. Export the recording again.")

    unit = _unit(path, steps[known], stated_unit, hints.unit, hints.fs_hz or stated_hz)
    grid_hz = GRID_HZ
    if unit == "samples":
        fs_hz, rate_notes = hints.rate(path, stated_hz)
        notes += rate_notes
        unit_s = 1 / fs_hz
        if (steps % 1 == 0).all():
            grid_hz = fs_hz
    else:
        unit_s = SECONDS[unit]
    steps_s = steps * unit_s
    if not _SHORTEST_S <= (median_s := np.median(steps_s[known])) <= _LONGEST_S:
        raise InputError(
            f"{path}: read in {unit}, its usual RR interval is {median_s:.3g} s, which is not a "
            "human heart's. Give the right --unit (s, ms or samples); for a signal, --unit mV."
        )
    if stamps is not None and not are_times:
        steps_s, known = _with_gaps(steps_s, known, _in_seconds(stamps, stamp_unit, median_s))
    refuse_above(path, math.ceil(min(steps_s.sum(), 1e18) / 86400), MAX_DAYS, "days")
    # Times since a distant epoch start at 0.
    start_s = (start + first_beat) * unit_s
    if not 0 <= start_s < 86400:
        start_s = 0.0
    # Rounded before they are summed, so that equal intervals stay equal.
    samples = np.round(np.append(start_s, steps_s) * grid_hz).astype(np.int64).cumsum()

    times_s = samples / grid_hz
    gaps_s = tuple(zip(times_s[:-1][~known].tolist(), times_s[1:][~known].tolist(), strict=True))
    notes += (f"Read as {'beat times' if are_times else 'RR intervals'} in {unit}.",)
    if gaps_s:
        notes += (
            f"Intervals are missing in {counted(len(gaps_s), 'place')}, the first at "
            f"{gaps_s[0][0]:g} s. The beats on either side are not taken as neighbours.",
        )
    symbols = np.full(len(samples), "N")
    beats = FileBeats(
        grid_hz, samples, symbols, (), unpacked_name(path).stem, format_name, notes, gaps_s
    )
    return checked(path, beats)


def _from_times(path: Path, values: Floats) -> tuple[float, Floats, Mask]:
    """The first beat's time, the steps to the others, and which steps join two neighbours."""
    rows = np.flatnonzero(np.isfinite(values))
    steps = np.diff(values[rows])
    if (steps < 0).any():
        raise InputError(
            f"{path}: its beat times run backwards at data row "
            f"{rows[1:][steps < 0][0] + 1:,}. Sort them, or split the file there."
        )
    return values[rows[0]], steps, (np.diff(rows) == 1) & (steps > 0)


def _from_intervals(path: Path, values: Floats) -> tuple[float, Floats, Mask]:
    if np.count_nonzero(values < 0) > 0.05 * len(values):
        raise InputError(
            f"{path}: has many negative values, which RR intervals cannot be. If it is a "
            "signal, give its rate with --fs and its unit with --unit mV."
        )
    known = values > 0
    return 0.0, np.where(known, values, 0), known


def _unit(
    path: Path, steps: Floats, stated: str | None, hinted: str | None, fs_hz: float | None
) -> str:
    if hinted in INTERVAL_UNITS:
        return str(hinted)
    if stated in (*SECONDS, "samples"):
        return str(stated)
    median = float(np.median(steps))
    if _SHORTEST_S <= median <= _LONGEST_S:
        return "s"
    are_whole = bool((steps % 1 == 0).all())
    least_ms = _SURELY_MS if are_whole else 1000 * _SHORTEST_S
    as_ms = least_ms <= median <= 1000 * _LONGEST_S
    as_samples = fs_hz and are_whole and _SHORTEST_S <= median / fs_hz <= _LONGEST_S
    if as_ms and (not as_samples or fs_hz == 1000):
        return "ms"
    if as_samples and not as_ms:
        return "samples"
    raise InputError(
        f"{path}: its RR intervals, usually {median:g}, have no unit. Give --unit s, --unit ms, "
        "or --unit samples with the rate in --fs."
    )


def _in_seconds(stamps: Floats, unit: str | None, usual_rr_s: float) -> Floats:
    """Stamps without a unit get the power of 1,000 that makes their steps about a beat long."""
    if unit in SECONDS:
        return stamps * SECONDS[unit]
    steps = np.diff(stamps[np.isfinite(stamps)])
    if len(steps) < 2 or not (step := np.quantile(steps, 0.6)) > 0:
        return np.full(len(stamps), np.nan)
    return stamps / 1000.0 ** round(math.log(step / usual_rr_s, 1000))


def _with_gaps(steps_s: Floats, known: Mask, stamps_s: Floats) -> tuple[Floats, Mask]:
    """Put in the time by which the stamps get ahead of the intervals' sum, and stay ahead."""
    rows = np.flatnonzero(np.isfinite(stamps_s))
    # Of a packet, only the last beat came at about the time of its stamp.
    rows = rows[np.diff(stamps_s[rows], append=np.inf) > _PACKET_S]
    if len(rows) < 3:
        return steps_s, known
    ends_s = steps_s.cumsum()
    # A stamp may mark the end of its interval or the start; the right reading fits better.
    lag_of_end_s = stamps_s[rows] - ends_s[rows]
    lag_of_start_s = lag_of_end_s + steps_s[rows]
    marks_start = np.abs(np.diff(lag_of_start_s)).sum() < np.abs(np.diff(lag_of_end_s)).sum()
    lag_s = lag_of_start_s if marks_start else lag_of_end_s
    noise_s = float(np.quantile(np.abs(np.diff(lag_s)), 0.75))
    lasting_lag_s = np.minimum.accumulate(lag_s[::-1])[::-1]
    lost_s = np.diff(lasting_lag_s)

    # A row without an interval takes the time that was lost there; else a gap is a new step.
    between = rows[1:] - 1 if marks_start else rows[1:]
    is_blank = steps_s[between] == 0
    steps_s = steps_s.copy()
    steps_s[between[is_blank]] = lost_s[is_blank]
    is_gap = ~is_blank & (lost_s > _GAP_SHARE * np.median(steps_s[known]) + 2 * noise_s)
    places = rows[:-1][is_gap] + 1
    return np.insert(steps_s, places, lost_s[is_gap]), np.insert(known, places, False)
