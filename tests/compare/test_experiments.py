"""The comparison's experiments and controls, on a few simulated people."""

from dataclasses import replace

import numpy as np
import pytest

from cardiodyn.comparison.performance import Performance
from cardiodyn.features.cohort import record_families
from cardiodyn.features.names import LEVEL, WAVELET_SCALES
from cardiodyn.features.registry import fixed_family_names
from cardiodyn.pipelines.classifiers import LeastSquares
from cardiodyn.pipelines.dde_features import fit_candidates
from cardiodyn.pipelines.dde_search import search_cohort
from cardiodyn.pipelines.winners import all_candidates
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import join_windows, tile
from cardiodyn.studies.compare.changed_signals import passed_through, shortened
from cardiodyn.studies.compare.design import ALL, features_of
from cardiodyn.studies.compare.experiments import (
    compare_families,
    search_anew,
    with_shuffled_labels,
)

WINDOWS = {"fs_hz": 250, "length_s": 10, "train_every_s": 10, "leads": 1}
VALIDATION = {"splits": 0, "train_share": 2 / 3, "outer_folds": 3, "inner_splits": 3}
PEOPLE = {f"{c}{i:02d}": (c, i) for c in ("af", "chf", "nsr") for i in (1, 2, 4, 5, 7, 8, 10, 11)}
SEARCH = {"models": "paper", "max_delay": 6, "criterion": "mean"}


@pytest.fixture(scope="module")
def tilings():
    """Three windows each of 24 simulated people."""
    found = {}
    for name, person in PEOPLE.items():
        recording, _ = simulate(*person, 30, 250, seed=1)
        x = recording.read_s()
        recording = replace(recording, read=lambda start, stop, x=x: x[:, start:stop])
        found[name] = tile(recording, [(0, 30)], WINDOWS)
    return found


@pytest.fixture(scope="module")
def records(cohort_of):
    return cohort_of({name: label for name, (label, _) in PEOPLE.items()}, VALIDATION)


@pytest.mark.slow
def test_shuffled_labels_give_a_nested_kappa_near_zero_and_true_ones_do_not(
    records, tilings, moments_of
):
    def fit(candidates):
        return fit_candidates(tilings.items(), candidates, 6)

    moments, classifiers = [moments_of(tilings.items(), 6)], {"least squares": LeastSquares()}
    winners = search_anew(moments, records, SEARCH)
    described = join_windows(record_families(*record) for record in tilings.items())
    baselines = {name: described[name] for name in ("hrv", LEVEL)}
    cohort = records.with_windows(baselines | fit(all_candidates(winners.values())))
    shuffles = {"count": 12, "inner_splits": 3}
    by_chance = with_shuffled_labels(cohort, moments, fit, SEARCH, classifiers, shuffles, 0)
    true = compare_families(cohort, cohort.tasks[:1], winners, classifiers)
    for family in ("dde", "hrv"):
        kappas = [Performance(own).kappa[0] for key, own in by_chance.items() if key[1] == family]
        assert len(kappas) == 12
        assert abs(np.mean(kappas)) < 0.1
        assert Performance(true[cohort.tasks[0].name, family, "least squares"]).kappa[0] > 0.3


def test_the_winner_among_some_models_is_that_of_a_search_of_them_alone(
    records, tilings, moments_of
):
    moments, task = [moments_of(tilings.items(), 6)], records.tasks[1]
    few, many = (
        search_cohort(moments, records, records.plan.rounds, models)
        for models in ([1, 3], [1, 3, 56, 60])
    )
    expected = few.winners(task, "mean").candidates
    assert many.winners(task, "mean", among=[1, 3]).candidates == expected
    assert many.winners(task, "mean").candidates != expected


def test_all_families_together_leave_out_the_baselines(records):
    present = [name for name in fixed_family_names() if name != "coupling"]
    cohort = records.with_columns(**dict.fromkeys([*present, "dde_1_2_2", LEVEL, "covariates"]))
    assert features_of(ALL, cohort).split("+") == ["dde", *present]


@pytest.mark.parametrize("flat_s", [0, 3])
def test_other_scales_see_the_lead_that_the_released_ones_see(tilings, monkeypatch, flat_s):
    monkeypatch.setitem(WAVELET_SCALES, "wavelet_16", 64)
    tiling = tilings["nsr01"]
    x = 5 - 3 * tiling.recording.read_s()
    x[:, : flat_s * 250] = 1
    recording = replace(tiling.recording, read=lambda start, stop: x[:, start:stop])
    found = record_families("a", replace(tiling, recording=recording))
    assert ("flat" in found["flags"][0]) == bool(flat_s)
    np.testing.assert_allclose(found["wavelet_16"], found["wavelet"], rtol=1e-9)
    assert not np.allclose(found["wavelet_32"], found["wavelet"], rtol=0.01)
    np.testing.assert_allclose(found[LEVEL][0], [np.median(x[0, :2500]), x[0, :2500].std()])


def test_passing_through_128_hz_removes_only_what_that_rate_cannot_hold(tilings):
    def tones(start, stop, high=1):
        t = np.arange(start, stop)[None] / 250
        return np.sin(2 * np.pi * 10 * t) + high * np.sin(2 * np.pi * 90 * t)

    tiling = tilings["af01"]
    tiling = replace(tiling, recording=replace(tiling.recording, read=tones))
    _, middle, last = passed_through(tiling, 128).read(training_only=False)
    np.testing.assert_allclose(middle.signals, tones(2500, 5000, high=0), atol=0.03)
    assert np.isfinite(last.signals).all()
    assert passed_through(tiling, 250) is tiling


def test_a_shorter_window_is_the_start_of_the_whole_one(tilings):
    tiling = tilings["af01"]
    for whole, short in zip(tiling.read(False), shortened(tiling, 4).read(False), strict=True):
        np.testing.assert_array_equal(short.signals, whole.signals[:, :1000])


def test_a_record_without_a_window_joins_the_others(tilings):
    tiling = tilings["af01"]
    empty = tiling.only(np.zeros(3, dtype=bool))
    joined = join_windows([record_families("a", empty), record_families("b", tiling)])
    assert {len(values) for values in joined.values()} == {3}
