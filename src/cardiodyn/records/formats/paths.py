"""Which format a path names, and which files belong to it."""

import re
from glob import escape
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats.bids import sidecars
from cardiodyn.records.formats.hospital.signatures import START_BYTES, cart_format, xml_root
from cardiodyn.records.formats.packed import is_packed, read_start, unpacked_name
from cardiodyn.records.formats.wfdb.header import Header, parse_header, segment_headers

# Suffixes of WFDB beat annotations, the most trusted first.
ANNOTATORS = ("atr", "ecg", "qrs", "qrsc", "ari", "ann", "wqrs", "gqrs", "sqrs", "xqrs")
_BY_SUFFIX = {
    ".hea": "wfdb",
    ".edf": "edf",
    ".bdf": "edf",
    ".mat": "mat",
    ".npy": "npy",
    ".acq": "acq",
}
# A file with one of these is part of a recording, whatever state it is in.
RECORDING_SUFFIXES = (*_BY_SUFFIX, ".dat", ".info", ".hrm", *(f".{name}" for name in ANNOTATORS))
_BY_START = {b"\xffBIOSEMI": "edf", b"\x93NUMPY": "npy", b"ISHNE1.0": "ishne"}
# Formats that are not read: how each begins, its name, and a way in.
_FOREIGN = {
    rb"PAR1": "Parquet. Save it as CSV: `pandas.read_parquet(FILE).to_csv(NEW, index=False)`",
    rb"XDF:": "XDF, of Lab Streaming Layer. Load it with pyxdf, and save the ECG's stream as CSV "
    "or .npy",
    rb".{8}\.FIT": "FIT. Take the RR intervals from its `hrv` messages, as with fitdecode, and "
    "save them as text with one in each row",
    rb"ALIVE\0": "Kardia's ATC. Convert it to EDF, or to CSV with a row for each sample",
}
FOREIGN_SUFFIXES = (".parquet", ".xdf", ".xdfz", ".fit", ".atc")


def files_of(path: Path, annotator: str | None = None) -> list[Path]:
    """Every file on disk that belongs to the recording."""
    kind, main, header = _locate(Path(path), annotator)
    files = [main, *sidecars(main)]
    if header:
        for part in (header, *filter(None, segment_headers(header))):
            files += [part.path, *(part.path.parent / signal.file for signal in part.signals)]
    elif kind in ("annotations", "mat"):
        files.append(beside(main, ".hea" if kind == "annotations" else ".info"))
    return [file for file in dict.fromkeys(files) if file.is_file()]


def locate(path: Path, annotator: str | None = None) -> tuple[str, Path]:
    """The kind of reader that a path needs, and the file to give it."""
    kind, main, _ = _locate(path, annotator)
    return kind, main


def _locate(path: Path, annotator: str | None) -> tuple[str, Path, Header | None]:
    """With the header of a WFDB record, which a long cohort table should not parse twice."""
    try:
        kind, main = _identify(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    if kind != "wfdb":
        return kind, main, None
    if annotator is None and (header := parse_header(main)).n_sig:
        return kind, main, header
    suffixes = [annotator] if annotator else ANNOTATORS
    options = [beside(main, f".{suffix}") for suffix in suffixes]
    if found := next((file for file in options if file.is_file()), None):
        return "annotations", found, None
    if annotator:
        raise InputError(f"{options[0]}: no such file. Check --annotator.")
    raise InputError(
        f"{main}: lists no signals, and no annotation file lies beside it. Fetch that file, or "
        "give its suffix with --annotator."
    )


def beside(path: Path, suffix: str) -> Path:
    """The file of the same name with another suffix, in upper case if only that exists."""
    lower, upper = (path.with_name(path.stem + end) for end in (suffix, suffix.upper()))
    return upper if upper.is_file() and not lower.is_file() else lower


def _identify(path: Path) -> tuple[str, Path]:
    if not path.is_file():
        if path.name and (header := beside(Path(f"{path}.hea"), ".hea")).is_file():
            return "wfdb", header
        raise _absent(path)
    if not path.stat().st_size:
        raise InputError(f"{path}: is empty. Export or copy the recording again.")
    suffix = path.suffix.lower()
    if suffix == ".info":
        return _identify(beside(path, ".mat"))
    if suffix != ".hea" and (header := beside(path, ".hea")).is_file() and _lists(header, path):
        return "wfdb", header
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix], path
    kind = _by_content(path)
    if kind not in ("text", "hospital") and is_packed(path):
        raise InputError(
            f"{path}: is packed, and of such files only text is read. Unpack it first."
        )
    return kind, path


def _by_content(path: Path) -> str:
    start, name = read_start(path, START_BYTES), unpacked_name(path)
    suffix = name.suffix.lower()
    for pattern, advice in _FOREIGN.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"{path}: is in a format that is not read here: {advice}.")
    for magic, kind in _BY_START.items():
        if start.startswith(magic):
            return kind
    # A table of numbers may start as EDF does, but has short lines.
    if start.startswith(b"0       ") and b"\n" not in start[:256]:
        return "edf"
    # Devices also write plain text under a workbook's suffix.
    if suffix in (".xlsx", ".xlsm") and start.startswith(b"PK"):
        return "xlsx"
    if cart_format(name, start):
        return "hospital"
    if suffix[1:] in ANNOTATORS and _ends_as_annotations(path):
        return "annotations"
    if xml_root(start):
        raise InputError(
            f"{path}: is XML, but not GE MUSE's, Philips', Mortara's or HL7 aECG. Export it as one "
            "of those, as DICOM or as EDF."
        )
    return _BY_SUFFIX.get(suffix, "text")


def _lists(header: Path, file: Path) -> bool:
    try:
        return any(signal.file == file.name for signal in parse_header(header).signals)
    except InputError:
        # A broken header matters only to a file that cannot be read without it.
        return file.suffix.lower() == ".dat"


def _ends_as_annotations(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 2))
        return file.read() == b"\0\0"


def _absent(path: Path) -> InputError:
    if path.is_dir():
        return InputError(f"{path}: is a folder. Name a recording in it.")
    if path.exists():
        return InputError(f"{path}: is a pipe or a device. Save the recording to a file first.")
    if path.stem.isdecimal():
        for other in sorted(path.parent.glob(f"0*{escape(path.stem)}.*")):
            if other.stem.lstrip("0") == path.stem.lstrip("0"):
                return InputError(
                    f"{path}: no such file, but there is {other.stem}. A spreadsheet drops "
                    f"leading zeros: write {other.stem}, in a column formatted as text."
                )
    return InputError(f"{path}: no such file or WFDB record. Check the path.")
