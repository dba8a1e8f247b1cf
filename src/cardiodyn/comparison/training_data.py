"""What a pipeline's ``fit`` is given: some rows of a cohort, and splits of their people."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cardiodyn.array_types import Columns, Floats, Integers, Mask
from cardiodyn.evaluation.splits import TEST, TRAIN, Roles, taking_part


class Rows:
    """A pipeline's ``X``: some of a cohort's rows. Nothing is copied until a family is read."""

    def __init__(self, columns: Columns, rows: Integers) -> None:
        self._columns = columns
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, kept: Mask) -> "Rows":
        return Rows(self._columns, self._rows[kept])

    def features(self, *families: str) -> Floats:
        """These families side by side, as (rows, features)."""
        tables = [self._columns[name][self._rows] for name in families]
        # Single precision, if the family that fills most of the table has it.
        widest = max(tables, key=lambda table: table.shape[1])
        return np.hstack(tables, dtype=np.result_type(widest, np.float32))


@dataclass(frozen=True)
class InnerSplits:
    """The splits on which a fit makes its choices. ``roles`` is (splits, people).

    Those who ``only_choose`` are not trained on once the choices are made.
    """

    person: Integers
    roles: Roles
    only_choose: Mask | None = None

    @property
    def final_rows(self) -> Mask | slice:
        """The rows to train on in the end."""
        return slice(None) if self.only_choose is None else ~self.only_choose[self.person]

    @property
    def people(self) -> Mask:
        """Who takes part in any of them."""
        return taking_part(self.roles)

    def first(self, count: int) -> Iterator[tuple[Mask, Mask]]:
        """The rows to train on and the rows to test, in each of the first splits."""
        for roles in self.roles[:count]:
            yield roles[self.person] == TRAIN, roles[self.person] == TEST
