"""Simulated cohorts in which the right answer is known: paired, confounded, with given folds."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from sklearn.base import BaseEstimator

from cardiodyn.comparison.cohort import make_cohort
from cardiodyn.comparison.diagnostics import calibration
from cardiodyn.comparison.predictions import from_scores
from cardiodyn.comparison.validation import validate
from cardiodyn.evaluation.splits import TEST, TRAIN, strata_of
from cardiodyn.features.cohort import record_families
from cardiodyn.jobs.people import people_arrays
from cardiodyn.pipelines.classifiers import LeastSquares, Logistic
from cardiodyn.pipelines.dde_search import search_cohort
from cardiodyn.pipelines.families import make_pipeline
from cardiodyn.records.cohort import Row
from cardiodyn.records.cohort_columns import USUAL_COLUMNS
from cardiodyn.records.recording import Recording
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import join_windows, tile
from cardiodyn.studies.compare import cohort_tables, experiments, exports
from cardiodyn.studies.compare.answers import Answers
from cardiodyn.studies.compare.changed_signals import passed_through, with_changed_signals
from cardiodyn.studies.compare.scoreboard import Scoreboard

VALIDATION = {"splits": 3, "train_share": 2 / 3, "outer_folds": 4, "inner_splits": 2}
WINDOWS = {"fs_hz": 250, "length_s": 10, "train_every_s": 10, "leads": 1}
LOGISTIC = Logistic([0.01])
YES, NO, OPEN = "reproduced", "not reproduced", "not testable"
N = 40


@cache
def signal(person):
    return simulate("nsr", 2 * person, 20, 250, seed=1)[0].read_s()[:1]


def recording(person, speed=1.0):
    """A person's simulated ECG, played so much faster."""
    x = signal(person)
    return Recording("", 250 * speed, x.shape[1], ("II",), ("mV",), lambda a, b: x[:, a:b])


def cohort_from(rows, validation=VALIDATION, **columns):
    arrays = people_arrays(rows, USUAL_COLUMNS | columns)
    return make_cohort(**arrays, validation=validation, seed=0, leads=np.array(["II"]))


def described(rows, recordings, **columns):
    parts = (
        record_families(row.key, tile(own, [(0, 10)], WINDOWS), families=["irregularity"])
        for row, own in zip(rows, recordings, strict=True)
    )
    return cohort_from(rows, **columns).with_windows(join_windows(parts))


def answers(cohort):
    """The verdict on each question by a word in it, the paragraph, and the tables."""
    cohort = experiments.with_made_up_families(cohort, 0)
    found = experiments.compare_families(cohort, cohort.tasks, {}, {"logistic": LOGISTIC})
    made_up = experiments.with_made_up_features(cohort, LOGISTIC)
    added = (
        experiments.with_covariates(cohort, {}, LOGISTIC) if "covariates" in cohort.columns else {}
    )
    board = Scoreboard(cohort, [found], cohort.plan.draws(300, np.random.default_rng(0)))
    tables = {
        "areas": board.areas(made_up),
        "added": cohort_tables.added(board, added),
        "sites": cohort_tables.sites(board, experiments.with_sites_held_out(cohort, {}, LOGISTIC)),
        "within_person": cohort_tables.within_person(board, made_up),
    }
    own = Answers(cohort, cohort.tasks[0], tables)
    words = ("within one person", "add to", "in held-out people", "at a site")
    verdicts = {w: claim.verdict for claim in own.claims() for w in words if w in claim.claim}
    return verdicts, own.paragraph(), tables


def paired(speed_after):
    """People whose heart rates differ by far more than the treatment changes them."""
    rng, rows, recordings = np.random.default_rng(0), [], []
    for person, speed in enumerate(rng.uniform(0.7, 1.5, N).round(2)):
        for label, change in (("before", 1), ("after", speed_after)):
            rows.append(Row("file", f"{label}{person}", f"p{person}", label))
            recordings.append(recording(person, round(speed * change + rng.choice([0, 0.004]), 3)))
    return described(rows, recordings)


def test_an_effect_only_within_people_is_seen_there():
    cohort = paired(1.04)
    verdicts, paragraph, tables = answers(cohort)
    assert verdicts["within one person"] == YES
    assert paragraph.startswith("Does the ECG tell after from before within one person? Yes")
    assert tables["areas"].set_index("family").area["all"] < 0.7
    features = exports.differing_features(cohort, [], True).set_index("feature")
    median_rr = features.loc["irregularity_rr_s_p50"]
    assert (median_rr.label, median_rr.direction) == ("after", "lower")
    assert (median_rr["compared"], median_rr.q < 1e-4) == ("within people", True)


def test_without_that_effect_none_is_seen():
    assert answers(paired(1))[0]["within one person"] == NO


def two_groups(is_fast, **cells):
    """People of the classes a and b in turn, whose hearts beat as ``is_fast`` says."""
    rows = [
        Row("file", f"r{i}", f"p{i}", "ab"[i % 2], **{name: own[i] for name, own in cells.items()})
        for i in range(N)
    ]
    columns = {"site": "site"} if "site" in cells else {"covariates": ["age", "sex"]}
    recordings = [recording(i, 1.6 if is_fast[i] else 1) for i in range(N)]
    return described(rows, recordings, **columns)


def test_a_class_that_is_only_its_site_is_an_open_question():
    in_b = np.arange(N) % 2
    verdicts, paragraph, tables = answers(two_groups(in_b, site=["AB"[i] for i in in_b]))
    assert tables["areas"].set_index("family").area["all"] > 0.9
    assert set(verdicts.values()) == {OPEN}
    assert paragraph.startswith("Site and class cannot be told apart")


def test_a_class_that_only_leans_to_a_site_fails_at_a_site_that_is_held_out():
    in_b = np.arange(N) % 2 ^ (np.arange(N) % 5 == 0)
    verdicts, paragraph, _ = answers(two_groups(in_b, site=["AB"[i] for i in in_b]))
    assert (verdicts["in held-out people"], verdicts["at a site"]) == (YES, NO)
    # So few people cannot rule a small gain out.
    assert verdicts["add to"] == "not testable"
    assert "cannot be told apart" not in paragraph


def test_a_real_effect_holds_at_each_site():
    verdicts, _, _ = answers(two_groups(np.arange(N) % 2, site=["ABC"[i % 3] for i in range(N)]))
    assert set(verdicts.values()) == {YES}


@pytest.mark.parametrize(("cause", "verdict"), [("age", NO), ("class", YES)])
def test_a_class_that_is_only_age_gains_nothing_from_the_ecg(cause, verdict):
    in_b = np.arange(N) % 2
    is_old = in_b ^ (np.arange(N) % 5 == 0)
    ages = 40 + 30 * is_old + np.arange(N) % 7
    cells = [(str(age), ["f", "m", ""][i % 3]) for i, age in enumerate(ages)]
    verdicts, paragraph, _ = answers(
        two_groups(is_old if cause == "age" else in_b, covariates=cells)
    )
    assert (verdicts["in held-out people"], verdicts["add to"]) == (YES, verdict)
    assert paragraph.startswith("Does the ECG add to age and sex in telling a from b?")


class Spy(BaseEstimator):
    """Notes the people on whom it chooses, and those on whom its classifier is trained."""

    def fit(self, X, y, splits):
        person, self.classes_ = X.features("person")[:, 0], np.unique(y)
        ((train, test),) = splits.first(1)
        classifier = LeastSquares().fit(X.features("person"), y, splits)
        self.choices_ = {"train": {*person[train]}, "tune": {*person[test]}}
        self.choices_["final"] = {*classifier.scaler_.known_[0]}
        return self

    def predict_proba(self, X):
        return np.full((len(X), 2), 0.5)


def in_given_folds(**settings):
    rows = [
        Row("file", f"r{i}", f"p{i // 2:02d}", "ab"[i % 2], fold=str(i // 8 + 8)) for i in range(32)
    ]
    cohort = cohort_from(rows, VALIDATION | settings, fold="fold")
    cohort = cohort.with_columns(trains=np.ones(32, bool), person=cohort.person[:, None])
    return cohort, validate(Spy(), cohort, cohort.tasks[0])


def test_given_folds_are_used_as_they_are():
    cohort, _ = in_given_folds()
    assert cohort.plan.names == ["8", "9", "10", "11"]
    assert np.array_equal(cohort.plan.outer == TEST, np.repeat(np.eye(4, dtype=bool), 4, axis=1))


def test_a_test_fold_is_only_tested_and_a_tuning_fold_only_chosen_on():
    cohort, found = in_given_folds(test_fold="11", tuning_fold="10")
    assert set(found.person) == {12, 13, 14, 15}
    assert found.choices == [{"train": {*range(8)}, "tune": {8, 9, 10, 11}, "final": {*range(8)}}]
    shuffled = cohort.shuffled(np.random.default_rng(0))
    assert np.array_equal(shuffled.person, cohort.person)
    assert not np.array_equal(shuffled.classes, cohort.classes)


def test_a_site_is_held_out_with_everyone_who_was_ever_there():
    rows = [Row("file", f"r{i}", f"p{i:02d}", "ab"[i % 2], site="AB"[i // 8]) for i in range(16)]
    cohort = cohort_from([*rows, Row("file", "moved", "p00", "a", site="B")], site="site")
    trained = cohort.by_site.outer[cohort.by_site.names.index("B")] == TRAIN
    assert sorted(cohort.subjects[trained]) == [f"p{i:02d}" for i in range(1, 8)]


def test_people_with_a_rare_set_of_classes_are_split_with_others():
    person = np.array([0, 1, 2, 3, 4, 5, 6, 7, 7])
    assert strata_of(person, np.array([0, 0, 0, 1, 1, 1, 1, 0, 1])).tolist() == [0] * 3 + [1] * 5


def tones(frequencies):
    """A recording with 10 s of each tone in turn."""
    x = np.sin(np.outer(frequencies, np.arange(2500))).ravel()[None]
    x = x + np.random.default_rng(0).normal(0, 0.05, x.shape)
    return Recording("", 250, x.shape[1], ("II",), ("mV",), lambda a, b: x[:, a:b])


def test_the_search_takes_the_class_of_each_stretch_and_each_yes_or_no_column(moments_of):
    rows, tilings = [], {}
    for i in range(12):
        unknown = None if i < 3 else i % 2 == 0
        for start_s, fast in ((0, False), (10, True)):
            label = f"{fast} {unknown}"
            rows.append(
                Row("file", f"r{i}", f"p{i}", label, start_s, start_s + 10, (fast, unknown))
            )
        tilings[rows[-1].key] = tile(tones([0.1 + i / 1000, 0.3]), [(0, 10), (10, 20)], WINDOWS)
    cohort = cohort_from(rows, label=["fast", "even"])
    assert [task.name for task in cohort.tasks] == ["fast vs not fast", "even vs not even"]
    found = search_cohort([moments_of(tilings.items(), 3)], cohort, cohort.plan.rounds, [1])
    fast, even = (found.kappas(task, "mean").max(axis=0) for task in cohort.tasks)
    assert fast.min() == 1
    assert even.mean() < 0.6
    cohort = cohort.with_columns(trains=np.ones(24, bool), x=np.arange(24.0)[:, None])
    tested = validate(make_pipeline("x", LeastSquares()), cohort, cohort.tasks[1])
    assert tested.rows.tolist() == list(range(6, 24))


def test_a_control_describes_only_the_records_that_it_changes(monkeypatch):
    rows = [Row("file", f"r{i}", f"p{i}", "ab"[i % 2]) for i in range(8)]
    recordings = [recording(i, 1.2 if i == 3 else 1) for i in range(8)]
    cohort, seen = described(rows, recordings), []

    def watched(key, *arguments, **options):
        seen.append(key)
        return record_families(key, *arguments, **options)

    def through(fs_hz):
        tilings = [
            (r.key, tile(x, [(0, 10)], WINDOWS)) for r, x in zip(rows, recordings, strict=True)
        ]
        change, classifiers = lambda one: passed_through(one, fs_hz), {"logistic": LOGISTIC}
        return with_changed_signals(cohort, lambda: tilings, change, [], {}, classifiers, True)

    monkeypatch.setattr("cardiodyn.studies.compare.changed_signals.record_families", watched)
    assert through(300) == {}
    assert {len(own) for own in through(250).values()} == {8}
    assert seen == ["file/r3"]


def test_true_risks_are_calibrated_and_squared_ones_are_not():
    rng = np.random.default_rng(0)
    risks = rng.random(4000)
    true = from_scores(np.arange(4000), (rng.random(4000) > risks) * 1, np.c_[risks, 1 - risks])
    wrong = replace(true, scores=true.scores**2)
    gaps = [
        max(
            abs(one["observed"] - one["mean_score"])
            for one in calibration(own, 0, np.ones(4000), np.ones((3, 4000)))
        )
        for own in (true, wrong)
    ]
    assert gaps[0] < 0.06 < 0.2 < gaps[1]
