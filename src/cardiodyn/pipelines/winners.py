"""The DDE that a fit chooses, from a search that was made beforehand."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from cardiodyn.array_types import Integers, Mask
from cardiodyn.comparison.training_data import InnerSplits, Rows
from cardiodyn.dde.models import Candidate, equation
from cardiodyn.pipelines.dde_features import family_of
from cardiodyn.storage.arrays import read_arrays, write_arrays


@dataclass(frozen=True)
class Winners:
    """A candidate for each round, as (rounds, 3), and whom each round ``saw``: (rounds, people)."""

    best: Integers
    saw: Mask

    @property
    def candidates(self) -> list[Candidate]:
        return [Candidate(*row) for row in self.best.tolist()]

    def of_rounds(self, rounds: slice) -> "Winners":
        return Winners(self.best[rounds], self.saw[rounds])

    def choose(self, X: Rows, y: Integers, splits: InnerSplits) -> tuple[str, dict[str, Any]]:
        """That of the first round which saw nobody but the people of this fit's splits."""
        for candidate, people in zip(self.candidates, self.saw, strict=True):
            if not (people & ~splits.people).any():
                return family_of(candidate), asdict(candidate)
        raise ValueError("every round of the search saw people whom this fit must not see")


def all_candidates(winners: Iterable[Winners]) -> list[Candidate]:
    return [candidate for own in winners for candidate in own.candidates]


def candidate_in(choices: Mapping[str, Any]) -> Candidate:
    """The candidate that a fit's choices, or a row of a table, name."""
    return Candidate(*(int(choices[name]) for name in ("model", "delay_1", "delay_2")))


def candidate_columns(candidate: Candidate) -> dict[str, Any]:
    """How a table names a candidate."""
    return {
        "model": candidate.model,
        "terms": equation(candidate.terms),
        "delay_1": candidate.delay_1,
        "delay_2": candidate.delay_2,
    }


def write_winners(path: str | Path, by_task: Mapping[str, Winners]) -> None:
    best, saw = [own.best for own in by_task.values()], [own.saw for own in by_task.values()]
    write_arrays(path, tasks=list(by_task), best=best, saw=saw)


def read_winners(path: str | Path) -> dict[str, Winners]:
    """By the task's name."""
    stored = read_arrays(path)
    winners = map(Winners, stored["best"], stored["saw"])
    return dict(zip(stored["tasks"].tolist(), winners, strict=True))
