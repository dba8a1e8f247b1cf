"""A trained classifier, as the workflow stores it and `cardiodyn classify` applies it."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.dde.features import own_columns, window_features
from cardiodyn.dde.models import MODELS, Candidate
from cardiodyn.errors import InputError
from cardiodyn.evaluation import least_squares
from cardiodyn.storage.json_files import check_version

SHIPPED = Path(__file__).with_name("models")
SHIPPED_WINDOWS_S = (300, 30)
WINDOW_LIMITS_S = (10, 3600)


@dataclass(frozen=True)
class Model:
    """docs/stored-files.md describes the fields."""

    labels: list[str]
    fs_hz: float
    window_s: float
    n_leads: int
    max_delay: int
    terms: list[int]
    delays: list[int]
    weights: list[list[float]]
    centre: list[float]
    precision: list[list[float]]
    distance_limit: float
    trained_on: dict[str, Any]
    held_out: dict[str, Any]

    @property
    def candidate(self) -> Candidate:
        (number,) = (n for n, terms in MODELS.items() if list(terms) == self.terms)
        return Candidate(number, *self.delays)

    def features(self, signals: Floats) -> Floats | None:
        """Of one window, (leads, samples); ``None`` if it has too few complete rows."""
        values = window_features(signals, [self.candidate], self.max_delay)
        return None if values is None else own_columns(values, self.candidate)[0]

    def scores(self, features: Floats) -> Floats:
        return least_squares.outputs(np.array(self.weights), features)

    def distance(self, features: Floats) -> float:
        """How far a window lies from the training windows, by Mahalanobis."""
        return float(mahalanobis(features, np.array(self.centre), np.array(self.precision)))


def mahalanobis(features: Floats, centre: Floats, precision: Floats) -> Floats:
    offsets = features - centre
    return np.sqrt(np.maximum(((offsets @ precision) * offsets).sum(axis=-1), 0))


def shipped_model(n_leads: int, window_s: float) -> Model:
    return read_model(SHIPPED / f"{n_leads}-lead-{window_s:g}s.json")


def read_model(path: Path) -> Model:
    remedy = "Give the model.json that a run leaves in results/<dataset>/dde/."
    try:
        content = dict(json.loads(path.read_text(encoding="utf-8-sig")))
        version = content.pop("format_version")
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). {remedy}") from error
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path}: is not a cardiodyn model. {remedy}") from None
    if isinstance(version, int):
        check_version(path, version)
    try:
        model = Model(**content)
        _check(model)
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path}: is damaged, or not a cardiodyn model. {remedy}") from None
    return model


def _check(model: Model) -> None:
    """The kernels check no bounds, so nothing in a file may be taken on trust."""
    whole = [model.n_leads, model.max_delay, *model.candidate.delays]
    size = model.n_leads * (len(model.terms) + 1)
    arrays = [np.array(a, dtype=float) for a in (model.weights, model.centre, model.precision)]
    scores = [model.held_out[name] for name in ("kappa", "kappa_low", "kappa_high", "accuracy")]
    sound = (
        all(isinstance(value, int) and 1 <= value <= 1000 for value in whole)
        and all(isinstance(label, str) for label in model.labels)
        and len(set(model.labels)) == len(model.labels) > 1
        and [a.shape for a in arrays] == [(size + 1, len(model.labels)), (size,), (size, size)]
        and all(np.isfinite(a).all() for a in (*arrays, np.array([*scores, model.distance_limit])))
        and 100 <= model.fs_hz <= 2000
        and WINDOW_LIMITS_S[0] <= model.window_s <= WINDOW_LIMITS_S[1]
        and {"data", "people", "windows"} <= set(model.trained_on)
    )
    if not sound:
        raise ValueError
