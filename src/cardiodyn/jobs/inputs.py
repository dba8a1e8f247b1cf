"""Open the records that a job was given."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.jobs.own_files import open_own_file, why_unusable
from cardiodyn.jobs.receipts import Entry, read_entries
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.leads import with_leads
from cardiodyn.records.recording import Recording
from cardiodyn.records.wfdb_files import last_beat_sample, open_wfdb, read_beats
from cardiodyn.records.windows import Span, Tiling, WindowSettings, tile


class Records:
    """The records behind some receipts. Each is asked for by its key, ``database/record``."""

    def __init__(self, receipts: Iterable[str]) -> None:
        self._signals: dict[str, Entry] = {}
        self._beats: dict[str, Entry] = {}
        for path in receipts:
            kind = self._beats if path.endswith(".beats.json") else self._signals
            for key, entry in read_entries(path).items():
                kind[key] = entry | {"receipt": path}

    def signals(self, key: str, stop_s: float | None) -> Recording:
        """A recording that ends at a cohort row's ``stop_s``."""
        entry = self._signals[key]
        if "hints" in entry:
            recording = open_own_file(Path(entry["record"]), entry["hints"] | {"stop_s": stop_s})
            if "matched" in entry:
                recording = with_leads(recording, entry["leads"])
        else:
            recording = open_wfdb(_present(entry), stop_s)
        if stop_s is not None and recording.duration_s < stop_s - 1e-6:
            raise InputError(
                f"{entry['record']}: ends at {recording.duration_s:g} s, but the cohort table "
                f"asks for {stop_s:g} s. Lower its stop_s."
            )
        return recording

    def stretches(self, rows: Iterable[dict[str, Any]]) -> list[tuple[Row, Recording]]:
        """Each of the rows that ``Cohort.rows`` gave, with its recording."""
        parsed = [Row(**cells) for cells in rows]
        return [(row, self.signals(row.key, row.stop_s)) for row in parsed]

    def beats(self, key: str) -> Beats:
        """All of a record's annotations."""
        entry = self._beats[key]
        return read_beats(_present(entry), *entry["annotators"])

    def beats_if_annotated(self, key: str) -> Beats | None:
        return self.beats(key) if key in self._beats else None

    def own_file(self, key: str) -> Entry | None:
        """What registering found out about a user's file; ``None`` for any other record."""
        entry = self._signals[key]
        return entry if "hints" in entry else None

    def tilings(
        self, spans: Mapping[str, list[Span]], settings: WindowSettings
    ) -> Iterator[tuple[str, Tiling]]:
        """The windows of each record in ``Cohort.spans``, without the files that are left out."""
        for key, own in spans.items():
            file = self.own_file(key)
            if file is None or not why_unusable(file, own, settings):
                yield key, self._tiling(key, own, settings)

    def _tiling(self, key: str, spans: list[Span], settings: WindowSettings) -> Tiling:
        stops_s = [stop_s for _, stop_s in spans if stop_s is not None]
        open_ended = len(stops_s) < len(spans)
        recording = self.signals(key, None if open_ended else max(stops_s))
        end_s = recording.duration_s
        # Signals can run on for hours after the electrodes come off, so the last beat ends a row.
        if open_ended and key in self._beats:
            entry = self._beats[key]
            annotations = Path(f"{_present(entry)}.{entry['annotators'][0]}")
            # vfdb marks rhythms, but no beats.
            if last_beat := last_beat_sample(annotations):
                end_s = min(end_s, last_beat / recording.fs_hz)
        return tile(recording, [(start_s, stop_s or end_s) for start_s, stop_s in spans], settings)


def _present(entry: Entry) -> Path:
    """The record's path, provided that its files are still there."""
    record = Path(entry["record"])
    for name in entry["files"]:
        file = record.with_name(Path(name).name)
        if not file.exists():
            raise InputError(
                f"{file}: is gone. Delete {entry['receipt']} and run again, which restores it."
            )
    return record
