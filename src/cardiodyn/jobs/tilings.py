"""Cut the records that a job was given into windows."""

from collections.abc import Iterator
from pathlib import Path

from cardiodyn.jobs.challenge import challenge_folder
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job
from cardiodyn.records.challenge import read_labels, read_recordings
from cardiodyn.records.recording import Recording
from cardiodyn.records.wfdb_files import open_wfdb
from cardiodyn.records.windows import Tiling, tile
from cardiodyn.storage.arrays import read_arrays


def open_tilings(job: Job) -> Iterator[tuple[str, Tiling]]:
    """Each record's windows, by its key. Recordings that no receipts list are taken whole."""
    if job.params.get("spans") is not None:
        yield from Records(job.input.receipts).tilings(job.params.spans, job.params.windows)
        return
    for key, recording in _whole_recordings(job):
        yield key, tile(recording, [(0, recording.duration_s)], job.params.windows)


def _whole_recordings(job: Job) -> Iterator[tuple[str, Recording]]:
    """The job's ``share`` of the Challenge, or of the WFDB records that a rule has ``listed``."""
    shard, n_shards = job.params.get("share", (0, 1))
    if job.input.get("challenge"):
        folder = challenge_folder(job)
        for recording in read_recordings(folder, list(read_labels(folder))[shard::n_shards]):
            yield recording.name, recording
        return
    listed = read_arrays(job.input.listed, ["key", "file"])
    for key, file in zip(*(own[shard::n_shards].tolist() for own in listed.values()), strict=True):
        yield key, open_wfdb(Path(file))
