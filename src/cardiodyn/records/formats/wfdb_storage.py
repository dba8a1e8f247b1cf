"""WFDB signal files, decoded a piece at a time.

The wfdb package cannot start in the middle of format 8 or of a record of unstated length, and
parses the header again for each piece. The tests compare every storage format with it.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.wfdb_header import NO_FILE, Header, Signal

Integers = NDArray[np.integer[Any]]

# Storage format: (samples, bytes) of its smallest whole group. FLAC formats have none.
_PACKING = {
    **dict.fromkeys((8, 80), (1, 1)),
    **dict.fromkeys((16, 61, 160), (1, 2)),
    24: (1, 3),
    32: (1, 4),
    212: (2, 3),
    **dict.fromkeys((310, 311), (3, 4)),
}
_FLAC = (508, 516, 524)
# The lowest value of so many bits marks a missing sample. Format 8 has no such mark.
_BITS = {80: 8, 508: 8, 310: 10, 311: 10, 212: 12, 24: 24, 524: 24, 32: 32}
_BITS |= dict.fromkeys((16, 61, 160, 516), 16)
_CHECKPOINT_FRAMES = 1 << 18


class SignalFile:
    """The signals of a header that share one file; ``indices`` are their places in the header."""

    def __init__(self, header: Header, indices: list[int]) -> None:
        self.indices = indices
        self.signals = [header.signals[i] for i in indices]
        self.path = header.path.parent / self.signals[0].file
        self._n_frames = header.n_frames
        self._storage, self._offset = self.signals[0].storage, self.signals[0].offset
        self._edges = [0, *accumulate(signal.per_frame for signal in self.signals)]
        self._skew = max(signal.skew for signal in self.signals)
        # Format 8 stores differences: each signal's value before every so many frames.
        self._checkpoints = [np.array([signal.initial for signal in self.signals])]

    def bytes_for(self, frames: int) -> int | None:
        """The leading bytes that hold so many frames, where the header tells."""
        if self._storage not in _PACKING or not self._n_frames:
            return None
        samples, size = _PACKING[self._storage]
        groups = min(frames + self._skew, self._n_frames) * self._edges[-1] / samples
        # Only a file's last group may be cut short.
        if frames + self._skew < self._n_frames:
            groups = math.ceil(groups)
        return self._offset + math.ceil(groups * size)

    def frames_held(self) -> int:
        if not self.path.is_file():
            raise InputError(
                f"{self.path}: this signal file is missing. Put it beside its header, or read "
                "the record's beats alone with --annotator."
            )
        if self._storage in _FLAC:
            with self._flac() as sound:
                return int(sound.frames - self._offset) // self.signals[0].per_frame
        if self._storage not in _PACKING:
            raise InputError(
                f"{self.path}: its header gives the storage format {self._storage}, which WFDB "
                "does not define. Correct the header."
            )
        samples, size = _PACKING[self._storage]
        return max(0, self.path.stat().st_size - self._offset) * samples // size // self._edges[-1]

    def require(self, frames: int) -> None:
        """Refuse a file that is too short for so many frames."""
        held, needed = self.frames_held(), min(frames + self._skew, self._n_frames or frames)
        if held >= needed:
            return
        lengths = f"{held:,} samples of each signal, but its header calls for {needed:,}"
        if n_bytes := self.bytes_for(frames):
            lengths = (
                f"{self.path.stat().st_size:,} bytes, but its header calls for {n_bytes:,} "
                f"({held:,} samples of each signal instead of {needed:,})"
            )
        raise InputError(f"{self.path}: holds {lengths}. Fetch or copy the file again.")

    def read(self, wanted: list[int], first: int, last: int) -> dict[int, Floats]:
        """Those of the wanted signals that are in this file, in physical units, by index."""
        frames = self._frames(first, min(last + self._skew, self._n_frames or self.frames_held()))
        found = {}
        for i, (index, signal) in enumerate(zip(self.indices, self.signals, strict=True)):
            if index not in wanted:
                continue
            digital = frames[:, self._edges[i] : self._edges[i + 1]].ravel()
            if self._storage == 8:
                digital = digital.cumsum(dtype=np.int64) + self._values_before(first)[i]
            found[index] = _physical(digital, signal, last - first)
        return found

    def _values_before(self, frame: int) -> Integers:
        def change(first: int, last: int) -> Integers:
            sums = self._frames(first, last).sum(axis=0, dtype=np.int64)
            return np.add.reduceat(sums, self._edges[:-1])

        step, whole = _CHECKPOINT_FRAMES, frame // _CHECKPOINT_FRAMES
        for i in range(len(self._checkpoints), whole + 1):
            self._checkpoints.append(self._checkpoints[-1] + change((i - 1) * step, i * step))
        return self._checkpoints[whole] + change(whole * step, frame)

    def _frames(self, first: int, last: int) -> Integers:
        """Stored values as (frames, samples in a frame)."""
        width = self._edges[-1]
        if self._storage in _FLAC:
            per_frame = self.signals[0].per_frame
            with self._flac() as sound:
                sound.seek(first * per_frame + self._offset)
                values = sound.read((last - first) * per_frame, dtype="int32", always_2d=True)
                values >>= {"PCM_S8": 24, "PCM_16": 16}.get(sound.subtype, 8)
                by_signal = values.reshape(last - first, per_frame, len(self.signals))
                return by_signal.transpose(0, 2, 1).reshape(-1, width)
        samples, size = _PACKING[self._storage]
        group, lead_in = divmod(first * width, samples)
        count = (last - first) * width
        raw = bytearray(-(-(lead_in + count) // samples) * size)
        with self.path.open("rb") as file:
            file.seek(self._offset + group * size)
            if file.readinto(raw) <= len(raw) - size:
                raise InputError(f"{self.path}: has shrunk since it was opened. Run again.")
        return _decode(raw, self._storage)[lead_in : lead_in + count].reshape(-1, width)

    @contextmanager
    def _flac(self) -> Iterator[Any]:
        import soundfile  # type: ignore[import-untyped]

        try:
            with self.path.open("rb") as file, soundfile.SoundFile(file) as sound:
                yield sound
        except (soundfile.SoundFileError, ValueError) as error:
            raise InputError(
                f"{self.path}: is cut short, or not the FLAC file that its header describes. "
                "Fetch or copy the file again."
            ) from error


def signal_files(header: Header) -> list[SignalFile]:
    by_name: dict[str, list[int]] = {}
    for i, signal in enumerate(header.signals):
        if signal.file != NO_FILE and signal.storage != 0:
            by_name.setdefault(signal.file, []).append(i)
    return [SignalFile(header, indices) for indices in by_name.values()]


def _physical(digital: Integers, signal: Signal, n_frames: int) -> Floats:
    """A skewed signal runs out before the record does, and ends in missing samples."""
    digital = digital[signal.skew * signal.per_frame :][: n_frames * signal.per_frame]
    values = np.full(n_frames * signal.per_frame, np.nan)
    known = values[: len(digital)]
    np.subtract(digital, signal.baseline, out=known, dtype=np.float64)
    known /= signal.gain
    if signal.storage in _BITS:
        known[digital == -(1 << _BITS[signal.storage] - 1)] = np.nan
    return values


def _decode(raw: bytearray, storage: int) -> Integers:
    if plain := {8: "i1", 16: "<i2", 61: ">i2", 32: "<i4"}.get(storage):
        return np.frombuffer(raw, plain)
    sign = 1 << _BITS[storage] - 1
    if offset_binary := {80: "u1", 160: "<u2"}.get(storage):
        return np.frombuffer(raw, offset_binary).astype(np.int32) - sign
    if storage == 311:
        word = np.frombuffer(raw, "<i4")
        parts = [word, word >> 10, word >> 20]
    elif storage == 310:
        a, b = np.frombuffer(raw, "<u2").reshape(-1, 2).T.astype(np.int32)
        parts = [a >> 1, b >> 1, a >> 11 | b >> 11 << 5]
    else:
        a, b, c = np.frombuffer(raw, "u1").reshape(-1, 3).T.astype(np.int32)
        parts = [a | b << 8 | c << 16] if storage == 24 else [a | b << 8, c | b >> 4 << 8]
    return (np.stack(parts, axis=1).ravel() & 2 * sign - 1 ^ sign) - sign
