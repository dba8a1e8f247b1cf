"""The lecture's statements on time series, each with its criterion.

Heart-rate claims are judged on the common grid, as the lecture gives one rate for both groups.
"""

import numpy as np
import pandas as pd

from cardiodyn.evaluation.claims import (
    Claim,
    Finding,
    score_claim,
    statement_claim,
    untestable_claim,
)
from cardiodyn.studies.ordinal import design, lecture
from cardiodyn.studies.ordinal.design import BEST_ORDINAL, FROZEN, HELD_OUT

PATTERNS = [name for name in lecture.FILTERED if design.parse_perm(name)]
BASELINES = [name for name in lecture.FILTERED if name not in PATTERNS]
# A p-value, a change in accuracy and a share of runs.
SIGNIFICANT = 0.05
NOTICEABLE = 0.05
RELIABLE = 0.95
_TOO_SHORT = "The records are too short for one of the features."
_ROESSLER = "simulated Rössler systems, as in the lecture; the parameters are ours"


class _Scores:
    """From scores.tsv: accuracy in the first cohort, or frozen balanced accuracy in the last."""

    def __init__(self, table: pd.DataFrame) -> None:
        table = table[table["grid"] == design.COMMON]
        self.first, self.last = table["cohort"].iloc[[0, -1]]
        self.rows = table.set_index(["cohort", "filter", "rule", "protocol"]).to_dict("index")
        self.data = f"{self.first}: our controls and filter, not the lecture's"
        self.frozen_data = f"{self.data}; held out: frozen, on new people of {self.last}"

    def own(self, filtering: str, rule: str, protocol: str = HELD_OUT) -> float:
        return self.rows.get((self.first, filtering, rule, protocol), {}).get("accuracy", np.nan)

    def frozen(self, filtering: str, rule: str) -> float:
        return self.rows.get((self.last, filtering, rule, FROZEN), {}).get("balanced", np.nan)


def heart_claims(series: pd.DataFrame, tables: pd.DataFrame, table: pd.DataFrame) -> list[Claim]:
    scores = _Scores(table)
    ours = tables[(tables["grid"] == design.COMMON) & (tables["reading"] == design.RANKS)]
    claims = []
    for filtering in lecture.TABLES:
        claims += _best_claims(scores, filtering)
        claims += _table_claims(scores, ours[ours["filter"] == filtering], filtering)
    removed = series.set_index(["cohort", "grid", "filter", "label"])["removed_share"]
    chf, healthy = (
        removed[scores.first, design.COMMON, "filtered", label]
        for label in (design.CHF, design.HEALTHY)
    )
    return [
        *claims,
        _filter_claim(
            scores,
            PATTERNS,
            "Patterns are not sensitive to artefacts: the filter changes the accuracy of the five "
            f"by less than {NOTICEABLE} on average",
            robust=True,
        ),
        _filter_claim(
            scores,
            BASELINES,
            f"Conventional features need the filter: without it the four lose {NOTICEABLE} or more "
            "on average",
            robust=False,
        ),
        untestable_claim(
            "Share of artefacts",
            lecture.ARTEFACTS,
            f"The lecture does not describe its filter. Ours removes {chf:.3f} of CHF and "
            f"{healthy:.3f} of control intervals.",
        ),
        untestable_claim(
            "The ECG's permutation entropy fluctuates during ventricular fibrillation",
            "in 0.5 s windows",
            "The rabbit recordings are not available. onsets.tsv applies the method to human AF.",
        ),
    ]


def oscillator_claims(synchronisation: pd.DataFrame, direction: pd.DataFrame) -> list[Claim]:
    return [_onset_claim(synchronisation), _direction_claim(direction)]


def _best_claims(scores: _Scores, filtering: str) -> list[Claim]:
    """These do not depend on how the lecture's index is read."""
    best = scores.own(filtering, BEST_ORDINAL, design.CHOSEN_ON_ALL)
    transferred = scores.frozen(filtering, BEST_ORDINAL)
    return [
        score_claim(
            f"The best ordinal feature classifies everyone ({filtering})",
            1.0,
            best,
            scores.own(filtering, BEST_ORDINAL),
            chance=0.5,
            data=f"{scores.data}; held out: accuracy with the feature chosen inside each fold",
        ),
        score_claim(
            f"It does so in other patients too ({filtering}; our extension)",
            1.0,
            best,
            transferred,
            chance=0.5,
            data=scores.frozen_data,
        ),
        _lead_claim(scores, filtering, best, transferred),
        score_claim(
            f"A line separates the groups in a pair of successful features ({filtering})",
            1.0,
            scores.own(filtering, design.BEST_PAIR, design.CHOSEN_ON_ALL),
            scores.frozen(filtering, design.BEST_PAIR),
            chance=0.5,
            data=f"{scores.frozen_data}; the pair is the best feature of each kind",
        ),
    ]


def _lead_claim(scores: _Scores, filtering: str, best: float, transferred: float) -> Claim:
    claim = f"The best ordinal feature scores above each of {', '.join(BASELINES)} ({filtering})"
    published = f"1 against {max(lecture.TABLES[filtering][n][1] for n in BASELINES) / 100:g}"
    findings = []
    for ours, score in ((best, scores.own), (transferred, scores.frozen)):
        rival = np.max([score(filtering, name) for name in BASELINES])
        if np.isnan(ours) or np.isnan(rival):
            return untestable_claim(claim, published, _TOO_SHORT)
        findings.append(Finding(ours > rival, f"{ours:.3f} against {rival:.3f}"))
    return statement_claim(claim, published, findings[0], findings[1], data=scores.frozen_data)


def _table_claims(scores: _Scores, ours: pd.DataFrame, filtering: str) -> list[Claim]:
    claims = []
    for row in ours.itertuples():
        shape = f" = {row.pattern}" if row.feature in PATTERNS else ""
        claims.append(
            score_claim(
                f"Accuracy of {row.feature}{shape} ({filtering})",
                row.published_both / 100,
                scores.own(filtering, row.feature),
                scores.frozen(filtering, row.feature),
                chance=0.5,
                data=scores.frozen_data + ("; our reading of the index" if shape else ""),
            )
        )
    return [*claims, _significance_claim(scores, ours[ours["feature"].isin(PATTERNS)], filtering)]


def _significance_claim(scores: _Scores, listed: pd.DataFrame, filtering: str) -> Claim:
    claim = (
        f"The five patterns differ between the groups, corrected p < {SIGNIFICANT} ({filtering})"
    )
    published = f"uncorrected p at most {listed['published_p'].max():g}"
    if listed["p"].isna().any():
        return untestable_claim(claim, published, _TOO_SHORT)
    count = (listed["p_corrected"] < SIGNIFICANT).sum()
    finding = Finding(count == len(PATTERNS), f"{count} of {len(PATTERNS)}")
    data = f"{scores.data}; our reading of the index"
    return statement_claim(claim, published, finding, None, data=data)


def _filter_claim(scores: _Scores, names: list[str], claim: str, *, robust: bool) -> Claim:
    """Judge the mean loss of accuracy without the filter, or if ``robust`` the mean change."""
    losses = [[(lecture.FILTERED[n][1] - lecture.UNFILTERED[n][1]) / 100 for n in names]]
    for score in (scores.own, scores.frozen):
        losses.append([score("filtered", name) - score("unfiltered", name) for name in names])
    published, *ours = np.mean(np.abs(losses) if robust else losses, axis=1)
    if np.isnan(ours).any():
        return untestable_claim(claim, f"{published:.3f}", _TOO_SHORT)
    findings = []
    for mean in ours:
        holds = mean < NOTICEABLE if robust else mean >= NOTICEABLE
        findings.append(Finding(holds, f"{mean:.3f}"))
    own, frozen = findings
    return statement_claim(claim, f"{published:.3f}", own, frozen, data=scores.frozen_data)


def _onset_claim(table: pd.DataFrame) -> Claim:
    claim = "S shows the onset of phase synchronisation: it is higher in every locked run"
    published = "shown for increasing coupling"
    free = table[table["locked"] == 0]
    locked = table[table["locked"] == table["runs"]]
    if free.empty or locked.empty:
        return untestable_claim(claim, published, "The couplings tried do not span the onset.")
    evidence = (
        f"S is {free['S'].iloc[0]:.2f} uncoupled and {locked['S'].mean():.2f} on average when "
        f"locked, from c = {locked['coupling'].min():.3f}"
    )
    holds = free["S_max"].max() < locked["S_min"].min()
    return statement_claim(claim, published, Finding(holds, evidence), None, data=_ROESSLER)


def _direction_claim(table: pd.DataFrame) -> Claim:
    claim = (
        "Symbolic transfer entropy finds the direction of a one-way coupling, in "
        f"{RELIABLE:.0%} of the runs that are not phase-locked"
    )
    published = "detects directionality"
    totals = table[table["coupling"] > 0].groupby("horizon").sum(numeric_only=True)
    free = totals["runs"] - totals["locked"]
    if (free == 0).any():
        return untestable_claim(claim, published, "Every coupled run is phase-locked.")
    shares = totals["correct"] / free
    evidence = ", ".join(f"{share:.2f} at horizon {horizon}" for horizon, share in shares.items())
    if (totals["locked"] > 0).all():
        once_locked = totals["correct_locked"] / totals["locked"]
        evidence += f"; in locked runs as low as {once_locked.min():.2f}"
    finding = Finding(shares.min() >= RELIABLE, evidence)
    return statement_claim(claim, published, finding, None, data=_ROESSLER)
