"""Nothing that is learned may depend on what it is tested on. Each guard meets a planted leak."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import f1_score

from cardiodyn.evaluation.metrics import confusion, f1_scores
from cardiodyn.evaluation.normal_scores import NormalScores
from cardiodyn.evaluation.splits import TEST, TRAIN, UNUSED
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.studies.compare.design import WAVELET_SCALES
from cardiodyn.studies.compare.pipelines import Validation
from cardiodyn.studies.rhythm import design, one_recorder, transfer
from cardiodyn.studies.rhythm.classes import AF, CLASSES, FOUR_CLASSES, TASKS
from cardiodyn.studies.rhythm.recordings import Recordings
from cardiodyn.studies.rhythm.selection import plan_recordings, with_balanced_classes
from cardiodyn.studies.rhythm.set_aside import EARLIER_TWINS, is_set_aside
from cardiodyn.studies.rhythm.within_person import held_out_chances

VALIDATION = {"splits": 2, "train_share": 0.67, "outer_folds": 3, "inner_splits": 2}
FAMILIES = (*design.METHODS[1:], *WAVELET_SCALES, "hrv", *design.CONVENTIONAL_FAMILIES)


def made_up_windows(classes, rng):
    """Features that show the class through noise."""
    windows = {name: classes[:, None] + rng.normal(size=(len(classes), 2)) for name in FAMILIES}
    return windows | {"features": rng.normal(size=(len(classes), 1, 1, 4))}


@pytest.fixture
def recordings():
    names = sorted({*(f"A{n:05d}" for n in range(1, 201)), *EARLIER_TWINS, *EARLIER_TWINS.values()})
    classes = np.array([n % 4 if n < 200 else 0 for n in range(len(names))])
    labels = {name: CLASSES[index] for name, index in zip(names, classes, strict=True)}
    plan = plan_recordings(labels, VALIDATION, 0)
    windows = made_up_windows(classes, np.random.default_rng(0)) | {"key": np.array(names)}
    selections = pd.DataFrame(
        {"task": task.name, "fold": fold, "model": 46, "delay_1": 5, "delay_2": 1}
        for task in TASKS.values()
        for fold in range(4)
    )
    trees = read_yaml(ROOT / "config.yaml")["boosting"] | {"rounds": 10}
    return Recordings(plan, windows, selections, {"costs": [0.01, 1], "inner_splits": 1}, trees, 0)


@pytest.fixture
def others():
    rhythms = np.tile([design.SINUS, AF], 60)
    subjects = np.repeat(["a", "b", "c", "d"], 30)
    windows = made_up_windows((rhythms == AF) * 1, np.random.default_rng(1))
    named = {"key": subjects, "subject": subjects, "database": np.full(120, "afdb")}
    return transfer.OtherDatabases(windows | named | {"rhythm": rhythms}, 10, 0)


def spoiled(holder, rows):
    """The same recordings or windows, with other features in some rows."""
    changed = {name: np.where(rows[:, None], -3.0, holder.windows[name]) for name in FAMILIES}
    return replace(holder, windows=holder.windows | changed)


def train_on_the_tested_too(monkeypatch):
    sound = Validation.train_and_test

    def leaky(self, pipeline, winner, train, test, inner):
        return sound(self, pipeline, winner, train | test, test, inner)

    monkeypatch.setattr(Validation, "train_and_test", leaky)


def scale_on_everything(monkeypatch):
    sound = NormalScores.learned_from
    monkeypatch.setattr(NormalScores, "learned_from", lambda s, rows: sound(s, np.ones_like(rows)))


def test_duplicates_share_every_split(recordings):
    person = dict(zip(recordings.windows["key"], recordings.sample.person, strict=True))
    assert all(person[later] == person[earlier] for later, earlier in EARLIER_TWINS.items())
    assert len(set(person.values())) == len(person) - 2


@pytest.mark.parametrize(
    ("classifier", "plant"),
    [("boosting", train_on_the_tested_too), ("logistic", scale_on_everything)],
)
def test_a_recordings_call_ignores_the_others_in_its_fold(
    recordings, classifier, plant, monkeypatch
):
    roles = recordings.plan.outer[0][recordings.sample.person]
    watched = (roles == TEST) & (np.arange(len(roles)) % 2 == 0)

    def change(rows):
        before, after = (
            given.validation(FOUR_CLASSES).nested(
                given.fold_winners(FOUR_CLASSES), [(design.EVERYTHING, classifier)]
            )[0][0, watched]
            for given in (recordings, spoiled(recordings, rows))
        )
        return np.abs(after - before).max()

    assert change((roles == TEST) & ~watched) == 0
    assert change((roles == TRAIN) & (np.arange(len(roles)) % 2 == 0)) > 0.01
    plant(monkeypatch)
    assert change((roles == TEST) & ~watched) > 0.01


def test_the_fifth_set_aside_is_not_trained_on(recordings, monkeypatch):
    aside = np.array([is_set_aside(name) for name in recordings.windows["key"]])
    hit = aside & (np.arange(len(aside)) % 2 == 0)

    def change():
        before, after = (
            one_recorder.check_primary(given, [0.5])["on_set_aside"][~hit[aside]]
            for given in (recordings, spoiled(recordings, hit))
        )
        return np.abs(after - before).max()

    assert change() == 0
    train_on_the_tested_too(monkeypatch)
    assert change() > 0.01


def test_the_frozen_classifiers_learn_nothing_from_the_other_databases(
    recordings, others, monkeypatch
):
    monkeypatch.setattr(transfer, "ALONE", ["hrv"])
    hit = others.person > 0

    def changes():
        before = transfer.frozen_outputs(recordings, others)
        after = transfer.frozen_outputs(recordings, spoiled(others, hit))
        return [np.abs(after[name] - before[name])[~hit].max() for name in before]

    assert changes() == [0, 0, 0]
    train_on_the_tested_too(monkeypatch)
    assert min(changes()) > 0.01


def test_a_person_who_is_compared_with_themselves_is_not_trained_on(recordings, others):
    def change(person):
        rhythms = others.windows["rhythm"]
        flipped = np.where(others.person == person, rhythms[::-1], rhythms)
        relabelled = replace(others, windows=others.windows | {"rhythm": flipped})
        before, after = (held_out_chances(recordings, o, "hrv", [0]) for o in (others, relabelled))
        return np.nanmax(np.abs(after - before))

    assert change(0) == 0
    # Had the person been among those trained on, as this one is, it would have shown.
    assert change(1) > 0.01


def test_f1_equals_scikit_learns():
    actual, predicted = np.random.default_rng(0).integers(0, 3, (2, 50))
    expected = f1_score(actual, predicted, labels=range(4), average=None, zero_division=0)
    np.testing.assert_allclose(f1_scores(confusion(actual, predicted, 4)), expected)


def test_the_search_balances_the_classes_and_gives_nobody_a_new_role():
    labels = np.repeat(CLASSES, [4000, 500, 1500, 100])
    plan = plan_recordings({f"B{n}": label for n, label in enumerate(labels)}, VALIDATION, 0)
    balanced = with_balanced_classes(plan, 0)
    used = balanced.inner != UNUSED
    assert (balanced.inner == plan.inner)[used].all()
    counts = np.bincount(plan.classes[balanced.splits[0] != UNUSED])
    np.testing.assert_allclose(counts, [500, 500, 500, 100], rtol=0.15)
