import pytest

from cardiodyn.data_labels import SIMULATED
from cardiodyn.evaluation.claims import (
    Finding,
    controlled,
    findings_table,
    score_claim,
    untestable_claim,
)

PASSES, FAILS = Finding(True, "0.95"), Finding(False, "0.51")


def accuracy(reproduced, held_out, **lows):
    return score_claim("It works", 0.9, reproduced, held_out, chance=0.5, data="ours", **lows)


@pytest.mark.parametrize(
    ("scores", "controls", "verdict", "note"),
    [
        ((0.9, 0.9), {"negative": FAILS}, "reproduced", "Negative control: 0.51"),
        ((0.9, 0.9), {"negative": PASSES}, "not testable", "negative control passes too"),
        ((0.9, 0.9), {"positive": PASSES}, "not testable", "No negative control"),
        ((0.5, 0.5), {"positive": PASSES}, "not reproduced", "Positive control: 0.95"),
        ((0.5, 0.5), {"positive": FAILS}, "not testable", "positive control fails too"),
        ((0.5, 0.5), {"negative": FAILS}, "not testable", "No positive control"),
        ((0.9, 0.5), {"positive": PASSES, "negative": FAILS}, "weaker", "0.95. Negative"),
        ((0.9, 0.5), {"positive": PASSES}, "not testable", "No negative control"),
        ((0.9, 0.5), {"negative": FAILS}, "not testable", "No positive control"),
    ],
)
def test_a_verdict_stands_only_with_its_control(scores, controls, verdict, note):
    claim = controlled(accuracy(*scores), **controls)
    assert claim.verdict == verdict
    assert note in claim.data
    assert claim.reproduced == f"{scores[0]:.3f}"


def test_an_untestable_claim_keeps_its_reason():
    claim = untestable_claim("It works", "0.9", "No data.")
    assert controlled(claim, positive=PASSES) == claim


def test_a_score_whose_interval_includes_chance_is_not_weaker():
    assert accuracy(0.55, 0.75, held_out_low=0.6).verdict == "weaker"
    assert accuracy(0.55, 0.75, held_out_low=0.45).verdict == "not reproduced"
    assert accuracy(0.75, None, reproduced_low=0.5).verdict == "not reproduced"


def test_simulated_findings_carry_no_verdict():
    claim = accuracy(0.9, 0.9)
    assert set(findings_table(claim, ["One.", "Two."], "PhysioNet").verdict) == {"reproduced"}
    assert set(findings_table(claim, ["One.", "Two."], SIMULATED).verdict) == {"not testable"}
