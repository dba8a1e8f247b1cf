"""The experiments on the Challenge's recordings. Each gives the predictions that its job stores."""

import hashlib
from collections.abc import Mapping, Sequence

import numpy as np

from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.planted import NOISE, PLANTED, planted_features
from cardiodyn.comparison.predictions import Results
from cardiodyn.comparison.validation import validate
from cardiodyn.evaluation.plan import given_folds
from cardiodyn.evaluation.splits import TEST, TRAIN
from cardiodyn.evaluation.tasks import Task
from cardiodyn.features.names import DDE
from cardiodyn.pipelines.classifiers import Classifier
from cardiodyn.pipelines.families import make_pipeline
from cardiodyn.pipelines.names import is_tried
from cardiodyn.pipelines.winners import Winners
from cardiodyn.records.challenge import subject_of
from cardiodyn.seeds import generator
from cardiodyn.studies.rhythm.design import (
    ALL_METHODS,
    CONVENTIONAL,
    FOUR_CLASSES,
    MADE_UP,
    SET_ASIDE,
    SHUFFLED,
    SLOW_DDE,
)

# The sets of features that get a learning curve.
CURVES = (CONVENTIONAL, ALL_METHODS)
_NOISE_FEATURES = 4
_PARTS = 5


def with_noise(cohort: Cohort, seed: int, stream: str = "noise") -> Cohort:
    """With one more family, of random numbers: the negative control of the claims."""
    noise = generator(seed, "rhythm", stream).normal(size=(len(cohort.person), _NOISE_FEATURES))
    return cohort.with_columns(**{NOISE: noise})


def is_set_aside(name: str) -> bool:
    """Whether a recording is of the fifth that had no part in developing the features."""
    digest = hashlib.sha256(subject_of(name).encode()).hexdigest()
    return int(digest, 16) % _PARTS == 0


def compare_features(
    cohort: Cohort,
    task: Task,
    winners: Mapping[str, Winners],
    sets: Sequence[str],
    classifiers: Mapping[str, Classifier],
) -> Results:
    """By (task, set of features, classifier). The slow DDE is that of the ``winners`` too."""
    return {
        (task.name, features, name): validate(
            make_pipeline(features.replace(SLOW_DDE, DDE), classifier, winners[task.name]),
            cohort,
            task,
        )
        for features in sets
        for name, classifier in classifiers.items()
        if is_tried(features, name)
    }


def check_primary(cohort: Cohort, boosting: Classifier, seed: int) -> Results:
    """The named pipeline on the fifth set aside, and its two controls, by (protocol,)."""
    plan, primary = cohort.plan, make_pipeline(CONVENTIONAL, boosting)
    roles = [TEST if is_set_aside(name) else TRAIN for name in cohort.subjects]
    aside = cohort.with_plan(given_folds(plan.strata, np.array([roles], dtype=np.int8)))
    shuffled = cohort.exchanged(generator(seed, "rhythm", "shuffle").permutation(len(roles)))
    planted = planted_features(plan.strata, generator(seed, "rhythm", "planted"))
    made_up = cohort.with_columns(**{PLANTED: planted[cohort.person]})
    return {
        (SET_ASIDE,): validate(primary, aside, FOUR_CLASSES),
        (SHUFFLED,): validate(primary, shuffled, FOUR_CLASSES),
        (MADE_UP,): validate(make_pipeline(PLANTED, boosting), made_up, FOUR_CLASSES),
    }


def learning_curves(
    cohort: Cohort, winners: Winners, boosting: Classifier, shares: Sequence[float], seed: int
) -> Results:
    """CURVES with a share of the recordings to train on, by (features, share, their number)."""
    # Each share holds the smaller ones.
    lots = generator(seed, "rhythm", "learning curve").random(len(cohort.person))
    results: Results = {}
    for features in CURVES:
        pipeline = make_pipeline(features, boosting, winners)
        for share in shares:
            fewer = cohort.with_columns(trains=lots < share)
            key = features, share, int((lots < share).sum())
            results[key] = validate(pipeline, fewer, FOUR_CLASSES)
    return results
