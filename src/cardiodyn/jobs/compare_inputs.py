"""Open what a job of the comparison was given."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from cardiodyn.array_types import Arrays
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job
from cardiodyn.records.windows import Tiling
from cardiodyn.storage.arrays import read_arrays, write_array_stream
from cardiodyn.studies.compare.cohort import ComparedCohort, select
from cardiodyn.studies.dde.features import join
from cardiodyn.studies.dde.stored_moments import NamedArrays, Reader


def open_cohort(job: Job) -> ComparedCohort:
    def open_records() -> Iterator[tuple[str, Tiling]]:
        return Records(job.input.receipts).tilings(job.params.spans, job.params.windows)

    return ComparedCohort(
        Plan(**read_arrays(job.input.plan)),
        {key: row["subject"] for key, row in job.params.people.items()},
        join(map(read_arrays, job.input.dde_features)),
        open_records,
    )


def open_described(job: Job, cohort: ComparedCohort) -> Arrays:
    """The families' features of the used windows, and what the beat detector made of them."""
    return select(join(map(read_arrays, job.input.described)), cohort.used)


def open_moments(job: Job) -> list[Reader]:
    return [partial(read_arrays, path) for path in job.input.moments]


@contextmanager
def temporary_store() -> Iterator[Callable[[NamedArrays], Reader]]:
    """A function that keeps arrays in a temporary file, and gives their reader."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "moments.npz")

        def store(arrays: NamedArrays) -> Reader:
            write_array_stream(path, arrays)
            return partial(read_arrays, path)

        yield store
