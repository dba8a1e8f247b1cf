import pytest

from cardiodyn.evaluation.claims import score_claim
from cardiodyn.evaluation.control_runs import ControlRun, with_control_runs

FULL, PART, NONE = (
    score_claim("It works", 0.9, 0.9 if held_out > 0.5 else 0.5, held_out, chance=0.5, data="")
    for held_out in (0.9, 0.6, 0.5)
)


@pytest.mark.parametrize(
    ("positive", "negative", "verdict"),
    [(FULL, NONE, "weaker"), (PART, NONE, "not testable"), (FULL, PART, "not testable")],
)
def test_a_control_that_passes_in_part_supports_nothing(positive, negative, verdict):
    claim = with_control_runs(PART, ControlRun("a gap", positive), ControlRun("noise", negative))
    assert claim.verdict == verdict
    assert f"with a gap, {positive.reproduced} (held out: {positive.held_out})" in claim.data
