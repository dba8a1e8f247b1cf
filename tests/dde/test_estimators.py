import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn import clone, config_context
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.model_selection import GridSearchCV, StratifiedGroupKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from cardiodyn.dde import fit
from cardiodyn.estimators import DDEFeatures, DDESearch
from cardiodyn.estimators.search import _splits
from cardiodyn.evaluation.splits import TEST, TRAIN, balanced_splits
from cardiodyn.records.simulate import simulate

SEARCH = DDESearch(max_delay=8, n_splits=10, random_state=0)
FOLDS = StratifiedGroupKFold(3)


@pytest.fixture(scope="module")
def data():
    """Windows of 10 s from twelve simulated people, shuffled."""
    people = [(condition, i) for condition in ("nsr", "chf") for i in range(6)]
    signals = [simulate(*person, 40, 250, seed=0)[0].read_s() for person in people]
    windows = np.concatenate([np.stack(np.split(leads, 4, axis=1)) for leads in signals])
    order = np.random.default_rng(0).permutation(48)
    return windows[order], np.repeat(["nsr", "chf"], 24)[order], np.repeat(np.arange(12), 4)[order]


def test_the_features_are_those_of_fit(data):
    transformer = DDEFeatures((2, 7), (5, 9)).set_output(transform="pandas")
    table, expected = transformer.fit_transform(data[0]), fit(data[0][3, 1], (2, 7), (5, 9))
    found = table.loc[3, ["lead2_a2", "lead2_a7", "lead2_error"]]
    assert_allclose(found, [*expected.coefficients, expected.error])
    assert DDEFeatures().fit_transform(data[0][:, 0]).shape == (48, 4)


def test_the_features_work_in_a_pipeline_split_by_person(data):
    windows, labels, groups = data
    pipeline = make_pipeline(DDEFeatures(), StandardScaler(), LogisticRegression())
    assert cross_val_score(pipeline, windows, labels, groups=groups, cv=FOLDS).mean() > 0.7


def test_a_grid_search_that_keeps_the_groups_is_told_of_metadata_routing(data):
    windows, labels, groups = data
    grid = GridSearchCV(SEARCH, {"max_delay": [3]}, cv=FOLDS, error_score="raise")
    with pytest.raises(ValueError, match="metadata routing"):
        grid.fit(windows, labels, groups=groups)
    with config_context(enable_metadata_routing=True):
        assert grid.fit(windows, labels, groups=groups).best_params_ == {"max_delay": 3}


def test_the_search_gets_its_groups_through_a_pipeline_with_or_without_routing(data):
    windows, labels, groups = data
    pipeline, params = make_pipeline(FunctionTransformer(), SEARCH), {"ddesearch__groups": groups}
    plain = cross_val_score(pipeline, windows, labels, groups=groups, cv=FOLDS, params=params)
    with config_context(enable_metadata_routing=True):
        routed = cross_val_score(pipeline, windows, labels, cv=FOLDS, params={"groups": groups})
    assert_array_equal(plain, routed)
    assert plain.mean() > 0.7


def test_the_search_classifies_by_least_squares_and_can_feed_another_step(data):
    windows, labels, groups = data
    pipeline = make_pipeline(clone(SEARCH), StandardScaler(), LogisticRegression())
    search = pipeline.fit(windows, labels, ddesearch__groups=groups)[0]
    features = search.transform(windows)
    assert features.shape == (48, 2 * (len(search.terms_) + 1))
    expected = LinearRegression().fit(features, 2 * (labels == "nsr") - 1).predict(features)
    assert_allclose(search.decision_function(windows), expected, atol=1e-9)
    assert_array_equal(search.predict(windows), np.where(expected > 0, "nsr", "chf"))


def test_an_ensemble_averages_its_members_classifiers_and_keeps_the_winner(data, plain_fit):
    windows, labels, _ = data
    winner = clone(SEARCH).fit(*data)
    ensemble = clone(SEARCH).set_params(ensemble_size=4).fit(*data)
    assert winner.members_ == ensemble.members_[:1] == [(winner.terms_, winner.delays_)]
    assert len({terms for terms, _ in ensemble.members_}) == 4
    assert_array_equal(ensemble.transform(windows), winner.transform(windows))
    outputs = []
    for terms, delays in ensemble.members_:
        features = [[plain_fit(x, terms, delays, past=8) for x in window] for window in windows]
        features = np.reshape(features, (48, -1))
        outputs.append(
            LinearRegression().fit(features, 2 * (labels == "nsr") - 1).predict(features)
        )
    assert_allclose(ensemble.decision_function(windows), np.mean(outputs, axis=0), atol=1e-6)
    with pytest.raises(ValueError, match="ensemble_size is 0; it must be 1 to 200"):
        clone(SEARCH).set_params(ensemble_size=0).fit(*data)


def test_a_pipeline_can_ask_the_search_for_tables(data):
    windows, labels, groups = data
    pipeline = make_pipeline(clone(SEARCH), LogisticRegression()).set_output(transform="pandas")
    search = pipeline.fit(windows, labels, ddesearch__groups=groups)[0]
    table, term = search.transform(windows), search.terms_[-1]
    plain = clone(SEARCH).fit(*data)
    assert_array_equal(table, plain.transform(windows))
    assert table.columns[-2:].tolist() == [f"lead2_a{term}", "lead2_error"]
    assert_array_equal(pipeline[1].feature_names_in_, table.columns)
    assert_array_equal(search.predict(windows), plain.predict(windows))


@pytest.mark.parametrize("estimator", [DDEFeatures(), SEARCH])
def test_the_second_axis_is_the_number_of_input_features(data, estimator):
    windows, labels, groups = data
    extra = {"groups": groups} if estimator is SEARCH else {}
    assert clone(estimator).fit(windows, labels, **extra).n_features_in_ == 2
    assert clone(estimator).fit(windows[:, 0], labels, **extra).n_features_in_ == 2500


def test_a_flat_window_is_left_out_with_a_warning(data):
    windows, labels, groups = data
    with_flat = np.concatenate([np.zeros_like(windows[:1]), windows])
    with pytest.warns(UserWarning, match="1 of 49 windows are flat"):
        search = clone(SEARCH).fit(with_flat, ["nsr", *labels], [0, *groups])
    assert search.best_score_ == clone(SEARCH).fit(*data).best_score_


@pytest.mark.parametrize(
    ("groups", "message"),
    [(None, "pass `groups`"), (np.zeros(48), "two people"), (np.arange(5), "inconsistent")],
)
def test_unfit_groups_are_refused(data, groups, message):
    with pytest.raises(ValueError, match=message):
        clone(SEARCH).fit(data[0], data[1], groups)


def test_the_search_finds_an_effect_that_exists_only_within_people():
    """Everyone has both classes, so who a person is tells nothing."""
    rng = np.random.default_rng(0)
    groups, labels = np.repeat(np.arange(10), 4), np.tile(["rest", "tilt"], 20)
    radians_per_sample = rng.uniform(0.1, 0.15, 10)[groups] + 0.2 * (labels == "tilt")
    windows = np.sin(radians_per_sample[:, None] * np.arange(500)) + rng.normal(0, 0.1, (40, 500))
    search = clone(SEARCH).fit(windows[:32], labels[:32], groups[:32])
    assert search.best_score_ > 0.95
    assert_array_equal(search.predict(windows[32:]), labels[32:])
    unrelated = np.tile(["rest", "rest", "tilt", "tilt"], 10)
    assert clone(SEARCH).fit(windows, unrelated, groups).best_score_ < 0.7


@pytest.mark.parametrize(
    "people", ["ab ab ab", "a a ab ab bc bc", "a a a b b ab", "ab a b", "a a a a bc abc"]
)
def test_every_class_is_on_both_sides_of_every_split(people):
    classes = sorted(set(people) - {" "})
    has_class = np.array([[label in person for label in classes] for person in people.split()])
    roles = _splits(has_class, 30, 2 / 3, np.random.default_rng(0))
    assert len(roles) == 30
    for split in roles:
        assert has_class[split == TRAIN].any(axis=0).all()
        assert has_class[split == TEST].any(axis=0).all()


def test_people_of_one_class_each_are_stratified_by_it():
    classes = np.array([2, 0, 1, 1, 0, 2, 0, 1, 2, 2])
    found = _splits(np.eye(3, dtype=bool)[classes], 9, 0.6, np.random.default_rng(0))
    assert_array_equal(found, balanced_splits(classes, 9, 0.6, np.random.default_rng(0)))


def test_people_who_cannot_be_split_are_refused(data):
    with pytest.raises(ValueError, match="every class on both sides"):
        clone(SEARCH).fit(data[0][:6], list("abbcca"), [0, 0, 1, 1, 2, 2])
