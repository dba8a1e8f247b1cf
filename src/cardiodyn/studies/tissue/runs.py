"""The study's three simulations, and how fibrillation is started in them."""

from typing import Any

from cardiodyn.studies.tissue.settings import RunSettings
from cardiodyn.tissue.parameters import MODELS, Model

# Each run's model. The learners watch bueno_orovio.
RUNS = {"sheet": "fenton_karma", "block": "fenton_karma", "bueno_orovio": "bueno_orovio"}
SHOCK_EVERY_MS = 100


def model_of(name: str, run: RunSettings) -> Model:
    """The run's cell model, with the constants that its settings change."""
    constants: Any = run.get("constants", {})
    return MODELS[RUNS[name]]._replace(**constants)
