"""The sampling rate and the gaps that a column of time stamps or a counter gives."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Mask
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channels
from cardiodyn.records.formats.names import SECONDS
from cardiodyn.records.formats.rates import roundest_rate

COUNTER = "samples"
# These span a factor of 1,000, so that just one of s, ms, us and ns can give such a rate.
_LOWEST_HZ, _HIGHEST_HZ = 20, 20_000
_FEW_STEPS = 1000
_MAX_GAP_SHARE = 0.1
# How far the times may stray from an even rate, as a share of their span: unnoted, and at most.
# A rate that changes by 4% halfway gives the latter.
_UNNOTED_DRIFT, _MAX_DRIFT = 0.002, 0.01
_FEWEST_BURSTS, _LARGEST_BURST = 4, 1000
# Microcontrollers count time in 32 bits.
_TIMER_PERIOD = 2**32


def counts_up(values: NDArray[Any]) -> bool:
    """Whether a column's first values are times or a counter, perhaps one that wraps around."""
    steps = np.diff(values[np.isfinite(values)].astype(np.float64))
    rising = steps[steps > 0]
    if len(rising) < 2 or len(steps) < 4:
        return False
    if len(rising) > 0.9 * len(steps) and np.ptp(rising) == 0:
        return True
    rarely_falls = np.count_nonzero(steps < 0) <= 0.01 * len(rising)
    return bool(rarely_falls and len(rising) > 0.2 * len(steps))


def time_column_index(path: Path, names: Sequence[str], wanted: str) -> int | None:
    """The position of the column that the user named, or ``None`` for "none"."""
    wanted = wanted.strip().casefold()
    if wanted == "none":
        return None
    # A heading may be given with its unit.
    for spelling in (wanted, wanted.split("(")[0].split("[")[0].strip(), wanted.rpartition("_")[0]):
        for index, name in enumerate(names):
            if spelling and name.casefold() == spelling:
                return index
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(
        f"{path}: has no column '{wanted}'. Give --time-column a heading, a number from 1 to "
        f"{len(names)}, or none."
    )


class Clock:
    """Takes a column a piece at a time. ``unit`` is one of time, ``COUNTER``, or unknown.

    ``known_hz`` is the rate that the user or the file's header gives. Else the rate comes from the
    whole span outside the gaps, since single steps are rounded: at 128 Hz and in whole
    milliseconds, the usual step means 125 Hz.
    """

    def __init__(self, path: Path, column: str, unit: str | None, known_hz: float | None) -> None:
        self._path = path
        self._column = column
        self._unit = unit
        self._known_hz = known_hz
        self._origin: Any = None
        self._n_rows = 0
        self._last_stamp = np.nan
        # The row and the stamp of the last point that was followed.
        self._last = np.empty((2, 0))
        # A step longer than this starts a burst, if the rows arrive in bursts.
        self._pause = 0.0
        self._step = 0.0
        self._slack = 0.0
        self._error = 0.0
        self._jitter = 0.0
        # The rows and the time that have passed outside the gaps, in all and along the way.
        self._rows = 0.0
        self._span = 0.0
        self._marks: list[tuple[float, float]] = []
        self._gaps: list[Floats] = []
        self._fault = ""

    def add(self, stamps: NDArray[Any]) -> None:
        rows = np.flatnonzero(np.isfinite(stamps))
        first_row = self._n_rows
        self._n_rows += len(stamps)
        if not len(rows) or self._fault:
            return
        stamps = stamps[rows].astype(np.float64 if stamps.dtype.kind == "f" else np.int64)
        is_first = self._origin is None
        if is_first:
            self._origin = stamps[0]
        # Subtracted before the conversion: a float cannot hold nanoseconds since 1970.
        times = (stamps - self._origin).astype(np.float64)
        steps = np.diff(times, prepend=self._last_stamp)
        self._last_stamp = times[-1]
        if is_first and self._unit != COUNTER:
            self._pause = self._burst_pause(steps[1:])
        # Rows may share a stamp or a burst, and only the first of them tells a time.
        is_new = ~(np.abs(steps) <= self._pause)
        shared = is_new.mean() < 0.99
        if is_first and shared:
            # The file may begin in the middle of such a group.
            is_new[0] = False
        points = np.hstack([self._last, [rows[is_new] + first_row, times[is_new]]])
        self._last = points[:, -1:]
        if points.shape[1] > 1:
            self._follow(points[0], np.diff(points[0]), np.diff(points[1]), shared)

    def applied_to(self, content: Channels, of_samples: bool = False) -> Channels:
        """The channels with this column's rate and gaps.

        ``of_samples`` says that the rows are surely samples and not beats, however uneven.
        """
        if fault := self._fault or self._unevenness():
            if self._known_hz is None:
                raise InputError(
                    f"{self._path}: the times in {self._column} {fault}. Repair them, or give --fs "
                    "to read the rows as successive samples."
                )
            note = f"The times in {self._column} {fault}, so the rows count as successive samples."
            return replace(content, notes=(*content.notes, note))
        timed_hz, notes = self._rate(of_samples)
        stated_hz = content.frame_hz
        if timed_hz and stated_hz and abs(timed_hz / stated_hz - 1) > 0.01:
            notes.append(f"The file states {stated_hz:g} Hz, but its times give {timed_hz:g} Hz.")
        # When rows reached a computer says less about the rate than the device or the user does.
        if self._are_arrivals and stated_hz:
            timed_hz = None
        frame_hz = timed_hz or stated_hz
        return replace(content, frame_hz=frame_hz, gaps=self.gaps(), notes=(*content.notes, *notes))

    def gaps(self) -> Floats:
        """The gaps as ``Channels`` has them. There are none if the column cannot be followed."""
        if self._fault or self._unevenness():
            return np.empty((0, 2))
        step = self._span / self._rows
        rows, skipped, spans = np.hstack([np.empty((3, 0)), *self._gaps])
        return np.column_stack([rows, np.maximum(np.round(spans / step - skipped), 1)])

    @property
    def _are_arrivals(self) -> bool:
        return self._pause > 0 or self._jitter > self._span / self._rows / 2

    def _rate(self, of_samples: bool) -> tuple[float | None, list[str]]:
        """The rate if the column tells it, and notes."""
        step = self._span / self._rows
        unit = self._unit
        notes = []
        # Steps of 1 with no unit may count milliseconds or samples.
        may_count = math.isclose(step, 1, rel_tol=1e-3)
        # Uneven ones may be the times of beats, a thousand times further apart.
        may_be_beats = self._jitter >= 0.02 * step and not (of_samples or self._pause)
        if unit is None and self._known_hz is None and not (may_count or may_be_beats):
            units = ("s", "ms", "us", "ns")
            unit = next((u for u in units if _LOWEST_HZ <= 1 / step / SECONDS[u] < _HIGHEST_HZ), "")
            notes.append(f"The times in {self._column} have no unit, and are taken as {unit}.")
        if unit not in SECONDS:
            return None, []
        if self._are_arrivals:
            notes.append(
                f"The times in {self._column} are irregular, as times of arrival are: a gap of "
                f"less than {self._slack * SECONDS[unit]:.2g} s would go unnoticed."
            )
        if self._drifts_beyond(_UNNOTED_DRIFT):
            notes.append(f"The times in {self._column} drift a little. Their mean rate is used.")
        rate_hz = 1 / (step * SECONDS[unit])
        n_stretches = 1 + sum(gaps.shape[1] for gaps in self._gaps)
        doubt_hz = rate_hz * max(self._error * math.sqrt(n_stretches) / self._span, 1e-9)
        if self._are_arrivals and self._known_hz and abs(self._known_hz - rate_hz) <= doubt_hz:
            return self._known_hz, notes
        return roundest_rate(rate_hz, doubt_hz), notes

    def _burst_pause(self, steps: Floats) -> float:
        """The shortest pause between bursts of rows, or 0 if the rows do not come in bursts."""
        if len(steps) < 10 * _FEWEST_BURSTS:
            return 0.0
        # The few longest steps may be true gaps.
        capped = np.clip(steps, 0, np.sort(steps)[-_FEWEST_BURSTS])
        pause = 2 * capped.mean()
        is_pause = capped > pause
        within = steps[~is_pause]
        if is_pause.sum() < _FEWEST_BURSTS or not within.any():
            return 0.0
        paused_share = capped[is_pause].sum() / capped.sum()
        burst_rows = np.median(np.diff(np.flatnonzero(is_pause)))
        if paused_share < 0.5 or burst_rows > _LARGEST_BURST:
            return 0.0
        # A device's own stamps with many packets lost look alike, but keep its rate in between.
        low, usual, high = np.quantile(within, [0.1, 0.5, 0.9])
        if self._known_hz and self._unit in SECONDS:
            keeps_rate = abs(within.mean() * SECONDS[self._unit] * self._known_hz - 1) < 0.05
        else:
            keeps_rate = high - low < 0.2 * usual and paused_share < 0.7
        return 0.0 if keeps_rate else float(pause)

    def _follow(self, at: Floats, rows: Floats, spans: Floats, shared: bool) -> None:
        """Take in steps of so many rows and so much time. ``at`` has the rows at their ends."""
        if len(spans) >= _FEW_STEPS or not self._step:
            self._learn(rows, spans, shared)
        spans = self._unwrapped(rows, spans)
        excess = spans - rows * self._step
        furthest_back = -self._slack if self._jitter else 0
        if (back := spans < furthest_back).any():
            self._fault = f"run backwards at data row {int(at[1:][back][0]) + 1:,}"
            return
        broken = self._lasting(excess, rows)
        self._gaps.append(np.array([at[1:][broken], rows[broken], spans[broken]]))
        self._error = max(self._error, np.abs(excess[~broken]).max(initial=0))
        rows_so_far = self._rows + rows[~broken].cumsum()
        span_so_far = self._span + spans[~broken].cumsum()
        if len(rows_so_far):
            every = len(rows_so_far) // 16 + 1
            self._marks += zip(rows_so_far[::every], span_so_far[::every], strict=True)
            self._rows = float(rows_so_far[-1])
            self._span = float(span_so_far[-1])

    def _may_count(self, step: float) -> bool:
        return self._unit == COUNTER or (self._unit is None and step == 1)

    def _unwrapped(self, rows: Floats, spans: Floats) -> Floats:
        """The steps, with those mended at which a counter or a timer starts again."""
        if not self._may_count(self._step):
            wraps = np.abs(spans + _TIMER_PERIOD - rows * self._step) <= self._slack
            return np.where(wraps, spans + _TIMER_PERIOD, spans)
        wraps = spans < -self._step
        if wraps.sum() > 2:
            period = self._step - np.median(spans[wraps])
            # A counter of so many bits also shows the rows that were lost as it wrapped.
            if math.log2(period).is_integer():
                return np.where(wraps, np.maximum(spans + period, self._step), spans)
        return np.where(wraps, rows * self._step, spans)

    def _lasting(self, excess: Floats, rows: Floats) -> Mask:
        """Which steps are gaps. A delay is none if the rows behind it catch up."""
        broken = excess > self._slack
        for i in np.flatnonzero(broken & (excess > 5 * self._step)):
            # The rows that waited, and as many again, in which to catch up.
            reach = 2 * math.ceil(excess[i] / self._step / rows[i]) + 2
            regained = -excess[i + 1 : i + 1 + reach].cumsum().min(initial=0)
            broken[i] = regained < 0.8 * excess[i]
        return broken

    def _learn(self, rows: Floats, spans: Floats, shared: bool) -> None:
        """The usual step, and by how much rounding and jitter may lengthen one that is no gap."""
        step = float(np.median(spans / rows))
        if step <= 0:
            self._fault = "do not rise"
            return
        if self._may_count(step):
            # Where a counter starts again, its step is no jitter.
            spans = np.where(spans < -step, rows * step, spans)
        excess = spans - rows * step
        digit = _last_digit(spans[:_FEW_STEPS])
        slack = step / 2
        if np.mean((excess > slack * 0.99) & (excess < 1.01 * digit)) > 0.02:
            slack = 1.01 * digit
        if shared:
            slack = max(slack, 1.5 * step)
        # A gap only ever lengthens a step, so the short ones show the jitter.
        self._jitter = max(0.0, -float(np.quantile(excess, 0.01)) - 1.01 * digit)
        if self._pause:
            slack = max(slack, float(np.median(spans)) / 2, 3 * self._jitter)
        else:
            reach = 30 if self._jitter > step / 2 else 3
            slack = max(slack, reach * self._jitter)
        self._step = step
        self._slack = slack

    def _unevenness(self) -> str:
        if self._span <= 0:
            return "do not rise"
        n_gaps = sum(gaps.shape[1] for gaps in self._gaps)
        if n_gaps > max(1, _MAX_GAP_SHARE * self._n_rows):
            return "are not evenly spaced"
        return "change their rate" if self._drifts_beyond(_MAX_DRIFT) else ""

    def _drifts_beyond(self, share: float) -> bool:
        rows, spans = np.array(self._marks).T
        drift = np.abs(spans - rows * self._span / self._rows).max()
        return bool(drift > max(share * self._span, 10 * self._slack, 2 * self._error))


def _last_digit(spans: Floats) -> float:
    """The power of ten that the stamps are rounded to, or 0 if it is far below the step."""
    top = math.floor(math.log10(np.median(np.abs(spans)) * 1.01))
    for digit in 10.0 ** np.arange(top, top - 3, -1):
        if np.abs(spans / digit - np.round(spans / digit)).max() < 0.01:
            return float(digit)
    return 0.0
