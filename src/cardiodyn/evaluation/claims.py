"""Claims, and the rules that give each its verdict. docs/claims.md states them for readers.

A study writes a claim's test once. ``Cases`` puts the real data and both controls to that test.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Generic, Self, TypeVar

import pandas as pd

from cardiodyn.data_labels import SIMULATED

REPRODUCED, WEAKER, NOT_REPRODUCED, NOT_TESTABLE = VERDICTS = (
    "reproduced",
    "weaker",
    "not reproduced",
    "not testable",
)
# Whose a claim is: a statement in the study's source, or a question of our own.
PAPER, OURS = "paper", "ours"
# Shares of the published margin over chance.
MATCHES, REMAINS = 0.9, 0.5
# A kappa, or a loss of kappa, below this counts as none.
NEGLIGIBLE = 0.1
# A gain is found four times in five if it is this many times the width of its 95% interval.
_SEEN_WIDTHS = (1.96 + 0.84) / (2 * 1.96)

# Whatever a claim's test takes: a table, a score, the name of a set of features.
Case = TypeVar("Case")


@dataclass(frozen=True)
class Claim:
    """A row of claims.tsv. Build it with one of the functions below, which compute the verdict."""

    claim: str
    published: str
    reproduced: str
    held_out: str
    verdict: str
    data: str
    whose: str = PAPER


@dataclass(frozen=True)
class Finding:
    """Whether a statement holds, in full or at least ``in_part``, and the measurement of that.

    One that fails is ``undecided`` if the data were too few to rule it out.
    """

    holds: bool
    evidence: str
    in_part: bool = False
    undecided: bool = False


@dataclass(frozen=True)
class Estimate:
    """A score with its 95% interval, if it has one. ``f"{estimate:.2f}"`` quotes all three."""

    value: float
    low: float = math.nan
    high: float = math.nan

    @classmethod
    def of(cls, row: pd.Series, column: str) -> Self:
        """From a row that has the interval as ``<column>_low`` and ``<column>_high``."""
        return cls(row[column], row[f"{column}_low"], row[f"{column}_high"])

    def __format__(self, form: str) -> str:
        return f"{self.value:{form}} (95%: {self.low:{form}} to {self.high:{form}})"


def score_claim(
    claim: str,
    published: float,
    reproduced: Estimate,
    held_out: Estimate | None,
    *,
    chance: float,
    data: str,
    held_out_chance: float | None = None,
) -> Claim:
    """A claim that a score, such as accuracy or kappa, is as high as published.

    Reproduced: both of our scores keep 90% of the published margin over chance. Weaker: either
    keeps half of it. A score whose interval includes chance keeps nothing. ``held_out`` is ``None``
    only where nothing is learned from people. It may have a chance of its own.
    """
    ours = [reproduced] if held_out is None else [reproduced, held_out]
    if any(math.isnan(score.value) for score in ours):
        return untestable_claim(claim, f"{published:g}", f"The score is undefined here. {data}")
    chances = [chance, chance if held_out_chance is None else held_out_chance]

    def keeps(share: float) -> list[bool]:
        found = []
        for score, level in zip(ours, chances, strict=False):
            credited = min(score.value, level) if score.low <= level else score.value
            # A published score that is itself no better than chance can only be matched or missed.
            found.append(credited >= min(published, level + share * (published - level)))
        return found

    verdict = NOT_REPRODUCED
    if all(keeps(MATCHES)):
        verdict = REPRODUCED
    elif published > chance and any(keeps(REMAINS)):
        verdict = WEAKER
    held_out_text = "" if held_out is None else f"{held_out.value:.3f}"
    return Claim(claim, f"{published:g}", f"{reproduced.value:.3f}", held_out_text, verdict, data)


def statement_claim(
    claim: str, published: str, reproduced: Finding, held_out: Finding | None = None, *, data: str
) -> Claim:
    """A claim that something is so. Reproduced: it holds both ways. Weaker: one way, or in part."""
    findings = [reproduced] if held_out is None else [reproduced, held_out]
    verdict = NOT_REPRODUCED
    if all(finding.holds for finding in findings):
        verdict = REPRODUCED
    elif any(finding.holds or finding.in_part for finding in findings):
        verdict = WEAKER
    elif any(finding.undecided for finding in findings):
        verdict = NOT_TESTABLE
    evidence = "" if held_out is None else held_out.evidence
    return Claim(claim, published, reproduced.evidence, evidence, verdict, data)


def untestable_claim(claim: str, published: str, why: str) -> Claim:
    """A claim that the data at hand cannot decide."""
    return Claim(claim, published, "", "", NOT_TESTABLE, why)


def question_claim(question: str, found: Finding, data: str) -> Claim:
    """A question of our own about held-out people, for which no paper has a protocol."""
    verdict = statement_claim(question, "", found, data=data).verdict
    return Claim(question, "", "", found.evidence, verdict, data, OURS)


def open_question(question: str, why: str) -> Claim:
    """A question of our own that the data at hand cannot decide."""
    return Claim(question, "", "", "", NOT_TESTABLE, why, OURS)


def controlled(
    claim: Claim, positive: Finding | None = None, negative: Finding | None = None
) -> Claim:
    """The claim with the controls that its verdict needs, or else as not testable.

    Each control is the claim's own test, run on our data and set-up. In ``positive`` the statement
    is known to be true, and the test must hold: otherwise a failure says nothing. In ``negative``
    it is known to be false, and the test must not hold even in part: otherwise a pass says nothing.
    "Weaker" is partly a pass and partly a failure, and needs both.
    """
    notes = []
    doubts = []
    if claim.verdict in (NOT_REPRODUCED, WEAKER):
        if positive is None:
            doubts.append("No positive control shows that it could have passed.")
        elif positive.holds:
            notes.append(f"Positive control: {positive.evidence}.")
        else:
            doubts.append(f"The positive control fails too: {positive.evidence}.")
    if claim.verdict in (REPRODUCED, WEAKER):
        if negative is None:
            doubts.append("No negative control shows that it could have failed.")
        elif negative.holds or negative.in_part:
            doubts.append(f"The negative control passes too: {negative.evidence}.")
        else:
            notes.append(f"Negative control: {negative.evidence}.")
    data = " ".join([*doubts, *notes, _as_sentence(claim.data)]).strip()
    return replace(claim, verdict=NOT_TESTABLE if doubts else claim.verdict, data=data)


def after_a_look(claim: Claim, choice: str, first: Claim | Finding | None = None) -> Claim:
    """A claim that passes only by a ``choice`` made after seeing results is at most weaker.

    ``first`` is what the test gave before that choice. Without it, it is taken to have failed.
    Call this before `controlled`, as a weaker claim needs both controls.
    """
    note, passed_before = f"{_as_sentence(choice)} after a look at the results", False
    if first is not None:
        found = under("our first reading", first)
        note, passed_before = f"{note}; {found.evidence}", found.holds
    verdict = WEAKER if claim.verdict == REPRODUCED and not passed_before else claim.verdict
    return replace(claim, verdict=verdict, data=f"{note}. {claim.data}".strip())


def prefaced(words: str, finding: Finding) -> Finding:
    """The finding, with some words before its evidence."""
    return replace(finding, evidence=f"{words}, {finding.evidence}")


def under(control: str, outcome: Claim | Finding) -> Finding:
    """What a test found on a control's data, such as "shuffled labels", for `controlled`."""
    if isinstance(outcome, Claim):
        held_out = f" (held out: {outcome.held_out})" if outcome.held_out else ""
        evidence = f"{outcome.reproduced or 'undefined'}{held_out}"
        outcome = Finding(outcome.verdict == REPRODUCED, evidence, outcome.verdict == WEAKER)
    return prefaced(f"with {control}", outcome)


@dataclass(frozen=True)
class Cases(Generic[Case]):
    """What a claim's test is put to: the real data, and each control as (its name, its data)."""

    real: Case
    positive: tuple[str, Case] | None
    negative: tuple[str, Case] | None

    @classmethod
    def among(cls, real: Case, controls: Mapping[str, Case], positive: str, negative: str) -> Self:
        """With two of the ``controls``, by name."""
        return cls(real, (positive, controls[positive]), (negative, controls[negative]))

    def controls(self, test: Callable[[Case], Claim | Finding]) -> list[Finding | None]:
        """What the test finds on the positive control, and on the negative one."""
        return [
            None if control is None else under(control[0], test(control[1]))
            for control in (self.positive, self.negative)
        ]

    def claim(self, judge: Callable[[Case], Claim]) -> Claim:
        """The claim as judged on the real data, with the controls that its verdict needs."""
        return controlled(judge(self.real), *self.controls(judge))

    def statement(
        self, wording: str, published: str, test: Callable[[Case], Finding], data: str
    ) -> Claim:
        """A paper's statement for which nothing is learned from people, so nobody is held out."""
        return self.claim(lambda case: statement_claim(wording, published, test(case), data=data))

    def question(
        self, wording: str, test: Callable[[Case], Finding], data: str, preface: str = ""
    ) -> Claim:
        """A question of our own. ``preface`` comes before the evidence of the real data."""
        found = prefaced(preface, test(self.real)) if preface else test(self.real)
        return controlled(question_claim(wording, found, data), *self.controls(test))


def by_control(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The rows of each value of the column ``control``."""
    return {str(name): rows for name, rows in table.groupby("control")}


def gains(difference: Estimate, matters: float = NEGLIGIBLE, form: str = "+.3f") -> Finding:
    """The test that the whole interval of a difference lies above zero.

    A failure is undecided if the interval also holds a gain that ``matters``.
    """
    evidence = f"gain {difference:{form}}"
    if difference.low > 0:
        return Finding(True, evidence)
    seen = _SEEN_WIDTHS * (difference.high - difference.low)
    evidence += f"; a gain of {seen:{form.lstrip('+')}} could have been seen"
    return Finding(False, evidence, undecided=difference.high >= matters)


def _as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def findings_table(main: Claim, sentences: Iterable[str], data: str) -> pd.DataFrame:
    """findings.tsv, with which the report opens: the source's main claim, and what we found."""
    verdict = NOT_TESTABLE if data == SIMULATED else main.verdict
    return pd.DataFrame({"claim": main.claim, "verdict": verdict, "finding": list(sentences)})


def not_applicable(why: str) -> pd.DataFrame:
    """Stands in for a table that this cohort cannot fill."""
    return pd.DataFrame({"note": [f"Does not apply: {why}."]})


def claims_table(claims: Iterable[Claim], data: str) -> pd.DataFrame:
    """claims.tsv. On the demo's data every claim is not testable, whatever its numbers."""
    table = pd.DataFrame([asdict(claim) for claim in claims])
    if data == SIMULATED:
        return table.assign(verdict=NOT_TESTABLE, data="simulated: no evidence about the paper")
    return table
