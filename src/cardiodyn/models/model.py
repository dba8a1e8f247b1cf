"""A trained model, and its file in each stored format. docs/stored-files.md has the keys."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.evaluation import least_squares
from cardiodyn.evaluation.linear import Linear
from cardiodyn.evaluation.trees import Trees
from cardiodyn.features.names import BANK, DDE, ROUTE_VERSION
from cardiodyn.storage.atomic import replacing
from cardiodyn.storage.json_files import check_version

if TYPE_CHECKING:
    from cardiodyn.dde.bank import Bank
    from cardiodyn.dde.models import Candidate

SHIPPED = Path(__file__).with_name("shipped")
FORMAT_VERSION = 3
_WINDOW_LIMITS_S = (10, 3600)
_LEAST_SQUARES = "least squares"
_REMEDY = "Give a model.json that a run leaves in results/<dataset>/dde/ or results/own/compare/."


@dataclass(frozen=True)
class LeastSquaresFit:
    """The DDE paper's classifier, and where its training windows lie among the features."""

    weights: list[list[float]]
    centre: list[float]
    precision: list[list[float]]
    distance_limit: float

    def distance(self, features: Floats) -> float:
        """How far a window lies from the training windows, by Mahalanobis."""
        return float(mahalanobis(features, np.array(self.centre), np.array(self.precision)))

    def is_sound(self, n_columns: int, n_classes: int) -> bool:
        arrays = [np.array(values, dtype=float) for values in vars(self).values()]
        shapes = [(n_columns + 1, n_classes), (n_columns,), (n_columns, n_columns), ()]
        return [a.shape for a in arrays] == shapes and all(np.isfinite(a).all() for a in arrays)


Predictor = Trees | Linear | LeastSquaresFit
_PREDICTORS: dict[str, type[Predictor]] = {
    "boosting": Trees,
    "logistic": Linear,
    _LEAST_SQUARES: LeastSquaresFit,
}


@dataclass(frozen=True)
class Model:
    """``columns`` name the predictor's features, as `cardiodyn features` does.

    ``terms`` and ``delays`` are empty unless the DDE is among the ``families``. ``leads`` is empty
    unless its cohort's leads were matched by name. ``use_size`` is that of the wide families,
    and there is a ``bank`` if the model uses that one.
    """

    labels: list[str]
    fs_hz: float
    window_s: float
    shortest_s: float
    n_leads: int
    max_delay: int
    terms: list[int]
    delays: list[int]
    families: list[str]
    trained_on: dict[str, Any]
    held_out: dict[str, Any]
    columns: list[str]
    predictor: Predictor
    route_version: int = ROUTE_VERSION
    leads: list[str] = field(default_factory=list)
    use_size: bool = True
    bank: "Bank | None" = None

    @property
    def classifier(self) -> str:
        return next(name for name, kind in _PREDICTORS.items() if isinstance(self.predictor, kind))

    @property
    def candidate(self) -> "Candidate":
        # Imported here, as `cardiodyn rhythm` need not wait for the DDE's kernels.
        from cardiodyn.dde.models import MODELS, Candidate

        (number,) = (n for n, terms in MODELS.items() if list(terms) == self.terms)
        return Candidate(number, *self.delays)

    def features(self, rows: Sequence[Mapping[str, float]]) -> Floats:
        """(rows, columns), from rows of features by name."""
        try:
            table = [[row[name] for name in self.columns] for row in rows]
        except KeyError as error:
            raise InputError(
                f"The model needs the feature {error}, which this version of cardiodyn does not "
                "compute. Upgrade cardiodyn, or train the model again."
            ) from None
        return np.reshape(table, (len(rows), len(self.columns)))

    def scores(self, rows: Sequence[Mapping[str, float]]) -> Floats:
        """(rows, labels). They add up to 1, and are probabilities except for least squares."""
        if isinstance(self.predictor, LeastSquaresFit):
            return least_squares.outputs(np.array(self.predictor.weights), self.features(rows))
        return self.predictor.probabilities(self.features(rows))


def mahalanobis(features: Floats, centre: Floats, precision: Floats) -> Floats:
    offsets = features - centre
    return np.sqrt(np.maximum(((offsets @ precision) * offsets).sum(axis=-1), 0))


def dde_columns(terms: Sequence[int], n_leads: int, family: str = DDE) -> list[str]:
    names = [*(f"a{term}" for term in terms), "error"]
    return [f"{family}_lead{lead}_{name}" for lead in range(1, n_leads + 1) for name in names]


def typical_window_s(lengths_s: Floats) -> float:
    """The windows' length. If each was a whole recording, their median stands for them."""
    median_s = float(np.clip(np.median(lengths_s), *_WINDOW_LIMITS_S))
    return int(median_s) if median_s.is_integer() else median_s


def write_model(path: str | Path, model: Model) -> None:
    """A line for each key, as the trees would fill a hundred thousand if they were indented."""
    content = {"format_version": FORMAT_VERSION, "classifier": model.classifier, **vars(model)}
    content["bank"] = model.bank.to_dict() if model.bank else None
    predictor = content.pop("predictor")
    stored = {one.name: getattr(predictor, one.name) for one in fields(predictor)}
    # The keys of least squares stay at the top level, where programs found them in format 1.
    content |= stored if model.classifier == _LEAST_SQUARES else {"predictor": stored}
    lines = [
        f' "{key}": {json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)}'
        for key, value in content.items()
    ]
    with replacing(path) as temporary:
        temporary.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def read_model(path: Path) -> Model:
    """A model in any format. Nothing in it is taken on trust."""
    try:
        content = dict(json.loads(path.read_text(encoding="utf-8-sig")))
        version = content.pop("format_version")
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). {_REMEDY}") from error
    except (KeyError, RecursionError, TypeError, ValueError):
        raise InputError(f"{path}: is not a cardiodyn model. {_REMEDY}") from None
    if isinstance(version, int):
        check_version(path, version, FORMAT_VERSION)
    try:
        model = {1: _from_format_1, 2: _from_format_2, 3: _from_format_3}[version](content)
        if _is_sound(model):
            return model
    except (KeyError, OverflowError, TypeError, ValueError):
        pass
    raise InputError(f"{path}: is damaged, or not a cardiodyn model. {_REMEDY}")


def _from_format_1(content: dict[str, Any]) -> Model:
    """It holds the DDE with least squares, and so names neither."""
    # The weights bound the number of leads, which a damaged file may give as anything.
    n_leads = min(content["n_leads"], len(content["weights"]))
    implied = {
        "classifier": _LEAST_SQUARES,
        "families": [DDE],
        "columns": dde_columns(content["terms"], n_leads),
        "shortest_s": content["window_s"],
    }
    return _from_format_2(content | implied)


def _from_format_2(content: dict[str, Any]) -> Model:
    return _from_format_3(content | {"route_version": 1})


def _from_format_3(content: dict[str, Any]) -> Model:
    kind, route_version = _PREDICTORS[content.pop("classifier")], content.pop("route_version")
    if kind is LeastSquaresFit:
        stored = {one.name: content.pop(one.name) for one in fields(kind)}
    else:
        stored = content.pop("predictor")
    if content.get("bank") is not None:
        # Imported here, as `cardiodyn rhythm` need not wait for the bank's kernels.
        from cardiodyn.dde.bank import Bank

        content["bank"] = Bank.from_dict(content["bank"])
    return Model(**content, predictor=kind(**stored), route_version=route_version)


def _is_sound(model: Model) -> bool:
    """The DDE's kernels check no bounds, and a bad link in a tree could loop for ever."""
    whole = [model.route_version, model.n_leads, model.max_delay, *model.terms, *model.delays]
    if DDE in model.families:
        whole += model.candidate.delays
    scores = [model.held_out[name] for name in ("kappa", "kappa_low", "kappa_high", "accuracy")]
    return bool(
        all(isinstance(value, int) and 1 <= value <= 1000 for value in whole)
        and all(isinstance(name, str) for name in model.labels + model.columns + model.families)
        and all(delay <= model.max_delay for delay in model.delays)
        and all(isinstance(name, str) for name in model.leads)
        and len(model.leads) in (0, model.n_leads)
        and isinstance(model.use_size, bool)
        and (model.bank is not None) == (BANK in model.families)
        and (model.bank is None or model.bank.n_leads == model.n_leads)
        and len(set(model.labels)) == len(model.labels) > 1
        and bool(model.terms) == (DDE in model.families)
        and np.isfinite(np.array(scores, dtype=float)).all()
        and 100 <= model.fs_hz <= 2000
        and _WINDOW_LIMITS_S[0] <= model.window_s <= _WINDOW_LIMITS_S[1]
        and 0 < model.shortest_s <= model.window_s
        and {"data", "people", "windows"} <= set(model.trained_on)
        and model.predictor.is_sound(len(model.columns), len(model.labels))
    )
