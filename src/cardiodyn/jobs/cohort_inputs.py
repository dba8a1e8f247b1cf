"""Open the cohort that a job was given, and what earlier jobs made of it."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Arrays, Columns
from cardiodyn.comparison.cohort import Cohort, make_cohort
from cardiodyn.dde.models import Candidate
from cardiodyn.jobs.job import Job
from cardiodyn.jobs.tilings import open_tilings
from cardiodyn.pipelines.dde_features import fit_candidates
from cardiodyn.pipelines.dde_search import SearchResult, merge_shards
from cardiodyn.pipelines.stored_moments import Reader
from cardiodyn.pipelines.winners import Winners, all_candidates, read_winners
from cardiodyn.storage.arrays import array_names, read_arrays
from cardiodyn.storage.on_demand import OnDemand, together


def open_cohort(job: Job) -> Cohort:
    """The job's ``people``, split as its params say.

    It has a row for each window if the job has the inputs ``fitted``, with the DDEs' features, or
    ``described``, with the other families'. Otherwise it has a row for each record.
    """
    partition = int(job.wildcards.get("partition", 1))
    cohort = make_cohort(
        **read_arrays(job.input.people),
        validation=job.params.splits,
        seed=job.params.seed,
        partition=partition,
    )
    windows = together(*(open_windows(job.input.get(name, [])) for name in ("described", "fitted")))
    return cohort.with_windows(windows) if windows else cohort


def open_windows(paths: Iterable[str]) -> Columns:
    """The windows that some jobs shared, in order of record and time. Each use reads a column."""
    filled = [path for path in paths if array_names(path)]
    if not filled:
        return {}

    def joined(name: str) -> NDArray[Any]:
        return np.concatenate([read_arrays(path, [name])[name] for path in filled])

    order = np.lexsort((joined("start_s"), joined("key")))
    return OnDemand(array_names(filled[0]), lambda name: joined(name)[order])


def open_winners(job: Job) -> dict[str, Winners]:
    """By the task's name. A comparison without the DDE has none."""
    return {name: own for path in job.input.winners for name, own in read_winners(path).items()}


def open_moments(job: Job) -> list[Reader]:
    return [partial(read_arrays, path) for path in job.input.moments]


def open_search(job: Job) -> SearchResult:
    return merge_shards([SearchResult(**read_arrays(path)) for path in job.input.shards])


def fit_in_windows(job: Job, cohort: Cohort, candidates: Iterable[Candidate]) -> Arrays:
    """Further DDEs' features, with a row for each of the cohort's windows, masked as it is."""
    tilings = cohort.own_windows(open_tilings(job))
    return fit_candidates(tilings, candidates, job.params.dde["max_delay"], cohort.columns)


def fit_winners(job: Job, winners: Mapping[str, Winners]) -> Arrays:
    """The winners' features in every window, with the masks of the job's input ``checked``."""
    chosen, checked = all_candidates(winners.values()), open_windows(job.input.checked)
    return fit_candidates(open_tilings(job), chosen, job.params.dde["max_delay"], checked)
