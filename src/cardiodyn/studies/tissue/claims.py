"""The lecture's statements on tissue, each with its criterion."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from cardiodyn.evaluation.claims import (
    MATCHES,
    NOT_TESTABLE,
    Claim,
    Finding,
    score_claim,
    statement_claim,
    untestable_claim,
)
from cardiodyn.studies.tissue.cameras import ENTROPIES, NFIL, NPS, SHEET, SMOOTHED, TOGETHER
from cardiodyn.studies.tissue.learning import AUTOENCODER, HIDDEN, LINEAR

# Our bars, as the lecture gives none: the r at which one measure follows another, the change of
# entropy that counts as none, and the normalised error of a close estimate.
FOLLOWS = 0.5
UNCHANGED_BITS = 0.01
CLOSE = 0.1
# How long the lecture's forecasts last.
ROTATIONS = 5
_SIMULATIONS = {
    "sheet": "simulated: a Fenton-Karma sheet with our own parameters, words and tripod",
    "block": "simulated: an isotropic Fenton-Karma block with our own parameters, words and tripod",
    "bueno_orovio": "simulated: our own Bueno-Orovio run, frames, learner and error measure",
}
_RABBIT = "The rabbit-heart recordings are not available; this study is all simulated."


def entropy_claims(tables: dict[str, pd.DataFrame]) -> list[Claim]:
    chaos = tables["chaos"]
    entropies = tables["entropies"]
    block = [_fluctuation(tables["series"]), *_ring(tables["electrodes"])]
    block += [_follows_nps(entropies, TOGETHER, measure) for measure in ENTROPIES]
    block += [_robustness(tables["noise"], rival.name) for rival in (NPS, SMOOTHED)]
    sheet = [_follows_nps(entropies, SHEET, measure) for measure in ENTROPIES]
    return [
        *_from_run(chaos, "block", block),
        *_from_run(chaos, "sheet", [*sheet, _order(entropies)]),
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


def learning_claims(tables: dict[str, pd.DataFrame], methods: Iterable[str]) -> list[Claim]:
    errors = tables["estimation"].set_index("method")[list(HIDDEN)]
    horizons = tables["horizons"].set_index("method")
    claims = []
    for method in methods:
        ours = errors.loc[method]
        linear = errors.loc[LINEAR]
        reach = horizons.loc[method]
        evidence = ", ".join(f"{name} {ours[name]:.3f}" for name in HIDDEN)
        finding = Finding(bool(((ours < CLOSE) & (ours < linear)).all()), evidence)
        estimation = (
            f"v, w and s can be estimated from u ({method}): each normalised error is under "
            f"{CLOSE} and under the linear model's"
        )
        forecasting = (
            f"Iterated forecasts of u are good for {ROTATIONS} spiral rotations ({method}): the "
            f"mean time until the normalised error passes {reach['error_limit']:g}"
        )
        if method != AUTOENCODER:
            forecasting += ". The lecture gives this figure for its convolutional network only"
        rotations = reach["rotations"]
        claims += [
            statement_claim(estimation, "shown in pictures", finding, finding, data=""),
            score_claim(forecasting, ROTATIONS, rotations, rotations, chance=0, data=""),
        ]
        if reach["unfinished"] and rotations < MATCHES * ROTATIONS:
            why = "The simulated forecasts end before their error passes the limit."
            claims[-1] = replace(claims[-1], verdict=NOT_TESTABLE, data=why)
    return _from_run(tables["chaos"], "bueno_orovio", claims)


def _from_run(chaos: pd.DataFrame, run: str, claims: list[Claim]) -> list[Claim]:
    """Name the run behind the claims. One that is not lasting chaos decides nothing."""
    if chaos.set_index("run").loc[run, "lasting"]:
        return [replace(claim, data=claim.data or _SIMULATIONS[run]) for claim in claims]
    why = f"The simulated {run} run is not lasting chaos; see chaos.tsv."
    return [replace(claim, verdict=NOT_TESTABLE, data=why) for claim in claims]


def _statement(claim: str, published: str, holds: object, evidence: str) -> Claim:
    return statement_claim(claim, published, Finding(bool(holds), evidence), None, data="")


def _fluctuation(series: pd.DataFrame) -> Claim:
    filaments = series.loc[series["measure"] == NFIL.name, "value"]
    least, median, most = filaments.quantile([0, 0.5, 1])
    return _statement(
        "NFIL fluctuates, with laminar phases: in some window it is under half of its median",
        "intermittent",
        least < median / 2,
        f"{least:.1f} to {most:.1f}, median {median:.1f}",
    )


def _ring(electrodes: pd.DataFrame) -> list[Claim]:
    _, first_word = next(iter(electrodes.groupby(["length", "lag"], sort=False)))
    one, whole = first_word.iloc[0], first_word.iloc[-1]
    all_words = electrodes.loc[electrodes["electrodes"] == whole["electrodes"], "r"]
    follows = _statement(
        f"Low permutation entropy of the ring goes with low NFIL: r is at least {FOLLOWS} and "
        "above chance",
        "corresponds",
        whole["r"] >= FOLLOWS and whole["r"] > whole["chance"],
        f"r {whole['r']:.2f} with {whole['electrodes']:.0f} electrodes; "
        f"chance {whole['chance']:.2f}; "
        f"{all_words.min():.2f} to {all_words.max():.2f} over all words",
    )
    too_few = _statement(
        f"One electrode is not enough: its mean r with NFIL is under {MATCHES:.0%} of the ring's",
        "not enough",
        one["r"] < MATCHES * whole["r"],
        f"r {one['r']:.2f} ({one['r_min']:.2f} to {one['r_max']:.2f}) against {whole['r']:.2f}",
    )
    if not whole["r"] > whole["chance"]:
        why = "In our simulated block even the whole ring follows NFIL no better than chance."
        too_few = replace(too_few, verdict=NOT_TESTABLE, data=why)
    return [follows, too_few]


def _follows_nps(entropies: pd.DataFrame, view: str, measure: str) -> Claim:
    rows = entropies[(entropies["view"] == view) & (entropies["measure"] == measure)]
    best = rows.iloc[np.argmax(rows["r"].fillna(-1))]
    early = rows.iloc[np.argmax(rows["r_first_half"].fillna(-1))]
    return statement_claim(
        f"{measure} correlates with NPS ({view}): r is at least {FOLLOWS} and above chance at the "
        f"best Lx, and at least {FOLLOWS} in the second half at the first half's best",
        "very well",
        Finding(
            bool(best["r"] >= FOLLOWS and best["r"] > best["chance"]),
            f"r {best['r']:.2f} at Lx {best['lx']}; chance {best['chance']:.2f}",
        ),
        Finding(
            bool(early["r_second_half"] >= FOLLOWS),
            f"r {early['r_second_half']:.2f} at Lx {early['lx']}",
        ),
        data="",
    )


def _robustness(noise: pd.DataFrame, rival: str) -> Claim:
    rows = noise[noise["shown"] & (noise["noise"] > 0)]
    r = rows.pivot(index="noise", columns="measure", values="r_clean")
    return _statement(
        f"SPE and STPE are more robust than {rival}: at each noise level, both keep a higher r "
        "with their noise-free course",
        "more robust",
        (r[list(ENTROPIES)].min(axis=1, skipna=False) > r[rival]).all(),
        "; ".join(
            f"noise {level:g}: "
            + ", ".join(f"{name} {row[name]:.2f}" for name in (*ENTROPIES, rival))
            for level, row in r.iterrows()
        ),
    )


def _order(entropies: pd.DataFrame) -> Claim:
    change = entropies.loc[entropies["view"] == SHEET, "reordered_bits"].max()
    return _statement(
        "The order in which a word's points are sampled does not change SPE and STPE: reversing it "
        f"changes no window of the sheet by {UNCHANGED_BITS} bit",
        "no change",
        change < UNCHANGED_BITS,
        f"at most {change:.4f} bit; {entropies['reordered_bits'].max():.4f} in any view",
    )
