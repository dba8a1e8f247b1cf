import numpy as np
import ordpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cardiodyn.errors import InputError
from cardiodyn.ordinal import permutation_entropy, probabilities, sliding_entropy
from cardiodyn.ordinal.words import MISSING, series_codes

BANDT_POMPE = [4, 7, 9, 10, 6, 11, 3]
TIED = np.random.default_rng(1).integers(0, 12, 2000).astype(float)


def test_bandt_and_pompes_worked_example():
    assert permutation_entropy(BANDT_POMPE, 2) == pytest.approx(0.918, abs=5e-4)
    with pytest.warns(UserWarning, match=r"fewer complete words \(5\) than patterns .* \(6\)"):
        assert permutation_entropy(BANDT_POMPE, 3) == pytest.approx(1.522, abs=5e-4)
    np.testing.assert_allclose(probabilities(BANDT_POMPE, 3), [0.4, 0, 0.2, 0.4, 0, 0])


@pytest.mark.parametrize("length", [2, 3, 4, 5, 6])
@pytest.mark.parametrize("lag", [1, 3])
def test_entropy_agrees_with_antropy_and_ordpy_despite_ties(length, lag):
    import antropy

    assert permutation_entropy(TIED, length, lag) == pytest.approx(
        antropy.perm_entropy(TIED, length, lag)
    )
    assert permutation_entropy(TIED, length, lag, normalise=True) == pytest.approx(
        ordpy.permutation_entropy(TIED, dx=length, taux=lag)
    )


@given(st.floats(0.01, 100), st.floats(-100, 100))
def test_only_the_order_of_values_matters(scale, offset):
    warped = scale * TIED**3 + offset
    np.testing.assert_array_equal(probabilities(warped, 4, 2), probabilities(TIED, 4, 2))


def test_flat_and_missing_series():
    assert str(permutation_entropy(np.zeros(20), 3)) == "0.0"
    assert np.isnan(permutation_entropy(np.full(20, np.nan), 3, normalise=True))
    assert permutation_entropy([1, 2, 3, np.nan, 3, 2, 1], 2) == 1


def test_fewer_complete_words_than_patterns_give_a_warning():
    enough = np.arange(8.0)
    assert permutation_entropy(enough, 3) == 0
    with pytest.warns(UserWarning, match=r"fewer complete words \(3\)") as caught:
        assert permutation_entropy(np.where(enough == 4, np.nan, enough), 3) == 0
    assert caught[0].filename == __file__


def test_several_leads_are_not_pooled_silently():
    with pytest.raises(InputError, match="one lead at a time"):
        permutation_entropy(np.ones((2, 9)), 3)


@pytest.mark.filterwarnings("ignore:There are fewer complete words")
@pytest.mark.parametrize(("window", "step"), [(7, 1), (40, 1), (40, 7), (10, 33), (300, 1)])
def test_sliding_entropy_equals_that_of_each_window(window, step):
    leads = TIED[:900].reshape(3, 300).copy()
    leads[1, 50], leads[2, 100:160] = np.nan, np.nan

    def plain(piece):
        lost = np.mean(series_codes(piece, 4, 2) == MISSING)
        return np.nan if lost > 0.5 else permutation_entropy(piece, 4, 2)

    starts = range(0, 301 - window, step)
    expected = [[plain(lead[start : start + window]) for start in starts] for lead in leads]
    ours = sliding_entropy(leads, 4, 2, window_samples=window, step_samples=step)
    np.testing.assert_allclose(ours, expected, atol=1e-12)


def test_sliding_entropy_does_not_drift():
    x = np.append(np.random.default_rng(2).standard_normal(500_000), np.zeros(125))
    assert sliding_entropy(x, 4, window_samples=125)[-1] == 0


@pytest.mark.parametrize("window", [3, 101])
def test_a_window_must_hold_a_word_and_fit_the_series(window):
    with pytest.raises(InputError, match=r"from 4 \(one word\) to 100"):
        sliding_entropy(TIED[:100], 4, window_samples=window)
