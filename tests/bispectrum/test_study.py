from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.impute import SimpleImputer
from sklearn.neural_network import MLPClassifier
from sklearn.svm import SVC

from cardiodyn.bispectrum.elm import ExtremeLearningMachine as Machine
from cardiodyn.errors import InputError
from cardiodyn.jobs.cohorts import CohortRegistry
from cardiodyn.jobs.listings import read_listing
from cardiodyn.plots import bispectrum as plots
from cardiodyn.plots.saving import save
from cardiodyn.records.cohort import Row
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_files import open_wfdb
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.bispectrum import design, tables
from cardiodyn.studies.bispectrum.atrial import atrial_scores
from cardiodyn.studies.bispectrum.claims import claims, finding_sentences
from cardiodyn.studies.bispectrum.controls import PLANTED_GAIN, control_scores, planted, shuffled
from cardiodyn.studies.bispectrum.coupling import PLANTED_HZ, describe
from cardiodyn.studies.bispectrum.coupling_claims import coupling_claims
from cardiodyn.studies.bispectrum.episodes import Estimate, episode_features, read_row, usable
from cardiodyn.studies.bispectrum.experiment import Experiment, vote_accuracy
from cardiodyn.studies.bispectrum.features import (
    Excerpt,
    atrial_frequency_hz,
    examples,
    measure_recordings,
    planted_peaks,
    read_excerpts,
)
from cardiodyn.studies.bispectrum.readings import ChoiceGrid
from cardiodyn.studies.bispectrum.splits import Episodes, folds, task_episodes

ESTIMATES = [Estimate(32, 1, 0.5, None), Estimate(32, 0.5, 0.5, None)]
OPTIONS = {
    "segment_s": [1],
    "leads": ["both", "first", "second"],
    "amplitude": ["recorded"],
    "scaling": ["log"],
    "activation": ["sigmoid"],
    "n_hidden": [20],
}


def excerpt(person, label, number=0, gain=1.0):
    noise = np.random.default_rng([person, number]).exponential(size=(2, 320))
    return Excerpt(Row("simulated", f"r{person}-{number}", f"p{person}", label), gain * noise, "mV")


@pytest.fixture(scope="module")
def excerpts():
    """Normal people differ by their gain alone. The same people are in S and in T."""
    return [
        *(excerpt(person, "N", n) for person in range(6) for n in range(2)),
        *(excerpt(person, label, n) for person in range(6, 12) for n, label in enumerate("ST")),
        *(excerpt(person, "normal", n, gain=20) for person in range(12, 22) for n in range(2)),
    ]


@pytest.fixture(scope="module")
def measured(excerpts):
    return measure_recordings(excerpts, [10, 1, 5], ESTIMATES)


def experiment(task, seed=0):
    readings = ChoiceGrid({**OPTIONS, "amplitude": design.TASKS[task]})
    ann = {"n_hidden": 5, "iterations": 20}
    return Experiment(readings, 1, 2, ann, {"c": 1}, seed)


def run(stored, task, seed=0):
    return experiment(task, seed).run(stored, task)


@pytest.fixture(scope="module")
def scores(measured):
    return pd.concat([run(measured[1], task) for task in design.TASKS], ignore_index=True)


@pytest.fixture(scope="module")
def results(excerpts, measured, scores):
    """The atrial frequency is set to tell the classes apart."""
    stored = measured[1]
    jitter = np.random.default_rng(0).normal(0, 0.05, stored["atrial_hz"].shape)
    atrial_hz = np.unique(stored["label"], return_inverse=True)[1][:, None] + jitter
    atrial = atrial_scores(experiment(design.TERMINATION), stored | {"atrial_hz": atrial_hz})
    tasks = (design.TERMINATION, design.DETECTION)
    controls = pd.concat([control_scores(experiment(task), stored, task, 1) for task in tasks])
    return {
        "atrial": tables.atrial_table(atrial, scores),
        "controls": tables.controls_table(controls),
        "planted_peaks": planted_peaks(excerpts, measured[0], ESTIMATES[0]),
        "recordings": measured[0],
        "table1": tables.table1(scores),
        "tuned": tables.tuned_table(scores),
        "readings": tables.readings_table(scores),
        "coupling": tables.coupling_table(measured[0]),
    }


def real_cohorts():
    names = ("af-termination", "normal-minutes")
    return [CohortRegistry("excerpt").add("b", name, signals=True, beats=False) for name in names]


def test_the_cohorts_are_as_documented():
    af, normal = real_cohorts()
    design.check_cohorts(af, normal)
    assert Counter(row.label for row in af.table) == {"N": 26, "S": 20, "T": 34}
    assert (len(normal.table), len({row.subject for row in normal.table})) == (50, 15)
    assert all(row.start_s >= 300 and row.stop_s == row.start_s + 60 for row in normal.table)


def test_every_real_minute_is_usable(physionet):
    for row in (row for cohort in real_cohorts() for row in cohort.table):
        recording = open_wfdb(physionet / row.database / "1.0.0" / row.record, row.stop_s)
        signals = read_row(recording, row, 60, 128, 2)
        assert usable(episode_features(signals, 1, [Estimate(128, 1, 0, None)])).sum() == 60


@pytest.mark.parametrize(
    ("normal", "message"),
    [
        ([Row("db", "x", "x", "n")], "has one person"),
        ([Row("db", "x", "x", "n"), Row("db", "a", "a", "n", 30, 90)], "db/a is in af too"),
        ([Row("db", "x", "x", "n"), Row("db", "a", "other", "n", 60)], "one subject"),
    ],
)
def test_cohorts_that_would_leak_or_cannot_be_halved_are_refused(normal, message):
    af = [Row("db", name, name, label, 0, 60) for name, label in zip("abcd", "NNTT", strict=True)]
    cohorts = [
        replace(cohort, path=Path(name), table=tuple(rows))
        for cohort, name, rows in zip(real_cohorts(), ("af", "normal"), (af, normal), strict=True)
    ]
    with pytest.raises(InputError, match=message):
        design.check_cohorts(*cohorts)


@pytest.mark.parametrize(
    ("episode_s", "segment_s", "message"),
    [(61, 1, "longer than recording_s"), (1, 2, "shortest of episodes_s"), (1, 0.01, "8 samples")],
)
def test_durations_that_do_not_fit_are_refused(episode_s, segment_s, message):
    lengths = {"episodes_s": [episode_s], "readings": {"segment_s": [segment_s]}}
    with pytest.raises(InputError, match=message):
        design.check_durations({"fs_hz": 128, "recording_s": 60, **lengths})


def test_a_row_is_resampled_or_refused():
    recording, row = simulate("af", 2, 30, 250, seed=0)[0], Row("simulated", "af02", "p", "N", 10)
    assert read_row(recording, row, 20, 128, 2).shape == (2, 2560)
    with pytest.raises(InputError, match="short of bispectrum"):
        read_row(recording, row, 21, 128, 2)
    with pytest.raises(InputError, match="has one lead"):
        read_row(replace(recording, leads=("II",)), row, 20, 128, 2)


@pytest.mark.parametrize(("leads", "n_leads"), [(["first"], 1), (["first", "second"], 2)])
def test_normal_rows_are_relabelled_and_only_needed_leads_read(leads, n_leads):
    recording, _ = simulate("af", 2, 30, 250, seed=0)
    af, normal = ([(Row("simulated", "r", label, label), recording)] for label in ("T", "NSR"))
    found = read_excerpts(af, normal, leads, 20, 128)
    assert [excerpt.row.label for excerpt in found] == ["T", "normal"]
    assert found[1].signals.shape == (n_leads, 2560)


def test_bad_episodes_and_recordings_are_counted_and_left_out(excerpts):
    holed, dead = excerpt(30, "N"), excerpt(31, "N", gain=np.nan)
    holed.signals[0, 40], holed.signals[1, 64:96] = np.nan, 0.3
    table, stored = measure_recordings([holed, dead, *excerpts], [1, 10], ESTIMATES)
    assert table["flagged"].tolist()[:3] == [2, 10, 0]
    assert table["used"].tolist()[:3] == [True, False, True]
    assert len(task_episodes(stored, design.TERMINATION, "1 s").classes) == 24 * 10 + 8
    with pytest.raises(InputError, match="flat or missing: r31-0"):
        measure_recordings([dead, excerpts[0]], [1], ESTIMATES)


def test_the_measures_find_a_coupled_triplet():
    t = np.arange(320) / 32
    found = describe(sum(2 * np.cos(2 * np.pi * f * t) for f in (7, 3, 10)), ESTIMATES[0])
    assert (found["peak_f1_hz"], found["peak_f2_hz"]) == (7, 3)
    # |B| is 1 in one of the triangle's 64 cells.
    assert_allclose([found["magnitude"], found["spread"], found["bicoherence"]], 1 / 64)


@pytest.mark.parametrize(
    ("split", "shared"),
    [("episode", [True, True]), ("recording", [False, True]), ("person", [False, False])],
)
def test_each_split_keeps_apart_what_it_names(measured, split, shared):
    episodes = task_episodes(measured[1], design.TERMINATION, "1 s")
    for train, test in folds(episodes, split, 2, np.random.default_rng(0)):
        assert np.bincount(train.classes).tolist() == np.bincount(test.classes).tolist()
        assert np.isin(test.recordings, train.recordings).any() == shared[0]
        assert np.isin(test.people, train.people).any() == shared[1]


@pytest.mark.parametrize("scaling", ["log", "standard", "range"])
def test_scaling_is_learned_from_the_training_side_alone(measured, scaling):
    episodes = task_episodes(measured[1], design.TERMINATION, "1 s")
    train, test = folds(episodes, "person", 2, np.random.default_rng(0))[0]
    readings = ChoiceGrid({**OPTIONS, "scaling": [scaling]})
    known, new = readings.inputs(readings.base, train, test)
    test.features[1:] *= 1000
    known_again, new_again = readings.inputs(readings.base, train, test)
    assert_array_equal(known, known_again)
    assert_array_equal(new[0], new_again[0])
    assert_allclose(known.max(axis=0) if scaling == "range" else known.std(axis=0), 1)


def test_the_search_finds_the_informative_lead():
    rng, index = np.random.default_rng(0), np.arange(200)
    features = rng.lognormal(size=(200, 1, 2, 2, 5))
    features[index % 2 == 1, :, :, 1] *= 20
    inner = folds(Episodes(features, index % 2, index, index), "person", 2, rng)
    readings = ChoiceGrid({**OPTIONS, "leads": ["first", "second"]})
    best, accuracy = readings.search(inner, seed=0)
    assert best.leads == "second"
    assert accuracy > 0.95
    assert readings.search([], seed=0)[0] == readings.base


def learned(stored, monkeypatch):
    """What each model is fitted to in one split by person, the scores, and who is tested."""
    fits, tested = [], set()
    halves = Experiment.halves

    def first_by_person(self, episodes, _):
        half = next(halves(self, episodes, ["person"]))
        tested.update(half.test.recordings)
        yield half

    def recorded(fit):
        def spy(self, x, y=None):
            fits.append((repr(self), np.asarray(x).tobytes(), np.asarray(y).tobytes()))
            return fit(self, x, y)

        return spy

    with monkeypatch.context() as patch:
        patch.setattr(Experiment, "halves", first_by_person)
        patch.setattr(Machine, "_fit_checked", recorded(Machine._fit_checked))
        for model in (MLPClassifier, SVC, SimpleImputer, LinearDiscriminantAnalysis):
            patch.setattr(model, "fit", recorded(model.fit))
        ours = experiment(design.TERMINATION)
        found = pd.concat([ours.run(stored, design.TERMINATION), atrial_scores(ours, stored)])
    return fits, found, sorted(tested)


def test_nothing_is_learned_from_the_test_half(measured, monkeypatch):
    rng = np.random.default_rng(0)
    stored = measured[1] | {"atrial_hz": rng.uniform(4, 9, measured[1]["atrial_hz"].shape)}
    stored["atrial_hz"][::5, 0] = np.nan
    # Without a class T there is one task, and so one test half.
    stored["label"] = np.char.replace(stored["label"], "T", "U")
    fits, found, tested = learned(stored, monkeypatch)
    changed = {name: values.copy() for name, values in stored.items()}
    for name in ["atrial_hz", *stored["episodes"]]:
        changed[name][tested] *= rng.lognormal(1, 2, changed[name][tested].shape)
    fits_again, found_again, _ = learned(changed, monkeypatch)
    assert len(tested) == 12
    assert fits == fits_again
    chosen = [*design.CHOICES, "inner_accuracy", "train_accuracy"]
    pd.testing.assert_frame_equal(found[chosen], found_again[chosen])
    assert found["accuracy"].tolist() != found_again["accuracy"].tolist()


@pytest.mark.parametrize("f_hz", [4.9, 7.3])
def test_the_atrial_frequency_is_found_under_the_beats(f_hz):
    ecg = simulate("nsr", 1, 30, 128, seed=0)[0].read_s()[0]
    ripple = 0.04 * np.sin(2 * np.pi * f_hz * np.arange(len(ecg)) / 128)
    assert atrial_frequency_hz(ecg + ripple, 128) == pytest.approx(f_hz, abs=0.15)
    assert np.isnan(atrial_frequency_hz(np.zeros(1000), 128))


def test_n_against_t_leaves_out_s_and_needs_both_classes(measured):
    stored = measured[1]
    assert np.bincount(task_episodes(stored, design.N_AGAINST_T, "10 s").classes).tolist() == [
        12,
        6,
    ]
    renamed = stored | {"label": np.char.replace(stored["label"], "T", "U")}
    renamed["atrial_hz"] = np.full_like(stored["atrial_hz"], np.nan)
    found = atrial_scores(experiment(design.TERMINATION), renamed)
    assert set(found["task"]) == {design.TERMINATION}
    unmeasured = found[found["features"] == design.ATRIAL]
    assert_allclose(unmeasured["accuracy"], unmeasured["largest_class"])


def test_a_planted_gain_equals_amplifying_the_recording(excerpts, measured):
    episodes = planted(task_episodes(measured[1], design.DETECTION, "10 s"))
    signals = excerpts[0].signals
    amplified = PLANTED_GAIN * signals / signals.std(axis=1, keepdims=True)
    expected = episode_features(amplified, 10, ESTIMATES)[0]
    assert_allclose(episodes.features[0, :, 0], expected[:, 0])


def test_shuffling_keeps_one_class_for_each_recording(measured):
    episodes = task_episodes(measured[1], design.TERMINATION, "1 s")
    classes = shuffled(episodes, np.random.default_rng(0)).classes
    assert (pd.Series(classes).groupby(episodes.recordings).nunique() == 1).all()
    assert_array_equal(np.bincount(classes), np.bincount(episodes.classes))
    assert (classes != episodes.classes).any()


def test_episode_length_is_tuned_by_the_inner_score(scores):
    shortest = scores["episode"] == "1 s"
    rigged = scores.assign(inner_accuracy=shortest * 1.0, accuracy=np.where(shortest, 0.2, 0.9))
    tuned = tables.tuned_table(rigged).query("episode == 'tuned'")
    assert set(tuned["split"]) == {"recording", "person"}
    assert_allclose(tuned["accuracy"], 0.2)


def test_a_vote_shares_out_ties():
    recordings, classes = np.array([4, 4, 4, 7, 7, 9]), np.array([0, 0, 0, 1, 1, 2])
    test = Episodes(np.empty(6), classes, recordings, recordings)
    assert vote_accuracy(test, np.array([0, 0, 1, 1, 2, 0])) == pytest.approx((1 + 0.5 + 0) / 3)


def test_scores_depend_on_the_seed_alone(measured, scores):
    first = scores.loc[scores["task"] == design.TERMINATION, "accuracy"].tolist()
    assert run(measured[1], design.TERMINATION)["accuracy"].tolist() == first
    assert run(measured[1], design.TERMINATION, seed=1)["accuracy"].tolist() != first


def test_claims_expose_a_separation_that_rests_on_gain(results):
    verdicts = {claim.claim: claim.verdict for claim in claims(results)}
    assert (
        verdicts["The paper's classifier tells AF from normal ECG (accuracy on 1 s episodes)"]
        == "reproduced"
    )
    higher = "The bispectrum is higher in AF than in normal ECG (mean |B| at unit variance)"
    assert verdicts[higher] != "reproduced"
    scaled = results["table1"].query("task == 'detection_unit_variance' and split == 'person'")
    assert scaled["accuracy"].max() < 0.75


def test_termination_is_refuted_only_if_both_positive_controls_pass(results):
    assert claims(results)[0].verdict == "not reproduced"
    for name in ("atrial", "controls"):
        at_chance = results[name].assign(accuracy=0.5, low=0.4)
        assert claims(results | {name: at_chance})[0].verdict == "not testable"


def test_planted_couplings_are_found_where_they_were_put(results):
    peaks = results["planted_peaks"].groupby("like")[["peak_f1_hz", "peak_f2_hz"]].median()
    assert tuple(peaks.loc["normal"]) == PLANTED_HZ["normal"]


def test_the_findings_quote_the_tables(results):
    first, second = finding_sentences(results)
    assert "96% published and 50% for always naming the largest class" in first
    assert "gets 100%, and 100% in telling" in second


@pytest.mark.parametrize("name", read_listing("bispectrum")["figures"])
def test_every_figure_is_drawn_from_saved_results(name, excerpts, results, tmp_path):
    saved = []
    for source in map(Path, read_listing("bispectrum")["figures"][name]["reads"]):
        if source.suffix == ".tsv":
            write_table(tmp_path / source, results[source.stem], "simulated")
            saved.append(read_table(tmp_path / source))
        else:
            chosen = examples(excerpts, results["recordings"], 1, ESTIMATES[0])
            saved.append(chosen[source.stem.removesuffix("_example")])
    plate = getattr(plots, name)(*saved)
    save(plate, tmp_path / "figure.png", "simulated", 40, draw_caption=True)
    assert "split" in plate.caption
    assert (tmp_path / "figure.png").stat().st_size > 2000


def coupling_verdicts(scatter, af_peak_hz, normal_peak_hz):
    people = pd.DataFrame({"subject": range(40), "label": ["N", "normal"] * 20})
    values = np.exp(scatter * np.linspace(-1, 1, 40))
    peaks_hz = np.where(people.label == "normal", normal_peak_hz, af_peak_hz)
    used = people.assign(magnitude_unit_variance=values, spread=values, bicoherence=values)
    planted = pd.concat(
        people.assign(like=like, peak_f1_hz=f1, peak_f2_hz=f2)
        for like, (f1, f2) in PLANTED_HZ.items()
    )
    used = used.assign(peak_f1_hz=peaks_hz, peak_f2_hz=peaks_hz)
    return [claim.verdict for claim in coupling_claims(used, planted, "")]


def test_the_positive_control_of_a_higher_coupling_fails_among_very_unlike_people():
    assert coupling_verdicts(0.1, 8, 3)[:3] == ["not reproduced"] * 3
    assert coupling_verdicts(3, 8, 3)[:3] == ["not testable"] * 3


def test_a_peak_in_its_band_counts_only_if_that_of_af_is_the_higher():
    assert coupling_verdicts(0.1, 8, 4)[3:] == ["reproduced"] * 2
    assert coupling_verdicts(0.1, 3, 4)[3:] == ["not reproduced"] * 2
