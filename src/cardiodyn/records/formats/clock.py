"""The sampling rate and the gaps that a column of time stamps or a counter gives."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.names import SECONDS

COUNTER = "samples"
# These span a factor of 1,000, so that just one of s, ms, us and ns can give such a rate.
_LOWEST_HZ, _HIGHEST_HZ = 20, 20_000
_FEW_STEPS = 1000
_MAX_GAP_SHARE = 0.1


def counts_up(values: NDArray[Any]) -> bool:
    """Whether a column's first values are times or a counter, perhaps one that wraps around."""
    steps = np.diff(values[np.isfinite(values)].astype(np.float64))
    rising, falling = steps[steps > 0], np.count_nonzero(steps < 0)
    if len(rising) < 2 or len(steps) < 4:
        return False
    if len(rising) > 0.9 * len(steps) and np.ptp(rising) == 0:
        return True
    return bool(falling <= 0.01 * len(rising)) and len(rising) > 0.2 * len(steps)


class Clock:
    """Takes a column a piece at a time. ``unit`` is one of time, ``COUNTER``, or unknown.

    The rate comes from the whole span outside the gaps, since single steps are rounded: at 128 Hz
    and in whole milliseconds, the usual step means 125 Hz.
    """

    def __init__(self, path: Path, column: str, unit: str | None) -> None:
        self._path, self._column, self._unit = path, column, unit
        self._origin: Any = None
        self._n_rows = 0
        self._last = np.empty((2, 0))
        self._step = self._slack = self._error = self._jitter = 0.0
        self._rows = self._span = 0.0
        self._marks: list[tuple[float, float]] = []
        self._gaps: list[Floats] = []
        self._fault = ""

    def add(self, stamps: NDArray[Any]) -> None:
        rows = np.flatnonzero(np.isfinite(stamps))
        first_row, self._n_rows = self._n_rows, self._n_rows + len(stamps)
        if not len(rows) or self._fault:
            return
        is_first = self._origin is None
        stamps = stamps[rows].astype(np.float64 if stamps.dtype.kind == "f" else np.int64)
        if is_first:
            self._origin = stamps[0]
        # Subtracted before the conversion: a float cannot hold nanoseconds since 1970.
        points = np.hstack([self._last, [rows + first_row, stamps - self._origin]])
        # Rows may share a stamp, and only the first of them was taken at that time.
        changes = np.diff(points[1], prepend=np.nan) != 0
        shared = changes.mean() < 0.99
        changes[0] = not (is_first and shared)
        points = points[:, changes]
        self._last = points[:, -1:]
        if points.shape[1] > 1:
            self._follow(points[0], np.diff(points[0]), np.diff(points[1]), shared)

    def timing(self, known_hz: float | None) -> tuple[float | None, Floats, tuple[str, ...]]:
        """The rate if the column tells it, the gaps as ``Channels`` has them, and notes."""
        if fault := self._fault or self._unevenness():
            if known_hz is None:
                raise InputError(
                    f"{self._path}: the times in {self._column} {fault}. Repair them, or give --fs "
                    "to read the rows as successive samples."
                )
            note = f"The times in {self._column} {fault}, so the rows count as successive samples."
            return None, np.empty((0, 2)), (note,)
        step = self._span / self._rows
        rows, skipped, spans = np.hstack([np.empty((3, 0)), *self._gaps])
        gaps = np.column_stack([rows, np.maximum(np.round(spans / step - skipped), 1)])
        unit, notes = self._unit, []
        # Steps of 1 with no unit may count milliseconds or samples.
        may_count = math.isclose(step, 1, rel_tol=1e-3)
        # Uneven ones may be the times of beats, a thousand times further apart.
        if unit is None and known_hz is None and not may_count and self._jitter < 0.02 * step:
            units = ("s", "ms", "us", "ns")
            unit = next((u for u in units if _LOWEST_HZ <= 1 / step / SECONDS[u] < _HIGHEST_HZ), "")
            notes += [f"The times in {self._column} have no unit, and are taken as {unit}."]
        if unit not in SECONDS:
            return None, gaps, ()
        if self._jitter > step / 2:
            notes += [
                f"The times in {self._column} are irregular: a gap of less than "
                f"{self._slack * SECONDS[unit]:.2g} s would go unnoticed."
            ]
        rate = 1 / (step * SECONDS[unit])
        doubt = rate * max(self._error * math.sqrt(len(gaps) + 1) / self._span, 1e-9)
        roundest = (round(rate, digits) for digits in range(10))
        return next((r for r in roundest if abs(r - rate) <= doubt), rate), gaps, tuple(notes)

    def _follow(self, at: Floats, rows: Floats, spans: Floats, shared: bool) -> None:
        if len(spans) >= _FEW_STEPS or not self._step:
            self._learn(rows, spans, shared)
        if self._unit in (COUNTER, None) and self._step == 1:
            # A counter may wrap around.
            spans = np.where(spans < -1, rows, spans)
        excess = spans - rows * self._step
        if (back := spans < -self._slack * (self._jitter > 0)).any():
            self._fault = f"run backwards at data row {int(at[1:][back][0]) + 1:,}"
            return
        broken = excess > self._slack
        self._gaps.append(np.array([at[1:][broken], rows[broken], spans[broken]]))
        self._error = max(self._error, np.abs(excess[~broken]).max(initial=0))
        rows, spans = self._rows + rows[~broken].cumsum(), self._span + spans[~broken].cumsum()
        if len(rows):
            every = len(rows) // 16 + 1
            self._marks += zip(rows[::every], spans[::every], strict=True)
            self._rows, self._span = float(rows[-1]), float(spans[-1])

    def _learn(self, rows: Floats, spans: Floats, shared: bool) -> None:
        """The usual step, and by how much rounding and jitter may lengthen one that is no gap."""
        step = float(np.median(spans / rows))
        if step <= 0:
            self._fault = "do not rise"
            return
        excess, digit = spans - rows * step, _last_digit(spans[:_FEW_STEPS])
        slack = step / 2
        if np.mean((excess > slack * 0.99) & (excess < 1.01 * digit)) > 0.02:
            slack = 1.01 * digit
        if shared:
            slack = max(slack, 1.5 * step)
        # A gap only ever lengthens a step, so the short ones show the jitter.
        self._jitter = max(0.0, -float(np.quantile(excess, 0.01)) - 1.01 * digit)
        reach = 30 if self._jitter > step / 2 else 3
        self._step, self._slack = step, max(slack, reach * self._jitter)

    def _unevenness(self) -> str:
        if self._span <= 0:
            return "do not rise"
        rows, spans = np.array(self._marks).T
        drift = np.abs(spans - rows * self._span / self._rows).max()
        n_gaps = sum(gaps.shape[1] for gaps in self._gaps)
        if n_gaps > max(1, _MAX_GAP_SHARE * self._n_rows):
            return "are not evenly spaced"
        return "change their rate" if drift > max(0.002 * self._span, 10 * self._slack) else ""


def _last_digit(spans: Floats) -> float:
    """The power of ten that the stamps are rounded to, or 0 if it is far below the step."""
    top = math.floor(math.log10(np.median(np.abs(spans)) * 1.01))
    for digit in 10.0 ** np.arange(top, top - 3, -1):
        if np.abs(spans / digit - np.round(spans / digit)).max() < 0.01:
            return float(digit)
    return 0.0
