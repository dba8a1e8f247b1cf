"""Do the classifiers travel? Trained on the Challenge alone, and tested on other databases."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import Performance, with_intervals
from cardiodyn.comparison.validation import fit_on_everyone, predict
from cardiodyn.evaluation.plan import given_folds
from cardiodyn.evaluation.tasks import Task
from cardiodyn.features.cohort import record_families
from cardiodyn.models.labels import AF, LABELS, NORMAL, OTHER
from cardiodyn.pipelines.classifiers import Classifier
from cardiodyn.pipelines.families import Families, make_pipeline
from cardiodyn.pipelines.names import is_tried
from cardiodyn.pipelines.winners import Winners
from cardiodyn.records.annotations import ECTOPIC, RHYTHMS, SINUS, annotated_rhythm
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.windows import Tiling
from cardiodyn.studies.rhythm.design import (
    AF_OR_NORMAL,
    ALL_DATABASES,
    ALONE,
    FAMILIES,
    FOUR_CLASSES,
    PRIMARY,
)

# Pipelines that were trained on all of the Challenge, by (task, features, classifier).
Frozen = dict[tuple[Task, str, str], Families]


def describe_annotated_record(row: Row, tiling: Tiling, beats: Beats) -> Arrays:
    """As ``record_families``, with each window's ``database``, ``subject`` and ``rhythm``."""
    found = record_families(row.key, tiling, families=FAMILIES, use_size=False)
    if not found:
        return {}
    rhythms = [
        annotated_rhythm(beats, start_s, start_s + length_s, presumed_sinus=row.label == SINUS)
        for start_s, length_s in zip(tiling.starts_s, tiling.lengths_s, strict=True)
    ]
    return found | {
        "database": np.full(len(rhythms), row.database),
        "subject": np.full(len(rhythms), row.subject),
        "rhythm": np.array(rhythms),
    }


def other_databases(windows: Arrays) -> Cohort:
    """Those windows as a cohort, resampled within each database. All but AF and sinus is other."""
    subjects, firsts, person = np.unique(windows["subject"], return_index=True, return_inverse=True)
    databases = np.unique(windows["database"][firsts], return_inverse=True)[1]
    label_of = {AF: AF, SINUS: NORMAL, ECTOPIC: NORMAL}
    classes = np.array([LABELS.index(label_of.get(name, OTHER)) for name in windows["rhythm"]])
    plan = given_folds(databases, np.zeros((0, len(subjects)), dtype=np.int8))
    return Cohort(list(LABELS), subjects, plan, person, classes, windows)


def freeze(
    challenge: Cohort, winners: Mapping[str, Winners], classifiers: Mapping[str, Classifier]
) -> Frozen:
    """The named pipeline on all classes, and each set of features on AF and normal."""
    wanted = [(FOUR_CLASSES, *PRIMARY)]
    wanted += [(AF_OR_NORMAL, features, name) for name in classifiers for features in ALONE]
    return {
        (task, features, name): fit_on_everyone(
            make_pipeline(features, classifiers[name], winners[task.name]), challenge, task
        )
        for task, features, name in wanted
        if is_tried(features, name)
    }


def transfer_table(frozen: Frozen, others: Cohort, draws: Integers) -> pd.DataFrame:
    """AF against sinus rhythm, in all databases together and in each that has either."""
    judged = {}
    for (task, features, classifier), fitted in frozen.items():
        found = predict(fitted, others, task)
        found = found.where(found.actual != LABELS.index(OTHER))
        judged[task.name, features, classifier] = found.against_the_rest(task.sides.index(AF))
    databases = others.columns["database"][found.rows]
    groups = {ALL_DATABASES: np.ones(len(databases), dtype=bool)}
    groups |= {str(name): databases == name for name in np.unique(databases)}
    rows = []
    for database, inside in groups.items():
        for (task_name, features, classifier), predictions in judged.items():
            scored = Performance(predictions.where(inside), draws)
            n_af, n_sinus = scored.confusion.sum(axis=1)
            sensitivity, specificity = scored.recalls
            rows.append(
                {"database": database, "task": task_name}
                | {"features": features, "classifier": classifier}
                | {"people": scored.predictions.n_people}
                | {"af_windows": n_af, "sinus_windows": n_sinus}
                | with_intervals(area=scored.area, sensitivity=sensitivity, specificity=specificity)
            )
    return pd.DataFrame(rows)


def calls_table(frozen: Frozen, others: Cohort) -> pd.DataFrame:
    """What the named pipeline calls the windows of each database and annotated rhythm."""
    predictions = predict(frozen[FOUR_CLASSES, *PRIMARY], others, FOUR_CLASSES)
    databases, rhythms = others.columns["database"], others.columns["rhythm"]
    rows = []
    for database in np.unique(databases):
        for rhythm in RHYTHMS:
            own = predictions.where((databases == database) & (rhythms == rhythm))
            if not len(own):
                continue
            counts = np.bincount(own.called, minlength=len(LABELS))
            rows.append(
                {"database": database, "rhythm": rhythm}
                | {"people": own.n_people, "windows": len(own)}
                | {f"called_{name}": count for name, count in zip(LABELS, counts, strict=True)}
            )
    return pd.DataFrame(rows)
