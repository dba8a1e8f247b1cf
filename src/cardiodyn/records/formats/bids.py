"""The JSON files that describe a physiological recording in the BIDS layout."""

from pathlib import Path

from cardiodyn.records.formats.packed import unpacked_name

# From a session's folder of one kind of data up to the data set's.
_LEVELS = 4


def sidecars(path: Path) -> list[Path]:
    """The files that apply to a ``*_physio.tsv.gz``. Each overrides those before it.

    One applies if it lies in the same folder or above, and its name has no part that ours lacks.
    """
    name = unpacked_name(path)
    if not name.name.endswith("_physio.tsv"):
        return []
    parts = set(name.stem.split("_"))
    return [
        file
        for folder in reversed(path.absolute().parents[:_LEVELS])
        for file in sorted(folder.glob("*physio.json"), key=lambda file: len(file.name))
        if set(file.stem.split("_")) <= parts
    ]
