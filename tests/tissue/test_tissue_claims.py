"""The verdicts, on made-up time series in which every statement is true."""

import numpy as np
import pandas as pd
import pytest

from cardiodyn.studies.tissue import camera_tables, ring
from cardiodyn.studies.tissue.camera import NPS, SMOOTHED, Measure
from cardiodyn.studies.tissue.claims import tissue_claims, tissue_findings
from cardiodyn.studies.tissue.controls import stacked
from cardiodyn.studies.tissue.learning_claims import forecast_claim, forecast_findings

FRAMES = 2000
CORES = np.random.default_rng(0).standard_normal(FRAMES)


def measured(seed, count_noise=0.0, entropy_noise=0.0):
    noise = np.random.default_rng(seed).standard_normal((5, FRAMES))
    entropies = [Measure(name, lx) for name in ("SPE", "STPE") for lx in (1, 2)]
    return {SMOOTHED: CORES, NPS: CORES + count_noise * noise[4]} | {
        measure: CORES + entropy_noise * measure.lx * own
        for measure, own in zip(entropies, noise, strict=False)
    }


@pytest.fixture(scope="module")
def tables():
    rng = np.random.default_rng(1)
    clean = {"sheet": measured(1, 0, 0.3), "four views": measured(2, 0, 0.3)}
    by_level = {0.0: measured(3), 0.05: measured(4, 0.01, 0.5), 0.2: measured(5, 2, 0.5)}
    bits = CORES + 2 * rng.standard_normal((8, FRAMES))
    counts = {"counted": np.arange(FRAMES), "cores": np.where(np.arange(FRAMES) < 200, 2, 10)}
    order = pd.DataFrame({"view": ["sheet", "east"], "reordered_bits": 0.001})
    errors = {"linear": 0.4, "echo state": 0.05, "exact equations": 0.01, "persistence": 1.3}
    estimation = pd.DataFrame(dict.fromkeys("vws", errors)).rename_axis("method").reset_index()
    reach = {"method": ["last rotation", "autoencoder", "exact equations"], "rotations": [0, 3, 8]}
    reach |= {"least": 2, "most": 4, "starts": 5, "unfinished": 0, "error_limit": 0.5}
    return {
        "chaos": pd.DataFrame({"run": ["sheet", "block", "bueno_orovio"], "lasting": True}),
        "entropies": camera_tables.entropies_table(clean),
        "entropies_controls": camera_tables.entropies_controls(clean),
        "noise": camera_tables.noise_table(by_level, CORES, 1),
        "noise_controls": camera_tables.noise_controls(by_level, CORES, 1),
        "order": order,
        "order_controls": stacked(
            {camera_tables.UNTIED: order, camera_tables.ROUNDED: order.assign(reordered_bits=1)}
        ),
        "laminar": pd.DataFrame([{"least": 2, "median": 10, "most": 10}]),
        "laminar_controls": ring.laminar_controls(counts, FRAMES, 50, rng),
        "electrodes": ring.by_count(bits, CORES).assign(length=4, lag=2),
        "electrodes_controls": ring.ring_controls(bits, CORES, rng).assign(length=4, lag=2),
        "estimation": estimation,
        "horizons": pd.DataFrame(reach).assign(share_of_ceiling=lambda t: t.rotations / 8),
    }


def claim_of(tables, words):
    claims = [*tissue_claims(tables), forecast_claim(tables)]
    (claim,) = (claim for claim in claims if claim.claim.startswith(words))
    return claim


def test_true_statements_are_reproduced_beside_a_control_that_fails(tables):
    *tested, _, _, _ = tissue_claims(tables)
    # The criterion of robustness was set after a look.
    assert [claim.verdict for claim in tested] == ["reproduced", "weaker", *["reproduced"] * 5]
    assert all("Negative control" in claim.data for claim in tested)
    assert all("simulated" in claim.data for claim in tissue_claims(tables))


@pytest.mark.parametrize(
    ("words", "table", "changes", "verdict"),
    [
        ("Spatial", "entropies", {"r_second_half": 0.4}, "weaker"),
        ("Spatial", "entropies", {"r_second_half": 0.4, "chance": 1}, "not reproduced"),
        ("Spatial", "entropies_controls", {"r_second_half": 0.9}, "not testable"),
        ("Spatial", "chaos", {"lasting": [False, True, True]}, "not testable"),
        ("SPE and", "noise", {"r_clean": 0.95}, "not testable"),
        ("SPE and", "noise", {"r_second_half": 0.5}, "weaker"),
        ("SPE and", "noise", {"chance": 1}, "not reproduced"),
        ("SPE and", "noise", {"r_clean": 0.5, "r_second_half": 0.5}, "not reproduced"),
        ("SPE and", "noise", {"chance": lambda t: 1.0 * (t.measure == "STPE")}, "not reproduced"),
        ("The order", "order", {"reordered_bits": 0.02}, "reproduced"),
        ("The order", "order_controls", {"reordered_bits": 0}, "not testable"),
        ("The number", "laminar", {"least": 6}, "not reproduced"),
        ("Low permutation", "electrodes", {"r": 0.3, "chance": 0.2}, "weaker"),
        ("Low permutation", "electrodes", {"chance": 0.9}, "not reproduced"),
        ("One electrode", "electrodes", {"r": 0.8}, "not reproduced"),
        ("One electrode", "electrodes", {"chance": 0.9}, "not testable"),
        ("v, w and s", "estimation", {"s": [0.08, 0.09, 0.01, 1]}, "not reproduced"),
        ("v, w and s", "estimation", {"s": [0.4, 0.2, 0.2, 1]}, "not testable"),
        ("A convolutional", "horizons", {}, "weaker"),
        ("A convolutional", "horizons", {"rotations": [0, 4.6, 8]}, "reproduced"),
        ("A convolutional", "horizons", {"rotations": [0, 1, 8]}, "not reproduced"),
        # The exact equations fall short too; or the waves merely repeat.
        ("A convolutional", "horizons", {"rotations": [0, 1, 3]}, "not testable"),
        ("A convolutional", "horizons", {"rotations": [6, 6, 8]}, "not testable"),
        ("A convolutional", "horizons", {"unfinished": 1}, "not testable"),
        ("In a rabbit", "chaos", {}, "not testable"),
    ],
)
def test_verdicts_follow_the_measurements_and_their_controls(
    tables, words, table, changes, verdict
):
    assert claim_of(tables | {table: tables[table].assign(**changes)}, words).verdict == verdict


@pytest.mark.parametrize(("words", "table"), [("Spatial", "entropies"), ("SPE and", "noise")])
def test_the_second_half_has_no_say_in_the_separation_that_it_tests(tables, words, table):
    """The first half prefers Lx = 1. Making Lx = 2 perfect in the second must change nothing."""
    changed = tables[table].copy()
    changed.loc[changed["lx"] == 2, changed.columns.intersection(["r", "r_clean"])] = 1
    changed.loc[changed["lx"] == 2, "r_second_half"] = 1
    before, after = claim_of(tables, words), claim_of(tables | {table: changed}, words)
    assert after.reproduced != before.reproduced
    assert after.held_out == before.held_out


def test_the_findings_quote_the_tables(tables):
    _, electrodes = tissue_findings(tables)
    assert f"{tables['electrodes'].r.iloc[-1]:.2f} over a ring of 8" in electrodes
    reach, share = forecast_findings(tables["horizons"])
    assert "3.0 rotations" in reach
    assert "38% of the 8.0" in share
