"""The study's questions, and one claim of the DDE paper. Each is judged by the mean ROC area."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import pandas as pd

from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.evaluation.claims import (
    PAPER,
    Cases,
    Claim,
    Estimate,
    Finding,
    gains,
    open_question,
)
from cardiodyn.features.names import DDE, MEDIAN_BEAT
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.ptbxl import design
from cardiodyn.studies.ptbxl.design import LINEAR, MEAN, MINIROCKET, Pair, title

# A loss of ROC area below the first counts as none, and on another device one below the second.
_AS_GOOD, _TRAVELS = 0.005, 0.02
_CONTROLS = {PLANTED: "made-up features that show the class", NOISE: "random numbers"}
_BEAT = (MEDIAN_BEAT, BOOSTING)


def claims(tables: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    """The main question comes first."""
    row = tables["scores"].iloc[0]
    data = f"{row.records:,} records of {row.people:,} people in fold 10"
    differences = _means(tables["differences"], "features", "classifier", "less", "less_classifier")

    def question(
        wording: str, pair: Pair, rival: Pair, test: Callable[[pd.Series], Finding] = _gains
    ) -> Claim:
        known = {
            words: differences.loc[name, LOGISTIC, *rival] for name, words in _CONTROLS.items()
        }
        if rival == _BEAT:
            known[_CONTROLS[NOISE]] = differences.loc[design.ADDED[0], BOOSTING, *rival]
        cases = Cases.among(differences.loc[*pair, *rival], known, *_CONTROLS.values())
        return cases.question(wording, test, data)

    wording = (
        "With a linear classifier, a bank of random DDEs tells the diagnostic classes apart as "
        f"well as MiniRocket (a loss of under {_AS_GOOD} over the whole interval)"
    )
    if MINIROCKET[0] in set(tables["scores"].features):
        yield question(wording, LINEAR, MINIROCKET, _as_good)
    else:
        yield open_question(wording, "MiniRocket's stored scores are of a run on all records.")
    yield question("The bank beats the one DDE that the search chooses", LINEAR, (DDE, BOOSTING))
    yield question("The bank beats age, sex and device", LINEAR, (COVARIATES, BOOSTING))
    for features in design.ADDED[1:]:
        yield question(
            f"{title(features)} beats the median beat alone", (features, BOOSTING), _BEAT
        )
    yield from _contrasts(_means(tables["contrasts"], "bank", "less"), data)
    yield _devices(tables["devices"])


def sentences(tables: Mapping[str, pd.DataFrame]) -> list[str]:
    scores = _means(tables["scores"], "features", "classifier")
    linear, combined, with_beat = (Estimate.of(scores.loc[own], "area") for own in design.FINAL)
    areas, records = scores.area, scores.records.iloc[0]
    rival = f", MiniRocket {areas[MINIROCKET]:.3f}" if MINIROCKET in areas.index else ""
    contrasts = _means(tables["contrasts"], "bank", "less").gain
    plain, usual = (contrasts[pair] for pair in list(design.CONTRASTS)[:2])
    return [
        f"On {records:,} held-out twelve-lead ECGs, the bank of DDEs with logistic regression has "
        f"a mean ROC area of {linear:.3f}. The search's one DDE has {areas[DDE].max():.3f}{rival}, "
        f"the median beat {areas[_BEAT]:.3f}, and age, sex and device "
        f"{areas[COVARIATES].max():.3f}.",
        f"Combined with boosting the bank has {combined.value:.3f}, and with the median beat too "
        f"{with_beat.value:.3f}. The best published network has {design.BEST_NETWORK:.3f}, on an "
        "earlier version of the data.",
        f"Nonlinear terms change the score by {plain:+.3f} on the plain leads, and by {usual:+.3f} "
        "in the usual bank, whose views of the leads are nonlinear already.",
    ]


def _means(table: pd.DataFrame, *index: str) -> pd.DataFrame:
    return table[table.label == MEAN].set_index(list(index)).sort_index()


def _gains(row: pd.Series) -> Finding:
    return gains(Estimate.of(row, "gain"), _AS_GOOD, "+.4f")


def _as_good(row: pd.Series) -> Finding:
    return Finding(row.gain_low > -_AS_GOOD, f"gain {Estimate.of(row, 'gain'):+.4f}")


def _contrasts(table: pd.DataFrame, data: str) -> Iterator[Claim]:
    def in_every_bank(row: pd.Series) -> Finding:
        evidence = f"{_gains(row).evidence}, at the least {row.least_gain:+.4f}"
        found = _gains(row)
        return replace(found, holds=found.holds and row.least_gain > 0, evidence=evidence)

    for (first, second), subject in design.CONTRASTS.items():
        known = {words: table.loc[name, second] for name, words in _CONTROLS.items()}
        claim = Cases.among(table.loc[first, second], known, *_CONTROLS.values()).question(
            f"{subject} are needed (a gain over the whole interval, and in every bank)",
            in_every_bank,
            f"{data}; {table.banks.max()} banks of each kind",
        )
        # The DDE paper says so of its own DDEs, which see the plain leads.
        if second == design.PLAIN_LINEAR:
            claim = replace(claim, published="all 7 winners are nonlinear", whose=PAPER)
        yield claim


def _devices(table: pd.DataFrame) -> Claim:
    def small_loss(changes: pd.DataFrame) -> Finding:
        worst = Estimate(*changes.iloc[changes.iloc[:, 1].argmin()])
        return Finding(worst.low > -_TRAVELS, f"the worst change is {worst:+.3f}")

    wording = (
        f"On each larger device, the bank loses under {_TRAVELS} if it was never trained on it"
    )
    if "change" not in table:
        return open_question(wording, f"No device can be held out: {table.left_out.iloc[0]}.")
    rows = table.dropna(subset="change")
    real, negative = (rows[[n, f"{n}_low", f"{n}_high"]] for n in ("change", "baseline_change"))
    # The same intervals about no change show whether these people could have passed.
    positive = "a change of zero", real.sub(rows.change, axis=0)
    cases = Cases(real, positive, ("age and sex in its place", negative))
    return cases.question(wording, small_loss, f"half of the people of each of {len(rows)} devices")
