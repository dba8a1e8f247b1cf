"""The classifier that a run leaves for `cardiodyn classify`."""

import numpy as np

from cardiodyn.array_types import Floats, Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import model_scores
from cardiodyn.comparison.validation import fit_on_everyone, validate
from cardiodyn.features.names import DDE
from cardiodyn.models.model import (
    LeastSquaresFit,
    Model,
    dde_columns,
    mahalanobis,
    typical_window_s,
)
from cardiodyn.pipelines.dde_features import family_of
from cardiodyn.pipelines.families import paper_pipeline
from cardiodyn.pipelines.winners import Winners, candidate_in

# The share of held-out people's windows that count as like the training data.
_FAMILIAR = 0.95


def final_model(
    cohort: Cohort,
    winners: Winners,
    draws: Integers,
    fs_hz: float,
    max_delay: int,
    data: str,
) -> Model:
    """The winner for all classes, trained on everyone, with the nested scores of that procedure."""
    task = cohort.tasks[0]
    fitted = fit_on_everyone(paper_pipeline(winners), cohort, task)
    candidate = candidate_in(fitted.choices_)
    features = cohort.columns[family_of(candidate)]
    predictor = LeastSquaresFit(
        weights=fitted.classifier_.weights_.tolist(),
        centre=features.mean(axis=0).tolist(),
        precision=np.linalg.pinv(np.cov(features.T), hermitian=True).tolist(),
        distance_limit=float(
            np.quantile(distances_from_others(features, cohort.person), _FAMILIAR)
        ),
    )
    n_leads = features.shape[1] // (len(candidate.terms) + 1)
    window_s = typical_window_s(cohort.columns["length_s"])
    return Model(
        labels=cohort.labels,
        fs_hz=fs_hz,
        window_s=window_s,
        shortest_s=min(float(cohort.columns["length_s"].min()), window_s),
        n_leads=n_leads,
        max_delay=max_delay,
        terms=list(candidate.terms),
        delays=list(candidate.delays),
        families=[DDE],
        trained_on={
            "data": data,
            "people": len(cohort.subjects),
            "windows": int(cohort.columns["trains"].sum()),
        },
        held_out=model_scores(validate(paper_pipeline(winners), cohort, task), draws, "nested"),
        columns=dde_columns(candidate.terms, n_leads),
        predictor=predictor,
        leads=[name for name in cohort.leads if name],
    )


def distances_from_others(features: Floats, person: Integers) -> Floats:
    """Each window's Mahalanobis distance from the windows of all the other people."""
    centred = features - features.mean(axis=0)
    scatter = centred.T @ centred
    order = np.argsort(person, kind="stable")
    distances = []
    for own in np.split(centred[order], np.flatnonzero(np.diff(person[order])) + 1):
        # The others' sums are everyone's less this person's.
        n_others = len(centred) - len(own)
        centre = -own.sum(axis=0) / n_others
        covariance = (scatter - own.T @ own - n_others * np.outer(centre, centre)) / (n_others - 1)
        distances.append(mahalanobis(own, centre, np.linalg.pinv(covariance, hermitian=True)))
    return np.concatenate(distances)
