"""Which tasks a figure draws, and under what titles. Fifty classes make 1,276 tasks."""

from collections.abc import Iterable
from dataclasses import dataclass

from cardiodyn.plots.style import MOST_CLASSES, short

# All that three classes have.
_MOST_TASKS = 7
_AGAINST_REST = " vs the rest"


@dataclass(frozen=True)
class ShownTasks:
    """The ``names`` of the tasks to draw, out of ``total``."""

    names: list[str]
    total: int

    @property
    def classes(self) -> list[str]:
        """Those that are drawn against the rest."""
        rests = [name for name in self.names if name.endswith(_AGAINST_REST)]
        return [name.removesuffix(_AGAINST_REST) for name in rests]

    def remark(self, table: str) -> str:
        """A sentence to end a caption with, if tasks are left out."""
        if len(self.names) == self.total:
            return ""
        if not self.classes:
            return f" The first {len(self.names)} tasks are drawn; {table} has all {self.total:,}."
        return (
            f" Pairs of classes are left out, and only the first {len(self.classes)} classes are "
            f"drawn against the rest; {table} has all {self.total:,} tasks."
        )


def shown_tasks(names: Iterable[str]) -> ShownTasks:
    """Every task if they are few; else that of all classes, and the first against the rest.

    They are taken in order and not by score, so that a figure flatters nothing.
    """
    tasks = list(dict.fromkeys(names))
    if len(tasks) <= _MOST_TASKS:
        return ShownTasks(tasks, len(tasks))
    # Yes-or-no columns give no task against the rest.
    rests = [name for name in tasks[1:] if name.endswith(_AGAINST_REST)] or tasks[1:]
    return ShownTasks([tasks[0], *rests[:MOST_CLASSES]], len(tasks))


def task_title(name: str) -> str:
    sides = name.split(" vs ")
    return " vs ".join(map(short, sides)) if len(sides) <= 3 else "All classes"
