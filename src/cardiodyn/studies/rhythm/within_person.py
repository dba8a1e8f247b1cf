"""AF against sinus rhythm in one person, whose leads and recorder are then the same for both."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.predictions import Predictions
from cardiodyn.comparison.validation import predict, validate
from cardiodyn.evaluation.bootstrap import draws_of_people
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.evaluation.plan import given_folds
from cardiodyn.evaluation.splits import TEST, TRAIN
from cardiodyn.models.labels import AF, LABELS, NORMAL
from cardiodyn.pipelines.families import Families
from cardiodyn.studies.rhythm.design import (
    AF_OR_NORMAL,
    ALONE,
    FROM_CHALLENGE,
    FROM_OTHERS,
    MIN_WINDOWS_WITHIN,
    best_classifier,
)
from cardiodyn.studies.rhythm.transfer import Frozen


def within_person_table(
    frozen: Frozen, others: Cohort, n_draws: int, rng: np.random.Generator
) -> pd.DataFrame:
    """The mean of the people's own ROC areas, for a classifier that has never seen that person."""
    keys, records = others.columns["key"], _records_with_both(others)
    if not records:
        return not_applicable("no record has both AF and sinus rhythm")
    people, person_of_record = np.unique(list(records.values()), return_inverse=True)
    draws = draws_of_people(np.zeros_like(people), n_draws, rng)
    rows = []
    for features in ALONE:
        fitted = frozen[AF_OR_NORMAL, features, best_classifier(features)]
        by_source = {
            FROM_CHALLENGE: predict(fitted, others, AF_OR_NORMAL),
            FROM_OTHERS: from_the_other_people(fitted, others, people),
        }
        for source, found in by_source.items():
            by_record = [found.where(keys[found.rows] == key) for key in records]
            areas = [Performance(own.against_the_rest(1)).area[0] for own in by_record]
            by_person = np.bincount(person_of_record, areas) / np.bincount(person_of_record)
            rows.append(
                {"features": features, "trained_on": source, "people": len(people)}
                | {"windows": sum(map(len, by_record))}
                | with_intervals(area=draws @ by_person / len(people))
                | {"lowest": by_person.min()}
            )
    return pd.DataFrame(rows)


def from_the_other_people(fitted: Families, others: Cohort, people: Integers) -> Predictions:
    """Leave each of these people out in turn. The DDE and the scales stay the Challenge's choice.

    Only the databases that have AF are trained on, so that a database does not give the class.
    """
    databases = others.columns["database"]
    trains = np.isin(databases, databases[others.classes == LABELS.index(AF)])
    folds = np.full((len(people), len(others.subjects)), TRAIN, dtype=np.int8)
    folds[np.arange(len(people)), people] = TEST
    cohort = others.with_columns(trains=trains).with_plan(given_folds(others.plan.strata, folds))
    return validate(fitted.with_chosen_families(), cohort, AF_OR_NORMAL)


def _records_with_both(others: Cohort) -> dict[str, int]:
    """The person of each record that has enough windows of both."""
    found = {}
    for key in np.unique(others.columns["key"]):
        own = others.columns["key"] == key
        counts = np.bincount(others.classes[own], minlength=len(LABELS))
        if min(counts[LABELS.index(AF)], counts[LABELS.index(NORMAL)]) >= MIN_WINDOWS_WITHIN:
            found[key] = others.person[own][0]
    return found
