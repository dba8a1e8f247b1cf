"""From beats and signals to tables and claims, on simulated people."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cardiodyn.errors import InputError
from cardiodyn.ordinal import probabilities
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.simulate import simulate
from cardiodyn.studies.ordinal import classify, design, fibrillation, lecture, signal_claims
from cardiodyn.studies.ordinal.claims import heart_claims
from cardiodyn.studies.ordinal.controls import controls_table, versions
from cardiodyn.studies.ordinal.features import (
    assemble,
    break_ties,
    describe,
    describe_cohorts,
    series_table,
)
from cardiodyn.studies.ordinal.onsets import measure_onset, onset_table
from cardiodyn.studies.ordinal.oscillators import direction_table, synchronisation_table

RR = {"gap_s": 10, "common_grid_hz": 128, "filter": {}, "lags": [1], "lengths": [3]}
RR |= {"shannon_bin_s": 1 / 32, "tie_draws": 2}
NAMES = design.feature_names([1], [3])
ECG = {"window_s": 0.5, "length": 4, "lag_s": 0.008, "around_s": 10}


def rng(seed=0):
    return np.random.default_rng(seed)


def beats(rr_samples):
    samples = np.cumsum([0, *rr_samples]).astype(np.int64)
    return Beats(250, samples, np.full(len(samples), "N"))


def person(seed, rhythmic, n_beats=900):
    """Intervals of one mean and spread, which differ between people only in their order."""
    draws = rng(seed)
    rr = 200 + 15 * np.sin(np.arange(n_beats) / 9) + draws.normal(0, 1, n_beats)
    return describe([beats(np.round(rr if rhythmic else draws.permutation(rr)))], RR, rng())


def roster(cohorts, per_class=4):
    labels = ["CHF"] * per_class + ["healthy"] * per_class
    rows = [(name, f"{name}{i}", label) for name in cohorts for i, label in enumerate(labels)]
    return pd.DataFrame(rows, columns=["cohort", "subject", "label"])


def test_features_carry_their_names_and_no_word_joins_two_stretches():
    rr = np.random.default_rng(6).integers(190, 210, 400)
    found = describe([beats(rr[:200]), beats(rr[200:])], RR, rng())
    variant = design.VARIANTS.index(("native", "unfiltered"))
    values = dict(zip(NAMES, found.values[variant], strict=True))
    apart = np.insert(rr.astype(float), 200, np.nan)
    assert values["perm(3,4,5)"] == probabilities(apart, 4, 3)[4]
    assert values["meanNN"] == pytest.approx(4 * rr.mean())
    assert found.series[variant]["gap_share"] == found.series[variant]["removed_share"] == 0


def test_gaps_removed_intervals_and_ties_are_counted():
    series = describe([beats([200] * 48 + [5000, 100] + [200] * 50)], RR, rng()).series
    found = series[design.VARIANTS.index(("native", "filtered"))]
    assert (found["gap_share"], found["removed_share"], found["tie_share"]) == (0.01, 0.01, 1)


def test_a_persons_rows_are_joined_and_read_once_for_all_cohorts():
    series = beats(np.random.default_rng(0).integers(190, 210, 400))
    keys_read = []

    def read(key):
        keys_read.append(key)
        return series

    early, late = Row("db", "x", "p", "NSR", 0, 100), Row("db", "x", "p", "NSR", 200, 300)
    rows = [("a", early), ("a", Row("db", "y", "q", "CHF")), ("a", late), ("b", early), ("b", late)]
    who, people = describe_cohorts(rows, read, RR, seed=0)
    assert who.to_numpy().tolist() == [
        ["a", "p", "healthy"],
        ["a", "q", "CHF"],
        ["b", "p", "healthy"],
    ]
    assert keys_read == ["db/x", "db/x", "db/y"]
    joined = describe([series.between(0, 100), series.between(200, 300)], RR, rng())
    np.testing.assert_array_equal(people[2].values, joined.values)


def test_a_person_without_beats_is_counted_and_left_out():
    people = [describe([beats([])], RR, rng())] + [person(i, True, 100) for i in range(7)]
    features, table = assemble(roster("a"), people, RR)
    assert features["subjects"].tolist() == [f"a{i}" for i in range(1, 8)]
    assert set(NAMES) - set(features["names"]) == {"VLF"}
    assert series_table(table).groupby("label")["left_out"].max().tolist() == [1, 0]
    with pytest.raises(InputError, match="only 2 CHF people"):
        assemble(roster("a"), [people[0], *people[:-1]], RR)


def test_ties_are_broken_evenly_and_no_other_order_changes():
    assert probabilities(break_ties(np.ones(60_000), 128, rng()), 3) == pytest.approx(
        1 / 6, abs=0.01
    )
    rr_s = np.append(rng().permutation(500) / 128, np.nan)
    np.testing.assert_array_equal(np.argsort(break_ties(rr_s, 128, rng())), np.argsort(rr_s))
    assert np.isnan(break_ties(rr_s, 128, rng())[-1])


def test_classes_that_differ_only_in_ties_are_told_apart_only_by_the_tie_rule():
    who = roster("ab", 8)
    # Independent intervals have no order of their own. Narrower ones are more often equal.
    reaches = np.where(who["label"] == "CHF", 2, 15)
    people = [
        describe(
            [replace(beats(rng(i).integers(100 - reach, 100 + reach, 1500)), fs_hz=128)], RR, rng(i)
        )
        for i, reach in enumerate(reaches)
    ]
    features, _ = assemble(who, people, RR)
    table = controls_table(features, 100, shuffles=1, seed=0)
    frozen = (
        table[table["protocol"] == design.FROZEN].groupby(["version", "rule"])["balanced"].mean()
    )
    assert frozen[design.TIES_RISING, design.BEST_ORDINAL] == 1
    assert frozen[design.TIES_RISING, design.TIE_SHARE] == 1
    assert frozen[design.TIES_RANDOM, design.BEST_ORDINAL] < 0.7


@pytest.fixture(scope="module")
def reversed_cohorts():
    """The features and series of two cohorts. The second's classes are the wrong way round."""
    who = roster("ab", 8)
    rhythmic = (who["label"] == "CHF") == (who["cohort"] == "a")
    features, people = assemble(who, [person(*pair) for pair in rhythmic.items()], RR)
    return features, series_table(people)


def test_a_rule_that_does_not_transfer_scores_nothing_when_frozen(reversed_cohorts):
    features, _ = reversed_cohorts
    tests = classify.rank_tests(features)
    np.testing.assert_allclose(tests["p_corrected"], np.minimum(tests["p"] * len(NAMES), 1))
    assert set(classify.lecture_table(features, tests)["feature"]) == set(lecture.FILTERED)
    best = {design.BEST_ORDINAL: classify.learners(NAMES, [], 100)[design.BEST_ORDINAL]}
    scores = classify.scores_table(features, best).groupby("protocol")["accuracy"].mean()
    assert scores[[design.CHOSEN_ON_ALL, design.HELD_OUT, design.FROZEN]].tolist() == [1, 1, 0]


def test_a_planted_gap_parts_the_classes_in_its_own_features_alone(reversed_cohorts):
    features, _ = reversed_cohorts
    found = versions(features, shuffles=1, seed=0)
    real, planted = found[design.TIES_RANDOM][0], found[design.PLANTED_PATTERNS][0]
    moved = np.append(np.isin(NAMES, lecture.PATTERNS), False)
    np.testing.assert_array_equal(planted.values[..., ~moved], real.values[..., ~moved])
    patients, others = planted.values[:, real.is_chf], planted.values[:, ~real.is_chf]
    assert (patients.min(axis=1) > others.max(axis=1))[:, moved].all()


def test_a_pass_stands_only_if_shuffled_labels_fail(reversed_cohorts):
    features, series = reversed_cohorts
    table = controls_table(features, 100, shuffles=4, seed=0)
    main = heart_claims(table, series)[0]
    assert (main.reproduced, main.held_out, main.verdict) == ("1.000", "1.000", "reproduced")
    unshuffled = table[table["version"] == design.TIES_RANDOM].assign(version=design.SHUFFLED)
    spoilt = pd.concat([table[table["version"] != design.SHUFFLED], unshuffled])
    assert heart_claims(spoilt, series)[0].verdict == "not testable"


def test_the_oscillators_claims_hold_and_their_controls_fail():
    settings = {"detuning": 0.015, "max_coupling": 0.06, "n_couplings": 4, "runs": 2}
    settings |= {"n_samples": 20_000, "length": 4, "lag": 5, "horizons": [20]}
    mutual = synchronisation_table(settings, seed=0)
    assert mutual["S_unrelated_max"].max() < 0.02 < 0.4 < mutual["S"].iloc[-1]
    assert signal_claims.synchronisation_claim(mutual).verdict == "weaker"
    one_way = direction_table(settings, seed=0)
    claim = signal_claims.direction_claim(one_way)
    assert "Negative control: without coupling, 0.50" in claim.data


def test_a_change_of_character_counts_as_fluctuation_and_a_steady_signal_does_not():
    recording, marks = simulate("af", 3, 80, 250, seed=1)
    marks = replace(marks, rhythms=((0.0, "N"), (40.0, "VFIB")))
    onset = measure_onset(Row("simulated", "x", "x", "VF"), recording, marks, ECG, "VF")
    assert onset.onset_s == 40
    noise = rng().standard_normal(5000)
    changing = np.append(noise[:3750], np.sin(np.arange(1250) / 8))
    gap = np.append(noise[:-1], np.nan)
    table = fibrillation.fluctuation_table(
        [replace(onset, signals=np.array([noise, changing, gap]))], 0
    )
    found = table.groupby("signal")["fluctuates"].agg(list)
    assert found[fibrillation.RECORDED] == [False, True]
    assert found[fibrillation.STEADY] == [False, False]
    assert found[fibrillation.LAMINAR] == [True, True]
    with pytest.raises(InputError, match="every lead has a gap"):
        fibrillation.fluctuation_table([replace(onset, signals=gap[None])], 0)


def test_entropy_is_measured_on_both_sides_of_the_annotated_onset():
    row = Row("simulated", "af03", "af03", "AF")
    recording, marks = simulate("af", 3, 80, 250, seed=1)
    onset = measure_onset(row, recording, marks, ECG, "AF")
    np.testing.assert_array_equal(onset.signals, recording.read_s(10, 30))
    first, second, *_ = onset_table([onset]).to_dict("records")
    assert (first["side"], second["side"]) == ("before", "AF")
    assert first["mean_bits"] == pytest.approx(onset.entropy[0, :2376].mean())
    assert second["mean_bits"] == pytest.approx(onset.entropy[0, 2500:].mean())
    with pytest.raises(InputError, match="no annotated onset"):
        measure_onset(row, recording, marks, ECG | {"around_s": 30}, "AF")
    with pytest.raises(InputError, match=r"Lengthen ordinal\.ecg\.window_s"):
        measure_onset(row, recording, marks, ECG | {"lag_s": 0.2}, "AF")
