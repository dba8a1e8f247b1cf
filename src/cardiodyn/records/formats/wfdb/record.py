"""WFDB records of one segment or of several."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels, gap_note, pick
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import MILLIVOLTS, known_unit, printable
from cardiodyn.records.formats.wfdb.header import Header, Signal, segment_headers
from cardiodyn.records.formats.wfdb.storage import SignalFile, signal_files


@dataclass(frozen=True)
class _Segment:
    """``sources`` gives, for each of the record's channels, a signal here and a scale for it."""

    n_frames: int
    files: list[SignalFile]
    sources: dict[int, tuple[int, float]]


def wfdb_channels(header: Header, hints: Hints) -> Channels:
    if not header.n_sig:
        raise InputError(f"{header.path}: lists no signal samples. Use a record that has signals.")
    layout, segments = _several(header) if header.segments else _single(header)
    channels = [Channel(signal.name, signal.unit, signal.per_frame) for signal in layout]
    starts = [0, *accumulate(segment.n_frames for segment in segments)]
    limits.refuse_above(header.path, starts[-1], limits.MAX_SAMPLES, "samples in each lead")
    frame_hz = header.frame_hz
    n_frames = starts[-1]
    if hints.stop_s is not None and frame_hz and hints.fs_hz is None:
        n_frames = min(n_frames, math.ceil(hints.stop_s * frame_hz))

    names = [printable(c.name) or f"signal {i + 1}" for i, c in enumerate(channels)]
    asked = pick(header.path, names, hints.leads) if hints.leads else range(len(channels))
    for start, segment in zip(starts, segments, strict=False):
        if start < n_frames:
            for file in _files_with(segment, asked):
                file.require(min(segment.n_frames, n_frames - start))

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        pieces = []
        for k in range(bisect_right(starts, first) - 1, bisect_right(starts, last - 1)):
            low = max(first, starts[k]) - starts[k]
            high = min(last, starts[k + 1]) - starts[k]
            pieces.append(_read_segment(segments[k], layout, indices, low, high))
        if len(pieces) == 1:
            return pieces[0]
        return [np.concatenate(parts) for parts in zip(*pieces, strict=True)]

    gaps = [k for k, segment in enumerate(segments) if not segment.files]
    notes: tuple[str, ...] = ()
    if gaps and frame_hz:
        total = sum(segments[k].n_frames for k in gaps)
        notes = (gap_note(len(gaps), total / frame_hz, starts[gaps[0]] / frame_hz),)
    return Channels(header.path, "wfdb", frame_hz, n_frames, channels, read, notes=notes)


def _read_segment(
    segment: _Segment, layout: Sequence[Signal], channels: Sequence[int], first: int, last: int
) -> list[Floats]:
    """Frames of the record's channels, with NaN for a channel that the segment lacks."""
    wanted = [segment.sources[i][0] for i in channels if i in segment.sources]
    found: dict[int, Floats] = {}
    for file in _files_with(segment, channels):
        found |= file.read(wanted, first, last)
    signals = []
    for channel in channels:
        source, scale = segment.sources.get(channel, (None, 1.0))
        if source is None or source not in found:
            signals.append(np.full((last - first) * layout[channel].per_frame, np.nan))
        else:
            signals.append(found[source] if scale == 1 else found[source] * scale)
    return signals


def _files_with(segment: _Segment, channels: Sequence[int]) -> list[SignalFile]:
    wanted = {segment.sources[i][0] for i in channels if i in segment.sources}
    return [file for file in segment.files if wanted.intersection(file.indices)]


def _single(header: Header) -> tuple[Sequence[Signal], list[_Segment]]:
    files = signal_files(header)
    n_frames = header.n_frames or min((file.frames_held() for file in files), default=0)
    return header.signals, [_Segment(n_frames, files, {i: (i, 1.0) for i in range(header.n_sig)})]


def _several(header: Header) -> tuple[Sequence[Signal], list[_Segment]]:
    parts = segment_headers(header)
    present = [part for part in parts if part]
    if not present or any(part.segments for part in present):
        raise InputError(
            f"{header.path}: its segments hold no signals of their own. Name one that does."
        )
    # A first segment of no length lists the signals, of which each later one may hold any.
    by_name = header.segments[0][1] == 0
    layout = list(present[0].signals)
    if by_name:
        # Gain and unit in that list are placeholders, so the first stored signal stands in.
        stored = {s.name: s for part in reversed(present[1:]) for s in part.signals}
        layout = [stored.get(signal.name, signal) for signal in layout]
    segments = [
        _Segment(length, signal_files(part), _sources(part, layout, header, by_name))
        if part
        else _Segment(length, [], {})
        for part, (_, length) in zip(parts, header.segments, strict=True)
        if length
    ]
    for part, (_, length) in zip(parts, header.segments, strict=True):
        if part and 0 < part.n_frames < length:
            raise InputError(
                f"{part.path}: has {part.n_frames:,} samples, but {header.path.name} calls for "
                f"{length:,}. Fetch or copy the record again."
            )
    return layout, segments


def _sources(
    part: Header, layout: list[Signal], record: Header, by_name: bool
) -> dict[int, tuple[int, float]]:
    sources = {}
    free = list(range(len(layout)))
    for index, signal in enumerate(part.signals):
        place = next((i for i in free if not by_name or layout[i].name == signal.name), None)
        if place is None:
            continue
        free.remove(place)
        first = layout[place]
        here, there = _millivolts(signal), _millivolts(first)
        same_rate = part.frame_hz in (None, record.frame_hz) and signal.per_frame == first.per_frame
        if not same_rate or (signal.unit != first.unit and not (here and there)):
            raise InputError(
                f"{part.path}: signal {index + 1} has another rate or unit than in the rest of "
                f"{record.path.name}. Read the segments one by one."
            )
        sources[place] = (index, here / there if here and there else 1.0)
    return sources


def _millivolts(signal: Signal) -> float | None:
    """One of the signal's units in mV, if it is a voltage."""
    unit = known_unit(signal.unit) if signal.unit else None
    return MILLIVOLTS.get(unit) if unit else None
