"""Nothing that calls a beat may have been learned from the beats that it is tested on."""

import joblib
import numpy as np
import pandas as pd
import pytest

from cardiodyn.studies.ode import classify
from cardiodyn.studies.ode.features import FOURIER, W0_CURVE, W1_CURVE

FEATURES = ["w0", "w1", "height", "width_s", *W0_CURVE, *W1_CURVE, *FOURIER]
SETTINGS = {"svm_cost": 1, "components": 3, "hidden_units": 4, "network_iterations": 10}


@pytest.fixture
def beats():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.standard_normal((180, len(FEATURES))), columns=FEATURES)
    # Records a1 and a2 are one person.
    keys = pd.Series(np.repeat(["a1", "a2", "b1", "c1"], 45))
    abnormal = rng.random(180) < 0.3
    return table.assign(key=keys, subject=keys.str[0], abnormal=abnormal, draw=rng.random(180))


@pytest.fixture
def learned(monkeypatch):
    """A digest of the model that `predict` has fitted for each split."""
    models = []
    make = classify._model

    def kept(*arguments):
        models.append(make(*arguments))
        return models[-1]

    def digests(beats, name, splits):
        models.clear()
        classify.predict(beats, name, list(splits), SETTINGS, seed=0)
        return [joblib.hash(model) for model in models]

    monkeypatch.setattr(classify, "_model", kept)
    return digests


@pytest.mark.parametrize("name", classify.WITH_BASELINES)
def test_a_held_out_person_does_not_change_their_own_model(beats, learned, name):
    other = beats.copy()
    person = other["subject"] == "a"
    other.loc[person, FEATURES] = 30 * other.loc[person, FEATURES] + 7
    other.loc[person, "abnormal"] = ~other.loc[person, "abnormal"]
    before, after = (learned(t, name, classify.held_out_splits(t, 40)) for t in (beats, other))
    assert [x == y for x, y in zip(before, after, strict=True)] == [True, False, False]


@pytest.mark.parametrize("name", ["ode", "odet", "nn"])
def test_a_folds_test_beats_do_not_change_its_model(beats, learned, name):
    splits = list(classify.within_record_splits(beats, 3, seed=0))[:3]
    _, test = splits[0]
    other = beats.copy()
    other.loc[test, FEATURES] = 30 * other.loc[test, FEATURES] + 7
    other.loc[test, "abnormal"] = ~other.loc[test, "abnormal"]
    before, after = (learned(table, name, splits) for table in (beats, other))
    assert [x == y for x, y in zip(before, after, strict=True)] == [True, False, False]
