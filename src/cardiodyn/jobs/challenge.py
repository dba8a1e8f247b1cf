"""The recordings of the rhythm study: the Challenge's receipt, and opening them as windows."""

from collections.abc import Iterator
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job
from cardiodyn.jobs.receipts import Entry, checksum, read_entries
from cardiodyn.records.challenge import (
    ARCHIVE,
    REFERENCE,
    RELEASE,
    read_labels,
    read_recordings,
    signals_checksum,
)
from cardiodyn.records.windows import Tiling
from cardiodyn.studies.rhythm.windows import transfer_settings, whole_recordings


def challenge_entry(folder: Path, origin: str, expected_sha256: str | None = None) -> Entry:
    """The entry names the archive's members, as its own checksum depends on how it was packed."""
    size, sha256 = signals_checksum(folder)
    if expected_sha256 not in (None, sha256):
        raise InputError(
            f"{folder / ARCHIVE}: its recordings are not the Challenge's; their checksum differs. "
            "Delete it and run again, if need be with another `source`."
        )
    files = {
        f"{origin}/{ARCHIVE}/*.mat": {"bytes": size, "whole": True, "sha256": sha256},
        f"{origin}/{REFERENCE}": checksum(folder / REFERENCE, None),
    }
    return {"record": str(folder), "files": files}


def challenge_folder(job: Job) -> Path:
    return Path(read_entries(job.input.challenge)[RELEASE]["record"])


def challenge_tilings(job: Job, shard: int = 0, n_shards: int = 1) -> Iterator[tuple[str, Tiling]]:
    """Every ``n_shards``-th recording, each as one window."""
    folder = challenge_folder(job)
    names = list(read_labels(folder))[shard::n_shards]
    return whole_recordings(read_recordings(folder, names))


def transfer_tilings(job: Job, records: Records) -> Iterator[tuple[str, Tiling]]:
    return records.tilings(job.params.spans, transfer_settings(job.params.window_s))
