"""The paper's statements on the fitted equations. Each claim's text ends with its criterion."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.evaluation.claims import (
    Claim,
    Finding,
    controlled,
    statement_claim,
    untestable_claim,
)
from cardiodyn.evaluation.control_runs import ControlRun, with_control_runs
from cardiodyn.ode.dynamics import eigenvalues, is_stable
from cardiodyn.studies.ode import controls, paper
from cardiodyn.studies.ode.paper import CLASSES
from cardiodyn.studies.ode.stability import stable_share

_UNSTATED = "The paper states no filter design or beat window."


def fit_claims(fits: pd.DataFrame, simulated: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    for judge, *names in (
        (_close_fit, controls.STEADY_WAVES, controls.NOISE),
        (_constant_fit, controls.CHIRPS, controls.STEADY_WAVES),
    ):
        runs = (ControlRun(name, judge(simulated[name])) for name in names)
        yield with_control_runs(judge(fits), *runs)


def eigenvalue_claim() -> Claim:
    stated = np.array([paper.EIGENVALUE[name] for name in CLASSES])
    ours = np.array([eigenvalues(paper.W0[name], paper.W1[name])[0] for name in CLASSES])

    def test(roots: np.ndarray, preface: str = "") -> Finding:
        agree = np.allclose([roots.real, roots.imag], [stated.real, stated.imag], rtol=0.005)
        listed = " and ".join(f"{root.real:.3f} ± {root.imag:.2f}i" for root in roots)
        return Finding(agree, preface + listed)

    claim = statement_claim(
        "The stated eigenvalues follow from the stated coefficients (within 0.5%)",
        " and ".join(f"{root.real:.2f} ± {root.imag:g}i" for root in stated),
        test(ours),
        None,
        data="The paper's own coefficients.",
    )
    # An equation with the roots r and its conjugate has w0 = |r|² and w1 = -2 Re r.
    exact = eigenvalues(np.abs(stated) ** 2, -2 * stated.real)[:, 0]
    return controlled(
        claim,
        positive=test(exact, "with coefficients made from the stated eigenvalues, "),
        negative=test(ours[::-1], "with the two equations exchanged, "),
    )


def example_claims(
    examples: Mapping[str, Any], simulated: Mapping[str, Mapping[str, Any]]
) -> Iterator[Claim]:
    names = controls.PAPERS_BEATS, controls.EXCHANGED_BEATS
    judged = (_examples(arrays) for arrays in (examples, *(simulated[name] for name in names)))
    for claim, *others in zip(*judged, strict=True):
        yield with_control_runs(claim, *map(ControlRun, names, others))


def stability_claim(stability: pd.DataFrame, control_stability: pd.DataFrame) -> Claim:
    runs = (
        ControlRun(name, _stability(control_stability[control_stability["control"] == name]))
        for name in (controls.PLANTED_DAMPING, controls.SHUFFLED)
    )
    return with_control_runs(_stability(stability), *runs)


def _close_fit(fits: pd.DataFrame) -> Claim:
    spline, varying = fits[["error_spline", "error_varying"]].median()
    return statement_claim(
        "The spline and the time-varying ODE follow a beat very well (median error under 5%)",
        "Figures 1 and 2",
        Finding(max(spline, varying) < 0.05, f"spline {spline:.1%}, ODE {varying:.1%}"),
        None,
        data=f"{fits['traced'].sum()} beats. {_UNSTATED}",
    )


def _constant_fit(fits: pd.DataFrame) -> Claim:
    constant, varying = fits[["error_constant", "error_varying"]].median()
    return statement_claim(
        "The constant ODE follows a beat less well (at least twice the time-varying one's error)",
        "Figures 1 and 2",
        Finding(constant >= 2 * varying, f"{constant:.1%} against {varying:.1%}"),
        None,
        data=f"{fits['traced'].sum()} beats. {_UNSTATED}",
    )


def _examples(examples: Mapping[str, Any]) -> Iterator[Claim]:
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
            data = f"{numbers} of {record}. {_UNSTATED} Others are tried in coefficients.tsv."
            yield statement_claim(text, published, finding, None, data=data)
        else:
            yield untestable_claim(text, published, f"Our examples come from {record}.")


def _stability(stability: pd.DataFrame) -> Claim:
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
    return statement_claim(
        text, published, Finding(holds > tested / 2, evidence), None, data=_UNSTATED
    )
