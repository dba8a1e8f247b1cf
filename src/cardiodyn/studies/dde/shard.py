"""One job's share of the search, and the merging of all shares."""

import logging
from collections.abc import Mapping

import numpy as np

from cardiodyn.array_types import Integers
from cardiodyn.dde.blocks import delay_blocks
from cardiodyn.dde.search import Scores, Search, merge
from cardiodyn.errors import InputError
from cardiodyn.evaluation.plan import Plan
from cardiodyn.studies.dde.stored_moments import Reader, read_blocks, read_single

log = logging.getLogger(__name__)


def search_shard(
    records: Mapping[str, tuple[str, Reader]],
    plan: Plan,
    models: list[int],
    shard: int,
    n_shards: int,
) -> Scores:
    """Score every ``n_shards``-th block of delays. ``records`` gives (subject, moments) by key."""
    person = dict(zip(records, plan.person([who for who, _ in records.values()]), strict=True))
    keys = sorted((key for key in records if person[key] >= 0), key=lambda key: (person[key], key))
    readers = [records[key][1] for key in keys]
    single, n_windows = read_single(readers)
    counts = np.bincount([person[key] for key in keys], n_windows).astype(np.int64)
    search = Search(models, single, counts, plan.classes, plan.rounds)

    _, total, n_leads, max_delay = single.shape
    blocks = delay_blocks(max_delay)
    own, parts = range(shard, len(blocks), n_shards), []
    for index, joint in read_blocks(readers, own, total, n_leads):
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
