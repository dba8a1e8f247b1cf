"""Open the records that a job was given."""

from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.records.beats import Beats
from cardiodyn.records.files import Hints, open_ecg
from cardiodyn.records.last_beat import last_beat_sample
from cardiodyn.records.recording import Recording
from cardiodyn.records.wfdb_files import open_wfdb, read_beats
from cardiodyn.records.windows import Tiling, WindowSettings, tile
from cardiodyn.storage.json_files import read_json


def open_signals(receipt: str, stop_s: float | None) -> Recording:
    """The recording behind a ``.signals.json`` receipt, ending at the cohort row's ``stop_s``."""
    content = read_json(receipt)
    if "hints" in content:
        recording = open_own_file(Path(content["record"]), content["hints"] | {"stop_s": stop_s})
    else:
        recording = open_wfdb(_record(receipt), stop_s)
    if stop_s is not None and recording.duration_s < stop_s - 1e-6:
        raise InputError(
            f"{content['record']}: ends at {recording.duration_s:g} s, but the cohort table asks "
            f"for {stop_s:g} s. Lower its stop_s."
        )
    return recording


def open_tiling(
    signals: str, ends: list[str], spans: list[tuple[float, Any]], settings: WindowSettings
) -> Tiling:
    """The windows of one record, from what ``Cohort.ends`` and ``Cohort.spans`` give for it.

    A row without ``stop_s`` ends at the last beat annotation, as signals can run on for hours
    after the electrodes come off.
    """
    stops = [stop_s for _, stop_s in spans]
    recording = open_signals(signals, None if None in stops else max(stops))
    end_s = recording.duration_s
    if ends:
        end_s = min(end_s, last_beat(ends[0]) / recording.fs_hz)
    return tile(recording, [(start_s, stop_s or end_s) for start_s, stop_s in spans], settings)


def open_own_file(path: Path, hints: dict[str, Any]) -> Recording:
    """The ECG leads of a file in a cohort table."""
    try:
        recording = open_ecg(path, Hints(**hints))
    except InputError as error:
        columns = (
            " In a cohort table, those options are the columns fs_hz, leads, unit and decimal."
        )
        raise InputError(f"{error}{columns * (' --' in str(error))}") from None
    if not isinstance(recording, Recording):
        raise InputError(
            f"{path}: holds beats but no ECG, which the search needs. Take it out of the cohort "
            "table; `cardiodyn features` gives its RR features."
        )
    return recording


def open_beats(receipt: str) -> Beats:
    """All the annotations behind a ``.beats.json`` receipt."""
    return read_beats(_record(receipt), *read_json(receipt)["annotators"])


def last_beat(receipt: str) -> int:
    """The sample of the last beat behind a ``.beats.json`` receipt."""
    return last_beat_sample(Path(f"{_record(receipt)}.{read_json(receipt)['annotators'][0]}"))


def _record(receipt: str) -> Path:
    content = read_json(receipt)
    record = Path(content["record"])
    for name in content["files"]:
        if not (file := record.with_name(Path(name).name)).exists():
            raise InputError(f"{file}: is gone. Delete {receipt} and run again, which restores it.")
    return record
