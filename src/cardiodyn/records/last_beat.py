"""Where the beats of a WFDB annotation file end."""

from pathlib import Path

from cardiodyn.records.formats.wfdb_marks import read_marks


def last_beat_sample(path: Path) -> int:
    """0 if the file marks no beat."""
    return int(read_marks(path).beat_samples.max(initial=0))
