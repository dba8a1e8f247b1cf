"""The DDE study's people and windows, and the way back to their signals."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Mask
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation.plan import Plan
from cardiodyn.records.windows import Tiling
from cardiodyn.studies.dde.features import join, record_features

# What a control does to a record's windows.
Change = Callable[[Tiling], Tiling]


@dataclass(frozen=True)
class ComparedCohort:
    """``all_windows`` are the DDE study's, flagged ones included, in order of record and time.

    ``subject_of`` names each record's person, and ``open_records`` gives each record's tiling.
    """

    plan: Plan
    subject_of: Mapping[str, str]
    all_windows: Arrays
    open_records: Callable[[], Iterable[tuple[str, Tiling]]]

    @cached_property
    def used(self) -> Mask:
        """Which of ``all_windows`` are unflagged, and of a person who takes part."""
        person = self.plan.person(self._subjects)
        return (self.all_windows["flag"] == "") & (person >= 0)

    @cached_property
    def windows(self) -> Arrays:
        """The used windows, each with its ``subject``."""
        return select(self.all_windows | {"subject": np.array(self._subjects)}, self.used)

    def tilings(self, change: Change | None = None) -> Iterator[tuple[str, Tiling]]:
        """Each record that has used windows, with those alone, after a control's ``change``."""
        rows_of = pd.DataFrame({"key": self.windows["key"]}).groupby("key").indices
        for key, tiling in self.open_records():
            if key in rows_of:
                kept = tiling.only(np.isin(tiling.starts_s, self.windows["start_s"][rows_of[key]]))
                yield key, change(kept) if change else kept

    def fit(self, chosen: list[Candidate], max_delay: int, change: Change | None = None) -> Arrays:
        """The ``features`` of these candidates in every used window, and each one's ``flag``."""
        tilings = self.tilings(change)
        return join(record_features(key, tiling, chosen, max_delay) for key, tiling in tilings)

    @property
    def _subjects(self) -> list[str]:
        return [self.subject_of[key] for key in self.all_windows["key"].tolist()]


def select(arrays: Arrays, rows: Mask) -> Arrays:
    return {name: values[rows] for name, values in arrays.items()}
