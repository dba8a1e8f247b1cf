"""EDF, EDF+ and BDF files, read with edfio.

edfio is handed a few data records at a time, behind a header without the patient's fields. That
bounds the memory for BDF too, and keeps names out of any message of the library's.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import edfio
import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.beats import BEAT_SYMBOLS
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.file_beats import GRID_HZ, FileBeats, checked

_ONSET = re.compile(rb"[+-]\d+(\.\d*)?(?=[\x14\x15])")
_BEAT_NAME = re.compile(r"(qrs|r[ _-]?(peak|wave)|(normal |heart ?)?beat)", re.IGNORECASE)


@dataclass(frozen=True)
class _File:
    """``clock`` is the place in a data record, in bytes, of the signal that tells its time."""

    path: Path
    header: bytes
    record_s: float
    record_bytes: int
    n_records: int
    clock: int | None

    @property
    def is_bdf(self) -> bool:
        return self.header[0] == 0xFF

    def records(self, first: int, last: int) -> Any:
        with self.path.open("rb") as file:
            file.seek(len(self.header) + first * self.record_bytes)
            data = file.read((last - first) * self.record_bytes)
        piece = b"%b%-8d%b%b" % (self.header[:236], last - first, self.header[244:], data)
        read = edfio.read_bdf if self.is_bdf else edfio.read_edf
        return read(piece, header_encoding="latin-1")

    def onset_s(self, file: BinaryIO, record: int) -> float:
        file.seek(len(self.header) + record * self.record_bytes + (self.clock or 0))
        onset = _ONSET.match(file.read(40))
        return float(onset[0]) if onset else math.nan


def read_edf(path: Path) -> Channels | FileBeats:
    file, notes = _open(path)
    name = ("bdf" if file.is_bdf else "edf") + "+" * (file.clock is not None)
    signals = file.records(0, 1).signals
    if not signals:
        return _beats(file, f"{name}-annotations")

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        piece = file.records(first, last).signals
        return [piece[i].data for i in indices]

    channels = [
        Channel(s.label, s.physical_dimension.strip() or None, s.samples_per_data_record, _fault(s))
        for s in signals
    ]
    gaps = _gaps(file, max(1, *(channel.per_frame for channel in channels)))
    return Channels(path, name, 1 / file.record_s, file.n_records, channels, read, gaps, notes)


def _open(path: Path) -> tuple[_File, tuple[str, ...]]:
    try:
        with path.open("rb") as file:
            fixed = file.read(256).replace(b"\0", b" ")
            n = int(fixed[252:256])
            fields = file.read(256 * max(n, 0)).replace(b"\0", b" ")
        stated, record_s = int(fixed[236:244]), float(fixed[244:252].replace(b",", b"."))
        counts = [int(fields[216 * n + 8 * i :][:8]) for i in range(n)]
        labels = [fields[16 * i :][:16].rstrip() for i in range(n)]
        timed = [label[1:] == b"DF Annotations" for label in labels]
        sound = len(fields) == 256 * n and min(counts) >= 0 and sum(counts) > 0
        if not (sound and 0 <= record_s < math.inf and (record_s or all(timed))):
            raise ValueError
    # The cause is not chained: a shifted field might hold a name.
    except ValueError:
        raise InputError(
            f"{path}: has no readable EDF header. Export or copy the recording again."
        ) from None
    width = 3 if fixed[0] == 0xFF else 2
    # The version, blanks for the patient and the recording, a neutral start, and the rest.
    header = fixed[:8].ljust(168) + b"01.01.8500.00.00%-8d" % (256 * (n + 1))
    header += fixed[192:244] + fixed[244:].replace(b",", b".") + fields
    record_bytes = width * sum(counts)
    limits.refuse_above(path, record_bytes, limits.MAX_WHOLE_BYTES, "bytes in a data record")
    held = (path.stat().st_size - len(header)) // record_bytes
    if held < max(stated, 1):
        raise InputError(
            f"{path}: holds {held:,} data records ({held * record_s:g} s), but its header calls "
            f"for {max(stated, 1):,} ({max(stated, 1) * record_s:g} s). Copy the file again."
        )
    limits.refuse_above(path, math.ceil(held * record_s / 86400), limits.MAX_DAYS, "days")
    notes: tuple[str, ...] = ()
    if 0 < stated < held:
        notes = (f"The header counts {stated:,} data records; all {held:,} in the file are read.",)
    clock = width * sum(counts[: timed.index(True)]) if any(timed) else None
    return _File(path, header, record_s, record_bytes, held, clock), notes


def _fault(signal: Any) -> str:
    if not signal.samples_per_data_record:
        return "it has no samples"
    try:
        spans = signal.physical_max - signal.physical_min, signal.digital_max - signal.digital_min
    except ValueError:
        return "its physical or digital range is not a number"
    usable = all(span and math.isfinite(span) for span in spans)
    return "" if usable else "its physical or digital range is empty"


def _gaps(file: _File, per_record: int) -> Floats:
    """Breaks between data records, whether or not the header admits to them."""
    declared = file.header[193:197] == b"DF+D"
    steps = np.full(1, np.nan)
    if file.clock is not None:
        with file.path.open("rb", buffering=0) as raw:
            span_s = file.onset_s(raw, file.n_records - 1) - file.onset_s(raw, 0)
            unbroken = abs(span_s / file.record_s - file.n_records + 1) * per_record < 0.5
            if not declared and (unbroken or not span_s > 0):
                return np.empty((0, 2))
            steps = np.diff([file.onset_s(raw, i) for i in range(file.n_records)])
    elif not declared:
        return np.empty((0, 2))
    missing = steps / file.record_s - 1
    if not (missing * per_record > -1).all():
        raise InputError(
            f"{file.path}: is discontinuous, and the times of its data records are missing or "
            "overlap. Export each stretch as a file of its own."
        )
    breaks = np.flatnonzero(missing * per_record > 0.5)
    return np.column_stack([breaks + 1, missing[breaks]])


def _beats(file: _File, name: str) -> FileBeats:
    limits.refuse_above(file.path, file.path.stat().st_size, limits.MAX_WHOLE_BYTES, "bytes")
    try:
        marks = file.records(0, file.n_records).annotations
    except (ValueError, IndexError):
        raise InputError(
            f"{file.path}: its annotations are not valid EDF+. Export the file again."
        ) from None
    found = [
        (round(mark.onset * GRID_HZ), mark.text if mark.text in BEAT_SYMBOLS else "N")
        for mark in marks
        if mark.text in BEAT_SYMBOLS or _BEAT_NAME.fullmatch(mark.text)
    ]
    samples = np.array([sample for sample, _ in found], dtype=np.int64)
    symbols = np.array([symbol for _, symbol in found], dtype=np.str_)
    # Alone, R names the R wave and not a bundle branch block.
    if (symbols == "R").all():
        symbols[:] = "N"
    return checked(file.path, FileBeats(GRID_HZ, samples, symbols, (), file.path.stem, name))
