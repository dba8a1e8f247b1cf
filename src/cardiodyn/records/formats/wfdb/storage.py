"""WFDB signal files, read a piece at a time.

The wfdb package unpacks the samples. We choose and read the bytes, because ``wfdb.rdrecord``
parses the header again for each piece, takes some names of folders for URLs, cannot start in the
middle of format 8 or of a record of unstated length, and invents samples at the end of a skewed
signal. The tests show each of these failures, and compare every storage format with it.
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
from cardiodyn.records.formats.wfdb.header import NO_FILE, Header, Signal

Integers = NDArray[np.integer[Any]]

# Storage format: (samples, bytes) of its smallest whole group. FLAC formats have none.
_PACKING = {
    8: (1, 1),
    16: (1, 2),
    24: (1, 3),
    32: (1, 4),
    61: (1, 2),
    80: (1, 1),
    160: (1, 2),
    212: (2, 3),
    310: (3, 4),
    311: (3, 4),
}
_FLAC = (508, 516, 524)
# These formats are arrays of integers as they stand, so that there is nothing to unpack.
_PLAIN_TYPES = {8: "i1", 16: "<i2", 32: "<i4", 61: ">i2"}
# The lowest value of a format marks a missing sample. Format 8 has no such mark.
_MISSING = {
    **dict.fromkeys((80, 508), -(2**7)),
    **dict.fromkeys((310, 311), -(2**9)),
    212: -(2**11),
    **dict.fromkeys((16, 61, 160, 516), -(2**15)),
    **dict.fromkeys((24, 524), -(2**23)),
    32: -(2**31),
}
_CHECKPOINT_FRAMES = 1 << 18


class SignalFile:
    """The signals of a header that share one file; ``indices`` are their places in the header."""

    def __init__(self, header: Header, indices: list[int]) -> None:
        self.indices = indices
        self.signals = [header.signals[i] for i in indices]
        self.path = header.path.parent / self.signals[0].file
        self._n_frames = header.n_frames
        self._storage = self.signals[0].storage
        self._offset = self.signals[0].offset
        # Where each signal's samples begin in a frame, and where the last one's end.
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
        held = self.frames_held()
        needed = min(frames + self._skew, self._n_frames or frames)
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
            digital = frames[:, self._edges[i] : self._edges[i + 1]].reshape(-1)
            if self._storage == 8:
                digital = digital.cumsum(dtype=np.int64) + self._values_before(first)[i]
            found[index] = _physical(digital, signal, last - first)
        return found

    def _values_before(self, frame: int) -> Integers:
        def change(first: int, last: int) -> Integers:
            sums = self._frames(first, last).sum(axis=0, dtype=np.int64)
            return np.add.reduceat(sums, self._edges[:-1])

        step = _CHECKPOINT_FRAMES
        whole = frame // step
        for i in range(len(self._checkpoints), whole + 1):
            self._checkpoints.append(self._checkpoints[-1] + change((i - 1) * step, i * step))
        return self._checkpoints[whole] + change(whole * step, frame)

    def _frames(self, first: int, last: int) -> Integers:
        """Stored values as (frames, samples in a frame)."""
        if self._storage in _FLAC:
            return self._flac_frames(first, last)
        width = self._edges[-1]
        samples, size = _PACKING[self._storage]
        first_group, lead_in = divmod(first * width, samples)
        count = (last - first) * width
        n_groups = math.ceil((lead_in + count) / samples)
        raw = bytearray(n_groups * size)
        with self.path.open("rb") as file:
            file.seek(self._offset + first_group * size)
            # The file's last group may be cut short, and is then filled with zeros.
            if file.readinto(raw) <= len(raw) - size:
                raise InputError(f"{self.path}: has shrunk since it was opened. Run again.")
        values = _unpack(raw, self._storage, n_groups * samples)
        return values[lead_in : lead_in + count].reshape(-1, width)

    def _flac_frames(self, first: int, last: int) -> Integers:
        per_frame = self.signals[0].per_frame
        with self._flac() as sound:
            sound.seek(first * per_frame + self._offset)
            values = sound.read((last - first) * per_frame, dtype="int32", always_2d=True)
            # soundfile puts the stored bits at the top of the 32.
            values >>= 32 - {"PCM_S8": 8, "PCM_16": 16}.get(sound.subtype, 24)
            by_signal = values.reshape(last - first, per_frame, len(self.signals))
            return by_signal.transpose(0, 2, 1).reshape(-1, self._edges[-1])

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
    n_samples = n_frames * signal.per_frame
    n_skipped = signal.skew * signal.per_frame
    digital = digital[n_skipped : n_skipped + n_samples]
    values = digital.astype(np.float64)
    if signal.storage in _MISSING:
        values[values == _MISSING[signal.storage]] = np.nan
    values -= signal.baseline
    values /= signal.gain
    # A skewed signal runs out before the record does, and ends in missing samples.
    if len(values) < n_samples:
        return np.append(values, np.full(n_samples - len(values), np.nan))
    return values


def _unpack(raw: bytearray, storage: int, n_samples: int) -> Integers:
    """The samples in whole groups of bytes, in the order in which they are stored."""
    if storage in _PLAIN_TYPES:
        return np.frombuffer(raw, _PLAIN_TYPES[storage])
    # Imported here: wfdb takes a third of a second. No public function of it accepts bytes; this
    # is the one to which rdrecord hands the work.
    from wfdb.io._signal import DATA_LOAD_TYPES, _rd_dat_signals

    (samples,) = _rd_dat_signals(
        no_file=True,
        sig_data=np.frombuffer(raw, DATA_LOAD_TYPES[str(storage)]),
        fmt=str(storage),
        sig_len=n_samples,
        sampfrom=0,
        sampto=n_samples,
        n_sig=1,
        samps_per_frame=[1],
        skew=[0],
        init_value=[0],
        byte_offset=0,
        file_name=None,
        dir_name=None,
        pn_dir=None,
    )
    return samples
