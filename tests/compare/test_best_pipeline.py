from dataclasses import replace

import numpy as np
import pytest

from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation.plan import make_plan
from cardiodyn.evaluation.splits import TEST, TRAIN
from cardiodyn.studies.compare.best_pipeline import Chooser

WINNER = Candidate(1, 1, 0)
TREES = {"rounds": 3, "learning_rate": 0.3, "leaves": 4, "rows_per_leaf": 5}
TREES |= {"l2_penalty": 1, "column_share": 1}


@pytest.fixture(scope="module")
def chooser():
    """Only `hrv` tells the classes apart. The other families tell the people apart."""
    rng = np.random.default_rng(0)
    splits = {"splits": 3, "train_share": 0.6667, "outer_folds": 3, "inner_splits": 2}
    plan = make_plan({f"p{i:02}": "ab"[i % 2] for i in range(36)}, splits, seed=0)
    person = np.repeat(np.arange(36), 3)

    def traits():
        return rng.normal(size=(36, 12))[person] + 0.1 * rng.normal(size=(108, 12))

    families = {name: traits() for name in ("irregularity", "beat_shape")}
    families["hrv"] = 4.0 * plan.classes[person, None] + traits()[:, :1]
    logistic = {"costs": [0.1, 1], "inner_splits": 2}
    return Chooser(plan, person, person >= 0, families, {WINNER: traits()}, logistic, TREES, 0)


def test_the_family_that_tells_is_chosen_and_scores(chooser):
    assert "hrv" in chooser.choose(chooser.plan.splits, WINNER).families
    assert chooser.held_out([WINNER] * 3, np.ones((2, 36), dtype=int))["kappa"] > 0.75


def test_without_it_the_best_of_many_is_at_chance(chooser):
    blind = replace(chooser, families=chooser.families | {"hrv": chooser.dde[WINNER][:, ::-1]})
    assert blind.held_out([WINNER] * 3, np.ones((2, 36), dtype=int))["kappa"] < 0.3


def test_a_folds_test_people_change_nothing_that_it_learns(chooser):
    plan = chooser.plan
    roles = plan.outer[0][chooser.person]

    def learned(one):
        choice = one.choose(plan.inner[0], WINNER)
        return choice, one.train(choice, WINNER, roles == TRAIN)

    families = {name: values.copy() for name, values in chooser.families.items()}
    for values in families.values():
        values[roles == TEST] = 5 - 3 * values[roles == TEST]
    assert learned(replace(chooser, families=families)) == learned(chooser)
