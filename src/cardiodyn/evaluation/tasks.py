"""The classification tasks that a set of classes offers."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cardiodyn.array_types import Integers

LEFT_OUT = -1
# The sides of a yes-or-no task.
YES, NO = 0, 1


@dataclass(frozen=True)
class Task:
    """``sides`` are what the task tells apart; ``side_of`` gives each class's side, or LEFT_OUT."""

    sides: tuple[str, ...]
    side_of: tuple[int, ...]

    @property
    def name(self) -> str:
        return " vs ".join(self.sides)

    def targets(self, classes: Integers) -> Integers:
        return np.array(self.side_of)[classes]


def yes_or_no(name: str, side_of: Integers) -> Task:
    """Whether a row has the condition of this name."""
    return Task((name, f"not {name}"), tuple(side_of.tolist()))


def tasks(labels: Sequence[str]) -> list[Task]:
    """All classes at once, each pair, then each against the rest: seven for three classes."""
    classes = range(len(labels))
    everyone = Task(tuple(labels), tuple(classes))
    if len(labels) == 2:
        return [everyone]
    pairs = [
        Task((labels[a], labels[b]), tuple({a: 0, b: 1}.get(c, LEFT_OUT) for c in classes))
        for a, b in combinations(classes, 2)
    ]
    rests = [Task((labels[a], "the rest"), tuple(int(c != a) for c in classes)) for a in classes]
    return [everyone, *pairs, *rests]
