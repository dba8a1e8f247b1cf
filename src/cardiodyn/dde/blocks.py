"""Moments in blocks of eight pairs of delays, the unit in which a search is shared out."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.lanes import WIDTH
from cardiodyn.dde.moments import JOINT, SINGLE, window_moments


def delay_blocks(max_delay: int) -> Integers:
    """Pairs of delays, the smaller first, as (blocks, 8, 2).

    The unequal pairs come first, then in blocks of their own the equal ones that serve the models
    with one delay. A short block repeats its last pair.
    """
    delays = range(1, max_delay + 1)
    blocks = []
    for pairs in (list(combinations(delays, 2)), [(delay, delay) for delay in delays]):
        blocks += pairs + pairs[-1:] * (-len(pairs) % WIDTH)
    return np.array(blocks).reshape(-1, WIDTH, 2)


@dataclass(frozen=True)
class BlockMoments:
    """Moments as (blocks, JOINT, windows, leads, 8) and (SINGLE, windows, leads, delays)."""

    joint: Floats
    single: Floats


def block_moments(windows: Iterable[Floats], n_leads: int, max_delay: int) -> BlockMoments:
    """The moments of windows, each (leads, samples), laid out so that a block can be read alone.

    A window with too few complete rows in any lead is left out.
    """
    blocks = delay_blocks(max_delay)
    joint, single = [], []
    for signals in windows:
        leads = [window_moments(lead, max_delay, blocks.reshape(-1, 2)) for lead in signals]
        complete = [moments for moments in leads if moments is not None]
        if len(complete) == n_leads:
            joint += [moments.joint for moments in complete]
            single += [moments.single for moments in complete]
    return BlockMoments(
        np.reshape(joint, (-1, n_leads, len(JOINT), len(blocks), WIDTH)).transpose(3, 2, 0, 1, 4),
        np.reshape(single, (-1, n_leads, len(SINGLE), max_delay)).transpose(2, 0, 1, 3),
    )
