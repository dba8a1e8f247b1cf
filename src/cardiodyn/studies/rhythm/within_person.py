"""AF against sinus rhythm in one person, whose leads and recorder are then the same for both."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Mask
from cardiodyn.evaluation import boosting
from cardiodyn.evaluation.bootstrap import resample_people, with_estimate_first
from cardiodyn.evaluation.metrics import roc_area
from cardiodyn.evaluation.resampled import summary
from cardiodyn.seeds import generator
from cardiodyn.studies.compare.controls import not_applicable
from cardiodyn.studies.compare.pipelines import Sample
from cardiodyn.studies.rhythm.classes import AF_OR_NORMAL
from cardiodyn.studies.rhythm.design import (
    ALONE,
    FROM_CHALLENGE,
    FROM_OTHERS,
    MIN_WINDOWS_WITHIN,
    PRIMARY,
)
from cardiodyn.studies.rhythm.recordings import Recordings
from cardiodyn.studies.rhythm.transfer import Frozen, OtherDatabases


def within_person_table(
    recordings: Recordings, others: OtherDatabases, frozen: Frozen
) -> pd.DataFrame:
    """The mean of the people's own ROC areas, for boosting that has never seen that person."""
    records = _records_with_both(others)
    if not records:
        return not_applicable("no record has both AF and sinus rhythm")
    people, person_of_record = np.unique(
        [others.person[own][0] for own in records], return_inverse=True
    )
    rng = generator(others.seed, "rhythm", "within")
    draws = with_estimate_first(resample_people(np.zeros_like(people), others.n_draws, rng))
    rows = []
    for features in ALONE:
        chances_by_source = {
            FROM_CHALLENGE: frozen[AF_OR_NORMAL, features, PRIMARY[1]][:, 1],
            FROM_OTHERS: held_out_chances(recordings, others, features, people.tolist()),
        }
        for source, chances in chances_by_source.items():
            by_record = [roc_area(others.is_af[own], chances[own]) for own in records]
            areas = np.bincount(person_of_record, by_record) / np.bincount(person_of_record)
            rows.append(
                {"features": features, "trained_on": source, "people": len(people)}
                | {"windows": sum(own.sum() for own in records)}
                | summary("area", draws @ areas / len(people))
                | {"lowest": areas.min()}
            )
    return pd.DataFrame(rows)


def held_out_chances(
    recordings: Recordings, others: OtherDatabases, features: str, people: list[int]
) -> Floats:
    """The probability of AF in each of these people's windows, learned from the other people.

    Those are the people of the databases that have AF, so that a database does not give the class.
    """
    databases = others.windows["database"]
    usable = (others.is_af | others.is_sinus) & np.isin(databases, databases[others.is_af])
    sample = Sample(others.person, usable, others.windows, recordings.dde_features(others.windows))
    # The DDE and the wavelet's scales are those that the Challenge's recordings chose.
    features = recordings.validation(AF_OR_NORMAL).with_scales(features, recordings.plan.splits)
    values = sample.features(features, recordings.overall_winner(AF_OR_NORMAL))
    targets = others.is_af.astype(np.int64)
    chances = np.full(len(values), np.nan)
    for person in people:
        test = others.person == person
        train = usable & ~test
        chances[test] = boosting.probabilities(
            values[train], targets[train], values[test], 2, recordings.boosting, recordings.seed
        )[:, 1]
    return chances


def _records_with_both(others: OtherDatabases) -> list[Mask]:
    """The AF and sinus windows of each record that has enough of both."""
    found = []
    for key in np.unique(others.windows["key"]):
        own = others.windows["key"] == key
        if min((own & others.is_af).sum(), (own & others.is_sinus).sum()) >= MIN_WINDOWS_WITHIN:
            found.append(own & (others.is_af | others.is_sinus))
    return found
