"""A user's file, in any format, as a recording or as beats.

A format's module is imported only when a file needs it, so that commands start fast.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from cardiodyn.errors import InputError
from cardiodyn.records.formats.folders import list_folder
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.hospital.signatures import START_BYTES, cart_format
from cardiodyn.records.formats.packed import read_start, unpacked
from cardiodyn.records.formats.paths import files_of, locate

if TYPE_CHECKING:
    from cardiodyn.array_types import Floats
    from cardiodyn.records.formats.channels import Channels
    from cardiodyn.records.formats.file_beats import FileBeats
    from cardiodyn.records.recording import Recording

__all__ = ["Hints", "ecg_leads", "files_of", "list_folder", "open_array", "open_ecg", "open_file"]

# The options that only some kinds of file have a use for.
_USED_BY = {
    "skip_rows": ("text", "xlsx"),
    "time_column": ("text", "xlsx", "npy", "mat"),
    "variable": ("mat",),
    "sheet": ("xlsx",),
}


def open_file(path: Path, hints: Hints = Hints()) -> Recording | FileBeats:  # noqa: B008
    """Every channel of a signal file, or those in ``hints.leads``; or the beats of an RR file."""
    try:
        kind, main = locate(Path(path), hints.annotator)
        return _assembled(_read(kind, main, hints), kind, path, hints)
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: cannot be read ({error.strerror}). Check the path, its "
            "permissions, and the room in the temporary folder."
        ) from error


def open_ecg(path: Path, hints: Hints) -> Recording | FileBeats:
    """What an analysis uses: the leads that the user chose, or else those that look like ECG."""
    return _for_analysis(open_file(path, hints), hints)


def open_array(values: Floats, names: list[str], hints: Hints) -> Recording | FileBeats:
    """As ``open_ecg`` of the same numbers in a .npy file. ``names`` are the leads', if known."""
    from cardiodyn.records.formats.channels import Channel
    from cardiodyn.records.formats.matrix import as_matrix, read_matrix

    path, labels = Path("array"), [Channel(name, None) for name in names]
    matrix = as_matrix(path, lambda: values)
    if labels and len(labels) != matrix.n_columns:
        raise InputError("The table has more columns than rows. Give a column for each lead.")
    found = read_matrix(path, "array", matrix, hints, labels)
    return _for_analysis(_assembled(found, "npy", path, hints), hints)


def ecg_leads(recording: Recording) -> Recording:
    """The leads that look like ECG, for a user who chose none."""
    from cardiodyn.records.formats.channels import only
    from cardiodyn.records.formats.ecg_choice import choose_ecg

    choice = choose_ecg(recording)
    if not choice.leads:
        raise InputError(
            f"{recording.name}: no channel looks like ECG ({', '.join(recording.leads)}). "
            + " ".join([*recording.notes, "Name the ECG leads with --leads."])
        )
    notes = (*recording.notes, *choice.by_name, *choice.by_signal)
    return replace(only(recording, choice.leads), notes=notes)


def _for_analysis(content: Recording | FileBeats, hints: Hints) -> Recording | FileBeats:
    from cardiodyn.records.recording import Recording

    return ecg_leads(content) if isinstance(content, Recording) and not hints.leads else content


def _assembled(
    found: Channels | FileBeats, kind: str, path: Path, hints: Hints
) -> Recording | FileBeats:
    from cardiodyn.records.formats.channels import Channels, assemble

    content = assemble(found, hints) if isinstance(found, Channels) else found
    unused = [
        f"--{name.replace('_', '-')} is not used for this kind of file."
        for name, kinds in _USED_BY.items()
        if getattr(hints, name) is not None and kind not in kinds
    ]
    return replace(
        content, reader=found.reader or kind, notes=(*content.notes, *unused), path=str(path)
    )


def _read(kind: str, path: Path, hints: Hints) -> Channels | FileBeats:
    if kind == "wfdb":
        from cardiodyn.records.formats.wfdb.header import parse_header
        from cardiodyn.records.formats.wfdb.record import wfdb_channels

        return wfdb_channels(parse_header(path), hints)
    if kind == "annotations":
        from cardiodyn.records.formats.file_beats import checked
        from cardiodyn.records.formats.wfdb.annotations import read_annotations

        return checked(path, read_annotations(path, hints))
    if kind == "edf":
        from cardiodyn.records.formats.hospital.edf import read_edf

        return read_edf(path)
    if kind == "ishne":
        from cardiodyn.records.formats.hospital.ishne import read_ishne

        return read_ishne(path)
    if kind == "acq":
        from cardiodyn.records.formats.devices.acq import read_acq

        return read_acq(path)
    if kind == "mat":
        from cardiodyn.records.formats.matlab.reader import read_mat

        return read_mat(path, hints)
    if kind == "npy":
        from cardiodyn.records.formats.npy import read_npy

        return read_npy(path, hints)
    if kind == "xlsx":
        from cardiodyn.records.formats.text.xlsx import read_xlsx

        return read_xlsx(path, hints)
    with unpacked(path) as stored:
        if format_name := cart_format(stored, read_start(stored, START_BYTES)):
            from cardiodyn.records.formats.hospital.carts import read_cart

            return read_cart(path, stored, format_name)
        from cardiodyn.records.formats.text.readers import read_any_text

        return read_any_text(path, hints, stored)
