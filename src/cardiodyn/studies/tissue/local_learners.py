"""Train and test the baselines and the two learners that need no PyTorch."""

from collections.abc import Callable
from functools import partial

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.learning import ECHO_STATE, LINEAR, NEIGHBOURS, Problem
from cardiodyn.studies.tissue.settings import LearningSettings, LocalStateSettings
from cardiodyn.tissue.echo_state import fit_echo_state
from cardiodyn.tissue.local_states import fit_linear, fit_neighbours
from cardiodyn.tissue.prediction import Predictor


def learn_locally(problem: Problem, learning: LearningSettings, seed: int) -> Arrays:
    u = problem.u[: problem.split.train]
    hidden = problem.hidden[: problem.split.train]
    learned = problem.reference() | problem.persistence()
    for method in (LINEAR, NEIGHBOURS, ECHO_STATE):
        rng = generator(seed, "tissue", method)
        fit_estimator = _fitter(method, learning, learning["estimate"])
        estimator = fit_estimator(u, hidden, rng)
        watched = u[:-1]
        if method == ECHO_STATE:
            noise = rng.standard_normal(watched.shape, dtype=np.float32)
            watched = watched + learning["input_noise"] * noise
        fit_forecaster = _fitter(method, learning, learning["forecast"])
        forecaster = fit_forecaster(watched, u[1:, None], rng)
        learned |= problem.test(method, estimator, forecaster)
    return learned


def _fitter(
    method: str, learning: LearningSettings, local: LocalStateSettings
) -> Callable[..., Predictor]:
    """The method's fitting function, which still wants the film, the targets and a generator."""
    if method == ECHO_STATE:
        return partial(fit_echo_state, radius=local["radius"], **learning["echo_state"])
    if method == NEIGHBOURS:
        return partial(fit_neighbours, **local, samples=learning["samples"], **learning["nearest"])
    return partial(fit_linear, **local, samples=learning["samples"])
