"""What a pipeline's ``fit`` is given: some rows of a cohort, and splits of their people."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cardiodyn.array_types import Arrays, Floats, Integers, Mask
from cardiodyn.evaluation.splits import TEST, TRAIN, Roles, taking_part


class Rows:
    """A pipeline's ``X``: some of a cohort's rows. Nothing is copied until a family is read."""

    def __init__(self, columns: Arrays, rows: Integers) -> None:
        self._columns = columns
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, kept: Mask) -> "Rows":
        return Rows(self._columns, self._rows[kept])

    def features(self, *families: str) -> Floats:
        """These families side by side, as (rows, features)."""
        widths = [self._columns[name].shape[1] for name in families]
        table = np.empty((len(self), sum(widths)))
        for name, stop, width in zip(families, np.cumsum(widths), widths, strict=True):
            table[:, stop - width : stop] = self._columns[name][self._rows]
        return table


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
