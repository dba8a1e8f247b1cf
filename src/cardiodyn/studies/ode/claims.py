"""The paper's statements on classification. Each claim's text ends with its criterion."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import pandas as pd

from cardiodyn.evaluation.claims import (
    Claim,
    Finding,
    findings_table,
    score_claim,
    statement_claim,
    untestable_claim,
)
from cardiodyn.evaluation.control_runs import ControlRun, with_control_runs
from cardiodyn.studies.ode import paper
from cardiodyn.studies.ode.baselines import HEIGHT_WIDTH, W0_W1
from cardiodyn.studies.ode.controls import PLANTED_GAP, SHUFFLED
from cardiodyn.studies.ode.paper import CLASSES, CLASSIFIERS
from cardiodyn.studies.ode.scores import PROTOCOLS, advantage, mean_interval, record_scores

Test = Callable[[pd.DataFrame], Finding]

_MAIN = "The equation's coefficients classify beats better than a neural network"
_LOWER = "the lower of sensitivity and specificity averages"
_IMBALANCED = (
    f"Imbalanced records are classified badly (rarer class under 5%: {_LOWER} under 0.8 for all "
    "three)"
)


def classification_claims(
    counts: pd.DataFrame, control_counts: pd.DataFrame, seed: int
) -> list[Claim]:
    """The paper's main claim comes first."""
    real = _by_protocol(counts)
    planted, shuffled = (
        _by_protocol(control_counts[control_counts["control"] == name])
        for name in (PLANTED_GAP, SHUFFLED)
    )
    within = real[0]
    shared = within.index.isin(paper.table_1().index).sum()
    data = (
        f"{len(within)} records of {within['subject'].nunique()} people ({shared} of the paper's "
        "19). The paper states no filter design, beat window or split (ours: folds within each "
        "record)."
    )

    def comparisons(control: list[pd.DataFrame]) -> Iterator[Claim]:
        """ODE under the control, against its rivals as they really are."""
        pairs = zip(real, control, strict=True)
        own, unseen = (ours.assign(accuracy_ode=other["accuracy_ode"]) for ours, other in pairs)
        return _comparisons(own, unseen, data)

    claims = []
    for claim, positive, negative in zip(*map(comparisons, (real, planted, shuffled)), strict=True):
        claims.append(
            with_control_runs(
                claim,
                ControlRun(f"{PLANTED_GAP}, for ODE alone", positive),
                ControlRun(f"{SHUFFLED}, for ODE alone", negative),
            )
        )

    def others(tables: list[pd.DataFrame]) -> list[Claim]:
        own, unseen = tables
        return [*_scores(own, unseen, data, seed), *_balance(own, unseen, data)]

    for claim, *judged in zip(*map(others, (real, planted, shuffled)), strict=True):
        good, bad = map(ControlRun, (PLANTED_GAP, SHUFFLED), judged)
        if claim.claim == _IMBALANCED:
            # This claim is that the classifiers fail, so the two controls change places.
            claims.append(with_control_runs(claim, positive=bad, negative=good))
        else:
            claims.append(with_control_runs(claim, positive=good, negative=bad))
    return claims


def findings(main: Claim, counts: pd.DataFrame, data: str) -> pd.DataFrame:
    within, held_out = _by_protocol(counts)

    def accuracies(name: str) -> tuple[str, str]:
        own, unseen = (f"{table[f'accuracy_{name}'].mean():.1%}" for table in (within, held_out))
        return own, unseen

    def both(name: str) -> str:
        return " and ".join(accuracies(name))

    own, unseen = accuracies("ode")
    sentences = [
        f"The equation's coefficients with the beat's height and width classify {own} of the beats "
        f"within a record, and {unseen} in {within['subject'].nunique()} people each held out; the "
        f"paper's rival, a neural network, gets {both('nn')}.",
        f"Height and width alone get {both(HEIGHT_WIDTH)}, the two coefficients alone "
        f"{both(W0_W1)}, and always calling the commoner class {both('majority')}.",
    ]
    return findings_table(replace(main, claim=_MAIN), sentences, data)


def _by_protocol(counts: pd.DataFrame) -> list[pd.DataFrame]:
    return [record_scores(counts, protocol) for protocol in PROTOCOLS]


def _scores(within: pd.DataFrame, held_out: pd.DataFrame, data: str, seed: int) -> Iterator[Claim]:
    def judge(text: str, columns: list[str], chance: float) -> Claim:
        published, ours, unseen = (
            table[columns].mean().mean(skipna=False)
            for table in (paper.table_1(), within, held_out)
        )
        low, held_out_low = (
            mean_interval(table[columns].mean(axis=1, skipna=False), table["subject"], seed)[0]
            for table in (within, held_out)
        )
        return score_claim(
            text,
            round(published, 3),
            ours,
            unseen,
            chance=chance,
            data=data,
            reproduced_low=low,
            held_out_low=held_out_low,
        )

    chance = within["accuracy_majority"].mean()
    for name in CLASSIFIERS:
        text = f"Mean accuracy of {name.upper()} (chance: the majority rate, {chance:.3f})"
        yield judge(text, [f"accuracy_{name}"], chance)
    text = "Mean of ODE's sensitivity and specificity (chance: 0.5)"
    yield judge(text, ["sensitivity_ode", "specificity_ode"], 0.5)


def _comparisons(within: pd.DataFrame, held_out: pd.DataFrame, data: str) -> Iterator[Claim]:
    def outperforms(rival: str) -> Test:
        def test(scores: pd.DataFrame) -> Finding:
            gap, p = advantage(scores, rival)
            return Finding(gap > 0 and p < 0.05, f"by {gap:+.4f}, p = {p:.2g}")

        return test

    def is_best(scores: pd.DataFrame) -> Finding:
        best_rival = scores[["accuracy_odet", "accuracy_nn"]].max(axis=1)
        best = (scores["accuracy_ode"] > best_rival).sum()
        return Finding(best > len(scores) / 2, f"in {best} of {len(scores)} records")

    criterion = "(higher mean accuracy, and one-sided Wilcoxon p < 0.05 over people)"
    tests = {
        f"{_MAIN} {criterion}": outperforms("nn"),
        f"ODE outperforms ODET {criterion}": outperforms("odet"),
        "ODE mostly has the highest accuracy (outright, in over half of the records)": is_best,
    }
    for text, test in tests.items():
        yield statement_claim(text, _published(test), test(within), test(held_out), data=data)


def _balance(within: pd.DataFrame, held_out: pd.DataFrame, data: str) -> Iterator[Claim]:
    """The claims on records whose classes are very unequal, and nearly equal, in size."""

    def rarer_share(scores: pd.DataFrame) -> pd.Series:
        return scores[list(CLASSES)].min(axis=1) / scores[list(CLASSES)].sum(axis=1)

    def weaker_side(chosen: Callable[[pd.Series], pd.Series], holds: Callable[..., bool]) -> Test:
        def test(scores: pd.DataFrame) -> Finding:
            rows = scores[chosen(rarer_share(scores))]
            lows = [
                rows[[f"sensitivity_{name}", f"specificity_{name}"]].min(axis=1).mean()
                for name in CLASSIFIERS
            ]
            listed = ", ".join(
                f"{n.upper()} {v:.2f}" for n, v in zip(CLASSIFIERS, lows, strict=True)
            )
            return Finding(holds(lows), f"{listed} in {len(rows)} records")

        return test

    statements = [
        (
            _IMBALANCED,
            lambda share: (share > 0) & (share < 0.05),
            lambda lows: max(lows) < 0.8,
        ),
        (
            f"Balanced records are classified well (rarer class 25% or more: {_LOWER} 0.9 or more "
            "for all three)",
            lambda share: share >= 0.25,
            lambda lows: min(lows) >= 0.9,
        ),
    ]
    for text, chosen, holds in statements:
        test = weaker_side(chosen, holds)
        if chosen(rarer_share(within)).any():
            yield statement_claim(text, _published(test), test(within), test(held_out), data=data)
        else:
            yield untestable_claim(text, _published(test), "The cohort has no such record.")


def _published(test: Test) -> str:
    """The same test, on the paper's own Table 1."""
    table = paper.table_1()
    return test(table.assign(subject=table.index.str.replace("202", "201"))).evidence
