"""The lecture's statements on heart failure, each with its criterion and its controls.

They are judged from controls.tsv: on the common grid, as the lecture gives one rate for both
groups, and with ties broken at random, so that the rule for ties cannot make a claim pass.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cardiodyn.evaluation.claims import (
    Cases,
    Claim,
    Estimate,
    Finding,
    after_a_look,
    controlled,
    score_claim,
    statement_claim,
    under,
    untestable_claim,
)
from cardiodyn.studies.ordinal import design, lecture
from cardiodyn.studies.ordinal.design import CHOSEN_ON_ALL, FROZEN, HELD_OUT
from cardiodyn.studies.ordinal.lecture import BASELINES, PATTERNS

BOTH = tuple(lecture.TABLES)
# A p-value, and a difference in accuracy.
SIGNIFICANT = 0.05
NOTICEABLE = 0.05
_LECTURES_PATTERN = "perm(3,4,3)"
_TOO_SHORT = "The records are too short for one of the features."
_NESTED = "Held out: the features are chosen inside each fold."
_FROZEN = "Held out: frozen, on other and less ill patients."
_SPOILT = "the unfiltered features made worthless by shuffled labels"


@dataclass(frozen=True)
class Scores:
    """One version's rows of controls.tsv."""

    rows: pd.DataFrame

    @classmethod
    def of(cls, controls: pd.DataFrame, version: str) -> "Scores":
        return cls(controls[controls["version"] == version])

    def each(
        self,
        rules: Sequence[str],
        protocol: str,
        filters: Sequence[str] = BOTH,
        column: str = "balanced",
    ) -> np.ndarray:
        """A value for each filter and rule; NaN for a feature that is undefined."""
        keys = pd.MultiIndex.from_product([filters, rules, [protocol]])
        return self.rows.set_index(["filter", "rule", "protocol"])[column].reindex(keys).to_numpy()


Judge = Callable[[Scores], Claim]


def heart_claims(controls: pd.DataFrame, series: pd.DataFrame) -> list[Claim]:
    """The lecture's main claim comes first."""
    scores = {version: Scores.of(controls, version) for version in controls["version"].unique()}
    real, shuffled = scores[design.TIES_RANDOM].rows, scores[design.SHUFFLED].rows
    scores[_SPOILT] = Scores(
        pd.concat([real[real["filter"] == "filtered"], shuffled[shuffled["filter"] != "filtered"]])
    )

    def judged(
        judge: Judge, positive: str, negative: str = design.SHUFFLED, late_choice: str = ""
    ) -> Claim:
        cases = Cases.among(scores[design.TIES_RANDOM], scores, positive, negative)
        claim = _with_other_tie_rule(judge(cases.real), judge(scores[design.TIES_RISING]))
        if late_choice:
            claim = after_a_look(claim, late_choice)
        return controlled(claim, *cases.controls(judge))

    return [
        judged(_best_pattern, design.PLANTED_PATTERNS),
        judged(_five_patterns, design.PLANTED_PATTERNS),
        judged(
            _significance,
            design.PLANTED_PATTERNS,
            late_choice="we corrected for these five tests alone, and not for all our features,",
        ),
        judged(_conventional, design.PLANTED_BASELINES),
        judged(_advantage, design.PLANTED_PATTERNS),
        judged(_pair, design.PLANTED_PATTERNS),
        # Features without information do not mind the filter either.
        judged(_robustness, design.PLANTED_PATTERNS, negative=_SPOILT),
        judged(_need_of_filter, _SPOILT),
        _artefacts(series),
    ]


def _with_other_tie_rule(claim: Claim, rising: Claim) -> Claim:
    if not claim.reproduced:
        return claim
    notes = ["The healthy people, the filter and the reading of a pattern's index are ours."]
    if rising != claim:
        evidence = under(design.TIES_RISING, rising).evidence
        notes.append(f"Ties are broken at random; {evidence}: {rising.verdict}.")
    return replace(claim, data=" ".join([*notes, claim.data]).strip())


def _best_pattern(scores: Scores) -> Claim:
    claim = "A single ordinal pattern tells every heart-failure patient from every healthy person"
    protocols = CHOSEN_ON_ALL, HELD_OUT
    data = f"Accuracy is the mean with and without the filter. {_NESTED}"
    return _accuracy(scores, claim, 1, [design.BEST_ORDINAL], protocols, BOTH, data)


def _five_patterns(scores: Scores) -> Claim:
    claim = "Mean accuracy of the lecture's five patterns, with and without the filter"
    published = np.mean([_published(PATTERNS, filtering) for filtering in BOTH])
    data = f"{_FROZEN} The lecture chose the five on the first cohort's patients."
    return _accuracy(scores, claim, published, PATTERNS, (HELD_OUT, FROZEN), BOTH, data)


def _conventional(scores: Scores) -> Claim:
    claim = f"Mean accuracy of {', '.join(BASELINES)}, with the filter"
    published = _published(BASELINES, "filtered").mean()
    data = "Nothing is chosen, so the lecture's leave-one-out is held out."
    return _accuracy(scores, claim, published, BASELINES, (HELD_OUT, HELD_OUT), ["filtered"], data)


def _pair(scores: Scores) -> Claim:
    claim = "A line separates the groups in a pair of successful features"
    data = f"The pair is the best feature of each kind, with the filter. {_NESTED}"
    protocols = CHOSEN_ON_ALL, HELD_OUT
    return _accuracy(scores, claim, 1, [design.BEST_PAIR], protocols, ["filtered"], data)


def _accuracy(
    scores: Scores,
    claim: str,
    published: float,
    rules: Sequence[str],
    protocols: tuple[str, str],
    filters: Sequence[str],
    data: str,
) -> Claim:
    """A mean of accuracies. The mean of their intervals' lower ends errs on the low side."""
    ours, held_out = (
        Estimate(*(scores.each(rules, protocol, filters, c).mean() for c in ("balanced", "low")))
        for protocol in protocols
    )
    return score_claim(claim, round(published, 3), ours, held_out, chance=0.5, data=data)


def _significance(scores: Scores) -> Claim:
    limit = SIGNIFICANT / len(PATTERNS)
    claim = f"Each of the five patterns differs between the groups (every p below {limit:g})"
    published = max(table[name][0] for table in lecture.TABLES.values() for name in PATTERNS)
    ours = [scores.each(PATTERNS, protocol, column="p").max() for protocol in (HELD_OUT, FROZEN)]
    return _statement(claim, "p at most {:.2g}", published, ours, lambda p: p < limit)


def _advantage(scores: Scores) -> Claim:
    claim = (
        f"The five patterns classify better than {', '.join(BASELINES)} (by {NOTICEABLE} or more "
        "on average, with and without the filter)"
    )
    published = np.mean(
        [_published(PATTERNS, name).mean() - _published(BASELINES, name).mean() for name in BOTH]
    )
    ours = [
        scores.each(PATTERNS, protocol).mean() - scores.each(BASELINES, protocol).mean()
        for protocol in (HELD_OUT, FROZEN)
    ]
    return _statement(claim, "by {:+.3f}", published, ours, lambda gain: gain >= NOTICEABLE)


def _robustness(scores: Scores) -> Claim:
    claim = (
        "Patterns are not sensitive to artefacts (the filter changes the accuracy of the five by "
        f"less than {NOTICEABLE} on average)"
    )
    published, *ours = np.abs(_losses(scores, PATTERNS)).mean(axis=1)
    return _statement(claim, "{:.3f}", published, ours, lambda change: change < NOTICEABLE)


def _need_of_filter(scores: Scores) -> Claim:
    claim = (
        f"Conventional features need the filter (without it the four lose {NOTICEABLE} or more on "
        "average)"
    )
    published, *ours = np.mean(_losses(scores, BASELINES), axis=1)
    return _statement(claim, "{:.3f}", published, ours, lambda loss: loss >= NOTICEABLE)


def _losses(scores: Scores, names: Sequence[str]) -> list[np.ndarray]:
    """What each feature loses without the filter: in the lecture, the first cohort and the last."""
    losses = [_published(names, "filtered") - _published(names, "unfiltered")]
    for protocol in (HELD_OUT, FROZEN):
        filtered, unfiltered = (scores.each(names, protocol, [name]) for name in BOTH)
        losses.append(filtered - unfiltered)
    return losses


def _statement(
    claim: str, form: str, published: float, ours: list[float], holds: Callable[[float], bool]
) -> Claim:
    """Judge a number of the first cohort, and the same number on the new people of the last."""
    if np.isnan(ours).any():
        return untestable_claim(claim, form.format(published), _TOO_SHORT)
    own, frozen = (Finding(holds(value), form.format(value)) for value in ours)
    return statement_claim(claim, form.format(published), own, frozen, data=_FROZEN)


def _published(names: Sequence[str], filtering: str) -> np.ndarray:
    return np.array([lecture.TABLES[filtering][name][1] for name in names]) / 100


def _artefacts(series: pd.DataFrame) -> Claim:
    removed = first_cohort(series, "filtered")["removed_share"]
    return untestable_claim(
        "Share of artefacts",
        lecture.ARTEFACTS,
        f"The lecture does not describe its filter. Ours removes {removed[design.CHF]:.1%} of CHF "
        f"and {removed[design.HEALTHY]:.1%} of control intervals.",
    )


def first_cohort(series: pd.DataFrame, filtering: str) -> pd.DataFrame:
    """The first cohort's rows of series.tsv on the common grid, by class."""
    by_variant = series.set_index(["cohort", "grid", "filter", "label"]).sort_index()
    return by_variant.loc[series["cohort"].iloc[0], design.COMMON, filtering]


def sentences(controls: pd.DataFrame, series: pd.DataFrame) -> list[str]:
    """The findings. Accuracies are held out, and means with and without the filter."""
    rising, random = (Scores.of(controls, v) for v in (design.TIES_RISING, design.TIES_RANDOM))
    classes = first_cohort(series, "unfiltered")
    chf, healthy = classes.loc[design.CHF], classes.loc[design.HEALTHY]

    def accuracy(scores: Scores, rule: str) -> str:
        return f"{scores.each([rule], HELD_OUT).mean():.0%}"

    return [
        f"Of {chf['people']:.0f} patients with heart failure and {healthy['people']:.0f} healthy "
        f"people, each held out, the lecture's own pattern classifies "
        f"{accuracy(random, _LECTURES_PATTERN)}, the pattern that we choose in each fold "
        f"{accuracy(random, design.BEST_ORDINAL)}, and the plain standard deviation of the "
        f"intervals {accuracy(random, 'sdNN')}. That is with our rule of ordering equal intervals "
        "at random.",
        f"With equal intervals counted as rising the two patterns reach "
        f"{accuracy(rising, _LECTURES_PATTERN)} and {accuracy(rising, design.BEST_ORDINAL)}, "
        "and the share of words that hold such a tie "
        f"({chf['tie_share']:.0%} in patients, {healthy['tie_share']:.0%} in the others) reaches "
        f"{accuracy(rising, design.TIE_SHARE)} on its own.",
    ]
