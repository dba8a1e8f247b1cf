"""The paper's network, trained to the same bits on every processor.

Two hundred steps of L-BFGS turn a difference in the last bit into another network. BLAS and the
system's ``exp`` and ``log`` round differently from one processor to the next, so nothing here uses
them. All is done with +, -, * and / in a fixed order, which IEEE 754 defines exactly. For the same
reason these kernels must not be compiled with ``fastmath``.

The weights are one vector: for each hidden unit its input weights and then its bias, and after
them the output's weights and its bias.
"""

import math
from typing import Self

import numpy as np
from numba import njit
from sklearn.base import BaseEstimator, ClassifierMixin

from cardiodyn.array_types import Floats, Mask

# Inputs are rounded to this step, which drops the last bits that the filter and the scaler left.
_INPUT_STEP = 2.0**-10
# The penalty on squared weights, the gradient that counts as zero and the steps that L-BFGS
# remembers are those of scikit-learn's MLPClassifier.
_PENALTY = 1e-4
_FLAT_GRADIENT = 1e-4
_MEMORY = 10
# Armijo's rule: a step must bring this share of the fall that the slope promises.
_SUFFICIENT_FALL = 1e-4
_MAX_HALVINGS = 50

_EXP_SERIES = np.array([1 / math.factorial(power) for power in range(14, -1, -1)])
_ARTANH_SERIES = np.array([1 / power for power in range(31, 0, -2)])


class Network(ClassifierMixin, BaseEstimator):
    """A layer of tanh units and a logistic output, for standardised inputs and boolean classes."""

    def __init__(self, hidden_units: int, iterations: int, seed: int) -> None:
        self.hidden_units = hidden_units
        self.iterations = iterations
        self.seed = seed

    def fit(self, features: Floats, classes: Mask) -> Self:
        """Take at most ``iterations`` steps. This budget also limits overfitting."""
        start = _first_weights(features.shape[1], self.hidden_units, self.seed)
        targets = np.asarray(classes, dtype=np.float64)
        self.weights_ = _minimise(start, _inputs(features), targets, self.iterations)
        return self

    def predict(self, features: Floats) -> Mask:
        _, logits = _forward(self.weights_, _inputs(features))
        return logits > 0


def _inputs(features: Floats) -> Floats:
    """The rounded features as (inputs, beats), and a last row of ones for the biases."""
    inputs = np.ones((features.shape[1] + 1, len(features)))
    inputs[:-1] = np.round(features.T / _INPUT_STEP) * _INPUT_STEP
    return inputs


def _first_weights(n_features: int, n_hidden: int, seed: int) -> Floats:
    """Uniform within Glorot's bound for each layer."""
    rng = np.random.default_rng(seed)
    layers = []
    for n_in, n_out in ((n_features, n_hidden), (n_hidden, 1)):
        bound = math.sqrt(6 / (n_in + n_out))
        layers.append(bound * (2 * rng.random((n_in + 1) * n_out) - 1))
    return np.concatenate(layers)


def _minimise(weights: Floats, inputs: Floats, targets: Floats, iterations: int) -> Floats:
    """L-BFGS, in which each step is halved until the loss falls enough."""
    loss, gradient = loss_and_gradient(weights, inputs, targets)
    moves: list[tuple[Floats, Floats]] = []
    for _ in range(iterations):
        if np.abs(gradient).max() <= _FLAT_GRADIENT:
            break
        step = _quasi_newton_step(gradient, moves)
        for _ in range(_MAX_HALVINGS):
            new_loss, new_gradient = loss_and_gradient(weights + step, inputs, targets)
            if new_loss <= loss + _SUFFICIENT_FALL * _dot(gradient, step):
                break
            step = step / 2
        else:
            break
        change = new_gradient - gradient
        # A move along which the loss curves downwards would make later steps point uphill.
        if _dot(step, change) > 0:
            moves = [*moves, (step, change)][-_MEMORY:]
        weights = weights + step
        loss, gradient = new_loss, new_gradient
    return weights


def _quasi_newton_step(gradient: Floats, moves: list[tuple[Floats, Floats]]) -> Floats:
    """The two-loop recursion, over earlier steps and the changes in gradient that they made."""
    if not moves:
        return -gradient / math.sqrt(_dot(gradient, gradient))
    direction = -gradient
    shares = []
    for step, change in reversed(moves):
        shares.append(_dot(step, direction) / _dot(step, change))
        direction = direction - shares[-1] * change
    step, change = moves[-1]
    direction = direction * (_dot(step, change) / _dot(change, change))
    for (step, change), share in zip(moves, reversed(shares), strict=True):
        direction = direction + (share - _dot(change, direction) / _dot(step, change)) * step
    return direction


@njit(cache=True, error_model="numpy")
def loss_and_gradient(weights: Floats, inputs: Floats, targets: Floats) -> tuple[float, Floats]:
    """The cross-entropy plus the penalty, both divided by the number of beats."""
    n_inputs, n_beats = inputs.shape
    hidden, logits = _forward(weights, inputs)
    n_hidden = len(hidden) - 1
    output_at = n_hidden * n_inputs

    loss = 0.0
    errors = np.empty(n_beats)
    for beat in range(n_beats):
        logit = logits[beat]
        odds = _decay(abs(logit))
        loss += max(logit, 0.0) - targets[beat] * logit + _log1p(odds)
        probability = 1 / (1 + odds) if logit > 0 else odds / (1 + odds)
        errors[beat] = probability - targets[beat]

    gradient = np.empty(len(weights))
    for unit in range(n_hidden + 1):
        gradient[output_at + unit] = _dot(errors, hidden[unit])
    for unit in range(n_hidden):
        unit_errors = errors * weights[output_at + unit] * (1 - hidden[unit] * hidden[unit])
        for source in range(n_inputs):
            gradient[unit * n_inputs + source] = _dot(unit_errors, inputs[source])

    penalised = weights.copy()
    penalised[n_inputs - 1 : output_at : n_inputs] = 0
    penalised[-1] = 0
    loss += _PENALTY / 2 * _dot(penalised, penalised)
    return loss / n_beats, (gradient + _PENALTY * penalised) / n_beats


@njit(cache=True, error_model="numpy")
def _forward(weights: Floats, inputs: Floats) -> tuple[Floats, Floats]:
    """The hidden units as (units, beats) with a last row of ones, and the output's logits."""
    n_inputs = len(inputs)
    n_hidden = (len(weights) - 1) // (n_inputs + 1)
    hidden = np.ones((n_hidden + 1, inputs.shape[1]))
    for unit in range(n_hidden):
        sums = _weighted_sum(weights[unit * n_inputs :], inputs)
        for beat in range(len(sums)):
            decay = _decay(2 * abs(sums[beat]))
            hidden[unit, beat] = math.copysign((1 - decay) / (1 + decay), sums[beat])  # tanh
    return hidden, _weighted_sum(weights[n_hidden * n_inputs :], hidden)


@njit(cache=True)
def _weighted_sum(weights: Floats, rows: Floats) -> Floats:
    total = np.zeros(rows.shape[1])
    for row in range(len(rows)):
        weight = weights[row]
        for beat in range(len(total)):
            total[beat] += weight * rows[row, beat]
    return total


@njit(cache=True)
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total


@njit(cache=True)
def _decay(x: float) -> float:
    """exp(-x) for x >= 0: the series of exp(-x / 64), squared six times."""
    # From 40 on, the result is lost when it is added to 1.
    small = -min(x, 40.0) / 64
    result = 0.0
    for index in range(len(_EXP_SERIES)):
        result = result * small + _EXP_SERIES[index]
    for _ in range(6):
        result *= result
    return result


@njit(cache=True, error_model="numpy")
def _log1p(x: float) -> float:
    """log(1 + x) for x from 0 to 1, as the series of 2 artanh(x / (2 + x))."""
    ratio = x / (2 + x)
    series = 0.0
    for index in range(len(_ARTANH_SERIES)):
        series = series * (ratio * ratio) + _ARTANH_SERIES[index]
    return 2 * ratio * series
