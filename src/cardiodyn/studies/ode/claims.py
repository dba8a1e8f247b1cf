"""The paper's statements on classification. Each claim's text ends with its criterion."""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from cardiodyn.evaluation.claims import (
    Cases,
    Claim,
    Estimate,
    Finding,
    by_control,
    score_claim,
    statement_claim,
    untestable_claim,
)
from cardiodyn.studies.ode import paper
from cardiodyn.studies.ode.controls import PLANTED_GAP, SHUFFLED
from cardiodyn.studies.ode.paper import CLASSES, CLASSIFIERS, HEIGHT_WIDTH, W0_W1
from cardiodyn.studies.ode.scores import PROTOCOLS, advantage, mean_interval, record_scores

# The scores of each record: within records, and held out.
Protocols = list[pd.DataFrame]
Test = Callable[[pd.DataFrame], Finding]

MAIN = "The equation's coefficients classify beats better than a neural network"
_LOWER = "the lower of sensitivity and specificity averages"


def classification_claims(
    counts: pd.DataFrame, control_counts: pd.DataFrame, seed: int
) -> list[Claim]:
    """The paper's main claim comes first."""
    real = _by_protocol(counts)
    controls = {name: _by_protocol(rows) for name, rows in by_control(control_counts).items()}
    within = real[0]
    shared = within.index.isin(paper.table_1().index).sum()
    data = (
        f"{len(within)} records of {within['subject'].nunique()} people ({shared} of the paper's "
        "19). The paper states no filter design, beat window or split (ours: folds within each "
        "record)."
    )

    def for_ode_alone(name: str) -> tuple[str, Protocols]:
        """ODE under the control, against its rivals as they really are."""
        pairs = zip(real, controls[name], strict=True)
        mixed = [ours.assign(accuracy_ode=other["accuracy_ode"]) for ours, other in pairs]
        return f"{name}, for ODE alone", mixed

    cases = Cases.among(real, controls, PLANTED_GAP, SHUFFLED)
    return [
        *_comparisons(Cases(real, for_ode_alone(PLANTED_GAP), for_ode_alone(SHUFFLED)), data),
        *_scores(cases, data, seed),
        *_balance(cases, data),
    ]


def sentences(counts: pd.DataFrame, sensitivity: pd.DataFrame) -> list[str]:
    """The findings with which the report opens."""
    within, held_out = _by_protocol(counts)

    def accuracies(name: str) -> tuple[str, str]:
        own, unseen = (f"{table[f'accuracy_{name}'].mean():.1%}" for table in (within, held_out))
        return own, unseen

    def both(name: str) -> str:
        return " and ".join(accuracies(name))

    own, unseen = accuracies("ode")
    n_leads = (sensitivity.held_out_ode > sensitivity.held_out_nn).sum()
    n_significant = (sensitivity.held_out_p_ode_above_nn < 0.05).sum()
    return [
        f"The equation's coefficients with the beat's height and width have a mean accuracy over "
        f"the records of {own} within a record, where the paper has "
        f"{paper.table_1()['accuracy_ode'].mean():.1%}, and {unseen} in "
        f"{within['subject'].nunique()} people each held out. The paper's rival, a neural network, "
        f"gets {both('nn')}.",
        f"Held out, the equation leads the network under {n_leads} of our {len(sensitivity)} "
        f"readings of the paper, and significantly under {n_significant}.",
        f"Height and width alone get {both(HEIGHT_WIDTH)}, the two coefficients alone "
        f"{both(W0_W1)}, and always calling the commoner class {both('majority')}.",
    ]


def _by_protocol(counts: pd.DataFrame) -> Protocols:
    return [record_scores(counts, protocol) for protocol in PROTOCOLS]


def _scores(cases: Cases[Protocols], data: str, seed: int) -> Iterator[Claim]:
    def mean(table: pd.DataFrame, columns: list[str]) -> Estimate:
        interval = mean_interval(table[columns].mean(axis=1, skipna=False), table["subject"], seed)
        return Estimate(table[columns].mean().mean(skipna=False), *interval)

    def judged(text: str, columns: list[str], chances: list[float], tables: Protocols) -> Claim:
        published = round(paper.table_1()[columns].mean().mean(), 3)
        within, held_out = (mean(table, columns) for table in tables)
        return score_claim(
            text,
            published,
            within,
            held_out,
            chance=chances[0],
            held_out_chance=chances[1],
            data=data,
        )

    def accuracy(name: str, tables: Protocols) -> Claim:
        chances = [table["accuracy_majority"].mean() for table in tables]
        text = (
            f"Mean accuracy of {name.upper()} over the records (chance: the commoner class of the "
            f"training beats, {chances[0]:.3f} within a record and {chances[1]:.3f} held out)"
        )
        return judged(text, [f"accuracy_{name}"], chances, tables)

    for name in CLASSIFIERS:
        yield cases.claim(partial(accuracy, name))
    text = "Mean of ODE's sensitivity and specificity (chance: 0.5)"
    yield cases.claim(partial(judged, text, ["sensitivity_ode", "specificity_ode"], [0.5, 0.5]))


def _comparisons(cases: Cases[Protocols], data: str) -> Iterator[Claim]:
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
        f"{MAIN} {criterion}": outperforms("nn"),
        f"ODE outperforms ODET {criterion}": outperforms("odet"),
        "ODE mostly has the highest accuracy (outright, in over half of the records)": is_best,
    }
    for text, test in tests.items():
        yield cases.claim(partial(_statement, text, test, data))


def _balance(cases: Cases[Protocols], data: str) -> Iterator[Claim]:
    """The claims on records whose classes are very unequal, and nearly equal, in size."""

    def judged(
        text: str, chosen: Callable[..., pd.Series], holds: Callable[..., bool], tables: Protocols
    ) -> Claim:
        def test(scores: pd.DataFrame) -> Finding:
            rows = scores[chosen(_rarer_share(scores))]
            lows = {
                name: rows[[f"sensitivity_{name}", f"specificity_{name}"]].min(axis=1).mean()
                for name in CLASSIFIERS
            }
            listed = ", ".join(f"{name.upper()} {low:.2f}" for name, low in lows.items())
            return Finding(holds(lows.values()), f"{listed} in {len(rows)} records")

        if not chosen(_rarer_share(tables[0])).any():
            return untestable_claim(text, _published(test), "The cohort has no such record.")
        return _statement(text, test, data, tables)

    imbalanced = partial(
        judged,
        f"Imbalanced records are classified badly (rarer class under 5%: {_LOWER} under 0.8 for "
        "all three)",
        lambda share: (share > 0) & (share < 0.05),
        lambda lows: max(lows) < 0.8,
    )
    balanced = partial(
        judged,
        f"Balanced records are classified well (rarer class 25% or more: {_LOWER} 0.9 or more "
        "for all three)",
        lambda share: share >= 0.25,
        lambda lows: min(lows) >= 0.9,
    )
    # The first claim is that the classifiers fail, so the two controls change places.
    yield Cases(cases.real, positive=cases.negative, negative=cases.positive).claim(imbalanced)
    yield cases.claim(balanced)


def _rarer_share(scores: pd.DataFrame) -> pd.Series:
    return scores[list(CLASSES)].min(axis=1) / scores[list(CLASSES)].sum(axis=1)


def _statement(text: str, test: Test, data: str, tables: Protocols) -> Claim:
    within, held_out = map(test, tables)
    return statement_claim(text, _published(test), within, held_out, data=data)


def _published(test: Test) -> str:
    """The same test, on the paper's own Table 1."""
    table = paper.table_1()
    return test(table.assign(subject=table.index.str.replace("202", "201"))).evidence
