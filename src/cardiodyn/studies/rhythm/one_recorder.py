"""The experiments on the Challenge's recordings. Each gives the arrays that its job stores."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.seeds import generator
from cardiodyn.studies.compare.planted import PLANTED, planted_features
from cardiodyn.studies.rhythm.classes import FOUR_CLASSES
from cardiodyn.studies.rhythm.design import ALL_METHODS, GROUPS, PRIMARY
from cardiodyn.studies.rhythm.recordings import Recordings
from cardiodyn.studies.rhythm.set_aside import is_set_aside

# The sets of features that get a learning curve.
CURVES = (PRIMARY[0], ALL_METHODS)


def cross_validate(recordings: Recordings, task: str, classifier: str, group: str) -> Arrays:
    """Every recording's out-of-fold probabilities, by the name of the set of features."""
    pipelines = [(features, classifier) for features in GROUPS[group]]
    outputs, _ = recordings.validation(task).nested(recordings.fold_winners(task), pipelines)
    return dict(zip(GROUPS[group], outputs, strict=True))


def check_primary(recordings: Recordings, shares: Sequence[float]) -> Arrays:
    """The named pipeline on the fifth that was set aside, with shuffled labels, and on less data.

    ``planted`` is its classifier on made-up features that show the class. ``curves`` is (shares,
    CURVES, recordings, classes), out of fold.
    """
    sample, winners = recordings.sample, recordings.fold_winners(FOUR_CLASSES)
    aside = np.array([is_set_aside(name) for name in recordings.windows["key"]])
    # The pipeline has no DDE and nothing to tune, so the candidate and the splits go unused.
    on_aside, _ = recordings.validation(FOUR_CLASSES).train_and_test(
        PRIMARY, winners[0], ~aside, aside, recordings.plan.splits
    )
    shuffled = recordings.with_shuffled_labels(generator(recordings.seed, "rhythm", "shuffle"))
    by_chance, _ = recordings.validation(FOUR_CLASSES, shuffled).nested(winners, [PRIMARY])
    rng = generator(recordings.seed, "rhythm", "planted")
    made_up = planted_features(recordings.plan.classes, rng)[sample.person]
    trial = recordings.validation(FOUR_CLASSES, replace(sample, families={PLANTED: made_up}))
    planted, _ = trial.nested(winners, [(PLANTED, PRIMARY[1])])

    # Each share holds the smaller ones.
    lots = generator(recordings.seed, "rhythm", "learning curve").random(len(sample.person))
    pipelines = [(features, PRIMARY[1]) for features in CURVES]
    curves = []
    for share in shares:
        fewer = replace(sample, trains=lots < share)
        curves.append(recordings.validation(FOUR_CLASSES, fewer).nested(winners, pipelines)[0])
    return {
        "names": recordings.windows["key"],
        "person": sample.person,
        "set_aside": aside,
        "on_set_aside": on_aside,
        "shuffled_person": shuffled.person,
        "shuffled": by_chance[0],
        "planted": planted[0],
        "n_trained": np.array([(lots < share).sum() for share in shares]),
        "curves": np.array(curves),
    }
