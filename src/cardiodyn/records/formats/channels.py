"""From a file's channels, each at its own rate and unit, to the leads of one recording."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import MILLIVOLTS, known_unit, likely_ecg, printable
from cardiodyn.records.formats.packed import unpacked_name
from cardiodyn.records.recording import Recording

_PIECE_SAMPLES = 1 << 22


@dataclass(frozen=True)
class Channel:
    """``fault`` says why the channel cannot be read, if it cannot.

    ``alias`` is a second name from the file: the sensor on a numbered port, or a column's heading.
    """

    name: str
    unit: str | None
    per_frame: int = 1
    fault: str = ""
    alias: str = ""


@dataclass(frozen=True)
class Channels:
    """What a format's reader gives: ``read(indices, first, last)`` has those channels' frames.

    ``gaps`` has a row for each break in the recording: the stored frame that follows it, and its
    length in frames.
    """

    path: Path
    format: str
    frame_hz: float | None
    n_frames: int
    channels: Sequence[Channel]
    read: Callable[[Sequence[int], int, int], Sequence[Floats]]
    gaps: Floats = field(default_factory=lambda: np.empty((0, 2)))
    notes: tuple[str, ...] = ()
    reader: str = ""


@dataclass(frozen=True)
class _Lead:
    index: int
    scale: float
    is_ecg: bool


@dataclass(frozen=True)
class _Reader:
    """Each unbroken stretch begins at ``stored`` in the file and at ``placed`` in the recording."""

    source: Channels
    leads: tuple[_Lead, ...]
    per_frame: int
    fs_hz: float
    n_samples: int
    stored: Integers
    placed: Integers

    def __call__(self, start: int, stop: int) -> Floats:
        if not 0 <= start < stop <= self.n_samples:
            raise InputError(
                f"{self.source.path}: seconds {start / self.fs_hz:g} to {stop / self.fs_hz:g} were "
                f"asked for, but it ends at {self.n_samples / self.fs_hz:g}. "
                "Correct start_s or stop_s."
            )
        signals = np.full((len(self.leads), stop - start), np.nan)
        frame_size = sum(channel.per_frame for channel in self.source.channels)
        piece = self.per_frame * max(1, _PIECE_SAMPLES // frame_size)
        first, last = np.searchsorted(self.placed[:-1], [start, stop - 1], side="right")
        for i in range(first - 1, last):
            shift = int(self.placed[i] - self.stored[i])
            end = min(stop - shift, int(self.stored[i + 1]))
            for low in range(max(start - shift, int(self.stored[i])), end, piece):
                high = min(low + piece, end)
                self._fill(signals[:, low + shift - start : high + shift - start], low, i)
        return signals

    def of_leads(self, kept: list[int]) -> "_Reader":
        return replace(self, leads=tuple(self.leads[i] for i in kept))

    def _fill(self, signals: Floats, start: int, stretch: int) -> None:
        stop = start + signals.shape[1]
        grid = self.per_frame
        counts = [self.source.channels[lead.index].per_frame for lead in self.leads]
        first, last = start // grid, math.ceil(stop / grid)
        if any(lead.is_ecg and n != grid for lead, n in zip(self.leads, counts, strict=True)):
            last = min(last + 1, int(self.stored[stretch + 1]) // grid)
        start, stop = start - first * grid, stop - first * grid
        found = self.source.read([lead.index for lead in self.leads], first, last)
        for row, lead, count, x in zip(signals, self.leads, counts, found, strict=True):
            if count == grid:
                x = x[start:stop]
            elif lead.is_ecg:
                x = np.interp(np.arange(start, stop) * count / grid, np.arange(len(x)), x)
            else:
                x = x[np.arange(start, stop) * count // grid]
            np.multiply(x, lead.scale, out=row)


def assemble(source: Channels, hints: Hints) -> Recording:
    """The chosen channels in mV, at the rate of the fastest ECG lead, with NaN in the gaps."""
    path = source.path
    limits.refuse_above(path, len(source.channels), limits.MAX_CHANNELS, "channels")
    every = [printable(c.name) or f"signal {i + 1}" for i, c in enumerate(source.channels)]
    chosen, notes = _choose(source, every, hints.leads)
    names = [every[i] for i in chosen]
    channels = [source.channels[i] for i in chosen]
    aliases = tuple(printable(channel.alias) for channel in channels)
    units, scales = zip(*(_unit(channel.unit, hints.unit) for channel in channels), strict=True)
    notes += _unit_notes(channels, hints.unit)

    ecg = likely_ecg(names, units, aliases)
    grid = max(channels[i].per_frame for i in ecg or range(len(channels)))
    stated_hz = source.frame_hz * grid if source.frame_hz else None
    fs_hz, rate_notes = hints.rate(path, stated_hz)
    notes += rate_notes
    notes += [
        f"{names[i]} is stored at {fs_hz * channel.per_frame / grid:g} Hz, and is "
        f"{'interpolated' if i in ecg else 'repeated or thinned'} to {fs_hz:g} Hz."
        for i, channel in enumerate(channels)
        if channel.per_frame != grid
    ]

    if source.n_frames < 1:
        raise InputError(f"{path}: holds no samples. Export or copy the recording again.")
    total = (source.n_frames + source.gaps[:, 1].sum()) * grid
    limits.refuse_above(path, total, limits.MAX_SAMPLES, "samples in each lead")
    limits.refuse_above(path, math.ceil(total / fs_hz / 86400), limits.MAX_DAYS, "days")
    stored = np.array([0, *source.gaps[:, 0], source.n_frames], dtype=np.int64) * grid
    skipped = np.round(np.cumsum([0, *source.gaps[:, 1], 0]) * grid).astype(np.int64)
    placed = stored + skipped
    if len(source.gaps):
        notes.append(gap_note(len(source.gaps), skipped[-1] / fs_hz, stored[1] / fs_hz))
    n_samples = int(placed[-1])
    if hints.stop_s is not None:
        n_samples = min(n_samples, math.ceil(hints.stop_s * fs_hz))

    leads = tuple(_Lead(index, scales[i], i in ecg) for i, index in enumerate(chosen))
    read = _Reader(source, leads, grid, fs_hz, n_samples, stored, placed)
    return Recording(
        name=unpacked_name(path).stem,
        fs_hz=float(fs_hz),
        n_samples=n_samples,
        leads=tuple(names),
        units=units,
        read=read,
        format=source.format,
        notes=(*source.notes, *notes),
        aliases=aliases,
    )


def only(recording: Recording, kept: list[int]) -> Recording:
    """Some of a recording's leads. The others are not decoded, where the reader allows that."""
    if kept == list(range(len(recording.leads))):
        return recording
    whole = recording.read

    def read(start: int, stop: int) -> Floats:
        return whole(start, stop)[kept]

    return replace(
        recording,
        leads=tuple(recording.leads[i] for i in kept),
        units=tuple(recording.units[i] for i in kept),
        aliases=tuple(recording.aliases[i] for i in kept) if recording.aliases else (),
        read=whole.of_leads(kept) if isinstance(whole, _Reader) else read,
    )


def gap_note(count: int, total_s: float, first_s: float) -> str:
    return (
        f"The recording has {counted(count, 'gap')} of {total_s:g} s in all, the first "
        f"at {first_s:g} s. Gaps are kept as missing data."
    )


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def pick(
    path: Path, names: Sequence[str], wanted: Sequence[str], aliases: Sequence[str] = ()
) -> list[int]:
    """The positions of the channels asked for, by name in any letter case or else by number."""
    chosen = []
    for word in (str(word).strip() for word in wanted):
        found = [i for i, name in enumerate(names) if name.casefold() == word.casefold()]
        if word and not found:
            found = [i for i, alias in enumerate(aliases) if alias.casefold() == word.casefold()]
        number = word.casefold().removeprefix("signal ")
        if not found and number.isdecimal() and 1 <= int(number) <= len(names):
            found = [int(number) - 1]
        if not found:
            listed = ", ".join(f"{i + 1} '{name}'" for i, name in enumerate(names))
            raise InputError(f"{path}: has no lead '{word}'. Give --leads from: {listed}.")
        chosen += found
    return list(dict.fromkeys(chosen))


def _choose(
    source: Channels, names: list[str], wanted: Sequence[str] | None
) -> tuple[list[int], list[str]]:
    aliases = [channel.alias for channel in source.channels]
    asked = pick(source.path, names, wanted, aliases) if wanted else list(range(len(names)))
    broken = [i for i in asked if source.channels[i].fault]
    faults = [f"{names[i]} cannot be read: {source.channels[i].fault}." for i in broken]
    if broken and (wanted or broken == asked):
        raise InputError(f"{source.path}: {faults[0]} Choose another lead, or export it again.")
    return [i for i in asked if i not in broken], [f"{fault} It is left out." for fault in faults]


def _unit(stated: str | None, hinted: str | None) -> tuple[str | None, float]:
    if not stated:
        return ("mV", MILLIVOLTS[hinted]) if hinted in MILLIVOLTS else (None, 1.0)
    unit = known_unit(stated) or printable(stated)
    return ("mV", MILLIVOLTS[unit]) if unit in MILLIVOLTS else (unit, 1.0)


def _unit_notes(channels: list[Channel], hinted: str | None) -> list[str]:
    if hinted is None:
        return []
    if hinted not in MILLIVOLTS:
        return [f"--unit {hinted} is not used, as the file holds signals and not RR intervals."]
    if all(channel.unit and known_unit(channel.unit) != hinted for channel in channels):
        return [f"--unit {hinted} is not used, as the file states its own units."]
    return []
