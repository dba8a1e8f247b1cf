"""Nothing that is fitted, scaled or chosen may see a fold's test people."""

from dataclasses import replace

import numpy as np
import pytest

from cardiodyn.dde.models import Candidate, model_numbers
from cardiodyn.evaluation.metrics import confusion, kappa
from cardiodyn.evaluation.plan import make_plan, repartitioned, shuffled
from cardiodyn.evaluation.splits import TEST, TRAIN, UNUSED
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.features.registry import fixed_family_names
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import tile
from cardiodyn.studies.compare import searches
from cardiodyn.studies.compare.design import (
    ALL,
    BOOSTING,
    LEAST_SQUARES,
    LEVEL,
    LOGISTIC,
    PAPER_PIPELINE,
    PRIMARY,
    WAVELET,
    WAVELET_SCALES,
    pipelines,
)
from cardiodyn.studies.compare.ensembles import distinct_members, ensemble_outputs, fold_members
from cardiodyn.studies.compare.features import passed_through, record_families, shortened
from cardiodyn.studies.compare.pipelines import Sample, Validation
from cardiodyn.studies.compare.planted import planted_features
from cardiodyn.studies.compare.searches import Winners, by_candidate
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.stored_moments import batch_moments

WINDOWS = {"fs_hz": 250, "length_s": 10, "train_every_s": 10, "leads": 1}
VALIDATION = {"splits": 4, "train_share": 2 / 3, "outer_folds": 3, "inner_splits": 3}
TUNING = {"costs": [0.01, 1], "inner_splits": 2}
TREES = read_yaml(ROOT / "config.yaml")["boosting"] | {"rounds": 2}
FAMILIES = (*fixed_family_names(n_leads=1), *WAVELET_SCALES, LEVEL)
MAX_DELAY, MODELS = 6, model_numbers("paper")


def stored(key, tiling):
    arrays = dict(batch_moments([(key, tiling)], MAX_DELAY))
    return lambda names: {name: arrays[name] for name in names}


def search(moments, plan, models, criterion):
    subject_of = {key: key for key in moments}
    return searches.search(list(moments.values()), subject_of, plan, models, criterion)


class Cohort:
    """Three windows each of 24 simulated people."""

    def __init__(self):
        people = {
            f"{c}{i:02d}": (c, i) for c in ("af", "chf", "nsr") for i in (1, 2, 4, 5, 7, 8, 10, 11)
        }
        self.plan = make_plan({name: c for name, (c, _) in people.items()}, VALIDATION, seed=0)
        self.tilings = {}
        for name, person in people.items():
            recording, _ = simulate(*person, 30, 250, seed=1)
            x = recording.read_s()
            recording = replace(recording, read=lambda start, stop, x=x: x[:, start:stop])
            self.tilings[name] = tile(recording, [(0, 30)], WINDOWS)
        self.described = join([record_families(*record) for record in self.tilings.items()])
        self.moments = {}
        for name, tiling in self.tilings.items():
            self.moments[name] = stored(name, tiling)

    def sample(self, plan, winners):
        chosen = sorted(set(winners))
        fitted = join(
            [record_features(*record, chosen, MAX_DELAY) for record in self.tilings.items()]
        )
        dde = by_candidate(fitted["features"], chosen)
        return Sample(plan.person(fitted["key"]), fitted["trains"], self.described, dde)

    def kappas(self, plan):
        winners = search(self.moments, plan, MODELS, "mean").of(0)
        trial = Validation(self.sample(plan, winners), plan, tasks(plan.labels)[0], TUNING)
        outputs, _ = trial.nested(winners, [PAPER_PIPELINE, PRIMARY])
        return [kappa(confusion(trial.targets, own.argmax(axis=1), 3)) for own in outputs]


@pytest.fixture(scope="module")
def cohort():
    return Cohort()


def test_shuffled_labels_give_a_nested_kappa_near_zero_and_true_ones_do_not(cohort):
    rng = np.random.default_rng(0)
    by_chance = np.mean([cohort.kappas(shuffled(cohort.plan, 3, rng)) for _ in range(12)], axis=0)
    assert np.abs(by_chance).max() < 0.1
    assert min(cohort.kappas(cohort.plan)) > 0.3


def test_a_folds_search_ignores_its_test_people(cohort):
    plan, moments = cohort.plan, dict(cohort.moments)
    for name in plan.subjects[plan.outer[1] == TEST]:
        moments[name] = stored(name, cohort.tilings["af01"])
    before, after = (search(given, plan, MODELS, "mean") for given in (cohort.moments, moments))
    np.testing.assert_allclose(before.scores[:, 1], after.scores[:, 1])
    assert before.of(0)[1] == after.of(0)[1]
    assert not np.allclose(before.scores[:, 0], after.scores[:, 0])


def test_a_persons_outputs_ignore_the_others_who_are_tested_with_them(cohort):
    plan, winners = cohort.plan, [Candidate(46, 5, 1)] * 3
    sample = cohort.sample(plan, winners)
    watched, *others = np.flatnonzero(plan.outer[0] == TEST)
    hit = np.isin(sample.person, others)[:, None]
    spoiled = replace(
        sample,
        families={name: np.where(hit, 1e3, sample.families[name]) for name in FAMILIES},
        dde={one: np.where(hit, 1e3, values) for one, values in sample.dde.items()},
    )
    task = tasks(plan.labels)[0]
    before, after = (
        Validation(s, plan, task, TUNING).nested(winners)[0] for s in (sample, spoiled)
    )
    own, elsewhere = sample.person == watched, plan.outer[0][sample.person] != TEST
    np.testing.assert_allclose(before[:, own], after[:, own], atol=1e-9)
    assert (np.abs(before - after)[:, elsewhere].max(axis=(1, 2)) > 1e-4).all()


def learned_in_first_fold(cohort, moments, described):
    """All that the first fold learns, and the outputs of one of its test people."""
    plan, task = cohort.plan, tasks(cohort.plan.labels)[0]
    subject_of = {key: key for key in moments}
    candidates, scores = searches.fold_scores(
        list(moments.values()), subject_of, plan, MODELS, "mean", first_task_only=True
    )
    members = fold_members(candidates, scores[..., 0], 3)
    sample = replace(cohort.sample(plan, distinct_members(members)), families=described)
    watched = sample.person == np.flatnonzero(plan.outer[0] == TEST)[0]
    others = (plan.outer[0][sample.person] == TEST) & ~watched
    if described is not cohort.described:
        spoiled = {one: np.where(others[:, None], 9.0, x) for one, x in sample.dde.items()}
        sample = replace(sample, dde=spoiled)
    trial = Validation(sample, plan, task, TUNING, TREES)
    winners = [Candidate(*row) for row in members[:, 0].tolist()]
    outputs, costs = trial.nested(winners, [PRIMARY, (WAVELET, LOGISTIC), (ALL, BOOSTING)])
    return {
        "members": members[0].tolist(),
        "scales": trial.wavelet(plan.inner[0]),
        "costs": costs[:2, 0].tolist(),
        "outputs": outputs[:, watched].round(9).tolist(),
        "ensemble": ensemble_outputs(trial, members, LEAST_SQUARES)[:, watched].round(9).tolist(),
    }


def what_the_test_people_change(cohort):
    """The others whom the first fold tests get other signals, and features that give the class."""
    plan, moments = cohort.plan, dict(cohort.moments)
    _, *others = plan.subjects[plan.outer[0] == TEST]
    for name in others:
        moments[name] = stored(name, cohort.tilings["af01"])
    before = learned_in_first_fold(cohort, cohort.moments, cohort.described)
    hit = np.isin(cohort.described["key"], others)[:, None]
    classes = plan.classes[plan.person(cohort.described["key"])]
    changed = set()
    for favoured in WAVELET_SCALES.keys() - {before["scales"]}:
        described = {name: np.where(hit, 1e3, cohort.described[name]) for name in FAMILIES}
        telling = np.eye(5)[classes] * 2e3 - 1e3
        described[favoured] = np.where(hit, telling, described[favoured])
        after = learned_in_first_fold(cohort, moments, described)
        changed |= {name for name in before if before[name] != after[name]}
    return changed


def test_nothing_that_a_fold_learns_depends_on_its_test_people(cohort):
    assert what_the_test_people_change(cohort) == set()


def test_that_guard_sees_inner_splits_that_take_in_the_test_people(cohort, monkeypatch):
    plan = cohort.plan
    tested = np.flatnonzero(plan.outer[0] == TEST)
    inner = plan.inner.copy()
    inner[0][:, tested] = np.where(np.arange(len(tested)) % 2, TRAIN, TEST)
    monkeypatch.setattr(cohort, "plan", replace(plan, inner=inner))
    assert what_the_test_people_change(cohort) >= {"members", "scales", "outputs", "ensemble"}


def test_each_partition_has_its_own_folds_and_keeps_their_test_people_out(cohort):
    plans = [cohort.plan, *(repartitioned(cohort.plan, 2 / 3, 0, number) for number in (2, 3))]
    assert len({plan.outer.tobytes() for plan in plans}) == 3
    for plan in plans:
        assert ((plan.outer == TEST).sum(axis=0) == 1).all()
        assert ((plan.inner == UNUSED) == (plan.outer == TEST)[:, None]).all()


@pytest.mark.parametrize("telling", WAVELET_SCALES)
def test_a_fold_chooses_the_scales_that_show_the_class(cohort, telling):
    plan, rng = cohort.plan, np.random.default_rng(0)
    sample = cohort.sample(plan, [Candidate(46, 5, 1)])
    families = {name: rng.normal(size=(72, 3)) for name in WAVELET_SCALES}
    families[telling] = planted_features(plan.classes[sample.person], rng)
    trial = Validation(replace(sample, families=families), plan, tasks(plan.labels)[0])
    assert trial.with_scales("hrv+wavelet", plan.inner[0]) == f"hrv+{telling}"


@pytest.mark.parametrize("flat_s", [0, 3])
def test_other_scales_see_the_lead_that_the_released_ones_see(cohort, monkeypatch, flat_s):
    monkeypatch.setitem(WAVELET_SCALES, "wavelet_16", 64)
    tiling = cohort.tilings["nsr01"]
    x = 5 - 3 * tiling.recording.read_s()
    x[:, : flat_s * 250] = 1
    recording = replace(tiling.recording, read=lambda start, stop: x[:, start:stop])
    found = record_families("a", replace(tiling, recording=recording))
    assert ("flat" in found["flags"][0]) == bool(flat_s)
    np.testing.assert_allclose(found["wavelet_16"], found["wavelet"], rtol=1e-9)
    assert not np.allclose(found["wavelet_32"], found["wavelet"], rtol=0.01)
    np.testing.assert_allclose(found[LEVEL][0], [np.median(x[0, :2500]), x[0, :2500].std()])


def test_all_families_together_leave_out_offset_and_gain(cohort):
    members = cohort.sample(cohort.plan, [Candidate(46, 5, 1)]).members(ALL)
    assert members == ["dde", *fixed_family_names(n_leads=1)]


def test_a_control_goes_on_when_flagged_windows_leave_a_fold_nothing_to_learn(cohort):
    plan, winners = cohort.plan, [Candidate(46, 5, 1)] * 3
    sample = cohort.sample(plan, winners)
    lonely = replace(sample, trains=sample.person == 0)
    outputs, _ = Validation(lonely, plan, tasks(plan.labels)[0], TUNING).nested(winners)
    assert outputs.shape == (len(pipelines(sample.families)), 72, 3)
    assert np.isfinite(outputs).all()


def test_two_searches_together_equal_one_over_all_their_models(cohort):
    few, extra = (search(cohort.moments, cohort.plan, m, "mean") for m in ([1, 3], [1, 56, 60]))
    stored = Winners(few.candidates, np.vectorize(lambda x: float(f"{x:.6g}"))(few.scores))
    whole = search(cohort.moments, cohort.plan, [1, 3, 56, 60], "mean")
    assert {model > 55 for model in whole.candidates[..., 0].flat} == {True, False}
    np.testing.assert_array_equal(stored.or_better(extra).candidates, whole.candidates)


def test_passing_through_128_hz_removes_only_what_that_rate_cannot_hold(cohort):
    def tones(start, stop, high=1):
        t = np.arange(start, stop)[None] / 250
        return np.sin(2 * np.pi * 10 * t) + high * np.sin(2 * np.pi * 90 * t)

    tiling = cohort.tilings["af01"]
    tiling = replace(tiling, recording=replace(tiling.recording, read=tones))
    _, middle, last = passed_through(tiling, 128).read(training_only=False)
    np.testing.assert_allclose(middle.signals, tones(2500, 5000, high=0), atol=0.03)
    assert np.isfinite(last.signals).all()
    assert passed_through(tiling, 250) is tiling


def test_a_shorter_window_is_the_start_of_the_whole_one(cohort):
    tiling = cohort.tilings["af01"]
    for whole, short in zip(tiling.read(False), shortened(tiling, 4).read(False), strict=True):
        np.testing.assert_array_equal(short.signals, whole.signals[:, :1000])


def test_a_record_without_a_window_joins_the_others(cohort):
    tiling = cohort.tilings["af01"]
    empty = tiling.only(np.zeros(3, dtype=bool))
    joined = join([record_families("a", empty), record_families("b", tiling)])
    assert {len(values) for values in joined.values()} == {3}
