"""From beats and signals to tables and claims, on simulated people."""

import numpy as np
import pandas as pd
import pytest

from cardiodyn.errors import InputError
from cardiodyn.ordinal import probabilities
from cardiodyn.records.beats import Beats
from cardiodyn.records.cohort import Row
from cardiodyn.records.simulate import simulate
from cardiodyn.studies.ordinal import classify, design
from cardiodyn.studies.ordinal.claims import heart_claims
from cardiodyn.studies.ordinal.features import assemble, describe, describe_cohorts, series_table
from cardiodyn.studies.ordinal.onsets import measure_onset, onset_rows

RR = {"gap_s": 10, "common_grid_hz": 128, "filter": {}, "lags": [1], "lengths": [3]}
RR |= {"shannon_bin_s": 1 / 32}
NAMES = design.feature_names([1], [3])
ECG = {"window_s": 0.5, "length": 4, "lag_s": 0.008, "around_s": 10}


def beats(rr_samples):
    samples = np.cumsum([0, *rr_samples]).astype(np.int64)
    return Beats(250, samples, np.full(len(samples), "N"))


def person(seed, rhythmic, n_beats=900):
    """Intervals of one mean and spread, which differ between people only in their order."""
    rng = np.random.default_rng(seed)
    rr = 200 + 15 * np.sin(np.arange(n_beats) / 9) + rng.normal(0, 1, n_beats)
    return describe([beats(np.round(rr if rhythmic else rng.permutation(rr)))], RR)


def roster(cohorts):
    labels = ["CHF"] * 4 + ["healthy"] * 4
    rows = [(name, f"{name}{i}", label) for name in cohorts for i, label in enumerate(labels)]
    return pd.DataFrame(rows, columns=["cohort", "subject", "label"])


def test_features_carry_their_names_and_no_word_joins_two_stretches():
    rr = np.random.default_rng(6).integers(190, 210, 400)
    found = describe([beats(rr[:200]), beats(rr[200:])], RR)
    variant = design.VARIANTS.index(("native", "unfiltered"))
    values = dict(zip(NAMES, found.values[variant], strict=True))
    apart = np.insert(rr.astype(float), 200, np.nan)
    assert values["perm(3,4,5)"] == probabilities(apart, 4, 3)[4]
    assert values["meanNN"] == pytest.approx(4 * rr.mean())
    assert found.series[variant]["gap_share"] == found.series[variant]["removed_share"] == 0


def test_gaps_removed_intervals_and_ties_are_counted():
    series = describe([beats([200] * 48 + [5000, 100] + [200] * 50)], RR).series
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
    who, people = describe_cohorts(rows, read, RR)
    assert who.to_numpy().tolist() == [
        ["a", "p", "healthy"],
        ["a", "q", "CHF"],
        ["b", "p", "healthy"],
    ]
    assert keys_read == ["db/x", "db/x", "db/y"]
    joined = describe([series.between(0, 100), series.between(200, 300)], RR)
    np.testing.assert_array_equal(people[2].values, joined.values)


def test_a_person_without_beats_is_counted_and_left_out():
    people = [describe([beats([])], RR)] + [person(i, True, 100) for i in range(7)]
    features, table = assemble(roster("a"), people, RR)
    assert features["subjects"].tolist() == [f"a{i}" for i in range(1, 8)]
    assert set(NAMES) - set(features["names"]) == {"VLF"}
    assert series_table(table).groupby("label")["left_out"].max().tolist() == [1, 0]
    with pytest.raises(InputError, match="only 2 CHF people"):
        assemble(roster("a"), [people[0], *people[:-1]], RR)


def test_a_rule_that_does_not_transfer_is_called_weaker():
    who = roster("ab")
    # The second cohort's classes are the wrong way round.
    rhythmic = (who["label"] == "CHF") == (who["cohort"] == "a")
    features, people = assemble(who, [person(*pair) for pair in rhythmic.items()], RR)
    tests = classify.rank_tests(features)
    np.testing.assert_allclose(tests["p_corrected"], np.minimum(tests["p"] * len(NAMES), 1))
    scores = classify.scores_table(features, classify.learners(NAMES, [], 100))
    claims = heart_claims(series_table(people), classify.lecture_table(features, tests), scores)
    within, across = claims[:2]
    assert (within.reproduced, within.held_out, within.verdict) == ("1.000", "1.000", "reproduced")
    assert (across.reproduced, across.held_out, across.verdict) == ("1.000", "0.000", "weaker")


def test_entropy_is_measured_on_both_sides_of_the_annotated_onset():
    row = Row("simulated", "af03", "af03", "AF")
    recording, marks = simulate("af", 3, 80, 250, seed=1)
    onset = measure_onset(row, recording, marks, ECG)
    np.testing.assert_array_equal(onset.signals, recording.read_s(10, 30))
    first, second, *_ = onset_rows(onset)
    assert (first["side"], second["side"]) == ("before", "AF")
    assert first["mean_bits"] == pytest.approx(onset.entropy[0, :2376].mean())
    assert second["mean_bits"] == pytest.approx(onset.entropy[0, 2500:].mean())
    with pytest.raises(InputError, match="no annotated onset"):
        measure_onset(row, recording, marks, ECG | {"around_s": 30})
    with pytest.raises(InputError, match=r"Lengthen ordinal\.ecg\.window_s"):
        measure_onset(row, recording, marks, ECG | {"lag_s": 0.2})
