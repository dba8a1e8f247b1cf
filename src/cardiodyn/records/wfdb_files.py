"""PhysioNet's records as the studies use them: signals up to a time, and beats."""

import math
from pathlib import Path

from cardiodyn.records.beats import Beats
from cardiodyn.records.formats.channels import assemble
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.wfdb.annotations import read_annotations
from cardiodyn.records.formats.wfdb.header import Header, parse_header
from cardiodyn.records.formats.wfdb.marks import read_marks
from cardiodyn.records.formats.wfdb.record import wfdb_channels
from cardiodyn.records.formats.wfdb.storage import signal_files
from cardiodyn.records.recording import Recording


def read_header(record: Path) -> Header:
    """The header of ``record``, a path without its suffix."""
    return parse_header(Path(f"{record}.hea"))


def signal_bytes(header: Header, stop_s: float | None = None) -> dict[str, int | None]:
    """Leading bytes of each signal file that hold the record up to ``stop_s``, where known."""
    frames = header.n_frames
    if stop_s is not None and header.frame_hz:
        frames = math.ceil(stop_s * header.frame_hz)
    return {file.signals[0].file: file.bytes_for(frames) for file in signal_files(header)}


def open_wfdb(record: Path, stop_s: float | None = None) -> Recording:
    """Open ``record`` up to ``stop_s``; its signal files need not go on beyond that."""
    hints = Hints(stop_s=stop_s)
    return assemble(wfdb_channels(read_header(record), hints), hints)


def read_beats(record: Path, annotator: str, rhythm_annotator: str | None = None) -> Beats:
    """The beats in ``record.annotator``, and the rhythms in that or a second annotation file."""
    beats = read_annotations(Path(f"{record}.{annotator}"), Hints())
    rhythms = beats.rhythms
    if rhythm_annotator:
        rhythms = read_annotations(Path(f"{record}.{rhythm_annotator}"), Hints()).rhythms
    return Beats(beats.fs_hz, beats.samples, beats.symbols, rhythms)


def last_beat_sample(path: Path) -> int:
    """Where the beats of an annotation file end; 0 if it marks none."""
    return int(read_marks(path).beat_samples.max(initial=0))
