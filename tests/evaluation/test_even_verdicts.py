"""The rules of power and of hindsight, and a chance of its own for held-out people."""

import pytest

from cardiodyn.evaluation.claims import (
    Estimate,
    Finding,
    after_a_look,
    gains,
    question_claim,
    score_claim,
    statement_claim,
)

HOLDS, FAILS = Finding(True, "it holds"), Finding(False, "it fails")


@pytest.mark.parametrize(
    ("gain", "verdict"),
    [
        (Estimate(0.1, 0.01, 0.2), "reproduced"),
        (Estimate(0.003, -0.094, 0.107), "not testable"),
        (Estimate(0.003, -0.02, 0.03), "not reproduced"),
        (Estimate(-0.3, -0.5, -0.1), "not reproduced"),
    ],
)
def test_a_gain_is_refuted_only_if_its_interval_leaves_out_one_that_matters(gain, verdict):
    assert question_claim("It gains", gains(gain), "").verdict == verdict


def test_a_test_that_fails_says_what_it_could_have_seen():
    # A standard error of 0.05. At 2.8 of those, the estimate is above 1.96 four times in five.
    assert gains(Estimate(0, -0.098, 0.098)).evidence.endswith("of 0.140 could have been seen")


@pytest.mark.parametrize(
    ("now", "first", "verdict"),
    [
        (HOLDS, FAILS, "weaker"),
        (HOLDS, None, "weaker"),
        (HOLDS, HOLDS, "reproduced"),
        (FAILS, HOLDS, "not reproduced"),
    ],
)
def test_a_claim_that_needs_hindsight_is_at_most_weaker(now, first, verdict):
    claim = after_a_look(statement_claim("So", "", now, data=""), "the bar was set", first)
    assert claim.verdict == verdict
    assert claim.data.startswith("The bar was set after a look")
    assert first is None or first.evidence in claim.data


def test_a_held_out_score_is_judged_against_its_own_chance():
    def verdict(**chances):
        scores = Estimate(0.87, 0.86, 0.88), Estimate(0.87, 0.8, 0.94)
        return score_claim("Accuracy", 0.98, *scores, chance=0.86, data="", **chances).verdict

    assert (verdict(), verdict(held_out_chance=0.7)) == ("not reproduced", "weaker")
