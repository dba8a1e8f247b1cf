"""A user's file, in any format, as a recording or as beats.

A format's module is imported only when a file needs it, so that commands start fast.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from cardiodyn.errors import InputError
from cardiodyn.records.formats.folders import recordings_in
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import likely_ecg
from cardiodyn.records.formats.paths import files_of, locate

if TYPE_CHECKING:
    from cardiodyn.records.formats.channels import Channels
    from cardiodyn.records.formats.file_beats import FileBeats
    from cardiodyn.records.recording import Recording

__all__ = ["Hints", "ecg_leads", "files_of", "open_ecg", "open_file", "recordings_in"]


def open_file(path: Path, hints: Hints = Hints()) -> Recording | FileBeats:  # noqa: B008
    """Every channel of a signal file, or those in ``hints.leads``; or the beats of an RR file."""
    from cardiodyn.records.formats.channels import Channels, assemble

    try:
        content = _read(*locate(Path(path), hints.annotator), hints)
        return assemble(content, hints) if isinstance(content, Channels) else content
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: cannot be read ({error.strerror}). Check the path, its "
            "permissions, and the room in the temporary folder."
        ) from error


def open_ecg(path: Path, hints: Hints) -> Recording | FileBeats:
    """What an analysis uses: the leads that the user chose, or else those that look like ECG."""
    from cardiodyn.records.recording import Recording

    content = open_file(path, hints)
    return ecg_leads(content) if isinstance(content, Recording) and not hints.leads else content


def ecg_leads(recording: Recording) -> Recording:
    """The leads that look like ECG by name and unit, for a user who chose none."""
    from cardiodyn.records.formats.channels import only

    kept = likely_ecg(recording.leads, recording.units)
    if not kept:
        raise InputError(
            f"{recording.name}: no channel looks like ECG ({', '.join(recording.leads)}). "
            + " ".join([*recording.notes, "Name the ECG leads with --leads."])
        )
    others = [name for i, name in enumerate(recording.leads) if i not in kept]
    if not others:
        return recording
    note = f"Left out, as not ECG by name or unit: {', '.join(others)}. --leads chooses otherwise."
    return replace(only(recording, kept), notes=(*recording.notes, note))


def _read(kind: str, path: Path, hints: Hints) -> Channels | FileBeats:
    if kind == "wfdb":
        from cardiodyn.records.formats.wfdb_header import parse_header
        from cardiodyn.records.formats.wfdb_record import wfdb_channels

        return wfdb_channels(parse_header(path), hints)
    if kind == "annotations":
        from cardiodyn.records.formats.annotations import read_annotations
        from cardiodyn.records.formats.file_beats import checked

        return checked(path, read_annotations(path, hints))
    if kind == "edf":
        from cardiodyn.records.formats.edf import read_edf

        return read_edf(path)
    if kind == "mat":
        from cardiodyn.records.formats.mat import read_mat

        return read_mat(path, hints)
    if kind == "npy":
        from cardiodyn.records.formats.npy import read_npy

        return read_npy(path, hints)
    from cardiodyn.records.formats.delimited import read_delimited

    return read_delimited(path, hints)
