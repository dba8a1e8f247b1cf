import numpy as np
import pytest
from scipy import stats
from sklearn import metrics
from sklearn.linear_model import LogisticRegression

from cardiodyn.evaluation import logistic, resampled
from cardiodyn.evaluation.normal_scores import NormalScores
from cardiodyn.records.beats import Beats
from cardiodyn.studies.compare.annotations import against_annotations, count_matches


def normal_scores(values, training):
    return NormalScores(values).learned_from(training)


@pytest.mark.parametrize("n_classes", [2, 3, 4])
def test_resampled_scores_equal_scikit_learns_on_the_repeated_rows(n_classes):
    rng = np.random.default_rng(n_classes)
    person = rng.integers(0, 12, 150)
    targets = person % n_classes
    # Rounded, so that there are ties.
    chances = rng.multinomial(8, [1 / n_classes] * n_classes, 150) + 2 * np.eye(n_classes)[targets]
    outputs = chances / 10
    draws = rng.integers(0, 4, (4, 13))
    for draw, found in zip(draws, resampled.scores(person, targets, outputs, draws).T, strict=True):
        rows = np.repeat(np.arange(150), draw[person])
        actual, y = targets[rows], outputs[rows]
        expected = [
            metrics.cohen_kappa_score(actual, y.argmax(axis=1)),
            metrics.balanced_accuracy_score(actual, y.argmax(axis=1)),
            metrics.roc_auc_score(actual, y if n_classes > 2 else y[:, 1], multi_class="ovr"),
        ]
        np.testing.assert_allclose(found, expected)


def test_a_person_gets_the_mean_of_their_outputs():
    outputs = np.array([[0.6, 0.4], [0.0, 1.0], [0.6, 0.4], [0.9, 0.1]])
    people, targets, means = resampled.by_person(
        np.array([5, 5, 5, 2]), np.array([1, 1, 1, 0]), outputs
    )
    assert (people.tolist(), targets.tolist()) == ([2, 5], [0, 1])
    np.testing.assert_allclose(means, [[0.9, 0.1], [0.4, 0.6]])


def test_normal_scores_are_van_der_waerdens_and_learn_nothing_from_other_rows():
    values = np.random.default_rng(0).integers(0, 9, (30, 2)).astype(float)
    training = np.arange(30) < 20
    found = normal_scores(values, training)[training]
    np.testing.assert_allclose(found, stats.norm.ppf(stats.rankdata(values[:20], axis=0) / 21))
    values[~training] = 1e9
    np.testing.assert_array_equal(normal_scores(np.exp(values.clip(0, 99)), training)[:20], found)


def test_missing_and_constant_features_become_zero():
    values = np.array([[1, 7, np.nan], [np.nan, 7, np.nan], [3, 7, np.nan], [9, 8, 1]])
    found = normal_scores(values, np.array([True, True, True, False]))
    np.testing.assert_allclose(found[:, 0], stats.norm.ppf([1 / 3, 1 / 2, 2 / 3, 5 / 6]))
    assert not found[:, 1:].any()


def test_the_logistic_path_equals_separate_balanced_fits_and_allows_an_absent_class():
    rng = np.random.default_rng(0)
    targets = np.repeat([0, 2], [40, 10])
    x = rng.normal(size=(50, 3)) + targets[:, None]
    found = logistic.probabilities(x, targets, x, 3, [0.01, 1])
    for cost, own in zip([0.01, 1], found, strict=True):
        model = LogisticRegression(C=cost, class_weight="balanced").fit(x, targets)
        np.testing.assert_allclose(own[:, [0, 2]], model.predict_proba(x), atol=5e-3)
    assert not found[..., 1].any()
    assert logistic.probabilities(x[:40], targets[:40], x[:1], 3, [1]).tolist() == [[[1, 0, 0]]]


def test_a_beat_is_matched_once_and_only_within_the_tolerance():
    assert count_matches(np.array([0.9, 1.1, 2.2, 3.0]), np.array([1.0, 2.0, 2.9, 3.1])) == 2


def test_what_the_annotations_say_of_a_window():
    samples = np.array([5, 11, 12, 13, 19, 25]) * 100
    rhythms = ((0.0, "N"), (12.0, "AFIB"), (14.5, "AFL"), (19.5, "AFIB"))
    beats = Beats(100, samples, np.full(6, "N"), rhythms)
    detected_s = np.array([11.05, 11.5, 13.1, 15, 17, 19])
    assert against_annotations(detected_s, beats, 10, 10) == (4, 3, 2, 0.3)
    assert np.isnan(against_annotations(detected_s, Beats(100, samples, beats.symbols), 10, 10)[3])
    assert np.isnan(against_annotations(detected_s, None, 10, 10)).all()
