"""What the jobs share: the DDE study's people and windows, and the way back to their signals."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from cardiodyn.array_types import Arrays, Mask
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation.plan import Plan
from cardiodyn.jobs.inputs import open_tiling
from cardiodyn.jobs.job import Job
from cardiodyn.records.windows import Tiling
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.stored_moments import Reader


class Inputs:
    """``windows`` are those that the DDE study used, in order of record and time."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.plan = Plan(**read_arrays(job.input.plan))
        windows = join([read_arrays(path) for path in job.input.dde_features])
        subjects = np.array([job.params.people[key]["subject"] for key in windows["key"]])
        self._used = (windows["flag"] == "") & (self.plan.person(subjects) >= 0)
        self.windows = select(windows | {"subject": subjects}, self._used)

    @cached_property
    def described(self) -> Arrays:
        """The other families' features of those windows, and what the detector made of them."""
        return select(join([read_arrays(path) for path in self._job.input.described]), self._used)

    def moments(self, paths: Iterable[Any]) -> dict[str, tuple[str, Reader]]:
        """What a search takes, from a file for each record of the cohort."""
        people = zip(self._job.params.people.items(), paths, strict=True)
        return {key: (row["subject"], partial(read_arrays, path)) for (key, row), path in people}

    def tilings(self, change: Callable[[Tiling], Tiling]) -> Iterator[tuple[str, Tiling]]:
        """Each record of the cohort, with its used windows only, after a control's ``change``."""
        params = self._job.params
        for key, record in params.records.items():
            whole = open_tiling(record["signals"], record["ends"], record["spans"], params.windows)
            kept = np.isin(whole.starts_s, self.windows["start_s"][self.windows["key"] == key])
            yield (
                key,
                change(replace(whole, starts_s=whole.starts_s[kept], trains=whole.trains[kept])),
            )

    def fit(self, chosen: list[Candidate], change: Callable[[Tiling], Tiling] = replace) -> Arrays:
        """The ``features`` of these candidates in every used window, and each one's ``flag``."""
        max_delay = self._job.params.dde["max_delay"]
        return join(
            [record_features(*record, chosen, max_delay) for record in self.tilings(change)]
        )


def select(arrays: Arrays, rows: Mask) -> Arrays:
    return {name: values[rows] for name, values in arrays.items()}
