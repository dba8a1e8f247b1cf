"""Users' own files in a cohort: registering them, and saying why one cannot be used."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.jobs.receipts import Entry, checksum
from cardiodyn.records.files import Hints, files_of, open_ecg
from cardiodyn.records.leads import TWELVE_LEADS, are_named, can_give, lacks, with_leads
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import MIN_FS_HZ, WHOLE, Span, WindowSettings, cut_span
from cardiodyn.records.workers import in_workers

_PIECE_VALUES = 1 << 19
# What ``CohortRegistry.file`` gives, by the file's key.
Files = dict[str, dict[str, Any]]


def open_own_file(path: Path, hints: dict[str, Any]) -> Recording:
    """The ECG leads of a file in a cohort table."""
    try:
        recording = open_ecg(path, Hints(**hints))
    except InputError as error:
        message = str(error)
        if " --" in message:
            message += " In a cohort table, options are columns, such as fs_hz, leads and unit."
        raise InputError(message) from None
    if not isinstance(recording, Recording):
        raise InputError(
            f"{path}: holds beats but no ECG, which the search needs. Take it out of the cohort "
            "table; `cardiodyn features` gives its RR features."
        )
    # Some carts store eight leads and others twelve, and one cohort may have both.
    is_whole_cart_file = recording.reader == "hospital" and not hints.get("leads")
    if is_whole_cart_file and _is_part_of(TWELVE_LEADS, recording.leads):
        return with_leads(recording, TWELVE_LEADS)
    return recording


def register(files: Files, examples: Files) -> dict[str, Entry]:
    """The receipt's entry for each file's ``path`` and ``hints``, by the file's key.

    A file that cannot be read to its end, or that kills its reader, gets a ``fault``. No later job
    opens such a file, so those jobs can read in their own process.

    Of the ``examples``, the first with the most leads sets their order. A file that has those names
    in another order, or lacks only some that can be derived, is marked ``matched``.
    """
    entries = _entries(examples | files)
    names: list[str] = max((entries[key].get("leads", []) for key in examples), key=len, default=[])
    for entry in entries.values():
        own = entry.get("leads", [])
        differs = list(map(str.casefold, own)) != list(map(str.casefold, names))
        if differs and are_named(names) and _is_part_of(names, own):
            entry |= {"matched": True, "leads": names}
    return {key: entries[key] for key in files}


def _is_part_of(wanted: Sequence[str], leads: Sequence[str]) -> bool:
    """Whether the leads give all the wanted ones, and none is left over."""
    return can_give(wanted, leads) and can_give(leads, wanted)


def _entries(files: Files) -> dict[str, Entry]:
    keys = list(files)
    paths = [Path(files[key]["path"]) for key in keys]
    hints = [files[key]["hints"] for key in keys]
    entries = {}
    for i, found in in_workers(paths, lambda i: _examine(keys[i], paths[i], hints[i])):
        if isinstance(found, InputError):
            found = {"fault": str(found)}
        entries[keys[i]] = {"record": str(paths[i]), "hints": hints[i], "files": {}} | found
    return entries


def _examine(key: str, path: Path, hints: dict[str, Any]) -> Entry:
    recording = open_own_file(path, hints)
    if recording.fs_hz < MIN_FS_HZ:
        raise InputError(
            f"{path}: is sampled at {recording.fs_hz:g} Hz, and ECG needs {MIN_FS_HZ} or more. "
            "If that rate is wrong, give the right one in the column fs_hz."
        )
    # Most formats are decoded only as they are read, so damage may lie anywhere.
    step = _PIECE_VALUES // len(recording.leads)
    for first in range(0, recording.n_samples, step):
        recording.read(first, min(first + step, recording.n_samples))
    return {
        "files": {f"{key}/{part.name}": checksum(part, None) for part in files_of(path)},
        "duration_s": recording.duration_s,
        "leads": list(recording.leads),
        "notes": list(recording.notes),
    }


def why_unusable(file: Entry, spans: list[Span], settings: WindowSettings) -> str:
    """Why a registered file gives no window, or nothing if it gives some."""
    if "fault" in file:
        return file["fault"]
    path, duration_s = file["record"], file["duration_s"]
    wanted, leads = settings["leads"], file["leads"]
    if isinstance(wanted, list) and not can_give(wanted, leads):
        return lacks(path, wanted, leads)
    if isinstance(wanted, int) and len(leads) < wanted:
        return (
            f"{path}: has {len(leads)} of the {wanted} leads that windows.leads asks for. Lower "
            "that setting, or leave the file out."
        )
    stops_s = [stop_s or duration_s for _, stop_s in spans]
    if max(stops_s) > duration_s + 1e-6:
        return (
            f"{path}: ends at {duration_s:g} s, but the cohort table asks for {max(stops_s):g} s. "
            "Lower its stop_s."
        )
    stretches = [(start_s, stop_s) for (start_s, _), stop_s in zip(spans, stops_s, strict=True)]
    if any(cut_span(*stretch, settings) for stretch in stretches):
        return ""
    longest_s = max(0, *(stop_s - start_s for start_s, stop_s in stretches))
    if settings["length_s"] == WHOLE:
        return f"{path}: gives {longest_s:g} s, too little for any window. Leave it out."
    return (
        f"{path}: gives {longest_s:g} s, less than a window of {settings['length_s']:g} s. Lower "
        f"windows.length_s, or set it to `{WHOLE}` for one window of each whole recording."
    )
