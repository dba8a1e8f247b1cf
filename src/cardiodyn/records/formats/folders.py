"""Which files in a folder are recordings."""

import os
import re
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats.wfdb_header import parse_header

_NO_RECORDING = re.compile(
    r"[.~].*"  # Hidden files, and the lock files of office programs.
    r"|.*\.(pdf|docx?|odt|rtf|pptx?|md|rst|tex|html?|xml|json|ya?ml|toml|ini|cfg|log"
    r"|png|jpe?g|gif|bmp|tiff?|svg|eps|fig|mp4|mov|avi"
    r"|py|pyc|ipynb|m|r|c|h|sh|bat|exe|dll|so|zip|gz|tgz|bz2|xz|7z|rar|tar"
    r"|bak|tmp|part|lock|lnk|db|info|xws|hea-)"
    # The lists and notices that come with PhysioNet's databases.
    r"|(readme|license|licence|sha\d+sums|md5sums)(\.txt)?"
    r"|(?-i:(RECORDS|ANNOTATORS|REFERENCE)(-[\w-]+)?)(\.txt|\.csv)?",
    re.IGNORECASE,
)
# An annotation file may have any suffix, so only these stand alone beside a header of their name.
_STAND_ALONE = (".csv", ".tsv", ".txt", ".edf", ".bdf", ".mat", ".npy", ".xlsx", ".acq", ".hrm")


def recordings_in(folder: Path) -> list[Path]:
    """The recordings in a folder and its subfolders, sorted, each once.

    A WFDB record is listed by its header. No other file is opened, so one that is listed may still
    prove to be no recording.
    """
    files = _candidates(Path(folder))
    headers = [file for file in files if file.suffix.lower() == ".hea"]
    parts = {part for header in headers for part in _parts(header)}
    records = {header.with_suffix("") for header in headers}

    def is_recording(file: Path) -> bool:
        if file in parts:
            return False
        return file.suffix.lower() in (".hea", *_STAND_ALONE) or file.with_suffix("") not in records

    return sorted(filter(is_recording, files))


def _candidates(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(
            f"{error.filename}: cannot be listed ({error.strerror}). Check the path and its "
            "permissions."
        ) from error

    files = []
    for parent, subfolders, names in os.walk(folder, onerror=refuse):
        subfolders[:] = [name for name in subfolders if not name.startswith((".", "__"))]
        base = Path(parent)
        files += [base / name for name in names if not _NO_RECORDING.fullmatch(name)]
    return files


def _parts(path: Path) -> list[Path]:
    """The signal files and the segments' headers that a header names."""
    try:
        header = parse_header(path)
    except InputError:
        # The fault is reported when the record is opened.
        return []
    names = {signal.file for signal in header.signals}
    names |= {f"{name}.hea" for name, _ in header.segments}
    return [path.parent / name for name in names - {path.name}]
