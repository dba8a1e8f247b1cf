"""The beats and rhythms in a WFDB annotation file."""

from pathlib import Path

from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.paths import beside
from cardiodyn.records.formats.wfdb.header import parse_header
from cardiodyn.records.formats.wfdb.marks import read_marks


def read_annotations(path: Path, hints: Hints) -> FileBeats:
    marks = read_marks(path)
    stated_hz = marks.fs_hz
    if not stated_hz and (header := beside(path, ".hea")).is_file():
        stated_hz = parse_header(header).frame_hz
    fs_hz, notes = hints.rate(path, stated_hz)
    rhythms = tuple(
        (sample / fs_hz, text.strip("(\0 ")) for sample, text in marks.texts if text.startswith("(")
    )
    return FileBeats(
        fs_hz=float(fs_hz),
        samples=marks.beat_samples,
        symbols=marks.beat_symbols,
        rhythms=rhythms,
        name=path.stem,
        format="wfdb-annotations",
        notes=notes,
        # By custom, these are the annotations that somebody has reviewed.
        is_typed=path.suffix.lower() == ".atr",
    )
