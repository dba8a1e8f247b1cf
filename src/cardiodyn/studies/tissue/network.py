"""Train and test the autoencoder, on the same frames as the other learners."""

from functools import partial
from typing import Any

from cardiodyn.array_types import Arrays
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.learning import AUTOENCODER, Problem
from cardiodyn.tissue.autoencoder import fit_autoencoder


def learn_with_autoencoder(problem: Problem, network: dict[str, Any], seed: int) -> Arrays:
    u, hidden = problem.u[: problem.split.train], problem.hidden[: problem.split.train]
    shared = {key: network[key] for key in ("delays", "channels", "learning_rate")}
    fit = partial(fit_autoencoder, u, rng=generator(seed, "tissue", AUTOENCODER), **shared)
    estimator = fit(targets=hidden, updates=[network["estimate_updates"]])
    return problem.test(
        AUTOENCODER, estimator, fit(targets=None, updates=network["forecast_updates"])
    )
