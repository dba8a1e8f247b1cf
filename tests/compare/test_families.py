import re

import numpy as np
import pytest
from sleepecg import get_toy_ecg

from cardiodyn.errors import InputError
from cardiodyn.features import description
from cardiodyn.features.description import describe_series
from cardiodyn.features.registry import fixed_family_names, interval_family_names
from cardiodyn.features.route import whole_window
from cardiodyn.features.waveform import ordinal_ecg
from cardiodyn.hrv.series import Series
from cardiodyn.records.simulate import simulate

FAMILIES, RR_FAMILIES = tuple(fixed_family_names()), tuple(interval_family_names())
FS_HZ = 250


@pytest.fixture(scope="module")
def ecg():
    """A minute of two upright leads, and the true times of its beats."""
    recording, beats = simulate("nsr", 2, 60, FS_HZ, seed=1)
    signals = recording.read_s()
    signals.flags.writeable = False
    return signals, beats.times_s


def describe(signals, fs_hz, *arguments):
    return description.describe(whole_window(signals, fs_hz), *arguments)


def describe_intervals(rr_s, *arguments):
    return describe_series(Series.of_intervals(rr_s), *arguments)


def names(found):
    return {family: list(features) for family, features in found.features.items()}


def values(found, families=FAMILIES):
    return np.array([v for family in families for v in found.features[family].values()])


def assert_beats(found, true_s):
    np.testing.assert_allclose(found.beats_s, true_s, atol=0.05)


def test_a_clean_window_has_its_beats_and_every_feature_that_fits(ecg):
    signals, true_s = ecg
    found = describe(signals, FS_HZ, FAMILIES)
    assert tuple(found.features) == FAMILIES
    assert found.flags == ()
    assert found.n_beats == len(true_s)
    assert_beats(found, true_s)
    undefined = [n for family in found.features.values() for n, v in family.items() if np.isnan(v)]
    of_odd_beats = re.compile("premature|ectopic|unlike")
    assert [n for n in undefined if not of_odd_beats.search(n)] == ["VLF", "unfiltered_VLF"]
    mean_ms = found.features["hrv"]["unfiltered_meanNN"]
    assert mean_ms == pytest.approx(1e3 * np.diff(true_s).mean(), abs=1)


def test_an_inverted_lead_is_flagged_and_like_gain_and_offset_changes_nothing(ecg):
    changed = describe(ecg[0] * [[-200], [0.5]] + 7, FS_HZ)
    assert changed.flags == ("lead 1 inverted",)
    np.testing.assert_allclose(values(changed), values(describe(ecg[0], FS_HZ)), rtol=1e-4)


@pytest.mark.parametrize("fs_hz", [128, 250, 360])
def test_a_flat_lead_in_is_flagged_and_skipped(fs_hz):
    recording, beats = simulate("nsr", 2, 60, fs_hz, seed=1)
    x = recording.read_s()[0]
    x[: 20 * fs_hz] = 3.0
    found = describe(x, fs_hz)
    assert found.flags[0] == "lead 1 has a flat lead-in"
    assert found.beats_s[0] > 20
    np.testing.assert_allclose(
        found.beats_s[found.beats_s > 32], beats.between(32).times_s, atol=0.05
    )


def test_a_gap_is_flagged_and_makes_no_interval(ecg):
    x, true_s = ecg[0][0].copy(), ecg[1]
    start_s, stop_s = true_s[20] + 0.5, true_s[24] + 0.5
    x[round(start_s * FS_HZ) : round(stop_s * FS_HZ)] = np.nan
    found = describe(x, FS_HZ)
    assert found.flags[0] == "lead 1 has gaps"
    assert_beats(found, np.delete(true_s, range(21, 25)))
    assert found.features["hrv"]["unfiltered_sdNN"] < 1.2e3 * np.diff(true_s).std()
    assert np.isfinite(values(found, ["ode", "ordinal_ecg", "bispectrum", "wavelet"])).all()


@pytest.mark.parametrize(
    ("lead", "flag"),
    [(0.0, "lead 1 is flat"), (np.nan, "lead 1 is missing"), (np.inf, "lead 1 is missing")],
)
def test_the_other_lead_stands_in_for_a_dead_one(ecg, lead, flag):
    found = describe([np.full(ecg[0].shape[1], lead), ecg[0][0]], FS_HZ)
    assert found.flags[0] == flag
    assert found.flags[1].startswith("lead 1: no heartbeat")
    assert_beats(found, ecg[1])
    for name, value in found.features["bispectrum"].items():
        assert np.isnan(value) == name.startswith("lead1_")


def test_noise_gives_no_beats_and_loses_to_a_clear_lead(ecg):
    noise = np.random.default_rng(0).normal(size=ecg[0].shape[1])
    assert describe(noise, FS_HZ, []).n_beats == 0
    assert_beats(describe([noise, ecg[0][0]], FS_HZ, []), ecg[1])


def test_no_beats_is_flagged_and_the_waveform_is_still_described(ecg):
    found = describe(np.random.default_rng(0).normal(size=60 * FS_HZ), FS_HZ)
    assert "no beats found" in found.flags
    assert found.n_beats == 0
    assert np.isnan(values(found, ["ode", "ordinal_rr", "hrv"])).all()
    assert np.isfinite(values(found, ["ordinal_ecg", "bispectrum"])).all()


TIMES_S = np.arange(10 * FS_HZ) / FS_HZ
AWKWARD = {
    "one sample": [1.0],
    "half a second": np.sin(50 * TIMES_S[:125]),
    "flat": np.full(2500, 0.1),
    "missing": np.full(2500, np.nan),
    "one spike": 1.0 * (TIMES_S == 5),
    "last sample": 1.0 * (TIMES_S[-1] == TIMES_S),
    "ramp": TIMES_S,
    "beats at the highest rate": np.sin(2 * np.pi * 4.95 * TIMES_S),
    "huge": 1e300 * np.sin(9 * TIMES_S),
    "every other sample": np.where(np.arange(2500) % 2, np.nan, TIMES_S),
}


@pytest.mark.parametrize("x", AWKWARD.values(), ids=AWKWARD)
@pytest.mark.parametrize("fs_hz", [250, 130.2])
def test_any_input_gives_the_same_names(ecg, x, fs_hz):
    found = describe(x, fs_hz)
    assert names(found) == names(describe(ecg[0][0, :2500], FS_HZ))
    assert not np.isinf(values(found, found.features)).any()


@pytest.mark.parametrize("x", AWKWARD.values(), ids=AWKWARD)
def test_any_two_leads_give_the_same_names_of_coupling(ecg, x):
    found = describe([x, x[::-1]], FS_HZ, ["coupling"])
    assert names(found) == names(describe(ecg[0][:, :2500], FS_HZ, ["coupling"]))
    assert not np.isinf(values(found, ["coupling"])).any()


def test_the_waveforms_patterns_do_not_depend_on_a_processors_rounding():
    rng = np.random.default_rng(0)
    steps = np.round(3 * np.sin(np.arange(2500) / 20)) / 3
    first, second = (ordinal_ecg(steps + rng.normal(0, 1e-15, 2500)) for _ in range(2))
    assert first == second == ordinal_ecg(steps)


def test_real_ecg_with_many_ectopic_beats():
    """5 min of mitdb 208, whose reviewed normal beats give an RMSSD of about 25 ms."""
    found = describe(*get_toy_ecg(), ["hrv"])
    assert found.n_beats > 480
    assert found.features["hrv"]["RMSSD"] < 35 < 100 < found.features["hrv"]["unfiltered_RMSSD"]
    assert not any("--fs" in flag for flag in found.flags)


def test_intervals_give_what_their_window_gives(ecg):
    window = describe(ecg[0], FS_HZ, RR_FAMILIES)
    alone = describe_intervals(np.diff(window.beats_s), RR_FAMILIES)
    np.testing.assert_allclose(values(alone, RR_FAMILIES), values(window, RR_FAMILIES), rtol=1e-6)
    assert (alone.n_beats, alone.flags) == (window.n_beats, ())
    assert names(describe_intervals([])) == names(alone)
    assert describe_intervals([]).flags == ("no beats found",)
    assert describe_intervals([0.8, 40, 0.9]).flags == ("has gaps",)


def test_intervals_that_lengthen_have_one_pattern():
    features = describe_intervals(np.linspace(0.7, 0.9, 50)).features["ordinal_rr"]
    assert (features["perm_L2_W3_I1"], features["entropy_L2_W4"]) == (1, 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: describe([[1, 2]], 250, ["hvr"]), "Did you mean 'hrv'"),
        (lambda: describe([], 250), "Give .leads, samples."),
        (lambda: describe([[1, 2]], 0), "cannot be found at 0 Hz"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
