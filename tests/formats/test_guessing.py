"""Layouts and clocks that no device's header explains."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn.errors import InputError
from cardiodyn.records.files import ecg_leads

AT = np.arange(5120)


@pytest.fixture
def open_timed(open_lines, ecg):
    def write_and_open(times, head=("time_s,ecg",), digits=6, **options):
        values = np.resize(ecg[0], len(times))
        rows = [f"{t:.{digits}f},{x}" for t, x in zip(times, values, strict=True)]
        return open_lines([*head, *rows], **options)

    return write_and_open


def arrivals_s(burst):
    """Rows at 250 Hz that reach a computer in bursts, each a little late."""
    late_s = np.random.default_rng(0).uniform(0, 0.001 * burst, len(AT))
    return AT // burst * burst / 250 + late_s[AT // burst] + AT % burst * 1.3e-4


@pytest.mark.parametrize("digits", [3, 6])
@pytest.mark.parametrize("burst", [4, 10, 125, 500])
def test_bursts_are_no_gaps(open_timed, burst, digits):
    recording = open_timed(arrivals_s(burst), digits=digits)
    assert recording.fs_hz == pytest.approx(250, rel=0.02)
    assert recording.n_samples == len(AT)
    assert open_timed(arrivals_s(burst), digits=digits, fs_hz=250).n_samples == len(AT)


def test_a_stated_rate_goes_before_times_of_arrival(open_timed):
    recording = open_timed(1.03 * arrivals_s(125), head=["# fs=250", "time_s,ecg"])
    assert (recording.fs_hz, recording.n_samples) == (250, len(AT))


def test_a_pause_among_bursts_is_a_gap(open_timed):
    recording = open_timed(arrivals_s(125) + np.where(AT < 2500, 0, 10), fs_hz=250)
    missing = np.flatnonzero(np.isnan(recording.read_s()[0]))
    assert (missing[0], len(missing)) == (2500, pytest.approx(2500, rel=0.03))


def test_a_delay_that_is_made_up_for_is_no_gap(open_timed):
    times_s = AT / 250
    times_s[2000:2100] = times_s[2100] - 1e-4 * np.arange(100, 0, -1)
    recording = open_timed(times_s)
    assert (recording.fs_hz, recording.n_samples) == (250, len(AT))


@pytest.mark.parametrize("options", [{}, {"fs_hz": 130}])
def test_many_lost_packets_are_gaps_and_no_bursts(open_timed, options):
    at = np.flatnonzero(AT // 73 % 5 < 2)
    recording = open_timed(at / 130, **options)
    assert recording.fs_hz == 130
    assert_array_equal(np.flatnonzero(np.isfinite(recording.read_s()[0])), at)


def test_a_clock_may_drift_and_its_timer_wrap_around(open_timed):
    times_us = np.cumsum(4 * np.round(np.linspace(965, 985, len(AT))))
    wrapped_us = (times_us + 2**32 - 1.5e7) % 2**32
    recording = open_timed(wrapped_us, head=["timestamp,ecg"], digits=0)
    assert (recording.fs_hz, recording.n_samples) == (pytest.approx(256.4, abs=0.1), len(AT))
    assert "drift" in recording.notes[1]


def test_uneven_times_beside_an_ecg_need_no_unit(open_timed):
    times_us = 4000 * AT + np.random.default_rng(0).integers(0, 400, len(AT))
    assert open_timed(times_us, head=["timestamp,ecg"], digits=0).fs_hz == 250


@pytest.mark.parametrize(
    ("head", "row"),
    [
        (["time,,II,V1", "(sec),,(mV),(mV)"], "{t},{a},{b},"),
        ([",time (s),II (mV),V1 (mV)"], "{t},{a},{b}"),
        (['"time (s)","II (mV)","V1 (mV)"'], "{i},{t},{a},{b}"),
    ],
)
def test_headings_one_column_off_are_put_right(open_lines, ecg, head, row):
    rows = [row.format(i=i, t=i / 128, a=a, b=b) for i, (a, b) in enumerate(ecg.T)]
    recording = open_lines(head + rows)
    assert (recording.fs_hz, recording.leads, recording.units) == (128, ("II", "V1"), ("mV", "mV"))
    assert "do not line up" in recording.notes[0]
    assert_allclose(recording.read_s(), ecg)


def test_an_empty_lead_beside_row_numbers_moves_no_heading(open_lines, ecg):
    recording = open_lines([",II,V1", *(f"{i},{x}," for i, x in enumerate(ecg[0]))], fs_hz=128)
    assert (recording.leads, recording.notes) == (("II", "V1"), ())


def test_headings_in_the_wrong_order_are_refused(open_timed):
    with pytest.raises(InputError, match=r"do not line up.*--skip-rows 1"):
        open_timed(AT / 250, head=["ecg,time"])


def test_signals_decide_where_names_do_not(open_lines, ecg):
    t = np.arange(1280)
    others = {
        "pulse": np.sin(t / 16),
        "noise": np.random.default_rng(0).normal(size=1280),
        "switch": t // 64 % 2,
        "sawtooth": t % 100 / 100 + np.sin(t) / 100,
    }

    def chosen(*signals):
        rows = [",".join(f"{x:.3f}" for x in row) for row in zip(*signals, strict=True)]
        return ecg_leads(open_lines(rows, fs_hz=128))

    recording = chosen(*others.values(), *ecg)
    assert_allclose(recording.read_s(), ecg)
    assert "Left out, as they show none: signal 1, signal 2, signal 3" in recording.notes[-1]
    assert "None shows clear heartbeats" in chosen(others["pulse"], others["noise"]).notes[-1]


def test_a_lead_that_is_off_is_missing(open_lines, ecg):
    lines = [str(x) for x in ecg[0]]
    lines[:3] = lines[500:503] = lines[-3:] = ["!"] * 3
    missing = np.flatnonzero(np.isnan(open_lines(lines, fs_hz=128).read_s()[0]))
    assert missing.tolist() == [0, 1, 2, 500, 501, 502, 1277, 1278, 1279]


def test_a_message_names_the_real_cause(open_lines):
    rows = [f"2024-05-01T09:00:{i:02}.813,{800 + i},89" for i in range(50)]
    with pytest.raises(InputError, match="header has 2 cells and its rows 3, so a decimal comma"):
        open_lines(["time,RR", *rows])
    ramp = [f"{i / 360:.6f}" for i in range(3600)]
    with pytest.raises(InputError, match="ECG column, number 2, only rises"):
        open_lines(["time_s,ECG", *(f"{x},{x}" for x in ramp)])
    with pytest.raises(InputError, match="times or a counter, but no signal"):
        open_lines(ramp)


def test_skipped_rows_may_hold_anything_and_still_count_as_lines(open_lines, ecg):
    lines = [*["1950,2.1,7"] * 3000, "t (s),II", *(f"{i / 128},{x}" for i, x in enumerate(ecg[0]))]
    recording = open_lines(lines, skip_rows=3000)
    assert (recording.fs_hz, recording.leads) == (128, ("II",))
    lines[3500] = "3.9,Roe"
    with pytest.raises(InputError, match="line 3,501, column 2"):
        open_lines(lines, skip_rows=3000)
    with pytest.raises(InputError, match="has only 4,281 lines"):
        open_lines(lines, skip_rows=5000)


@pytest.mark.parametrize(
    ("column", "options", "n_samples"),
    [
        ("3", {}, 1290),
        ("DEVICE", {}, 1290),
        ("device (ms)", {}, 1290),
        ("none", {"fs_hz": 250}, 1280),
    ],
)
def test_the_user_may_choose_the_times(open_lines, ecg, column, options, n_samples):
    rows = [f"{i / 100},{x},{4 * i + 40 * (i > 600)}" for i, x in enumerate(ecg[0])]
    lines = ["time (s),II,device (ms)", *rows]
    assert open_lines(lines).fs_hz == 100
    recording = open_lines(lines, time_column=column, **options)
    assert (recording.fs_hz, recording.leads, recording.n_samples) == (250, ("II",), n_samples)
    with pytest.raises(InputError, match="has no column '4'"):
        open_lines(lines, time_column="4")


def test_a_column_may_have_its_own_decimal_mark(open_lines, ecg):
    rows = [f"{i / 128:.4f};{x:.3f};{x:.3f}" for i, x in enumerate(ecg[0])]
    rows = [row[:-6] + row[-6:].replace(".", ",") for row in rows]
    assert_allclose(open_lines(["time_s;I;II", *rows]).read_s(), ecg[[0, 0]])
