"""The classifier that a run leaves for `cardiodyn classify`."""

from typing import Any

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.classifier.model import Model, mahalanobis
from cardiodyn.dde.models import MODELS
from cardiodyn.evaluation.bootstrap import interval
from cardiodyn.evaluation.plan import Plan
from cardiodyn.evaluation.splits import TRAIN
from cardiodyn.studies.dde.names import SEARCH
from cardiodyn.studies.dde.table4 import Outcome

# The share of held-out people's windows that count as like the training data.
_FAMILIAR = 0.95


def final_model(
    outcomes: list[Outcome],
    plan: Plan,
    draws: Integers,
    windows: dict[str, Any],
    max_delay: int,
    data: str,
) -> Model:
    """The winner for all classes, trained on everyone, with the nested scores of that procedure."""
    winner = next(outcome for outcome in outcomes if outcome.selection == SEARCH)
    problem, features, terms = winner.problem, winner.features, MODELS[winner.choice["model"]]
    people = range(len(plan.subjects))
    distances = [
        mahalanobis(features[problem.person == p], *_spread(features[problem.person != p]))
        for p in people
    ]
    overall = [winner.outputs["nested"][problem.person == p].mean(axis=0).argmax() for p in people]
    kappa, accuracy, _ = winner.scores()["nested"].tolist()
    low, high = interval(winner.resampled_kappa("nested", draws))
    centre, precision = _spread(features)
    return Model(
        labels=plan.labels.tolist(),
        fs_hz=windows["fs_hz"],
        window_s=windows["length_s"],
        n_leads=features.shape[1] // (len(terms) + 1),
        max_delay=max_delay,
        terms=list(terms),
        delays=[int(winner.choice["delay_1"]), int(winner.choice["delay_2"])],
        weights=problem.train(features, np.full(len(people), TRAIN, dtype=np.int8)).tolist(),
        centre=centre.tolist(),
        precision=precision.tolist(),
        distance_limit=float(np.quantile(np.concatenate(distances), _FAMILIAR)),
        trained_on={"data": data, "people": len(people), "windows": int(problem.trains.sum())},
        held_out={
            "protocol": f"nested, {len(plan.outer)} folds by person",
            "kappa": kappa,
            "kappa_low": low,
            "kappa_high": high,
            "accuracy": accuracy,
            "accuracy_by_person": float(np.mean(overall == plan.classes)),
            "confusion": winner.matrices()["nested"].tolist(),
        },
    )


def _spread(features: Floats) -> tuple[Floats, Floats]:
    precision = np.linalg.pinv(np.cov(features.T), hermitian=True)
    return features.mean(axis=0), precision.astype(np.float64)
