import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.datasets import make_circles
from sklearn.utils.estimator_checks import parametrize_with_checks

from cardiodyn.bispectrum.elm import ExtremeLearningMachine, fit_and_predict
from cardiodyn.errors import InputError

FORMULAS = {
    "sigmoid": lambda z: 1 / (1 + np.exp(-z)),
    "sine": np.sin,
    "gaussian": lambda z: np.exp(-(z**2)),
    "hard_limit": lambda z: np.heaviside(z, 1),
}


@parametrize_with_checks([ExtremeLearningMachine(activation=name) for name in FORMULAS])
def test_is_a_scikit_learn_estimator(estimator, check):
    check(estimator)


@pytest.mark.parametrize("activation", FORMULAS)
def test_output_weights_are_the_pseudoinverse_solution(activation):
    x, y = np.random.default_rng(0).standard_normal((60, 5)), np.arange(60) % 3
    elm = ExtremeLearningMachine(12, activation, random_state=0).fit(x, y)
    hidden = FORMULAS[activation](x @ elm.input_weights_ + elm.biases_)
    expected = np.linalg.pinv(hidden) @ (2 * np.eye(3)[y] - 1)
    assert_allclose(elm.output_weights_, expected, atol=1e-8)
    assert_allclose(elm.decision_function(x), hidden @ expected, atol=1e-8)


@pytest.mark.parametrize("activation", FORMULAS)
def test_learns_a_curved_boundary(activation):
    x, y = make_circles(600, noise=0.05, factor=0.4, random_state=0)
    names = np.array(["outer", "inner"])[y]
    elm = ExtremeLearningMachine(60, activation, random_state=0).fit(x[:300], names[:300])
    assert elm.score(x[300:], names[300:]) > 0.95


def test_as_many_neurons_as_samples_fit_any_labels():
    rng = np.random.default_rng(0)
    x, y = rng.standard_normal((40, 10)), rng.integers(3, size=40)
    assert ExtremeLearningMachine(40, random_state=0).fit(x, y).score(x, y) == 1


@pytest.mark.parametrize("wrong", [{"n_hidden": 0}, {"n_hidden": 2.5}, {"activation": "relu"}])
def test_bad_parameters_are_explained(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        ExtremeLearningMachine(**wrong).fit([[0], [1]], [0, 1])


def test_the_unchecked_path_predicts_the_same():
    rng = np.random.default_rng(0)
    known, new, classes = (
        rng.normal(size=(60, 4)),
        rng.normal(size=(50, 4)),
        rng.choice([1, 4, 5], 60),
    )
    expected = ExtremeLearningMachine(15, "sine", 3).fit(known, classes).predict(new)
    found = fit_and_predict(ExtremeLearningMachine(15, "sine", 3), known, classes, new)
    np.testing.assert_array_equal(found, expected)
