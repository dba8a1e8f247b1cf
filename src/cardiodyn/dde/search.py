"""The exhaustive search: every model at a block of eight pairs of delays."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats, Integers
from cardiodyn.dde.features import TABLE, equation_rows, solve_fits
from cardiodyn.dde.lanes import WIDTH, aligned
from cardiodyn.dde.models import MODELS, Terms, has_one_delay, mirror
from cardiodyn.dde.scoring import Scorer


@dataclass(frozen=True)
class Scores:
    """Held-out kappa as (candidates, rounds, tasks). A candidate is (model, delay 1, delay 2)."""

    candidates: Integers
    mean: Floats
    minimum: Floats


class Search:
    """Scores blocks of candidates on fixed people and splits.

    Windows are in order of person, and ``counts`` gives each person's number. ``rounds`` holds
    sets of splits, each (splits, people), over each of which kappa is summarised separately.
    """

    def __init__(
        self,
        models: list[int],
        single: Floats,
        counts: Integers,
        classes: Integers,
        rounds: list[NDArray[np.int8]],
    ) -> None:
        self._models, self._single = models, single
        _, n_windows, n_leads, _ = single.shape
        self._table = aligned(len(TABLE), n_windows, n_leads, WIDTH)
        self._round_sizes = np.array([len(roles) for roles in rounds])
        self._scorers = {
            size: Scorer(counts, classes, np.concatenate(rounds), n_leads * (size + 1))
            for size in {len(MODELS[model]) for model in models}
        }
        both_ways = {way for model in models for way in (MODELS[model], mirror(MODELS[model]))}
        self._rows = {terms: equation_rows(terms) for terms in both_ways}

    def score(self, pairs: Integers, joint: Floats) -> Scores:
        """Score one of ``delay_blocks``, given its moments as (JOINT, windows, leads, 8)."""
        delayed = [self._single[..., delays - 1] for delays in pairs.T]
        np.concatenate([joint, *delayed], out=self._table[:-1])
        n_pairs, equal = len(np.unique(pairs, axis=0)), pairs[0, 0] == pairs[0, 1]

        names, summaries = [], []
        # Models 8 and 12 mirror each other; sharing the work makes them tie exactly.
        known: dict[Terms, tuple[Floats, Floats]] = {}
        for model in self._models:
            terms = MODELS[model]
            if has_one_delay(terms) != equal:
                continue
            # A model at the exchanged delays is its mirror image at these.
            ways = {mirror(terms): pairs[:, ::-1], terms: pairs} if not equal else {terms: pairs}
            for way, delays in ways.items():
                if way not in known:
                    known[way] = self._summarise(way)
                names.append(np.column_stack([np.full(WIDTH, model), delays])[:n_pairs])
                summaries.append([summary[:n_pairs] for summary in known[way]])
        if not names:
            return merge([])
        mean, minimum = (np.concatenate(parts) for parts in zip(*summaries, strict=True))
        return Scores(np.concatenate(names), mean, minimum)

    def _summarise(self, terms: Terms) -> tuple[Floats, Floats]:
        scorer = self._scorers[len(terms)]
        solve_fits(self._table, self._rows[terms], scorer.places, scorer.features)
        rounds = np.split(scorer.kappas(), np.cumsum(self._round_sizes)[:-1])
        mean = np.array([kappas.mean(axis=0) for kappas in rounds])
        minimum = np.array([kappas.min(axis=0) for kappas in rounds])
        return mean.transpose(2, 0, 1), minimum.transpose(2, 0, 1)


def merge(parts: Iterable[Scores]) -> Scores:
    """One table in order of model and delays, whatever the order of the parts."""
    filled = [part for part in parts if len(part.candidates)]
    if not filled:
        return Scores(np.empty((0, 3), dtype=np.int64), np.empty(0), np.empty(0))
    candidates = np.concatenate([part.candidates for part in filled])
    order = np.lexsort(candidates.T[::-1])
    mean = np.concatenate([part.mean for part in filled])[order]
    minimum = np.concatenate([part.minimum for part in filled])[order]
    return Scores(candidates[order], mean, minimum)
