"""Change the test people's signals and labels, and nothing that was fitted or chosen may change.

Each case runs a study's own code from the signals on, search included. One test person keeps their
signals, so their scores show whether anything that was fitted has changed.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import pytest

from cardiodyn.comparison import validation
from cardiodyn.comparison.cohort import Cohort, make_cohort
from cardiodyn.comparison.validation import fit_on_everyone, predict, validate
from cardiodyn.evaluation.splits import TEST
from cardiodyn.features.cohort import record_families
from cardiodyn.features.names import CONVENTIONAL_FAMILIES
from cardiodyn.models.labels import LABELS
from cardiodyn.pipelines.best_of import BestOf
from cardiodyn.pipelines.classifiers import Boosting, LeastSquares, Logistic
from cardiodyn.pipelines.dde_features import family_of, fit_candidates
from cardiodyn.pipelines.dde_search import search_cohort
from cardiodyn.pipelines.ensembles import validate_members
from cardiodyn.pipelines.families import make_pipeline
from cardiodyn.pipelines.stored_moments import batch_moments
from cardiodyn.pipelines.winners import Winners, all_candidates
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import join_windows, tile
from cardiodyn.studies.compare.experiments import compare_families
from cardiodyn.studies.dde.names import SEARCH
from cardiodyn.studies.dde.protocols import evaluate
from cardiodyn.studies.dde.selection import choices, chosen_candidates
from cardiodyn.studies.rhythm import design, one_recorder
from cardiodyn.studies.rhythm.selection import balanced_rounds
from cardiodyn.studies.rhythm.within_person import from_the_other_people
from cardiodyn.studies.rhythm_model import training
from cardiodyn.studies.rhythm_model.measuring import ECG, INTERVALS, measure_challenge

CONDITIONS = dict(zip(LABELS, ("nsr", "af", "chf", "nsr"), strict=True))
NAMES = [f"A{number:05d}" for number in range(1, 33)]
VALIDATION = {"splits": 3, "train_share": 2 / 3, "outer_folds": 3, "inner_splits": 3}
WINDOWS = {"fs_hz": 250, "length_s": 11, "train_every_s": 11, "leads": 1}
MODELS, MAX_DELAY = [1, 6, 8, 32, 46], 6
TUNING = {"costs": [0.01, 1], "inner_splits": 2}
TREES = {"rounds": 2, "learning_rate": 0.5, "leaves": 4, "rows_per_leaf": 2}
BOOSTING = Boosting(TREES | {"l2_penalty": 1, "column_share": 1}, seed=0)
CLASSIFIERS = {"least squares": LeastSquares(), "logistic": Logistic(**TUNING), "trees": BOOSTING}

LABEL_OF = {name: LABELS[number % 4] for number, name in enumerate(NAMES)}
RECORDS = make_cohort(NAMES, NAMES, list(LABEL_OF.values()), LABELS, VALIDATION, seed=0)


@cache
def record(name, changed):
    """A record's windows, their families, and what the shipped rhythm models read of it."""
    condition = "af" if changed else CONDITIONS[LABEL_OF[name]]
    recording, _ = simulate(condition, int(name[1:]), 11, 250, seed=int(changed))
    x = recording.read_s()[:1]
    lead = {"leads": ("ECG",), "units": ("mV",), "read": lambda start, stop: x[:, start:stop]}
    recording = replace(recording, name=name, **lead)
    tiling = tile(recording, [(0, 11)], WINDOWS)
    return tiling, record_families(name, tiling), measure_challenge([recording], seed=0)


@dataclass
class World:
    """The cohort, in which the ``changed`` records have other signals."""

    records: Cohort
    changed: frozenset = frozenset()

    def parts(self, index):
        return [record(name, name in self.changed)[index] for name in NAMES]

    def search(self, rounds):
        arrays = dict(batch_moments(zip(NAMES, self.parts(0), strict=True), MAX_DELAY))
        batches = [lambda names: {name: arrays[name] for name in names}]
        return search_cohort(batches, self.records, rounds, MODELS)

    def cohort(self, candidates):
        """Its windows, with the first fold alone."""
        described = join_windows(dict(part) for part in self.parts(1))
        fitted = fit_candidates(zip(NAMES, self.parts(0), strict=True), candidates, MAX_DELAY)
        plan = self.records.plan
        first_fold = replace(plan, outer=plan.outer[:1], inner=plan.inner[:1])
        return self.records.with_windows(described | fitted).with_plan(first_fold)

    def with_winners(self, rounds):
        search = self.search(rounds)
        winners = {task.name: search.winners(task, "mean") for task in self.records.tasks[:2]}
        return self.cohort(all_candidates(winners.values())), winners


def dde_study(world):
    table = choices(world.search(world.records.plan.rounds), world.records.tasks[:2], "mean", False)
    table = table[table.fold <= 1]
    outcomes = evaluate(table, world.cohort(chosen_candidates(table)), [SEARCH])
    return [outcome.held_out for outcome in outcomes]


def comparison(world):
    cohort, winners = world.with_winners(world.records.plan.rounds)
    return compare_families(cohort, cohort.tasks[:2], winners, CLASSIFIERS).values()


def ensembles(world):
    task = world.records.tasks[0]
    members = world.search(world.records.plan.rounds).ensemble(task, "mean", 3)
    cohort = world.cohort(all_candidates(members))
    return validate_members({task: members}, LeastSquares(), cohort).values()


def own_cohorts_model(world):
    cohort, winners = world.with_winners(world.records.plan.rounds)
    task = cohort.tasks[0]
    pipeline = BestOf(["hrv", *CONVENTIONAL_FAMILIES], winners[task.name], TUNING, BOOSTING)
    return [validate(pipeline, cohort, task)]


def rhythm_study(world):
    cohort, winners = world.with_winners(balanced_rounds(world.records.plan, 0))
    results = {}
    for task in design.TASKS.values():
        sets = ["dde", design.EVERYTHING]
        results |= one_recorder.compare_features(cohort, task, winners, sets, CLASSIFIERS)
    four_classes = winners[design.FOUR_CLASSES.name]
    return (
        results | one_recorder.learning_curves(cohort, four_classes, BOOSTING, [0.9], 0)
    ).values()


def fifth_set_aside(world):
    cohort, _ = world.with_winners(world.records.plan.rounds)
    return [one_recorder.check_primary(cohort, BOOSTING, 0)[design.SET_ASIDE,]]


def within_one_person(world):
    cohort, _ = world.with_winners(world.records.plan.rounds)
    fitted = fit_on_everyone(make_pipeline("hrv", BOOSTING), cohort, design.AF_OR_NORMAL)
    cohort = cohort.with_columns(database=np.full(len(NAMES), "afdb"))
    return [from_the_other_people(fitted, cohort, np.array([0]))]


def shipped_rhythm_models(world):
    parts = world.parts(2)
    measured = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    challenge = world.records.with_windows(measured)
    # The same people once more, in the same folds, stand in for the Holter records.
    fold = (RECORDS.plan.outer == TEST).argmax(axis=0)[challenge.person]
    label = np.array(LABELS)[challenge.classes]
    ectopy = dict(challenge.columns) | {
        "subject": challenge.columns["key"],
        "fold": fold,
        "label": label,
    }
    return [training.out_of_fold(kind, challenge, ectopy, BOOSTING) for kind in (ECG, INTERVALS)]


FIRST_FOLD = np.flatnonzero(RECORDS.plan.outer[0] == TEST)
# Each case, and the people whom its first fold tests.
WITH_A_SEARCH = dict.fromkeys(
    (dde_study, comparison, ensembles, own_cohorts_model, rhythm_study), FIRST_FOLD
)
CASES = WITH_A_SEARCH | {
    fifth_set_aside: np.flatnonzero([one_recorder.is_set_aside(s) for s in RECORDS.subjects]),
    within_one_person: np.array([0]),
    shipped_rhythm_models: FIRST_FOLD,
}


def leaks(case):
    """Whether the first fold's choices, or the watched person's scores, follow the test people."""
    tested = CASES[case]
    watched, *others = tested
    # Normal and AF change places, and so do the other two classes.
    exchanged = np.array([1, 0, 3, 2])[RECORDS.classes]
    classes = np.where(np.isin(RECORDS.person, tested), exchanged, RECORDS.classes)
    changed = World(replace(RECORDS, classes=classes), frozenset(RECORDS.subjects[others]))

    def learned(world):
        found = [(own.choices[0], own.scores[own.person == watched]) for own in case(world)]
        assert all(len(scores) for _, scores in found)
        return [(chosen, scores.round(9).tolist()) for chosen, scores in found]

    return learned(World(RECORDS)) != learned(changed)


@pytest.mark.parametrize("case", CASES)
def test_nothing_that_is_fitted_or_chosen_depends_on_the_test_people(case):
    assert not leaks(case)


@pytest.mark.parametrize("case", CASES)
def test_training_on_the_test_people_is_caught(case, monkeypatch):
    sound = validation._fit

    def leaky(pipeline, cohort, task, people, *splits):
        return sound(pipeline, cohort, task, np.ones_like(people), *splits)

    monkeypatch.setattr(validation, "_fit", leaky)
    assert leaks(case)


@pytest.mark.parametrize("case", WITH_A_SEARCH)
def test_giving_a_fold_the_winner_on_everyone_is_caught(case, monkeypatch):
    def on_everyone(self, X, y, splits):
        return family_of(self.candidates[0]), vars(self.candidates[0]).copy()

    monkeypatch.setattr(Winners, "choose", on_everyone)
    assert leaks(case)


def test_scoring_the_shipped_models_on_their_training_data_is_caught(monkeypatch):
    def on_training_data(pipeline, cohort, task):
        return predict(fit_on_everyone(pipeline, cohort, task), cohort, task)

    monkeypatch.setattr(training, "validate", on_training_data)
    assert leaks(shipped_rhythm_models)


def test_inner_splits_that_hold_test_people_are_refused():
    cohort, winners = World(RECORDS).with_winners(RECORDS.plan.rounds)
    leaky = cohort.with_plan(replace(cohort.plan, inner=cohort.plan.splits[None]))
    with pytest.raises(ValueError, match="inner splits hold people"):
        compare_families(leaky, leaky.tasks[:1], winners, CLASSIFIERS)


def test_a_search_that_saw_the_test_people_is_refused():
    cohort, winners = World(RECORDS).with_winners([RECORDS.plan.splits] * 4)
    with pytest.raises(ValueError, match="must not see"):
        compare_families(cohort, cohort.tasks[:1], winners, CLASSIFIERS)
