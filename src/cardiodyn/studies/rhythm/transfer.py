"""Do the classifiers travel? Trained on the Challenge alone, and tested on other databases."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats, Integers, Mask
from cardiodyn.evaluation import resampled
from cardiodyn.evaluation.bootstrap import resample_people, with_estimate_first
from cardiodyn.evaluation.resampled import summary
from cardiodyn.evaluation.tasks import LEFT_OUT
from cardiodyn.seeds import generator
from cardiodyn.studies.compare.design import Pipeline
from cardiodyn.studies.compare.pipelines import Sample
from cardiodyn.studies.rhythm.classes import AF, AF_OR_NORMAL, CLASSES, FOUR_CLASSES, TASKS
from cardiodyn.studies.rhythm.design import (
    ALL_DATABASES,
    ALONE,
    CLASSIFIERS,
    ECTOPIC,
    PRIMARY,
    RHYTHMS,
    SINUS,
)
from cardiodyn.studies.rhythm.recordings import Recordings

# Probabilities for each window of the other databases, by (task, features, classifier).
Frozen = dict[tuple[str, str, str], Floats]


@dataclass(frozen=True)
class OtherDatabases:
    """``windows`` has each one's features, ``database``, ``subject`` and annotated ``rhythm``."""

    windows: Arrays
    n_draws: int
    seed: int

    @cached_property
    def person(self) -> Integers:
        return np.unique(self.windows["subject"], return_inverse=True)[1]

    @property
    def is_af(self) -> Mask:
        return self.windows["rhythm"] == AF

    @property
    def is_sinus(self) -> Mask:
        return np.isin(self.windows["rhythm"], [SINUS, ECTOPIC])

    @cached_property
    def draws(self) -> Integers:
        """Resamples of the people within each database."""
        firsts = np.unique(self.person, return_index=True)[1]
        database = np.unique(self.windows["database"][firsts], return_inverse=True)[1]
        rng = generator(self.seed, "rhythm", "transfer")
        return with_estimate_first(resample_people(database, self.n_draws, rng))


def frozen_outputs(recordings: Recordings, others: OtherDatabases) -> Frozen:
    """Each set of features trained on AF and normal, and the named pipeline on all classes."""
    wanted: list[tuple[str, Pipeline]] = [(FOUR_CLASSES, PRIMARY)]
    wanted += [(AF_OR_NORMAL, (name, kind)) for kind in CLASSIFIERS for name in ALONE]
    sample = _side_by_side(recordings, others)
    found = {}
    for task, pipeline in wanted:
        trial = recordings.validation(task, sample)
        train = sample.trains & (trial.targets != LEFT_OUT)
        found[task, *pipeline], _ = trial.train_and_test(
            pipeline, recordings.overall_winner(task), train, ~sample.trains, recordings.plan.splits
        )
    return found


def _side_by_side(recordings: Recordings, others: OtherDatabases) -> Sample:
    """The Challenge's recordings, and after them the other windows, on which nothing trains."""
    own, n_others = recordings.sample, len(others.person)
    dde = recordings.dde_features(others.windows)
    return Sample(
        # The plan does not know the other people. Their classes are never looked up.
        np.concatenate([own.person, np.zeros(n_others, dtype=np.int64)]),
        np.concatenate([own.trains, np.zeros(n_others, dtype=bool)]),
        {
            name: np.vstack([values, others.windows[name]])
            for name, values in own.families.items()
            if values.ndim == 2
        },
        {one: np.vstack([values, dde[one]]) for one, values in own.dde.items()},
    )


def transfer_table(frozen: Frozen, others: OtherDatabases) -> pd.DataFrame:
    """AF against sinus rhythm, in all databases together and in each that has either."""
    judged = others.is_af | others.is_sinus
    databases = others.windows["database"]
    groups = {ALL_DATABASES: judged}
    groups |= {str(name): judged & (databases == name) for name in np.unique(databases[judged])}
    rows = []
    for database, inside in groups.items():
        person, is_af = others.person[inside], others.is_af[inside]
        sizes = {
            "people": len(set(person)),
            "af_windows": is_af.sum(),
            "sinus_windows": (~is_af).sum(),
        }
        for (task, features, classifier), outputs in frozen.items():
            af = TASKS[task].sides.index(AF)
            called_af = outputs[inside].argmax(axis=1) == af
            calls = np.column_stack([~called_af, called_af]).astype(np.float64)
            matrices = resampled.confusions(person, is_af.astype(np.int64), calls, others.draws)
            specificity, sensitivity = resampled.recalls(matrices).T
            areas = resampled.roc_areas(person, is_af, outputs[inside, af], others.draws)
            rows.append(
                {"database": database, "task": TASKS[task].name}
                | {"features": features, "classifier": classifier}
                | sizes
                | summary("area", areas)
                | summary("sensitivity", sensitivity)
                | summary("specificity", specificity)
            )
    return pd.DataFrame(rows)


def calls_table(frozen: Frozen, others: OtherDatabases) -> pd.DataFrame:
    """What the named pipeline calls the windows of each database and annotated rhythm."""
    called = frozen[FOUR_CLASSES, *PRIMARY].argmax(axis=1)
    rows = []
    for database in np.unique(others.windows["database"]):
        for rhythm in RHYTHMS:
            inside = (others.windows["database"] == database) & (others.windows["rhythm"] == rhythm)
            if not inside.any():
                continue
            counts = np.bincount(called[inside], minlength=len(CLASSES))
            rows.append(
                {"database": database, "rhythm": rhythm}
                | {"people": len(set(others.person[inside])), "windows": inside.sum()}
                | {f"called_{name}": count for name, count in zip(CLASSES, counts, strict=True)}
            )
    return pd.DataFrame(rows)
