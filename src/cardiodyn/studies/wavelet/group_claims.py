"""The statements on how the groups differ. Each is also tried on planted and on shuffled groups."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.stats import binomtest

from cardiodyn.evaluation.claims import (
    VERDICTS,
    Claim,
    Estimate,
    Finding,
    after_a_look,
    controlled,
    score_claim,
    statement_claim,
    under,
)
from cardiodyn.seeds import generator
from cardiodyn.studies.wavelet.separation import SegmentValues

PLANTED_RATIO = 2
_PLANTED = f"the healthy scaled to {PLANTED_RATIO} times the patients"
# The share of shuffles that may do as well as the real groups.
_LUCK = 0.05

Judge = Callable[[SegmentValues], Claim]


def planted(sample: SegmentValues) -> SegmentValues:
    """A gain for each person, which puts every healthy median at a multiple of every patient's.

    The scatter among a person's segments stays. Of three axes, the first sets the gain.
    """
    joint = sample.values.ndim == 3
    anchor = sample.values[..., 0] if joint else sample.values
    medians = pd.DataFrame(anchor).groupby(sample.people).transform("median").to_numpy()
    gains = np.where(sample.healthy, PLANTED_RATIO, 1)[:, None] / medians
    return replace(sample, values=sample.values * (gains[..., None] if joint else gains))


def _moved_apart(sample: SegmentValues) -> SegmentValues:
    """With every healthy segment far above every patient's."""
    step = PLANTED_RATIO * np.ptp(sample.values) + 1
    return replace(sample, values=sample.values + step * sample.healthy[:, None])


def shuffled(sample: SegmentValues, rng: np.random.Generator) -> SegmentValues:
    """The groups dealt out at random among the people, with both comparisons' sizes kept."""
    first = sample.position == 0
    healthy, in_paper = sample.healthy[first], sample.in_paper[first]
    for part in (in_paper, ~in_paper):
        healthy[part] = rng.permutation(healthy[part])
    return replace(sample, healthy=healthy[sample.people])


@dataclass(frozen=True)
class GroupClaims:
    """The paper's way takes the paper-sized comparison, and held out takes everyone."""

    shuffles: int
    seed: int
    data: str

    def jointly(self, axes: SegmentValues, first_reading: SegmentValues) -> Claim:
        """``first_reading`` has the axes at the scales that we fixed before any result."""

        def judge(sample: SegmentValues) -> Claim:
            fitted, held_out = _counts(sample)
            claim = score_claim(
                "SD1, SD2 and SD3 jointly distinguish the healthy from patients with heart failure",
                1,
                fitted.share,
                held_out.share,
                chance=0.5,
                data=self.data,
            )
            return replace(
                claim, published="14 of 14 people", reproduced=str(fitted), held_out=str(held_out)
            )

        claim = after_a_look(judge(axes), "fewer scales were offered", judge(first_reading))
        return controlled(claim, *self._controls(judge, axes))

    def separates(self, name: str, axis: SegmentValues) -> Claim:
        def judge(sample: SegmentValues) -> Claim:
            findings = [Finding(count.everyone, str(count)) for count in _counts(sample)]
            statement = f"{name} separates the groups in every case"
            return statement_claim(statement, "14 of 14 people", *findings, data=self.data)

        return controlled(judge(axis), *self._controls(judge, axis))

    def pairs(self, axes: SegmentValues) -> Claim:
        def judge(sample: SegmentValues) -> Claim:
            first = sample.in_paper & (sample.position == 0)
            groups = sample.values[first & sample.healthy], sample.values[first & ~sample.healthy]
            greater = [(a > b).all(axis=-1) for a, b in zip(*groups, strict=False)]
            most = np.sum(greater, axis=0).max()
            return statement_claim(
                "All three axes are greater in the healthy, pair by pair in the table's order",
                "7 of 7 pairs",
                Finding(most == len(greater), f"{most} of {len(greater)} pairs"),
                data=self.data,
            )

        return controlled(judge(axes), *self._controls(judge, axes))

    def overlap(self, name: str, quantities: Sequence[SegmentValues]) -> Claim:
        """That no quantity separates. Here shuffling makes it true, and moving apart false."""

        def judge(samples: Sequence[SegmentValues]) -> Claim:
            findings = [
                Finding(not any(c.everyone for c in counts), " and ".join(map(str, counts)))
                for counts in zip(*map(_counts, samples), strict=True)
            ]
            statement = f"{name} does not separate the groups in every case"
            return statement_claim(statement, "overlap", *findings, data=self.data)

        mixed = under("shuffled groups", judge([self._shuffled(one, 0) for one in quantities]))
        apart = under("groups that are moved apart", judge([*map(_moved_apart, quantities)]))
        return controlled(judge(quantities), mixed, apart)

    def _controls(self, judge: Judge, sample: SegmentValues) -> tuple[Finding, Finding]:
        """The positive and the negative control of a claim that the groups differ."""
        claim = judge(sample)
        verdicts = [judge(self._shuffled(sample, k)).verdict for k in range(self.shuffles)]
        as_good = sum(VERDICTS.index(v) <= VERDICTS.index(claim.verdict) for v in verdicts)
        negative = Finding(
            as_good > _LUCK * self.shuffles,
            f"{as_good} of {self.shuffles} shuffles of the groups get as good a verdict",
        )
        return under(_PLANTED, judge(planted(sample))), negative

    def _shuffled(self, sample: SegmentValues, number: int) -> SegmentValues:
        return shuffled(sample, generator(self.seed, "wavelet", "shuffle", number))


@dataclass(frozen=True)
class _Count:
    right: int
    people: int

    def __str__(self) -> str:
        return f"{self.right} of {self.people} people"

    @property
    def everyone(self) -> bool:
        return self.right == self.people

    @property
    def share(self) -> Estimate:
        """With its exact interval."""
        interval = binomtest(self.right, self.people).proportion_ci()
        return Estimate(self.right / self.people, *interval)


def _counts(sample: SegmentValues) -> tuple[_Count, _Count]:
    """The people who are classed rightly: the paper's way, and held out."""
    first = sample.in_paper & (sample.position == 0)
    shares, _ = sample.hold_out()
    fitted = _Count(sample.fitted_right(first), int(first.sum()))
    return fitted, _Count(int(np.sum(shares > 0.5)), len(shares))
