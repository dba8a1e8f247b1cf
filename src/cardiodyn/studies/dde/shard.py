"""One job's share of the search, and the merging of all shares."""

import logging
from collections.abc import Mapping, Sequence

import numpy as np

from cardiodyn.array_types import Integers
from cardiodyn.dde.blocks import delay_blocks
from cardiodyn.dde.search import Scores, Search, merge
from cardiodyn.errors import InputError
from cardiodyn.evaluation.plan import Plan
from cardiodyn.studies.dde.stored_moments import Reader, StoredMoments

log = logging.getLogger(__name__)


def search_shard(
    batches: Sequence[Reader],
    subject_of: Mapping[str, str],
    plan: Plan,
    models: list[int],
    shard: int,
    n_shards: int,
    first_task_only: bool = False,
) -> Scores:
    """Score every ``n_shards``-th block of delays. ``subject_of`` names each record's person.

    With ``first_task_only``, only the task of all classes is scored, which is faster.
    """
    people = plan.person(list(subject_of.values())).tolist()
    moments = StoredMoments(batches, dict(zip(subject_of, people, strict=True)))
    search = Search(
        models, moments.single, moments.counts, plan.classes, plan.rounds, first_task_only
    )

    blocks = delay_blocks(moments.single.shape[-1])
    own = range(shard, len(blocks), n_shards)
    parts = []
    for index, joint in moments.blocks(own):
        parts.append(search.score(blocks[index], joint))
        log.info("%d of %d blocks of delays scored", len(parts), len(own))
    return merge(parts)


def merge_shards(shards: list[Scores], expected: Integers) -> Scores:
    """All scores, provided that they are of exactly the ``expected`` candidates."""
    scores = merge(shards)
    if not np.array_equal(scores.candidates, expected):
        raise InputError(
            f"The shards of the search do not hold each of the {len(expected):,} candidates once "
            f"(they hold {len(scores.candidates):,}). Run again with `--forcerun dde_search`."
        )
    return scores
