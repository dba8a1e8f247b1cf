"""Train and test the baselines and the two learners that need no PyTorch."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.learning import ECHO_STATE, LINEAR, NEIGHBOURS, Problem
from cardiodyn.tissue.echo_state import fit_echo_state
from cardiodyn.tissue.local_states import fit_linear, fit_neighbours
from cardiodyn.tissue.prediction import Predictor


def learn_locally(problem: Problem, learning: dict[str, Any], seed: int) -> Arrays:
    u, hidden = problem.u[: problem.split.train], problem.hidden[: problem.split.train]
    learned = problem.reference() | problem.persistence()
    for method in (LINEAR, NEIGHBOURS, ECHO_STATE):
        rng, watched = generator(seed, "tissue", method), u[:-1]
        estimator = _fitter(method, learning, "estimate")(u, hidden, rng)
        if method == ECHO_STATE:
            noise = rng.standard_normal(watched.shape, dtype=np.float32)
            watched = watched + learning["input_noise"] * noise
        forecaster = _fitter(method, learning, "forecast")(watched, u[1:, None], rng)
        learned |= problem.test(method, estimator, forecaster)
    return learned


def _fitter(method: str, learning: dict[str, Any], task: str) -> Callable[..., Predictor]:
    if method == ECHO_STATE:
        return partial(fit_echo_state, radius=learning[task]["radius"], **learning["echo_state"])
    local = {**learning[task], "samples": learning["samples"]}
    if method == NEIGHBOURS:
        return partial(fit_neighbours, **local, **learning["nearest"])
    return partial(fit_linear, **local)
