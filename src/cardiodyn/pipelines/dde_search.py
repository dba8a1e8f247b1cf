"""The DDE search on a cohort.

It is far too long to repeat in every fit, so jobs share it beforehand, for all the folds at once.
Each set of splits that it scores is a round. winners.py lets a fit take its round's best.
"""

import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers, Mask
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.dde.blocks import delay_blocks
from cardiodyn.dde.ensemble import spread_members
from cardiodyn.dde.models import candidates
from cardiodyn.dde.search import Scores, Search, merge
from cardiodyn.errors import InputError
from cardiodyn.evaluation.splits import UNUSED, Roles, taking_part
from cardiodyn.evaluation.tasks import LEFT_OUT, Task
from cardiodyn.pipelines.stored_moments import Reader, StoredMoments
from cardiodyn.pipelines.winners import Winners

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SearchResult(Scores):
    """The scores in each of the ``tasks``. ``saw`` (rounds, people) is who took part in a round.

    The whole search is of these ``models``, up to ``max_delay``.
    """

    tasks: NDArray[np.str_]
    saw: Mask
    models: Integers
    max_delay: Integers

    def kappas(self, task: Task, criterion: str) -> Floats:
        """The ``mean`` or the ``minimum`` over each round's splits, as (candidates, rounds)."""
        return getattr(self, criterion)[:, :, self.tasks.tolist().index(task.name)]

    def winners(self, task: Task, criterion: str, among: Collection[int] | None = None) -> Winners:
        """Each round's best candidate, of any model or ``among`` some. Of tied ones, the first."""
        return self.ensemble(task, criterion, 1, among)[0]

    def ensemble(
        self, task: Task, criterion: str, size: int, among: Collection[int] | None = None
    ) -> list[Winners]:
        """The winners, and then each round's next members, which differ from the earlier ones."""
        allowed = np.isin(self.candidates[:, 0], self.models if among is None else list(among))
        tried, kappas = self.candidates[allowed], self.kappas(task, criterion)[allowed]
        members = np.array([tried[spread_members(tried, own, size)] for own in kappas.T])
        return [Winners(own, self.saw) for own in members.swapaxes(0, 1)]


def search_cohort(
    batches: Sequence[Reader],
    cohort: Cohort,
    rounds: Sequence[Roles],
    models: list[int],
    *,
    shard: int = 0,
    n_shards: int = 1,
    first_task_only: bool = False,
) -> SearchResult:
    """Score every ``n_shards``-th block of delays, from the stored moments of the cohort's records.

    With ``first_task_only``, the tasks that take a part of another are not scored, which is faster.
    """
    # The kernels take one class for each of their "people", so they get the cases.
    person, classes, case = cohort.cases()

    def case_of(keys: NDArray[np.str_], starts_s: Floats) -> Integers:
        rows = cohort.rows_of(keys, starts_s)
        return np.where(rows >= 0, case[rows], -1)

    moments = StoredMoments(batches, case_of, len(person))
    if not moments.counts.any():
        raise InputError("The DDE search has no usable window. Check left_out.tsv and `windows`.")
    searches = []
    for task in cohort.main_tasks:
        sides = task.targets(classes)
        roles = [np.where(sides == LEFT_OUT, UNUSED, own[:, person]) for own in rounds]
        sides[sides == LEFT_OUT] = 0
        searches.append(
            Search(models, moments.single, moments.counts, sides, roles, first_task_only)
        )

    max_delay = moments.single.shape[-1]
    blocks = delay_blocks(max_delay)
    own = range(shard, len(blocks), n_shards)
    parts: list[list[Scores]] = [[] for _ in searches]
    for index, joint in moments.blocks(own):
        for found, search in zip(parts, searches, strict=True):
            found.append(search.score(blocks[index], joint))
        log.info("%d of %d blocks of delays scored", len(parts[0]), len(own))
    scores = [merge(found) for found in parts]
    tasks = cohort.main_tasks if first_task_only else cohort.tasks
    return SearchResult(
        candidates=scores[0].candidates,
        mean=np.concatenate([one.mean for one in scores], axis=-1),
        minimum=np.concatenate([one.minimum for one in scores], axis=-1),
        tasks=np.array([task.name for task in tasks]),
        saw=np.array([taking_part(roles) for roles in rounds]),
        models=np.array(models),
        max_delay=np.array(max_delay),
    )


def merge_shards(shards: Sequence[SearchResult]) -> SearchResult:
    """The whole search, provided that its shards hold each candidate once."""
    whole = replace(shards[0], **vars(merge(shards)))
    expected = candidates(whole.models.tolist(), int(whole.max_delay))
    if not np.array_equal(whole.candidates, expected):
        raise InputError(
            f"The shards of the search do not hold each of the {len(expected):,} candidates once "
            f"(they hold {len(whole.candidates):,}). Delete the study's work/search and run again."
        )
    return whole
