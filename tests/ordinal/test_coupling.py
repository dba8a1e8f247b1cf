from collections import Counter
from math import log2

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from sklearn.metrics import mutual_info_score

from cardiodyn.errors import InputError
from cardiodyn.ordinal import permutation_entropy, synchronisation, transfer_entropy
from cardiodyn.ordinal.roessler import integrate
from cardiodyn.ordinal.words import series_codes
from cardiodyn.studies.ordinal.oscillators import direction_table, synchronisation_table
from cardiodyn.studies.ordinal.signal_claims import direction_claim, synchronisation_claim

X, NOISE = np.random.default_rng(3).standard_normal((2, 5000))
FOLLOWER = np.roll(X, 3) + 0.3 * NOISE
START = np.array([[5.0, 1, 0], [-3, 8, 0.1]])


def test_the_index_runs_from_independence_to_identity():
    same = synchronisation(X, np.exp(X), 3)
    assert same.index == pytest.approx(1)
    assert same.joint_entropy == pytest.approx(permutation_entropy(X, 3))
    assert synchronisation(X, NOISE, 3).index < 0.005


@pytest.mark.parametrize("length", [3, 5])
def test_mutual_information_agrees_with_scikit_learn(length):
    ours = synchronisation(X, X + NOISE, length, 2)
    nats = mutual_info_score(series_codes(X, length, 2), series_codes(X + NOISE, length, 2))
    assert ours.mutual_information == pytest.approx(nats / np.log(2))
    assert ours.index == pytest.approx(ours.mutual_information / ours.joint_entropy)


def test_transfer_entropy_equals_its_defining_sum():
    source, target = series_codes(X, 3), series_codes(FOLLOWER, 3)
    triples = list(zip(target[3:], target, source, strict=False))
    both, own = Counter(t[1:] for t in triples), Counter(t[1] for t in triples)
    steps = Counter(t[:2] for t in triples)
    expected = sum(
        n / len(triples) * log2((n / both[now, other]) / (steps[future, now] / own[now]))
        for (future, now, other), n in Counter(triples).items()
    )
    assert transfer_entropy(X, FOLLOWER, 3, horizon=3) == pytest.approx(expected)
    assert expected > 10 * transfer_entropy(FOLLOWER, X, 3, horizon=3)


def test_flat_and_missing_series():
    assert np.isnan(synchronisation(np.ones(9), np.ones(9), 3).index)
    assert transfer_entropy(np.ones(9), np.ones(9), 3) == 0
    assert np.isnan(synchronisation(X[:9], np.full(9, np.nan), 3).mutual_information)
    # The only complete words of the target lie on opposite sides of its gap.
    assert np.isnan(transfer_entropy(X[:5], [1, 2, np.nan, 1, 2], 2, horizon=3))


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="simultaneous"):
        synchronisation(X, X[1:], 3)
    with pytest.raises(InputError, match="horizon is 9"):
        transfer_entropy(X[:9], X[:9], 3, horizon=9)
    with pytest.raises(InputError, match="diverge"):
        integrate(START, (1, 1), (-5, -5), 0.3, 1000)


def test_the_integrator_agrees_with_scipy():
    w, c = np.array([1.015, 0.985]), np.array([0.01, 0.05])

    def slope(_, state):
        x, y, z = state.reshape(2, 3).T
        rates = [-w * y - z + c * (x[::-1] - x), w * x + 0.15 * y, 0.2 + z * (x - 10)]
        return np.transpose(rates).ravel()

    times = 0.3 * np.arange(1, 61)
    exact = solve_ivp(slope, (0, 18), START.ravel(), "DOP853", times, rtol=1e-10, atol=1e-10).y
    assert exact[5].max() > 1
    ours = integrate(START, tuple(w), tuple(c), 0.3, 60)
    np.testing.assert_allclose(ours.reshape(6, -1), exact, atol=5e-3)


def test_roessler_sweeps_find_the_onset_and_the_direction():
    settings = {"detuning": 0.015, "max_coupling": 0.04, "n_couplings": 3, "runs": 1}
    settings |= {"n_samples": 20000, "length": 4, "lag": 5, "horizons": [20]}
    mutual, one_way = synchronisation_table(settings, 0), direction_table(settings, 0)
    assert mutual["locked"].tolist() == [0, 0, 1]
    assert mutual["S"][0] < 0.01 < mutual["S"][1] < 0.1 < 0.4 < mutual["S"][2]
    weak = one_way[one_way["coupling"] == 0.04]
    assert (weak["forward"] > 3 * weak["backward"]).tolist() == [True, True]
    for claim in (synchronisation_claim(mutual), direction_claim(one_way)):
        assert claim.verdict == "weaker", claim.data
        assert claim.data.startswith("Positive control: with a delayed copy")
        assert "The systems' settings were chosen after a look" in claim.data
    assert synchronisation_claim(mutual.assign(S_min=0)).verdict == "not reproduced"
    assert direction_claim(one_way.assign(correct=0)).verdict == "not reproduced"
    # A failure decides nothing if the positive control fails with it.
    assert synchronisation_claim(mutual.assign(S_min=0, S_planted_min=0)).verdict == "not testable"
    assert direction_claim(one_way.assign(correct=0, correct_copy=0)).verdict == "not testable"
