import numpy as np
import pytest
from numpy.testing import assert_allclose

from cardiodyn.studies.dde.harmonics import FIGURES, closed_form, peaks_hz, scan

W1, W2 = 2 * np.pi * np.array([31, 69]) / 1000


@pytest.fixture(scope="module")
def curves():
    return dict(list(scan(np.random.default_rng(0)).groupby("figure")))


def test_the_closed_form_is_eq_8():
    w3 = 2 * np.pi * 0.05
    apart = -sum(w * np.sin(10 * w) for w in (W1, W2, w3)) / 2 / (3 / 2)
    together = (-W2 * np.sin(10 * W2) / 2 - 2 * W1 * np.sin(10 * W1)) / (5 / 2)
    assert closed_form((31, 69, 50), 1, (10, 10))[0] == pytest.approx(apart)
    assert closed_form((31, 69, 31), 1, (10, 10))[0] == pytest.approx(together)


def test_the_papers_error_rises_above_100_hz_where_that_of_our_derivative_falls():
    papers, ours = (
        [closed_form((31, 69, f3_hz), 4, (5, 11), as_fitted)[1] for f3_hz in (130, 149)]
        for as_fitted in (False, True)
    )
    assert papers[0] < papers[1]
    assert ours[0] > ours[1]


def test_the_closed_form_is_eq_12_over_eq_13_for_a_doubled_frequency():
    t1, t2, omegas = 5, 11, (W1, W2, 2 * W1)
    above = W1 / 4 * (np.sin((t1 - 2 * t2) * W1) - np.sin((2 * t1 - t2) * W1))
    above -= W1 / 2 * np.sin((t1 + t2) * W1)
    # With a + b and a - b for each pair; a = b gives the 2a terms.
    pairs = [(W1, W2), (W1, 2 * W1), (W2, 2 * W1)]
    below = 18 + sum(np.cos(2 * (t1 - t2) * w) for w in omegas)
    below += 4 * sum(np.cos((t1 - t2) * (a + sign * b)) for a, b in pairs for sign in (1, -1))
    expected = -above / (below / 8)
    result = closed_form((31, 69, 62), 4, (t1, t2))[0]
    assert abs(result) == pytest.approx(abs(expected))


@pytest.mark.parametrize("figure", [1, 3])
def test_the_fits_follow_the_closed_forms(curves, figure):
    curve = curves[figure]
    assert_allclose(curve.coefficient, curve.exact_coefficient, atol=1e-3)
    assert_allclose(curve.error, curve.exact_error, atol=1e-3)


@pytest.mark.parametrize(
    ("figure", "column"), [(1, "coefficient"), (1, "error"), (2, "coefficient")]
)
def test_the_linear_dde_peaks_at_31_and_69_hz(curves, figure, column):
    assert peaks_hz(curves[figure], column, 2) == [31, 69]


def test_the_quadratic_coefficient_is_zero_except_at_couplings(curves):
    coupled = [15.5, 34.5, 38, 62, 100, 138]
    assert curves[3].f3_hz[curves[3].coefficient.abs() > 2e-3].tolist() == coupled
    assert sorted(FIGURES[3].peaks_hz) == coupled
