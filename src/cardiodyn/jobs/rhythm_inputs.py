"""Open what a job of the rhythm study was given."""

from collections.abc import Iterator
from pathlib import Path

from cardiodyn.array_types import Arrays
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job
from cardiodyn.jobs.receipts import read_entries
from cardiodyn.records.challenge import RELEASE, read_labels, read_recordings
from cardiodyn.records.windows import Tiling
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.dde.features import join
from cardiodyn.studies.rhythm.recordings import Recordings
from cardiodyn.studies.rhythm.windows import transfer_settings, whole_recordings


def challenge_folder(job: Job) -> Path:
    return Path(read_entries(job.input.challenge)[RELEASE]["record"])


def challenge_tilings(job: Job, shard: int = 0, n_shards: int = 1) -> Iterator[tuple[str, Tiling]]:
    """Every ``n_shards``-th recording, each as one window."""
    folder = challenge_folder(job)
    names = list(read_labels(folder))[shard::n_shards]
    return whole_recordings(read_recordings(folder, names))


def transfer_tilings(job: Job, records: Records) -> Iterator[tuple[str, Tiling]]:
    return records.tilings(job.params.spans, transfer_settings(job.params.window_s))


def open_windows(described: list[str], fitted: str) -> Arrays:
    """Windows with their families and their DDE features. Both are in order of key and time."""
    return join(map(read_arrays, described)) | read_arrays(fitted, ["features"])


def open_recordings(job: Job) -> Recordings:
    return Recordings(
        Plan(**read_arrays(job.input.plan)),
        open_windows(job.input.described, job.input.fitted),
        read_table(job.input.selections),
        job.params.logistic,
        job.params.boosting,
        job.params.seed,
    )
