"""The positive control for termination: the atrial frequency beside the paper's features."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.impute import SimpleImputer

from cardiodyn.array_types import Arrays, Floats, Integers
from cardiodyn.studies.bispectrum.design import (
    ATRIAL,
    BISPECTRAL,
    BY_PERSON,
    DISCRIMINANT,
    EXTREMES,
    N_AGAINST_T,
    TERMINATION,
)
from cardiodyn.studies.bispectrum.experiment import Experiment
from cardiodyn.studies.bispectrum.splits import task_episodes


def atrial_scores(experiment: Experiment, stored: Arrays) -> pd.DataFrame:
    """The atrial frequency and the paper's features, on the study's own splits by person.

    N against T is left out if the cohort has other classes. The tuned ELM's scores on all the
    classes come from `Experiment.run`.
    """
    rows = list(_discriminants(experiment, stored, TERMINATION))
    if set(EXTREMES) <= set(stored["label"]):
        rows += _discriminants(experiment, stored, N_AGAINST_T)
        rows += _tuned_elms(experiment, stored, N_AGAINST_T)
    return pd.DataFrame(rows)


def _discriminants(experiment: Experiment, stored: Arrays, task: str) -> Iterator[dict[str, Any]]:
    longest = stored["episodes"].tolist()[-1]
    episodes = task_episodes(stored, task, longest)
    readings = experiment.readings
    for split, half, train, test in experiment.halves(episodes, [BY_PERSON]):
        where = {"task": task, "episode": longest, "split": split, "half": half}
        inputs = {
            BISPECTRAL: readings.inputs(readings.base, train, test),
            ATRIAL: (stored["atrial_hz"][train.recordings], stored["atrial_hz"][test.recordings]),
        }
        for features, (known, new) in inputs.items():
            accuracy = np.mean(_discriminate(known, train.classes, new) == test.classes)
            scores = {"features": features, "classifier": DISCRIMINANT, "accuracy": accuracy}
            yield where | episodes.sizes() | scores


def _tuned_elms(experiment: Experiment, stored: Arrays, task: str) -> Iterator[dict[str, Any]]:
    lengths = stored["episodes"].tolist()
    for length in dict.fromkeys([lengths[0], lengths[-1]]):
        episodes = task_episodes(stored, task, length)
        for split, half, train, test in experiment.halves(episodes, [BY_PERSON]):
            where = {"task": task, "episode": length, "split": split, "half": half}
            scores = experiment.tuned(train, test, split, half)
            yield where | episodes.sizes() | scores | {"features": BISPECTRAL}


def _discriminate(known: Floats, classes: Integers, new: Floats) -> Integers:
    """A linear discriminant's classes, or the largest class where none can be fitted."""
    imputer = SimpleImputer(strategy="median", keep_empty_features=True)
    known = imputer.fit_transform(known)
    scatters = [np.ptp(known[classes == label], axis=0).max() for label in np.unique(classes)]
    if len(scatters) < 2 or max(scatters) == 0:
        return np.full(len(new), np.bincount(classes).argmax())
    return LinearDiscriminantAnalysis().fit(known, classes).predict(imputer.transform(new))
