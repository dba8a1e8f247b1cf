"""Which files in a folder are recordings."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats.hospital.signatures import START_BYTES, cart_format
from cardiodyn.records.formats.packed import read_start, unpacked_name
from cardiodyn.records.formats.paths import ANNOTATORS, FOREIGN_SUFFIXES
from cardiodyn.records.formats.wfdb.header import parse_header

_NO_RECORDING = re.compile(
    r"[.~].*"  # Hidden files, and the lock files of office programs.
    r"|.*\.(pdf|docx?|odt|rtf|pptx?|md|rst|tex|html?|json|ya?ml|toml|ini|cfg|log"
    r"|png|jpe?g|gif|bmp|tiff?|svg|eps|fig|mp4|mov|avi"
    r"|py|pyc|ipynb|m|r|c|h|sh|bat|exe|dll|so|zip|tgz|bz2|xz|7z|rar|tar"
    r"|bak|tmp|part|lock|lnk|db|info|xws|hea-)"
    # The lists and notices that come with PhysioNet's databases.
    r"|(readme|license|licence|sha\d+sums|md5sums|dicomdir)(\.txt)?"
    r"|(?-i:(RECORDS|ANNOTATORS|REFERENCE)(-[\w-]+)?)(\.txt|\.csv)?",
    re.IGNORECASE,
)
# An annotation file may have any suffix, so only these stand alone beside a header of their name.
STAND_ALONE = (".csv", ".tsv", ".txt", ".edf", ".bdf", ".mat", ".npy", ".xlsx", ".acq", ".hrm")
_WFDB_SUFFIXES = (".dat", ".xws", ".hea-", *(f".{suffix}" for suffix in ANNOTATORS))


@dataclass(frozen=True)
class Listing:
    """``passed_over`` has the files that belong to no recording, and the folders not entered."""

    recordings: list[Path]
    passed_over: list[Path]


def list_folder(folder: Path) -> Listing:
    """The recordings in a folder and its subfolders, sorted and each once, and what else is there.

    A WFDB record is listed by its header. Of other files only XML is looked into, so one that is
    listed may prove to be no recording. Hidden and linked subfolders are not entered.
    """
    files, passed_over = _walk(Path(folder))
    candidates = {file for file in files if _may_be_recording(file)}
    headers = [file for file in candidates if file.suffix.lower() == ".hea"]
    parts = {part for header in headers for part in _parts(header)}
    parts |= {file for file in files if file.name.endswith("_physio.json")}
    parts |= {file.with_suffix(".info") for file in candidates if file.suffix.lower() == ".mat"}
    records = {header.with_suffix("") for header in headers}

    recordings = []
    for file in files:
        suffix = file.suffix.lower()
        is_beside_header = file.with_suffix("") in records
        if file in parts or (is_beside_header and suffix in _WFDB_SUFFIXES):
            continue
        if file in candidates and (suffix in (".hea", *STAND_ALONE) or not is_beside_header):
            recordings.append(file)
        else:
            passed_over.append(file)
    return Listing(sorted(recordings), sorted(passed_over))


def _may_be_recording(file: Path) -> bool:
    name = unpacked_name(file)
    suffix = name.suffix.lower()
    if _NO_RECORDING.fullmatch(name.name) or suffix in (*FOREIGN_SUFFIXES, ".nii"):
        return False
    if suffix != ".xml" or not file.is_file():
        return True
    try:
        return cart_format(name, read_start(file, START_BYTES)) is not None
    except (OSError, InputError):
        # The fault is reported when the file is opened.
        return True


def _walk(folder: Path) -> tuple[list[Path], list[Path]]:
    """All files, and the subfolders that were not entered."""

    def refuse(error: OSError) -> None:
        raise InputError(
            f"{error.filename}: cannot be listed ({error.strerror}). Check the path and its "
            "permissions."
        ) from error

    files, not_entered = [], []
    for parent, subfolders, names in os.walk(folder, onerror=refuse):
        base = Path(parent)
        files += [base / name for name in names]
        for name in subfolders.copy():
            if name.startswith((".", "__")) or (base / name).is_symlink():
                subfolders.remove(name)
                not_entered.append(base / name)
    return files, not_entered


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
