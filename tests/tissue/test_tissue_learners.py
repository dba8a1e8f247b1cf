import tracemalloc

import numpy as np
import pytest
from reservoirpy.mat_gen import uniform
from reservoirpy.nodes import Reservoir

from cardiodyn.errors import InputError
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.studies.tissue.learning import Problem, normalised_error
from cardiodyn.studies.tissue.local_learners import learn_locally
from cardiodyn.tissue.echo_state import Reservoirs, fit_echo_state
from cardiodyn.tissue.local_states import fit_linear, fit_neighbours, patches
from cardiodyn.tissue.prediction import Delayed, estimate, forecast

T, Y, X = np.indices((200, 12, 14))
PHASE = 0.37 * T - 0.5 * X - 0.3 * Y
U = (0.5 + 0.4 * np.sin(PHASE)).astype(np.float32)
# Neither is a linear function of u, and the second needs its past or its neighbours.
HIDDEN = np.stack([np.sin(PHASE) ** 2, np.sin(2 * PHASE)], axis=1).astype(np.float32)
TRAIN, TESTED = 150, range(160, 200, 7)
LOCAL = {"radius": 1, "delays": [0, 2], "samples": 4000}
ECHO = {"radius": 1, "units": 60, "spectral_radius": 0.5, "input_scaling": 1.5, "least_leak": 0.3}
LEARNERS = {
    "linear": (fit_linear, LOCAL),
    "neighbours": (fit_neighbours, LOCAL | {"components": 4, "neighbours": 3}),
    "echo state": (fit_echo_state, ECHO | {"ridge": 1e-4, "pixels": 300, "washout": 20}),
}


def fitted(name, targets):
    fit, settings = LEARNERS[name]
    return fit(U[:TRAIN], targets[:TRAIN], np.random.default_rng(0), **settings)


def errors(predictor):
    mean = HIDDEN.mean(axis=(0, 2, 3), keepdims=True)
    return normalised_error(estimate(predictor, U, TESTED), HIDDEN[TESTED], mean, (0, 2, 3))


@pytest.mark.parametrize("name", ["neighbours", "echo state"])
def test_a_learner_finds_what_the_linear_model_cannot(name):
    assert errors(fitted(name, HIDDEN)).max() < 0.15
    assert errors(fitted("linear", HIDDEN)).min() > 0.95


@pytest.mark.parametrize("name", LEARNERS)
def test_a_travelling_wave_is_forecast(name):
    future = forecast(fitted(name, U[1:, None]), U[:170], 5)
    assert normalised_error(future, U[170:175], 0.5, (0, 1, 2)) < 0.15


@pytest.mark.parametrize("name", LEARNERS)
def test_an_estimate_sees_no_later_frame(name):
    predictor, changed = fitted(name, HIDDEN), np.where(TESTED[0] < T, np.float32(0), U)
    before, after = (estimate(predictor, film, TESTED) for film in (U, changed))
    np.testing.assert_array_equal(before[0], after[0])
    assert not np.allclose(before[1], after[1])


def test_a_forecast_is_fed_back_and_kept_in_range():
    past = np.array([9, 0, 1, 1], dtype=np.float32).reshape(-1, 1, 1)
    fibonacci = Delayed([0, 1], lambda frames: frames.sum(axis=0, keepdims=True))
    assert forecast(fibonacci, past, 5).ravel().tolist() == [2, 3, 5, 8, 9]
    with pytest.raises(InputError, match="looks 1 back"):
        forecast(fibonacci, past[:1], 1)


def test_a_patch_is_centred_and_mirrored_at_the_edge():
    squares = patches(U, 1)
    np.testing.assert_array_equal(squares[3, 5, 6], U[3, 4:7, 5:8])
    np.testing.assert_array_equal(squares[3, 0, 0], U[3][np.ix_([0, 0, 1], [0, 0, 1])])


def test_reservoirs_stepped_together_are_those_of_reservoirpy():
    inputs = np.random.default_rng(0).random((25, 3, 9), dtype=np.float32)
    node = Reservoir(40, lr=np.linspace(0.1, 1, 40), sr=0.8, bias=uniform, seed=1)
    expected = node.run(inputs[:, 1])
    reservoirs = Reservoirs.of(node)
    state = reservoirs.at_rest(3)
    for frame, units in zip(inputs, expected, strict=True):
        reservoirs.step(state, frame)
        np.testing.assert_allclose(state[1, :40], units, atol=1e-5)


def test_the_echo_state_network_trains_in_memory_that_does_not_grow_with_the_film():
    fit, settings = LEARNERS["echo state"]

    def peak_bytes(frames):
        tracemalloc.start()
        try:
            fit(U[:frames], HIDDEN[:frames], np.random.default_rng(0), **settings)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    # The first call also pays for imports.
    peak_bytes(50)
    assert peak_bytes(200) < 1.2 * peak_bytes(50)


def trained_twice(learn):
    """Train on a film, and on one that differs after training. Test both on the first."""
    learning = read_yaml(ROOT / "config.yaml")["tissue"]["learning"]
    learning |= {"gap_s": 0.1, "starts": 2, "forecast_s": 0.1, "samples": 2000}
    learning["echo_state"] |= {"units": 20, "pixels": 20}
    films = {"u": U, "v": HIDDEN[:, 0], "w": HIDDEN[:, 1], "s": U**2}
    problem = Problem.of(films | {"frame_ms": 10}, learning, 0.5)

    class TestedOnTheOriginal(Problem):
        def test(self, *predictors):
            return problem.test(*predictors)

    noise = np.random.default_rng(0).random(U.shape, dtype=np.float32)
    altered = {name: np.where(problem.split.train > T, film, noise) for name, film in films.items()}
    other = TestedOnTheOriginal.of(altered | {"frame_ms": 10}, learning, 0.5)
    assert other.rotation_ms == problem.rotation_ms
    return learn(problem, learning), learn(other, learning)


@pytest.fixture(scope="module")
def local_learners_twice():
    return trained_twice(lambda problem, learning: learn_locally(problem, learning, seed=0))


@pytest.mark.parametrize("task", ["estimate", "forecast"])
@pytest.mark.parametrize("name", LEARNERS)
def test_nothing_is_learned_from_frames_after_training(local_learners_twice, name, task):
    before, after = local_learners_twice
    np.testing.assert_array_equal(before[f"{name}: {task}"], after[f"{name}: {task}"])


@pytest.mark.parametrize("task", ["estimate", "forecast"])
def test_the_autoencoder_learns_nothing_from_frames_after_training(task):
    pytest.importorskip("torch", reason="needs PyTorch, the optional extra `autoencoder`")
    from cardiodyn.studies.tissue.network import learn_with_autoencoder

    network = {"delays": [0, 2], "channels": [4, 4], "learning_rate": 0.01}
    network |= {"estimate_updates": 30, "forecast_updates": [20, 20]}
    before, after = trained_twice(lambda problem, _: learn_with_autoencoder(problem, network, 0))
    np.testing.assert_array_equal(before[f"autoencoder: {task}"], after[f"autoencoder: {task}"])


def test_a_forecast_reads_no_frame_from_its_start_on():
    learning = {"train_share": 0.7, "gap_s": 0.1, "starts": 1, "forecast_s": 0.3}
    learning |= {"test_every": 5, "error_limit": 0.5}
    predictor = fitted("linear", U[1:, None])
    scores = []
    for film in (U, np.where(T < 150, U, np.float32(2))):
        problem = Problem.of(dict.fromkeys("uvws", film) | {"frame_ms": 10}, learning, 0.5)
        assert problem.split.starts == [150]
        scores.append(problem.test("linear", predictor, predictor) | problem.persistence())
    for name in ("linear", "persistence", "last rotation"):
        np.testing.assert_array_equal(*(score[f"{name}: forecast"] for score in scores))


@pytest.fixture
def train():
    pytest.importorskip("torch", reason="needs PyTorch, the optional extra `autoencoder`")
    from cardiodyn.tissue.autoencoder import fit_autoencoder

    def train(targets, updates, learning_rate=0.01):
        settings = {"delays": [0, 2], "channels": [12, 12], "learning_rate": learning_rate}
        return fit_autoencoder(
            U[:TRAIN], targets, np.random.default_rng(0), updates=updates, **settings
        )

    return train


def test_the_autoencoder_estimates_and_forecasts(train):
    assert errors(train(HIDDEN[:TRAIN], [400])).max() < 0.3
    future = forecast(train(None, [200, 60]), U[:170], 5)
    assert normalised_error(future, U[170:175], 0.5, (0, 1, 2)) < 0.15


def test_the_autoencoder_repeats_with_its_seed_and_says_when_it_diverges(train):
    first, second = (forecast(train(None, [20]), U, 1) for _ in range(2))
    np.testing.assert_array_equal(first, second)
    with pytest.raises(InputError, match="Lower its learning_rate"):
        train(None, [20], learning_rate=1e12)
