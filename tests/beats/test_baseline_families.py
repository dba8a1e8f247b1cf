import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import resample_poly
from sleepecg import get_toy_ecg

from cardiodyn.beats.bands import split_into_bands
from cardiodyn.features import description
from cardiodyn.features.description import describe_series
from cardiodyn.features.registry import family_names
from cardiodyn.features.route import whole_window
from cardiodyn.hrv.series import Series
from cardiodyn.jobs.layout import ROOT
from cardiodyn.records.simulate import simulate

BOTH = ("irregularity", "beat_shape")
FS_HZ = 250
PAGE = (ROOT / "docs" / "features.md").read_text()


def describe(signals, fs_hz, *arguments):
    return description.describe(whole_window(signals, fs_hz), *arguments)


def measured(x, fs_hz=FS_HZ):
    found = describe(x, fs_hz, BOTH).features
    return {n.removeprefix("lead1_"): v for family in BOTH for n, v in found[family].items()}


def irregularity(rr_s):
    return describe_series(Series.of_intervals(rr_s), ["irregularity"]).features["irregularity"]


@pytest.fixture(scope="module")
def lead():
    return simulate("chf", 1, 30, FS_HZ, seed=1)[0].read_s()[0]


@given(exponent=st.floats(-6, 6), sign=st.sampled_from([-1, 1]), offset=st.floats(-100, 100))
def test_gain_offset_and_sign_change_nothing(lead, exponent, sign, offset):
    changed = measured(sign * 10**exponent * (lead + offset))
    assert changed == pytest.approx(measured(lead), rel=1e-6, abs=1e-9, nan_ok=True)


def assert_mostly_close(found, expected):
    """A peak can move by a sample and a beat cross a limit, so a few features may jump."""
    far = [
        name
        for name, value in expected.items()
        if found[name] != pytest.approx(value, rel=0.1, abs=0.02, nan_ok=True)
    ]
    assert len(far) <= 0.05 * len(expected), far


@pytest.mark.parametrize("fs_hz", [128, 250, 500, 1000])
def test_the_sampling_rate_hardly_matters(fs_hz):
    x, own_hz = get_toy_ecg()
    x = x[: 30 * own_hz]
    assert_mostly_close(measured(resample_poly(x, fs_hz, own_hz), fs_hz), measured(x, own_hz))


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_under_a_hundredth_of_any_hum_reaches_the_measures(mains_hz):
    bands = split_into_bands(np.sin(2 * np.pi * mains_hz * np.arange(2500) / FS_HZ))
    for band in (bands.whole, bands.broad, bands.sharp):
        # Away from the ends, where the filters ring.
        assert np.abs(band[3 * FS_HZ : -3 * FS_HZ]).max() < 0.01


def test_the_length_hardly_matters():
    recording, beats = simulate("chf", 1, 70, FS_HZ, seed=1)
    # Cut between beats, so that the copies join with an ordinary interval.
    start, stop = beats.samples[[2, 72]] + 100
    x = recording.read_s()[0, start:stop]
    assert_mostly_close(measured(np.tile(x, 5)), measured(x))


@given(seed=st.integers(0, 10**6), length=st.integers(1, 2500), gaps=st.integers(0, 4))
def test_scraps_of_signal_give_the_same_names_and_no_infinity(lead, seed, length, gaps):
    rng = np.random.default_rng(seed)
    x = lead[:length] + rng.normal(0, rng.choice([0, 0.3, 3]), length)
    for start in rng.integers(length, size=gaps):
        x[start : start + rng.integers(600)] = rng.choice([np.nan, 0])
    found = measured(x)
    assert list(found) == list(measured(lead))
    assert not np.isinf(list(found.values())).any()


@pytest.mark.parametrize("x", [np.zeros(2500), np.full(2500, np.nan), [1.0, 2.0]])
def test_no_beats_give_nan(x):
    assert np.isnan(list(measured(x).values())).all()


@given(st.lists(st.sampled_from([np.nan, 0.001, 0.5, 0.8, 10.0]), max_size=12))
def test_any_intervals_give_the_same_names_and_no_infinity(rr_s):
    found = irregularity(rr_s)
    assert list(found) == list(irregularity([]))
    assert not np.isinf(list(found.values())).any()


def test_independent_intervals_give_what_theory_says():
    found = irregularity(np.random.default_rng(0).uniform(0.5, 1.1, 20_000))
    assert found["autocorrelation_1"] == pytest.approx(0, abs=0.02)
    assert found["step_autocorrelation"] == pytest.approx(-0.5, abs=0.02)
    assert found["turning_share"] == pytest.approx(2 / 3, abs=0.02)
    close = 1 - (1 - 0.03 / 0.6) ** 2
    assert found["close_share"] == pytest.approx(close, rel=0.03)
    assert found["cosen"] == pytest.approx(-np.log(close) + np.log(0.06 / 0.8), abs=0.05)


def test_one_premature_beat_and_its_pause():
    found = irregularity([1.0] * 9 + [0.6, 1.4] + [1.0] * 9)
    assert (found["premature_share"], found["pause_share"]) == (0.05, 0.05)
    assert (found["local_p1"], found["after_premature"]) == (0.6, 1.4)
    assert found["ordinary_step_rms"] == 0


def test_a_lead_of_noise_hardly_moves_the_intervals(lead):
    noise = np.random.default_rng(0).normal(size=len(lead))
    both = describe([noise, lead], FS_HZ, BOTH).features["irregularity"]
    assert_mostly_close(both, describe(lead, FS_HZ, BOTH).features["irregularity"])


def explained(text):
    """The names in the first column of each row of a table that says something in the next."""
    cells = re.findall(r"^\| (`.*?) \| \S", text, re.MULTILINE)
    return re.findall(r"`(\w+)`", " ".join(cells))


def test_the_docs_list_every_family():
    assert explained(PAGE.split("\n## ")[0]) == family_names()


@pytest.mark.parametrize("family", BOTH)
def test_the_docs_give_a_meaning_for_every_feature_and_no_other(lead, family):
    meanings = pd.read_csv(ROOT / "docs/features.tsv", sep="\t").dropna()
    listed = ", ".join(meanings.features[meanings.family == family]).split(", ")
    names = describe(lead, FS_HZ, [family]).features[family]
    assert sorted(listed) == sorted(name.removeprefix("lead1_") for name in names)
