"""The study's network: that it is right, and that it is the same on every processor."""

import hashlib

import numpy as np
import pytest
from scipy.optimize import approx_fprime
from sklearn.metrics import log_loss
from sklearn.neural_network import MLPClassifier

from cardiodyn.studies.ode.network import Network, loss_and_gradient


@pytest.fixture(scope="module")
def problem():
    """Overlapping classes with a curved boundary, made by exact arithmetic alone."""
    features = 4 * np.random.default_rng(0).random((600, 6)) - 2
    classes = features[:, 0] * features[:, 1] + features[:, 5] / 2 > 0
    return features[:, :5], classes


def plain_loss(weights, features, classes):
    first, last = weights[:24].reshape(4, 6), weights[24:]
    hidden = np.tanh(features @ first[:, :-1].T + first[:, -1])
    logits = hidden @ last[:-1] + last[-1]
    penalty = 1e-4 / 2 * (np.sum(first[:, :-1] ** 2) + np.sum(last[:-1] ** 2))
    return np.mean(np.logaddexp(0, logits) - classes * logits) + penalty / len(classes)


@pytest.mark.parametrize("size", [0.1, 1, 30])
def test_the_loss_and_its_gradient_follow_the_equations(problem, size):
    features, classes = problem
    weights = np.random.default_rng(1).normal(0, size, 29)
    inputs = np.ascontiguousarray(np.vstack([features.T, np.ones(len(features))]))
    loss, gradient = loss_and_gradient(weights, inputs, classes.astype(float))
    assert loss == pytest.approx(plain_loss(weights, *problem), rel=1e-12)
    assert gradient == pytest.approx(approx_fprime(weights, plain_loss, 1e-7, *problem), abs=1e-6)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
def test_it_learns_as_well_as_scikit_learn(problem):
    features, classes = problem
    ours, theirs = [], []
    for seed in range(5):
        ours.append(plain_loss(Network(4, 200, seed).fit(*problem).weights_, *problem))
        peer = MLPClassifier((4,), activation="tanh", solver="lbfgs", random_state=seed)
        theirs.append(log_loss(classes, peer.fit(*problem).predict_proba(features)))
    assert np.median(ours) == pytest.approx(np.median(theirs), rel=0.05)
    assert Network(4, 200, 0).fit(*problem).score(*problem) > 0.75


def test_the_last_bits_of_the_features_do_not_matter(problem):
    features, classes = problem
    exact = Network(4, 200, 0).fit(features, classes)
    nudged = Network(4, 200, 0).fit(features * (1 + 1e-13), classes)
    np.testing.assert_array_equal(nudged.weights_, exact.weights_)


def test_the_weights_are_the_same_bits_on_every_processor(problem):
    """One operation that rounds otherwise, anywhere in the training, changes this digest."""
    weights = Network(4, 200, 0).fit(*problem).weights_
    assert hashlib.sha256(weights.astype("<f8").tobytes()).hexdigest()[:16] == "98084965a3880ff8"
