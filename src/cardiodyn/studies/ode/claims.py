"""The paper's checkable statements. Each claim's text ends with its criterion."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.evaluation.claims import (
    Claim,
    Finding,
    score_claim,
    statement_claim,
    untestable_claim,
)
from cardiodyn.ode.dynamics import eigenvalues, is_stable
from cardiodyn.studies.ode import paper
from cardiodyn.studies.ode.paper import CLASSES, CLASSIFIERS
from cardiodyn.studies.ode.scores import PROTOCOLS, advantage, record_scores
from cardiodyn.studies.ode.stability import stable_share

Test = Callable[[pd.DataFrame], Finding]

_UNSTATED = "the paper states no filter design or beat window"


def claims(
    counts: pd.DataFrame, stability: pd.DataFrame, fits: pd.DataFrame, examples: Arrays
) -> list[Claim]:
    within, held_out = (record_scores(counts, protocol) for protocol in PROTOCOLS)
    shared = within.index.isin(paper.table_1().index).sum()
    data = (
        f"{len(within)} records of {within['subject'].nunique()} people ({shared} of the paper's "
        f"19 records); {_UNSTATED}"
    )
    split = f"{data}, nor its split (ours: folds within each record)"
    return [
        *_scores(within, held_out, split),
        *_comparisons(within, held_out, split),
        *_balance(within, held_out, split),
        *_fits(fits, data),
        _eigenvalues(),
        *_examples(examples),
        _stability(stability, data),
    ]


def _scores(within: pd.DataFrame, held_out: pd.DataFrame, data: str) -> Iterator[Claim]:
    tables = paper.table_1(), within, held_out
    chance = within["accuracy_majority"].mean()
    for name in CLASSIFIERS:
        published, ours, unseen = (table[f"accuracy_{name}"].mean() for table in tables)
        text = f"Mean accuracy of {name.upper()} (chance: the majority rate, {chance:.3f})"
        yield score_claim(text, round(published, 3), ours, unseen, chance=chance, data=data)
    published, ours, unseen = (
        table[["sensitivity_ode", "specificity_ode"]].mean().mean(skipna=False) for table in tables
    )
    text = "Mean of ODE's sensitivity and specificity (chance: 0.5)"
    yield score_claim(text, round(published, 3), ours, unseen, chance=0.5, data=data)


def _comparisons(within: pd.DataFrame, held_out: pd.DataFrame, data: str) -> Iterator[Claim]:
    def outperforms(rival: str) -> Test:
        def test(scores: pd.DataFrame) -> Finding:
            gap, p = advantage(scores, rival)
            return Finding(gap > 0 and p < 0.05, f"by {gap:+.4f}, p = {p:.4f}")

        return test

    def is_best(scores: pd.DataFrame) -> Finding:
        best_rival = scores[["accuracy_odet", "accuracy_nn"]].max(axis=1)
        best = (scores["accuracy_ode"] > best_rival).sum()
        return Finding(best > len(scores) / 2, f"in {best} of {len(scores)} records")

    criterion = "(higher mean accuracy, and one-sided Wilcoxon p < 0.05 over people)"
    tests = {
        f"ODE outperforms the network {criterion}": outperforms("nn"),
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

    lower = "the lower of sensitivity and specificity averages"
    statements = [
        (
            f"Imbalanced records are classified badly (rarer class under 5%: {lower} under 0.8 "
            "for all three)",
            lambda share: (share > 0) & (share < 0.05),
            lambda lows: max(lows) < 0.8,
        ),
        (
            f"Balanced records are classified well (rarer class 25% or more: {lower} 0.9 or more "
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


def _fits(fits: pd.DataFrame, data: str) -> Iterator[Claim]:
    spline, constant, varying = fits[["error_spline", "error_constant", "error_varying"]].median()
    data = f"{fits['traced'].sum()} beats of {data}"
    yield statement_claim(
        "The spline and the time-varying ODE follow a beat very well (median error under 5%)",
        "Figures 1 and 2",
        Finding(max(spline, varying) < 0.05, f"spline {spline:.1%}, ODE {varying:.1%}"),
        None,
        data=data,
    )
    yield statement_claim(
        "The constant ODE follows a beat less well (at least twice the time-varying one's error)",
        "Figures 1 and 2",
        Finding(constant >= 2 * varying, f"{constant:.1%} against {varying:.1%}"),
        None,
        data=data,
    )


def _eigenvalues() -> Claim:
    stated = np.array([paper.EIGENVALUE[name] for name in CLASSES])
    ours = np.array([eigenvalues(paper.W0[name], paper.W1[name])[0] for name in CLASSES])
    agree = np.allclose([ours.real, ours.imag], [stated.real, stated.imag], rtol=0.005)
    return statement_claim(
        "The stated eigenvalues follow from the stated coefficients (within 0.5%)",
        "; ".join(f"{root.real:.2f} ± {root.imag:g}i" for root in stated),
        Finding(agree, "; ".join(f"{root.real:.3f} ± {root.imag:.2f}i" for root in ours)),
        None,
        data="the paper's own coefficients",
    )


def _examples(examples: Arrays) -> Iterator[Claim]:
    w0 = [float(examples[f"{name}_w0"]) for name in CLASSES]
    w1 = [float(examples[f"{name}_w1"]) for name in CLASSES]
    stated_w0 = [paper.W0[name] for name in CLASSES]
    stated_w1 = [paper.W1[name] for name in CLASSES]
    normal_stable, abnormal_stable = is_stable(w0, w1).tolist()
    # The swing of the step response in its last quarter, against that in its first.
    quarters = [np.array_split(examples[f"{name}_step"], 4) for name in CLASSES]
    normal_growth, abnormal_growth = (np.ptp(parts[-1]) / np.ptp(parts[0]) for parts in quarters)
    findings = {
        "w0 of the normal and the abnormal example (each within 25%)": (
            "{:g} and {:g}".format(*stated_w0),
            Finding(np.allclose(w0, stated_w0, rtol=0.25), "{:.0f} and {:.0f}".format(*w0)),
        ),
        "The normal example is stable and the abnormal one unstable (by their eigenvalues)": (
            "w1 = {:g} and {:g}".format(*stated_w1),
            Finding(normal_stable and not abnormal_stable, "w1 = {:.2f} and {:.2f}".format(*w1)),
        ),
        "The normal example's step response settles and the abnormal one's does not (its swing "
        "at least halves from the first quarter to the last)": (
            "Figures 3 and 4",
            Finding(
                normal_growth <= 0.5 and abnormal_growth > 0.5,
                f"times {normal_growth:.3g} and {abnormal_growth:.3g}",
            ),
        ),
    }
    record = str(examples["record"])
    numbers = " and ".join(f"{name} beat {examples[f'{name}_number']}" for name in CLASSES)
    for text, (published, finding) in findings.items():
        if record == paper.EXAMPLE_RECORD:
            data = f"{numbers} of {record}; {_UNSTATED} (coefficients.tsv tries others)"
            yield statement_claim(text, published, finding, None, data=data)
        else:
            yield untestable_claim(text, published, f"Our examples come from {record}.")


def _stability(stability: pd.DataFrame, data: str) -> Claim:
    text = (
        "Normal beats are stable and abnormal ones unstable (most beats of each class, in over "
        "half of the records)"
    )
    published = "two beats"
    patterns = stability["pattern"]
    tested = (patterns != "one class").sum()
    holds = (patterns == "holds").sum()
    if not tested:
        return untestable_claim(text, published, "No record has beats of both classes.")
    normal, abnormal = (stable_share(stability, name) for name in CLASSES)
    evidence = (
        f"holds in {holds} of {tested} records, reversed in {(patterns == 'reversed').sum()}; "
        f"{normal:.0%} of normal and {abnormal:.0%} of abnormal beats are stable"
    )
    return statement_claim(text, published, Finding(holds > tested / 2, evidence), None, data=data)
