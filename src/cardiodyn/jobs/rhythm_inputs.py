"""Open the features that a job of the rhythm study was given."""

from cardiodyn.array_types import Arrays
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.job import Job
from cardiodyn.seeds import generator
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.dde.features import join
from cardiodyn.studies.rhythm.description import with_noise
from cardiodyn.studies.rhythm.recordings import Recordings


def open_windows(described: list[str], fitted: str) -> Arrays:
    """Windows with their families and their DDE features. Both are in order of key and time."""
    return join(map(read_arrays, described)) | read_arrays(fitted, ["features"])


def open_recordings(job: Job) -> Recordings:
    windows = open_windows(job.input.described, job.input.fitted)
    return Recordings(
        Plan(**read_arrays(job.input.plan)),
        with_noise(windows, generator(job.params.seed, "rhythm", "noise")),
        read_table(job.input.selections),
        job.params.logistic,
        job.params.boosting,
        job.params.seed,
    )
