"""The paper's statements, each with the criterion by which it is judged."""

from collections.abc import Iterator, Mapping

import pandas as pd
from scipy.stats import binomtest

from cardiodyn.evaluation.claims import (
    Cases,
    Claim,
    Finding,
    after_a_look,
    controlled,
    statement_claim,
    untestable_claim,
)
from cardiodyn.studies.wavelet.axes import AXES, JOINT, RECORDED
from cardiodyn.studies.wavelet.group_claims import GroupClaims
from cardiodyn.studies.wavelet.separation import SegmentValues, candidates
from cardiodyn.studies.wavelet.settings import CHOSEN, MAIN

_SIGNIFICANCE = 0.05
# By whether the person is healthy.
PAPER_RECORDS = {
    True: {f"ltdb/{record}" for record in (14046, 14134, 14149, 14157, 14172, 14184, 15814)},
    False: {f"chfdb/chf{number:02}" for number in range(1, 8)},
}


def claims(
    tables: Mapping[str, pd.DataFrame], level: float, shuffles: int, seed: int
) -> Iterator[Claim]:
    """A row for each statement, the main one first. ``level`` is that of the surrogate test.

    Of the study's ``tables``, ``embedding`` and ``ellipsoids`` have a row for each segment.
    """
    ellipsoids, embedding = tables["ellipsoids"], tables["embedding"]
    first = ellipsoids[(ellipsoids["reading"] == MAIN) & (ellipsoids["segment"] == 0)]
    note = _data_note(first[first["in_paper"]])
    groups = GroupClaims(shuffles, seed, note)
    axes = {name: SegmentValues.of(candidates(ellipsoids), name) for name in (*AXES, JOINT)}
    first_reading = SegmentValues.of(ellipsoids[ellipsoids["reading"] == MAIN], JOINT)
    yield groups.jointly(axes[JOINT], first_reading)
    yield from (groups.separates(AXES[name], axes[name]) for name in ("sd1", "sd2_sd3"))
    yield groups.pairs(axes[JOINT])
    yield groups.overlap("SD2 or SD3 alone", [axes["sd2"], axes["sd3"]])
    delays = SegmentValues.of(embedding.assign(reading=MAIN), "delay_samples")
    yield groups.overlap("The time domain, here the delay,", [delays])
    yield _nonlinear(tables["nonlinearity"], tables["lorenz"], level, note)
    paper_segments = embedding[embedding["in_paper"] & (embedding["segment"] == 0)]
    yield _dimension(paper_segments, note)
    yield from _untestable(paper_segments["delay_samples"], first[first["in_paper"]])


def finding_sentences(separation: pd.DataFrame) -> list[str]:
    recorded = separation[separation["scaling"] == RECORDED]
    everyone = recorded[recorded["n_people"] == recorded["n_people"].max()]
    right = everyone.set_index(["reading", "quantity"])["held_out_right"]
    return [
        "With the scales chosen on the training people, the ellipsoid's three axes jointly class "
        f"{right[CHOSEN, JOINT]} of {everyone['n_people'].iloc[0]} held-out people rightly as "
        f"healthy or in heart failure; SD1 alone classes {right[CHOSEN, 'sd1']}, and |SD2 - SD3| "
        f"{right[CHOSEN, 'sd2_sd3']}. Our first reading, with one fixed set of scales, gave "
        f"{right[MAIN, JOINT]}.",
        "The ECG's plain roughness, which needs no wavelet, classes "
        f"{right[MAIN, 'roughness']}; and where each group has its own recorder, either measure "
        "may be telling the recorders apart.",
    ]


def _data_note(people: pd.DataFrame) -> str:
    groups = {healthy: people[people["healthy"] == healthy] for healthy in (True, False)}
    keys = {healthy: set(g["database"] + "/" + g["record"]) for healthy, g in groups.items()}
    if keys == PAPER_RECORDS:
        return "The paper's records; it states no lead, segment or scales."
    ours = " against ".join(" and ".join(g["database"].unique()) for g in groups.values())
    return f"We have {ours}; the paper has ltdb against chfdb, and no lead, segment or scales."


def _nonlinear(everyone: pd.DataFrame, lorenz: pd.DataFrame, level: float, data: str) -> Claim:
    """Judged on normal scores, as the test of the ECG's own values does not hold its level."""
    tests = everyone[everyone["in_paper"]]
    n = len(tests)
    claim = statement_claim(
        "The ECG of both groups is nonlinear: the surrogate test of its normal scores rejects for "
        "every person",
        "rejected at 0.01",
        Finding(
            tests["scores_rejected"].all(), f"{tests['scores_rejected'].sum()} of {n} rejected"
        ),
        data=data,
    )

    def rejects_noise(column: str) -> Finding:
        wrongly, total = int(everyone[column].sum()), len(everyone)
        too_many = binomtest(wrongly, total, level, alternative="greater").pvalue < _SIGNIFICANCE
        return Finding(too_many, f"{wrongly} of {total} linear controls are rejected")

    control = rejects_noise("control_rejected")
    papers_test = Finding(
        tests["rejected"].all() and not control.holds,
        f"the paper's own test, {tests['rejected'].sum()} of {n} people and {control.evidence}",
    )
    noisy = lorenz["scores_rejected"]
    return controlled(
        after_a_look(claim, "normal scores were taken", papers_test),
        positive=Finding(
            noisy.mean() > 0.5, f"{noisy.sum()} of {len(noisy)} Lorenz series are rejected"
        ),
        negative=rejects_noise("scores_control_rejected"),
    )


def _dimension(first: pd.DataFrame, data: str) -> Claim:
    def is_three(prefix: str) -> Finding:
        """The columns of a control have a prefix, and those of the ECG have none."""
        threes = first[f"{prefix}dimension"] == 3
        evidence = (
            f"3 for {threes.sum()} of {len(first)}; a median "
            f"{first[f'{prefix}false_in_3d'].median():.1%} of neighbours are false in 3-D"
        )
        return Finding((threes.groupby(first["healthy"]).mean() > 0.5).all(), evidence)

    statement = "The least embedding dimension is three, for most people of each group"
    lorenz = f"Lorenz series, each with one ECG's noise (median {first['noise'].median():.1%})"
    cases = Cases("", (lorenz, "lorenz_"), ("series of linear noise", "linear_"))
    return cases.statement(statement, "3", is_three, data)


def _untestable(delays: pd.Series, first: pd.DataFrame) -> Iterator[Claim]:
    yield untestable_claim(
        "Most delays are very large",
        "no number",
        f"The text gives no bound. Ours run from {delays.min()} to {delays.max()} samples.",
    )
    chosen = ", ".join(f"{name} {n}" for name, n in first.groupby("wavelet").size().items())
    yield untestable_claim(
        "The suitable wavelets are those of Fig. 4",
        "db2 9, db3 2, haar 1, sym2 2",
        f"The paper states no criterion, and db2 and sym2 are one wavelet. Ours: {chosen}.",
    )
    yield untestable_claim(
        "The attractors are ill-formed, and the integer-lag plots well-formed and elliptical",
        "by eye",
        "The paper gives no measure of form. By eye, ours in figure 6 are spiky stars.",
    )
    yield untestable_claim(
        "The method can detect heart failure early",
        "suggested",
        "The patients are already diagnosed, and nobody is followed over time.",
    )
