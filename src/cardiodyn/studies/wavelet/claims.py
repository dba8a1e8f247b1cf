"""The paper's statements, each with the criterion by which it is judged."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from cardiodyn.evaluation.claims import Claim, Finding, statement_claim, untestable_claim
from cardiodyn.studies.wavelet.axes import AXES, JOINT, RECORDED, UNIT_VARIANCE
from cardiodyn.studies.wavelet.separation import comparisons
from cardiodyn.studies.wavelet.settings import MAIN

# By whether the person is healthy.
PAPER_RECORDS = {
    True: {f"ltdb/{record}" for record in (14046, 14134, 14149, 14157, 14172, 14184, 15814)},
    False: {f"chfdb/chf{number:02}" for number in range(1, 8)},
}


def claims(
    nonlinearity: pd.DataFrame,
    embedding: pd.DataFrame,
    ellipsoids: pd.DataFrame,
    separation: pd.DataFrame,
) -> Iterator[Claim]:
    """``embedding`` and ``ellipsoids`` have a row for each segment."""
    first = ellipsoids[(ellipsoids["reading"] == MAIN) & (ellipsoids["segment"] == 0)]
    notes = {name: _data_note(name, people) for name, people in comparisons(first)}
    paper_size, note = next(iter(notes.items()))
    results = separation[separation["reading"] == MAIN].set_index(["people", "scaling", "quantity"])
    papers = results.loc[paper_size].loc[RECORDED]
    yield _nonlinear(nonlinearity[nonlinearity["in_paper"]], note)
    yield from _time_domain(embedding[embedding["in_paper"] & (embedding["segment"] == 0)], note)
    yield _overlap("The time domain, here the delay,", papers.loc[["delay_samples"]], note)
    yield from _plots(first[first["in_paper"]], note)
    yield _overlap("SD2 or SD3 alone", papers.loc[["sd2", "sd3"]], note)
    names = {"sd1": AXES["sd1"], "sd2_sd3": AXES["sd2_sd3"], JOINT: "SD1, SD2 and SD3 jointly"}
    for quantity, name in names.items():
        for people, data in notes.items():
            for scaling in (RECORDED, UNIT_VARIANCE):
                yield statement_claim(
                    f"The groups are separated in every case by {name} ({people}, {scaling})",
                    "14 of 14 people",
                    *_separates(results.loc[people].loc[scaling].loc[quantity]),
                    data=data,
                )
    yield untestable_claim(
        "The method can detect heart failure early",
        "suggested",
        "The patients are already diagnosed, and nobody is followed over time.",
    )


def _data_note(size: str, people: pd.DataFrame) -> str:
    groups = {healthy: people[people["healthy"] == healthy] for healthy in (True, False)}
    keys = {healthy: set(g["database"] + "/" + g["record"]) for healthy, g in groups.items()}
    if keys == PAPER_RECORDS:
        return "The paper's records; it states no lead, segment or scales."
    ours = " against ".join(" and ".join(g["database"].unique()) for g in groups.values())
    return f"{ours}, {size}; the paper has ltdb against chfdb, and no lead, segment or scales."


def _nonlinear(tests: pd.DataFrame, data: str) -> Claim:
    n = len(tests)
    evidence = (
        f"{tests['rejected'].sum()} of {n} rejected; "
        f"so are {tests['control_rejected'].sum()} of {n} linear controls"
    )
    return statement_claim(
        "The ECG of both groups is nonlinear: the surrogate test rejects for every person",
        "rejected at 0.01",
        Finding(bool(tests["rejected"].all()), evidence),
        None,
        data=data,
    )


def _time_domain(first: pd.DataFrame, data: str) -> Iterator[Claim]:
    threes = first["dimension"] == 3
    evidence = (
        f"3 for {threes.sum()} of {len(first)}, "
        f"none reached for {first['dimension'].isna().sum()}; "
        f"a median {first['false_in_3d'].median():.1%} of neighbours are false in 3-D"
    )
    share_by_group = threes.groupby(first["healthy"]).mean()
    yield statement_claim(
        "The least embedding dimension is three, for most people of each group",
        "3",
        Finding(bool((share_by_group > 0.5).all()), evidence),
        None,
        data=data,
    )
    delays = first["delay_samples"]
    yield untestable_claim(
        "Most delays are very large",
        "no number",
        f"The text gives no bound. Ours run from {delays.min()} to {delays.max()} samples.",
    )


def _plots(first: pd.DataFrame, data: str) -> Iterator[Claim]:
    chosen = ", ".join(f"{name} {n}" for name, n in first.groupby("wavelet").size().items())
    yield untestable_claim(
        "The suitable wavelets are those of Fig. 4",
        "db2 9, db3 2, haar 1, sym2 2",
        f"The paper states no criterion, and db2 and sym2 are one wavelet. Ours: {chosen}.",
    )
    yield untestable_claim(
        "The attractors are ill-formed, and the integer-lag plots well-formed and elliptical",
        "by eye",
        "The paper gives no measure of form. Compare figures 3 and 6.",
    )
    axes = first[["sd1", "sd2", "sd3"]].to_numpy()
    pairs = zip(axes[first["healthy"]], axes[~first["healthy"]], strict=False)
    greater = [np.all(healthy > patient) for healthy, patient in pairs]
    yield statement_claim(
        "All three axes are greater in the healthy, pair by pair in the table's order",
        "7 of 7 pairs",
        Finding(all(greater), f"{sum(greater)} of {len(greater)} pairs"),
        None,
        data=data,
    )


def _separates(result: pd.Series) -> tuple[Finding, Finding]:
    """Whether everyone is classified rightly: under the paper's protocol, and when held out."""
    n, fitted, held_out = (int(result[c]) for c in ("n_people", "fitted_right", "held_out_right"))
    return (
        Finding(fitted == n, f"{fitted} of {n} people"),
        Finding(
            held_out == n,
            f"{held_out} of {n} people, {result['held_out_accuracy']:.1%} of segments",
        ),
    )


def _overlap(what: str, results: pd.DataFrame, data: str) -> Claim:
    findings = [_separates(row) for _, row in results.iterrows()]
    fitted = _none_holds([finding for finding, _ in findings])
    held_out = _none_holds([finding for _, finding in findings])
    claim = f"{what} does not separate the groups in every case"
    return statement_claim(claim, "overlap", fitted, held_out, data=data)


def _none_holds(findings: list[Finding]) -> Finding:
    evidence = "; ".join(finding.evidence for finding in findings)
    return Finding(not any(finding.holds for finding in findings), evidence)
