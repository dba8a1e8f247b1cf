"""The lecture's statements on tissue, each with its criterion and its controls."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from cardiodyn.evaluation.claims import (
    MATCHES,
    NOT_TESTABLE,
    Cases,
    Claim,
    Finding,
    after_a_look,
    by_control,
    controlled,
    statement_claim,
    untestable_claim,
)
from cardiodyn.studies.tissue import camera_tables, ring
from cardiodyn.studies.tissue.camera import ENTROPIES, NPS, SHEET, TOGETHER
from cardiodyn.studies.tissue.controls import Tables, from_runs
from cardiodyn.studies.tissue.learning import ECHO_STATE
from cardiodyn.studies.tissue.learning_claims import estimation_claim

# Our bars, as the lecture gives none: the r of measures that correlate "very well", the r with its
# noise-free series under which NPS is disturbed, and a change of entropy that counts as none.
VERY_WELL = 0.5
DISTURBED = 0.9
UNCHANGED_BITS = 0.01
_RABBIT = "The rabbit-heart recordings are not available; this study is all simulated."


def tissue_claims(tables: Tables) -> list[Claim]:
    """The lecture's main claim comes first."""
    both, block = ("sheet", "block"), ("block",)

    def judged(
        judge: Callable[[pd.DataFrame], Claim],
        table: str,
        controls: tuple[str, str],
        runs: tuple[str, ...],
        late_choice: str = "",
        first: Claim | None = None,
    ) -> Claim:
        """``controls`` are the positive and the negative one. The last two go to `after_a_look`."""
        cases = Cases.among(tables[table], by_control(tables[f"{table}_controls"]), *controls)
        claim = judge(cases.real)
        if late_choice:
            claim = after_a_look(claim, late_choice, first)
        return from_runs(controlled(claim, *cases.controls(judge)), tables["chaos"], *runs)

    of_films = camera_tables.COUNTED, camera_tables.BACKWARDS
    return [
        judged(_follows_nps, "entropies", of_films, both),
        judged(_robustness, "noise", of_films, block, late_choice="the criterion was set"),
        from_runs(_order(tables["order"], tables["order_controls"]), tables["chaos"], *both),
        judged(_fluctuation, "laminar", (ring.LULL, ring.SHUFFLED), block),
        judged(
            _ring_follows,
            "electrodes",
            (ring.PLANTED, ring.BACKWARDS),
            block,
            late_choice=f"the bar was lowered from {VERY_WELL} to chance",
            first=_ring_follows(tables["electrodes"], VERY_WELL),
        ),
        judged(_one_electrode, "electrodes", (ring.PLANTED, ring.ALIKE), block),
        estimation_claim(tables, ECHO_STATE),
        untestable_claim(
            "STPE drops sharply in cameras 3 and 4",
            "very pronounced drop",
            "An event of the lecture's own simulated run, which ours cannot repeat.",
        ),
        untestable_claim(
            "The ECG's permutation entropy fluctuates during fibrillation of a rabbit heart",
            "complexity fluctuations",
            _RABBIT,
        ),
        untestable_claim(
            "In a rabbit heart's laminar phase NPS is low, yet 1 of 8 electrodes has high entropy",
            "one channel",
            _RABBIT,
        ),
    ]


def tissue_findings(tables: Tables) -> list[str]:
    best = _best_separations(tables["entropies"], "r")
    later = _best_separations(tables["entropies"], "r_first_half")["r_second_half"]
    one, whole = _one_and_all(tables["electrodes"])
    return [
        "In simulated fibrillation, the permutation entropies of a film of the tissue correlate "
        f"with its number of spiral cores at r = {_span(best['r'])}, at their best separations, "
        f"and at {_span(later)} in a later stretch than the one that chose those; chance reaches "
        f"{best['chance'].max():.2f}.",
        f"The entropy of the ECG correlates with the number of scroll waves at r = "
        f"{whole['r']:.2f} over a ring of {whole['electrodes']:.0f} electrodes, and at "
        f"{one['r']:.2f} for a single one; chance reaches "
        f"{max(one['chance'], whole['chance']):.2f}.",
    ]


def _follows_nps(entropies: pd.DataFrame) -> Claim:
    best = _best_separations(entropies, "r")
    later = _best_separations(entropies, "r_first_half")["r_second_half"]
    return statement_claim(
        "Spatial (SPE) and spatio-temporal (STPE) permutation entropy follow the number of phase "
        f"singularities (NPS): at the best separation, r is at least {VERY_WELL} and above chance, "
        "in the sheet and in the block",
        "correlate very well",
        Finding(
            bool(((best["r"] >= VERY_WELL) & (best["r"] > best["chance"])).all()),
            f"r {_span(best['r'])}; chance up to {best['chance'].max():.2f}",
        ),
        Finding(bool((later >= VERY_WELL).all()), f"r {_span(later)}"),
        data="",
    )


def _robustness(noise: pd.DataFrame) -> Claim:
    words = (
        "SPE and STPE are more robust to noise than NPS: at the best separation, each keeps a mean "
        "r with its noise-free series that is above chance and above that of NPS, over the noise "
        f"levels that take NPS under {DISTURBED}"
    )
    rival = noise[noise["measure"] == NPS.name]
    levels = rival.loc[rival["r_clean"] < DISTURBED, "noise"]
    if levels.empty:
        return untestable_claim(words, "more robust", "No level of noise disturbs NPS.")
    columns = ["r_clean", "chance", "r_first_half", "r_second_half"]
    means = noise[noise["noise"].isin(levels)].groupby(["measure", "lx"])[columns].mean()
    findings = []
    for chosen_by, judged_by in (("r_clean", "r_clean"), ("r_first_half", "r_second_half")):
        bar = means.loc[NPS.name, judged_by].item()
        best = {name: _best(means.loc[name], chosen_by) for name in ENTROPIES}
        wins = [row[judged_by] > max(bar, row["chance"]) for row in best.values()]
        evidence = [f"{name} {row[judged_by]:.2f} at Lx {row.name}" for name, row in best.items()]
        findings.append(Finding(all(wins), ", ".join([*evidence, f"NPS {bar:.2f}"])))
    return statement_claim(words, "more robust", *findings, data="")


def _order(order: pd.DataFrame, controls: pd.DataFrame) -> Claim:
    """Another order only renames the patterns, so the statement is an identity but for ties."""

    def unchanged(table: pd.DataFrame) -> Finding:
        most = table["reordered_bits"].max()
        return Finding(most < UNCHANGED_BITS, f"at most {most:.3f} bit")

    films = by_control(controls)
    with_ties = camera_tables.ROUNDED, films[camera_tables.ROUNDED]
    return Cases(films[camera_tables.UNTIED], None, with_ties).statement(
        "The order in which a word's points are sampled does not change SPE and STPE: with ties "
        f"broken, reversing it changes no window by {UNCHANGED_BITS} bit",
        "no change",
        unchanged,
        f"With the films' own ties it changes {unchanged(order).evidence}.",
    )


def _fluctuation(laminar: pd.DataFrame) -> Claim:
    least, median, most = laminar[["least", "median", "most"]].iloc[0]
    return _statement(
        "The number of filaments (NFIL) fluctuates, with laminar phases: in some window it is "
        "under half of its median",
        "intermittent",
        least < median / 2,
        f"{least:.1f} to {most:.1f}, median {median:.1f}",
    )


def _ring_follows(electrodes: pd.DataFrame, least: float = -1) -> Claim:
    _, whole = _one_and_all(electrodes)
    return _statement(
        "Low permutation entropy of a ring of electrodes goes with low NFIL: r is above chance",
        "corresponds",
        whole["r"] > max(whole["chance"], least),
        f"r {whole['r']:.2f} with {whole['electrodes']:.0f} electrodes; "
        f"chance {whole['chance']:.2f}",
    )


def _one_electrode(electrodes: pd.DataFrame) -> Claim:
    one, whole = _one_and_all(electrodes)
    claim = _statement(
        f"One electrode is not enough: its mean r with NFIL is under {MATCHES:.0%} of the ring's",
        "not enough",
        one["r"] < MATCHES * whole["r"],
        f"r {one['r']:.2f} against {whole['r']:.2f}",
    )
    if whole["r"] > whole["chance"]:
        return claim
    why = "Even the whole ring follows NFIL no better than chance."
    return replace(claim, verdict=NOT_TESTABLE, data=why)


def _statement(claim: str, published: str, holds: object, evidence: str) -> Claim:
    return statement_claim(claim, published, Finding(bool(holds), evidence), data="")


def _one_and_all(electrodes: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The rows of one electrode and of the whole ring, for the first word."""
    _, first_word = next(iter(electrodes.groupby(["length", "lag"], sort=False)))
    return first_word.iloc[0], first_word.iloc[-1]


def _best_separations(entropies: pd.DataFrame, column: str) -> pd.DataFrame:
    """A row for each entropy of the sheet, and of the block's views together."""
    rows = entropies[entropies["view"].isin([SHEET, TOGETHER])]
    return pd.DataFrame([_best(own, column) for _, own in rows.groupby(["view", "measure"])])


def _best(rows: pd.DataFrame | pd.Series, column: str) -> pd.Series:
    return rows.iloc[np.argmax(rows[column].fillna(-1))]


def _span(values: pd.Series) -> str:
    return f"{values.min():.2f} to {values.max():.2f}"
