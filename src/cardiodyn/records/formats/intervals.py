"""RR intervals or beat times, in seconds, milliseconds or samples, as beats."""

import math
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats, Mask
from cardiodyn.errors import InputError
from cardiodyn.records.formats.file_beats import GRID_HZ, FileBeats, checked
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.limits import MAX_DAYS, refuse_above
from cardiodyn.records.formats.names import INTERVAL_UNITS, SECONDS

# The median interval of a human heart.
_SHORTEST_S, _LONGEST_S = 0.2, 3.0
# Smaller whole numbers could as well count samples at 250 to 500 Hz.
_SURELY_MS = 600
# Time stamps may be rounded or late, so a gap must last about a beat to show.
_GAP_SHARE = 0.6


def are_beat_times(values: Floats) -> bool:
    known = values[np.isfinite(values)]
    if len(known) < 3 or np.mean(np.diff(known) > 0) < 0.9:
        return False
    return len(known) >= 10 or known[-1] > 2.5 * known[0]


def interval_beats(
    path: Path,
    format_name: str,
    values: Floats,
    stated_unit: str | None,
    hints: Hints,
    stamps: Floats | None = None,
    notes: tuple[str, ...] = (),
) -> FileBeats:
    """``stamps`` are the rows' times, in any unit; they show gaps and how long those last."""
    are_times = are_beat_times(values)
    start = 0.0
    if are_times:
        rows = np.flatnonzero(np.isfinite(values))
        start, steps = values[rows[0]], np.diff(values[rows])
        if (steps < 0).any():
            raise InputError(
                f"{path}: its beat times run backwards at data row "
                f"{rows[1:][steps < 0][0] + 1:,}. Sort them, or split the file there."
            )
        known = (np.diff(rows) == 1) & (steps > 0)
    else:
        if np.mean(values < 0) > 0.05:
            raise InputError(
                f"{path}: has many negative values, which RR intervals cannot be. If it is a "
                "signal, give its rate with --fs and its unit with --unit mV."
            )
        known = values > 0
        steps = np.where(known, values, 0)
    if not known.any():
        raise InputError(f"{path}: holds no RR interval. Export the recording again.")

    unit = _unit(path, steps[known], stated_unit, hints)
    scale = SECONDS.get(unit) or 1 / hints.rate(path, None)[0]
    steps_s = steps * scale
    if not _SHORTEST_S <= (median_s := np.median(steps_s[known])) <= _LONGEST_S:
        raise InputError(
            f"{path}: read in {unit}, its usual RR interval is {median_s:.3g} s, which is not a "
            "human heart's. Give the right --unit (s, ms or samples); for a signal, --unit mV."
        )
    if stamps is not None and not are_times:
        steps_s, known = _with_gaps(steps_s, known, stamps)
    refuse_above(path, math.ceil(min(steps_s.sum(), 1e18) / 86400), MAX_DAYS, "days")
    # Times since a distant epoch start at 0.
    start_s = start * scale if 0 <= start * scale < 86400 else 0.0
    grid_hz = 1 / scale if unit == "samples" and (steps % 1 == 0).all() else GRID_HZ
    # Rounded before they are summed, so that equal intervals stay equal.
    samples = np.round(np.append(start_s, steps_s) * grid_hz).astype(np.int64).cumsum()

    times_s = samples / grid_hz
    gaps_s = tuple(zip(times_s[:-1][~known].tolist(), times_s[1:][~known].tolist(), strict=True))
    notes += (f"Read as {'beat times' if are_times else 'RR intervals'} in {unit}.",)
    if gaps_s:
        notes += (
            f"Intervals are missing in {len(gaps_s):,} place{'s' * (len(gaps_s) > 1)}, the first "
            f"at {gaps_s[0][0]:g} s. The beats on either side are not taken as neighbours.",
        )
    symbols = np.full(len(samples), "N")
    beats = FileBeats(grid_hz, samples, symbols, (), path.stem, format_name, notes, gaps_s)
    return checked(path, beats)


def _unit(path: Path, steps: Floats, stated: str | None, hints: Hints) -> str:
    if hints.unit in INTERVAL_UNITS:
        return str(hints.unit)
    if stated in (*SECONDS, "samples"):
        return str(stated)
    median, whole = float(np.median(steps)), bool((steps % 1 == 0).all())
    if _SHORTEST_S <= median <= _LONGEST_S:
        return "s"
    as_ms = (_SURELY_MS if whole else 1000 * _SHORTEST_S) <= median <= 1000 * _LONGEST_S
    as_samples = hints.fs_hz and whole and _SHORTEST_S <= median / hints.fs_hz <= _LONGEST_S
    if as_ms and (not as_samples or hints.fs_hz == 1000):
        return "ms"
    if as_samples and not as_ms:
        return "samples"
    raise InputError(
        f"{path}: its RR intervals, usually {median:g}, have no unit. Give --unit s, --unit ms, "
        "or --unit samples with the rate in --fs."
    )


def _with_gaps(steps_s: Floats, known: Mask, stamps: Floats) -> tuple[Floats, Mask]:
    """Put in the time by which the stamps get ahead of the intervals' sum, and stay ahead."""
    rows = np.flatnonzero(np.isfinite(stamps))
    if len(rows) < 3 or not (span := np.quantile(np.diff(stamps[rows]), 0.6)) > 0:
        return steps_s, known
    usual_s = float(np.median(steps_s[known]))
    stamps_s = stamps[rows] / 1000.0 ** round(math.log(span / usual_s, 1000))
    ends_s = steps_s.cumsum()
    # A stamp may mark the end of its interval or the start; the right reading fits better.
    lags = stamps_s - ends_s[rows], stamps_s - (ends_s - steps_s)[rows]
    at_start = int(np.abs(np.diff(lags[1])).sum() < np.abs(np.diff(lags[0])).sum())
    noise_s = float(np.quantile(np.abs(np.diff(lags[at_start])), 0.75))
    lost_s = np.diff(np.minimum.accumulate(lags[at_start][::-1])[::-1])
    steps_s = steps_s.copy()
    # A row without an interval takes the time that was lost there; else a gap is a new step.
    blank = ~known[rows[1:] - at_start]
    steps_s[rows[1:][blank] - at_start] = lost_s[blank]
    gaps = ~blank & (lost_s > _GAP_SHARE * usual_s + 2 * noise_s)
    return np.insert(steps_s, rows[1:][gaps], lost_s[gaps]), np.insert(known, rows[1:][gaps], False)
