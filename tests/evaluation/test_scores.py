import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.linear_model import LinearRegression
from sklearn.metrics import cohen_kappa_score, roc_auc_score

from cardiodyn.evaluation import least_squares
from cardiodyn.evaluation.claims import (
    Estimate,
    Finding,
    claims_table,
    score_claim,
    statement_claim,
)
from cardiodyn.evaluation.metrics import confusion, kappa, roc_area
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.dde.protocols import distances


def test_kappa_and_roc_area_match_scikit_learn():
    rng = np.random.default_rng(0)
    actual = rng.integers(0, 3, 200)
    predicted = np.where(rng.random(200) < 0.5, actual, 0)
    matrix = confusion(actual, predicted, 3)
    assert kappa(matrix) == pytest.approx(cohen_kappa_score(actual, predicted))
    assert roc_area(actual == 2, predicted) == pytest.approx(roc_auc_score(actual == 2, predicted))


def test_scores_with_one_class_are_defined():
    assert kappa(np.array([[5, 0], [0, 0]])) == 0
    assert np.isnan(roc_area(np.array([True, True]), np.array([0.1, 0.2])))


def test_the_classifier_is_a_regression_on_one_hot_targets():
    rng = np.random.default_rng(0)
    features, targets = rng.normal(size=(60, 4)) * [1e-3, 1, 1, 0], rng.integers(0, 3, 60)
    expected = LinearRegression().fit(features, np.eye(3)[targets]).predict(features)
    weights = least_squares.train(features, targets, 3)
    assert_allclose(least_squares.outputs(weights, features), expected, atol=1e-9)


def test_distance_is_from_the_separating_plane():
    weights = least_squares.train(np.array([[0.0], [4.0]]), np.array([0, 1]), 2)
    found = distances(weights, np.array([[-1.0], [5.0]]), np.array([0, 0]))
    assert_allclose(found, [3, -3])


@pytest.mark.parametrize(
    ("reproduced", "held_out", "verdict"),
    [
        (0.9, 0.87, "reproduced"),
        (0.87, None, "reproduced"),
        (0.95, 0.85, "weaker"),
        (0.71, 0.5, "weaker"),
        (0.69, 0.6, "not reproduced"),
        (np.nan, 0.9, "not testable"),
    ],
)
def test_a_score_is_judged_by_its_margin_over_chance(reproduced, held_out, verdict):
    unseen = None if held_out is None else Estimate(held_out)
    claim = score_claim("", 0.9, Estimate(reproduced), unseen, chance=0.5, data="")
    assert claim.verdict == verdict


def test_a_statement_must_hold_both_ways():
    yes, no = Finding(True, ""), Finding(False, "")
    pairs = [(yes, yes), (yes, None), (yes, no), (no, no)]
    verdicts = [statement_claim("", "", *pair, data="").verdict for pair in pairs]
    assert verdicts == ["reproduced", "reproduced", "weaker", "not reproduced"]


def test_simulated_data_decides_no_claim(tmp_path):
    table = claims_table(
        [score_claim("", 0.9, Estimate(1), Estimate(1), chance=0, data="")], "simulated"
    )
    write_table(tmp_path / "claims.tsv", table, "simulated")
    released = ["claim", "published", "reproduced", "held_out", "verdict", "data"]
    assert list(read_table(tmp_path / "claims.tsv")) == [*released, "whose"]
    assert table.verdict[0] == "not testable"
    assert "simulated" in table.data[0]


def test_least_squares_in_parts_gives_the_same_weights(monkeypatch):
    rng = np.random.default_rng(0)
    features, classes = rng.normal(size=(100, 5))[:, [0, 1, 2, 3, 4, 4]], rng.integers(0, 3, 100)
    whole = least_squares.train(features, classes, 3)
    monkeypatch.setattr(least_squares, "_ROWS_AT_A_TIME", 7)
    assert_allclose(least_squares.train(features, classes, 3), whole, atol=1e-12)
