"""Train and test the autoencoder, on the same frames as the other learners."""

from functools import partial

from cardiodyn.array_types import Arrays
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.learning import AUTOENCODER, Problem
from cardiodyn.studies.tissue.settings import AutoencoderSettings
from cardiodyn.tissue.autoencoder import fit_autoencoder


def learn_with_autoencoder(problem: Problem, network: AutoencoderSettings, seed: int) -> Arrays:
    u = problem.u[: problem.split.train]
    hidden = problem.hidden[: problem.split.train]
    fit = partial(
        fit_autoencoder,
        u,
        rng=generator(seed, "tissue", AUTOENCODER),
        delays=network["delays"],
        channels=network["channels"],
        learning_rate=network["learning_rate"],
    )
    estimator = fit(targets=hidden, updates=[network["estimate_updates"]])
    forecaster = fit(targets=None, updates=network["forecast_updates"])
    return problem.test(AUTOENCODER, estimator, forecaster)
