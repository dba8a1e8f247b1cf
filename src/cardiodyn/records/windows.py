"""Cut a recording into windows at a common sampling rate. No other module cuts windows."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Final, Literal

import numpy as np
from annotated_types import Interval
from typing_extensions import TypedDict

from cardiodyn.array_types import Arrays, Floats, Mask
from cardiodyn.errors import InputError
from cardiodyn.records.leads import can_give, lacks, with_leads
from cardiodyn.records.recording import Recording
from cardiodyn.setting_types import Count, Distinct, Positive, Text
from cardiodyn.signals.resampling import REACH, rate_ratio, resample

log = logging.getLogger(__name__)

MAX_MISSING_SHARE = 0.5
MIN_FS_HZ = 50
# A 30 s export is often a few samples short. They count as missing.
_SHORTFALL = 0.01
# The `length_s` that makes one window of each whole stretch, and the least that one must last.
WHOLE: Final = "whole"
MIN_WHOLE_S = 5

# A cohort row's start_s and stop_s, which is None where the row runs to the record's end.
Span = tuple[float, float | None]
# A window's start and length in seconds.
Stretch = tuple[float, float]


class WindowSettings(TypedDict):
    """The config's ``windows`` section."""

    fs_hz: Annotated[float, Interval(ge=100, le=2000)]
    length_s: Annotated[float, Interval(ge=10, le=3600)] | Literal["whole"]
    train_every_s: Positive
    leads: Count | Distinct[Text] | None


@dataclass(frozen=True)
class Window:
    """``signals`` is (leads, samples). ``flag`` is empty, or says why the window is unusable."""

    start_s: float
    signals: Floats
    flag: str


@dataclass(frozen=True)
class Tiling:
    """A record's windows: where each starts, how long it lasts, and whether to train on it."""

    recording: Recording
    starts_s: Floats
    lengths_s: Floats
    trains: Mask
    fs_hz: float
    n_leads: int

    def read(self, training_only: bool) -> Iterator[Window]:
        own = self.only(self.trains) if training_only else self
        for start_s, length_s in zip(own.starts_s, own.lengths_s, strict=True):
            yield from read_windows(self.recording, [start_s], length_s, self.fs_hz, self.n_leads)

    def only(self, kept: Mask) -> "Tiling":
        """The same record with some of its windows."""
        return replace(
            self,
            starts_s=self.starts_s[kept],
            lengths_s=self.lengths_s[kept],
            trains=self.trains[kept],
        )


def tile(
    recording: Recording, spans_s: list[tuple[float, float]], settings: WindowSettings
) -> Tiling:
    """Cut each (start, stop) of a cohort's record into windows."""
    wanted = settings["leads"]
    if isinstance(wanted, list):
        if not can_give(wanted, recording.leads):
            raise InputError(lacks(recording.name, wanted, recording.leads))
        recording, wanted = with_leads(recording, wanted), None
    n_leads = wanted or len(recording.leads)
    if n_leads > len(recording.leads):
        raise InputError(
            f"{recording.name}: has {len(recording.leads)} of the {n_leads} leads that "
            "windows.leads asks for. Lower that setting, or leave the record out."
        )
    windows = [window for span in spans_s for window in cut_span(*span, settings)]
    if not windows:
        log.warning("%s: is shorter than one window", recording.name)
    starts_s, lengths_s, trains = np.array(windows, dtype=np.float64).reshape(-1, 3).T
    return Tiling(recording, starts_s, lengths_s, trains > 0, settings["fs_hz"], n_leads)


def cut_span(
    start_s: float, stop_s: float, settings: WindowSettings
) -> list[tuple[float, float, bool]]:
    """The start and length of each window of one stretch, and whether to train on it."""
    length_s, fs_hz = settings["length_s"], settings["fs_hz"]
    if length_s == WHOLE:
        whole_s = int((stop_s - start_s) * fs_hz + 1e-6) / fs_hz
        return [(start_s, whole_s, True)] if whole_s >= MIN_WHOLE_S else []
    step = max(1, round(settings["train_every_s"] / length_s))
    starts_s = window_starts(start_s, stop_s, length_s).tolist()
    return [(start, length_s, index % step == 0) for index, start in enumerate(starts_s)]


def tile_whole_file(
    name: str, duration_s: float, window_s: float, step_s: float | None = None
) -> Floats:
    """Where the windows of a user's file begin. The last may lack a few samples."""
    if not holds(duration_s, window_s):
        raise InputError(
            f"{name}: lasts {duration_s:g} s, less than a window of {window_s:g} s. "
            "Use a longer recording, or shorter windows."
        )
    step_s = step_s or window_s
    return window_starts(0, duration_s - (1 - _SHORTFALL) * window_s + step_s, step_s)


def cover(duration_s: float, window_s: float, shortest_s: float) -> list[Stretch]:
    """The start and length of windows that leave nothing of a user's file out.

    What is left at the end is a window of its own, or joins the last if it is too short for that.
    """
    starts_s = window_starts(0, duration_s - shortest_s + window_s, window_s).tolist() or [0.0]
    stops_s = [*starts_s[1:], duration_s]
    return [(start_s, stop_s - start_s) for start_s, stop_s in zip(starts_s, stops_s, strict=True)]


def holds(duration_s: float, window_s: float) -> bool:
    """Whether a user's file is long enough for one window."""
    return duration_s >= (1 - _SHORTFALL) * window_s


def require_ecg_rate(name: str, recording: Recording) -> None:
    if recording.fs_hz < MIN_FS_HZ:
        raise InputError(
            f"{name}: is sampled at {recording.fs_hz:g} Hz, and ECG needs {MIN_FS_HZ} or more. "
            "If that rate is wrong, give the right one with --fs."
        )


def window_starts(start_s: float, stop_s: float, window_s: float) -> Floats:
    """Where the whole, non-overlapping windows between two times begin."""
    count = max(0, int((stop_s - start_s) / window_s + 1e-9))
    return start_s + window_s * np.arange(count, dtype=np.float64)


def read_windows(
    recording: Recording,
    starts_s: Iterable[float],
    window_s: float,
    fs_hz: float,
    n_leads: int | None = None,
) -> Iterator[Window]:
    """Read one window at a time, resampled to ``fs_hz`` with the samples around it as context.

    With ``n_leads``, only that many leads are used, from the first.
    """
    ratio = rate_ratio(recording.fs_hz, fs_hz)
    up, down = ratio.numerator, ratio.denominator
    length = round(window_s * fs_hz)
    # Whole periods of the two grids, so that a window's first sample stays on both.
    margin = 0 if ratio == 1 else down * (REACH // min(up, down) + 1)
    for start_s in starts_s:
        first = round(start_s * recording.fs_hz)
        last = first + -(-length * down // up)
        before = min(margin, first // down * down)
        raw = recording.read(first - before, min(last + margin, recording.n_samples))[:n_leads]
        signals = resample(raw, recording.fs_hz, fs_hz)[:, before * up // down :][:, :length]
        if signals.shape[1] < length:
            short = length - signals.shape[1]
            signals = np.pad(signals, ((0, 0), (0, short)), constant_values=np.nan)
        yield Window(
            float(start_s), signals, _flag(raw[:, before : before + last - first], signals)
        )


def join_windows(parts: Iterable[Arrays]) -> Arrays:
    """Several records' windows, in order of record and time however the jobs shared them out.

    A job whose files were all left out gives a part without arrays.
    """
    filled = [part for part in parts if part]
    if not filled:
        return {}
    # Each part gives up its arrays as they are joined, which saves a copy of the largest.
    joined = {name: np.concatenate([part.pop(name) for part in filled]) for name in list(filled[0])}
    order = np.lexsort((joined["start_s"], joined["key"]))
    return {name: joined.pop(name)[order] for name in list(joined)}


def _flag(raw: Floats, signals: Floats) -> str:
    if (1 - np.isfinite(signals).mean(axis=1)).max() > MAX_MISSING_SHARE:
        return "missing"
    # Judged before resampling, which leaks the neighbouring windows into a flat one.
    if (np.nanmax(raw, axis=1) == np.nanmin(raw, axis=1)).any():
        return "flat"
    return ""
