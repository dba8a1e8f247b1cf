"""HRV as the command gives it: which intervals count, the flags, and which times are used."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from cardiodyn import extract_features, label_rhythm
from cardiodyn.errors import InputError
from cardiodyn.features.table import MANY_LEFT_OUT, SHORT_FOR_LF
from cardiodyn.hrv.measures import measures
from cardiodyn.recording_tables import IN_AF, NO_VLF
from cardiodyn.records.simulate import simulate

FS = ("--fs", 250)


def beats_table(folder, rr_s, kinds):
    rows = "".join(f"{t:.4f}\t{k}\n" for t, k in zip(np.cumsum(rr_s), kinds, strict=True))
    (folder / "beats.tsv").write_text("time_s\tkind\n" + rows)
    return folder / "beats.tsv"


def hrv(source, **options):
    return extract_features(source, families="hrv", **options)


def two_waves(duration_s):
    """The beats of a rhythm with an LF of 800 ms² and an HF of 200."""
    times_s = [0.0]
    while (t := times_s[-1]) < duration_s:
        times_s.append(t + 0.8 + 0.04 * np.sin(0.2 * np.pi * t) + 0.02 * np.sin(0.5 * np.pi * t))
    return np.array(times_s)


def thinned(whole_s, in_a_row):
    """Thirty copies, each with a fifth of the intervals missing in other places."""
    rng = np.random.default_rng(0)
    for rr_s in np.tile(whole_s, (30, 1)):
        while np.isnan(rr_s).mean() < 0.2:
            first = rng.integers(len(rr_s) - in_a_row)
            rr_s[first : first + in_a_row] = np.nan
        yield rr_s


def test_only_intervals_between_two_normal_beats_count(tmp_path):
    # The early beats are too little early for the artefact filter.
    rr_s, kinds = np.tile([0.8, 0.8, 0.8, 0.72, 0.88], 40), "NNNSN" * 40
    (row,) = hrv(beats_table(tmp_path, rr_s, kinds)).itertuples()
    assert (row.hrv_meanNN, row.hrv_RMSSD) == pytest.approx((800, 0), abs=1e-6)
    assert row.hrv_removed_share == pytest.approx(0.4, abs=0.01)
    assert row.hrv_unfiltered_RMSSD > 80
    assert MANY_LEFT_OUT in row.flags


def test_only_a_file_without_kinds_gets_the_artefact_filter(tmp_path):
    rr_s = np.full(200, 0.8)
    rr_s[100] = 1.6
    assert hrv(1000 * rr_s, unit="ms").hrv_sdNN[0] == 0
    assert hrv(beats_table(tmp_path, rr_s, "N" * 200)).hrv_sdNN[0] > 50


def test_real_ectopy_gives_the_normal_beats_hrv_from_signal_and_annotations(physionet):
    record = physionet / "mitdb/1.0.0/208"
    for source in (record, record.with_suffix(".atr")):
        (row,) = hrv(source, stop_s=300).itertuples()
        assert row.n_beats == pytest.approx(518, abs=8)
        assert (row.hrv_sdNN, row.hrv_RMSSD) == pytest.approx((30, 26), abs=2.5)
        assert MANY_LEFT_OUT in row.flags
        assert "--fs" not in row.flags


def test_the_added_measures_by_hand():
    found = measures([0.8, 0.85, 0.7, np.nan, 0.9, 0.8])
    assert found["pNN50"] == pytest.approx(200 / 3)
    assert found["meanHR"] == pytest.approx(60 / 0.81)
    assert found["SD1"] == pytest.approx(np.std([50, -150, -100], ddof=1) / np.sqrt(2))
    assert found["SD2"] == pytest.approx(np.std([1650, 1550, 1700], ddof=1) / np.sqrt(2))


@pytest.mark.parametrize("in_a_row", [1, 2, 15, 75])
def test_a_fifth_missing_moves_little_power_between_the_bands(in_a_row):
    times_s = two_waves(300)
    found = pd.DataFrame(
        measures(rr_s, times_s[1:]) for rr_s in thinned(np.diff(times_s), in_a_row)
    )
    assert (found.LF.mean(), found.HF.mean()) == pytest.approx((800, 200), rel=0.07)
    assert (found.LF_HF == found.LF / found.HF).all()


def test_gaps_add_no_power_to_a_heart_that_hardly_varies():
    rr_s = np.random.default_rng(0).normal(0.7, 0.005, 430)
    found = pd.DataFrame(measures(some, np.cumsum(rr_s)) for some in thinned(rr_s, 2))
    assert found.LF.mean() == pytest.approx(measures(rr_s)["LF"], rel=0.15)


def test_the_end_of_a_long_window_counts_in_the_spectrum():
    rr_s = np.append(np.full(1300, 0.8), np.diff(two_waves(450)))
    assert measures(rr_s)["LF"] > 50


def test_a_short_window_and_an_empty_vlf_are_explained():
    rr_ms = 1000 * np.diff(two_waves(400))
    short, usual, long = (hrv(rr_ms, unit="ms", window_s=s) for s in (100, 300, 400))
    assert (short["flags"][0], usual["flags"][0]) == (SHORT_FOR_LF, "")
    assert usual.attrs["notes"][-1].startswith(NO_VLF[:16])
    assert long.hrv_VLF.notna().all()
    assert len(long.attrs["notes"]) == len(usual.attrs["notes"]) - 1


def test_a_window_in_af_is_flagged():
    recording, beats = simulate("af", 3, 180, 250, seed=0)
    of_ecg = hrv(recording, window_s=30, step_s=120)
    of_intervals = hrv(1000 * np.diff(beats.times_s), unit="ms", window_s=30, step_s=120)
    for table in (of_ecg, of_intervals):
        assert [IN_AF in flags for flags in table["flags"][:2]] == [False, True]


def test_windows_lose_no_beat_at_their_edges_and_do_not_depend_on_the_start(ecg):
    whole = hrv(ecg, fs_hz=250, window_s=10)
    assert whole.n_beats.sum() == len(simulate("nsr", 2, 120, 250, seed=0)[1].samples)
    stepped = hrv(ecg, fs_hz=250, window_s=10, start_s=30, stop_s=61, step_s=5)
    assert stepped.start_s.tolist() == [30, 35, 40, 45, 50]
    pd.testing.assert_frame_equal(
        stepped[::2].reset_index(drop=True), whole[3:6].reset_index(drop=True)
    )


def test_rhythm_takes_a_part_and_keeps_the_recordings_times(cardiodyn, save, ecg):
    part = ("--start", "0:40", "--stop", 100, "--plot")
    result = cardiodyn("rhythm", save(ecg), *FS, *part, "--json")
    assert [(w["start_s"], w["stop_s"]) for w in result["windows"]] == [(40, 70), (70, 100)]
    assert label_rhythm(ecg, 250, start_s=100, stop_s=999).stop_s.tolist() == [120]


@pytest.mark.parametrize(
    "table",
    [
        "name,start,stop\nrest,0,60\n=task,50,1:30\n",
        '\ufeffStart;Stop;Name;Room\r\n0,0;60,0;rest;1\r\n\r\n# sat\r\n50;0:01:30;"=task";2\r\n',
    ],
)
def test_each_phase_gets_a_row(cardiodyn, save, ecg, table):
    Path("phases.csv").write_text(table)
    command = ("features", save(ecg), *FS, "--families", "hrv", "--phases", "phases.csv")
    rows = cardiodyn(*command, "--json")
    assert [(r["phase"], r["start_s"], r["stop_s"]) for r in rows] == [
        ("rest", 0, 60),
        ("=task", 50, 90),
    ]
    assert rows[1]["hrv_RMSSD"] == pytest.approx(
        hrv(ecg, fs_hz=250, start_s=50, stop_s=90).hrv_RMSSD[0]
    )
    for _ in range(2):
        cardiodyn(*command, "--output", "out.tsv")
    assert "\t'=task\t" in Path("out.tsv").read_text()
    with pytest.raises(SystemExit, match="one of the files to read"):
        cardiodyn(*command, "--output", "phases.csv", "--force")


@pytest.mark.parametrize(
    ("options", "phases", "message"),
    [
        (("--start", "noon"), "", "--start is 'noon'"),
        (("--start", "1,500"), "", "--start is '1,500'"),
        (("--start", "2E+02"), "", "lasts 120 s, so it has nothing from --start"),
        (("--start", 50, "--stop", 40), "", "not after the start"),
        (("--start", 100, "--window", 60), "", "from --start to --stop: lasts 20 s"),
        (("--step", 0), "", "--step is 0"),
        (("--phases", "gone.csv"), "", "gone.csv: cannot be read"),
        (("--phases", "p.csv"), "", "lists no phases"),
        (("--phases", "p.csv"), "a,0,soon", "p.csv, line 2: stop is 'soon'"),
        (("--phases", "p.csv"), "a,30,10", "line 2: stops at 10"),
        (("--phases", "p.csv"), "a,0,3", "'a' lasts under 5 s"),
        (("--phases", "p.csv"), "a,60,200", "'a' stops at 200 s, and the recording at 120 s"),
        (("--phases", "p.csv", "--window", 30), "a,0,60", "sets the windows itself"),
    ],
)
def test_wrong_times_are_explained(cardiodyn, save, ecg, options, phases, message):
    Path("p.csv").write_text(f"name,start,stop\n{phases}\n")
    with pytest.raises(SystemExit, match=message):
        cardiodyn("features", save(ecg), *FS, *options)


def test_python_gives_phases_as_rows_or_as_a_dataframe(ecg):
    phases = [("rest", 0, 60), ("task", 60, 120)]
    frame = pd.DataFrame(phases, columns=["name", "start", "stop"])
    as_rows, as_frame = (hrv(ecg, fs_hz=250, phases=given) for given in (phases, frame))
    pd.testing.assert_frame_equal(as_rows, as_frame)
    assert as_rows.phase.tolist() == ["rest", "task"]
    with pytest.raises(InputError, match="phases lists none"):
        hrv(ecg, fs_hz=250, phases=[1, 2])
