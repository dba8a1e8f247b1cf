import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn.errors import InputError
from cardiodyn.records.files import Hints, open_file
from cardiodyn.records.formats import limits

RR_MS = 4 * np.random.default_rng(0).integers(190, 270, 80)
ENDS_MS = RR_MS.cumsum()


def hrm(interval):
    head = ["[Params]", "Version=106", "Date=19500201", f"Interval={interval}", "", "[Note]"]
    return [*head, "Jane Roe", "[HRZones]", "190", "171", "", "[HRData]", *map(str, RR_MS)]


def test_polar_hrm_gives_its_intervals_and_nothing_else(open_lines, nameless, monkeypatch):
    beats = nameless(open_lines(hrm(238), name="r.hrm", end="\r\n"))
    assert beats.reader == "polar-hrm"
    assert_array_equal(beats.rr_s, RR_MS / 1000)
    with pytest.raises(InputError, match="averaged heart rates"):
        open_lines(hrm(5))
    monkeypatch.setattr(limits, "MAX_BEATS", 50)
    with pytest.raises(InputError, match="the limit is 50"):
        open_lines(hrm(238))


def test_polar_ppi_in_packets_has_no_false_gaps_and_drops_what_is_blocked(open_lines):
    head = "Phone Data RX timestamp;PP-interval [ms];error estimate [ms];blocker;contact;hr [bpm]"
    arrival_ms = 5000 * np.ceil(ENDS_MS / 5000).astype(int) + np.arange(80) % 7
    stamps = np.datetime64("2024-05-01T09:00:00.000") + np.sort(arrival_ms)
    rows = [f"{stamps[i]};{x};10;{int(i == 30)};1;74" for i, x in enumerate(RR_MS)]
    beats = open_lines([head, *rows])
    assert beats.reader == "polar-ppi"
    assert_allclose(beats.times_s[1:], ENDS_MS / 1000)
    assert np.flatnonzero(np.isnan(beats.rr_s)).tolist() == [30]


@pytest.mark.parametrize("start", ["1714550400.000000", "2024-05-01 09:00:00"])
def test_empatica_keeps_every_gap_however_many(open_lines, start):
    kept = np.flatnonzero(np.arange(80) % 4 < 2)
    rows = [f"{5 + ENDS_MS[i] / 1000:.6f},{RR_MS[i] / 1000:.6f}" for i in kept]
    beats = open_lines([f"{start}, IBI", *rows], name="IBI.csv")
    known = np.isfinite(beats.rr_s)
    assert (beats.reader, len(beats.gaps_s)) == ("empatica", 19)
    assert_allclose(beats.rr_s[known], RR_MS[kept] / 1000)
    assert_allclose(beats.times_s[1:][known], 5 + ENDS_MS[kept] / 1000)


def time_of_day(s):
    s = (86380 + s) % 86400
    return f"[{s // 3600:02.0f}:{s // 60 % 60:02.0f}:{s % 60:06.3f} 01/02/1950]"


RDANN_TIMES = {
    "elapsed": lambda n: f"{n // 21600:5}:{n % 21600 / 360:06.3f} {n:8}",
    "time of day": lambda n: f"{time_of_day(n / 360)} {n:8}",
    "seconds": lambda n: f"{n / 360:9.3f} {n / 21600:9.5f} {n / 1296000:9.7f}",
}


@pytest.mark.parametrize("times", RDANN_TIMES)
@pytest.mark.parametrize("head", [[], ["      Time   Sample #  Type  Sub Chan  Num\tAux"]])
def test_rdann_text_has_beats_rhythms_and_a_rate(open_lines, nameless, times, head):
    samples = ENDS_MS // 3
    marks = [(18, "+", "\t(AFIB"), (20, '"', "\tJane Roe"), (25, "~", "")]
    marks += [(n, "V" if i == 5 else "N", "") for i, n in enumerate(samples)]
    rows = [f"{RDANN_TIMES[times](n)}     {symbol}    0    0    0{aux}" for n, symbol, aux in marks]
    beats = nameless(open_lines(head + rows))
    assert (beats.reader, beats.rhythms) == ("rdann", ((0.05, "AFIB"),))
    assert_allclose(beats.times_s, samples / 360, atol=6e-4 if times == "seconds" else 0)
    assert np.flatnonzero(beats.symbols != "N").tolist() == [5]
    with pytest.raises(InputError, match=f"line {len(head) + 84}: not an annotation") as caught:
        open_lines([*head, *rows, "Jane Roe"])
    assert "Roe" not in str(caught.value)


@pytest.mark.parametrize("options", [{}, {"unit": "ms", "leads": ("RRData",)}])
def test_movesense_intervals_stand_beside_the_heart_rate(open_lines, options):
    beats = open_lines(["Average,RRData", *(f"{60000 / x:.4f},{x}" for x in RR_MS)], **options)
    assert_array_equal(beats.rr_s, RR_MS / 1000)


def test_a_column_named_as_intervals_goes_before_one_in_their_unit(open_lines):
    beats = open_lines(["error [ms];PP-interval [ms]", *(f"{x % 7};{x}" for x in RR_MS)])
    assert_array_equal(beats.rr_s, RR_MS / 1000)


@pytest.mark.parametrize(
    "head",
    [
        ["---", "Fs: 2.500000e+02", "Channels:", "  - type: peak", "    unit: index", "---", ""],
        ["# fs = 2.5e+02", "R peak"],
    ],
)
def test_beats_in_samples_use_the_rate_in_their_header(open_lines, head):
    beats = open_lines([*head, *map(str, ENDS_MS // 4)])
    assert beats.fs_hz == 250
    assert_array_equal(beats.samples, ENDS_MS // 4)


@pytest.fixture
def counts(ecg):
    """An ECG in a converter's counts, which are as large as RR intervals in milliseconds."""
    return np.round(800 + 200 * np.tile(ecg[0], 2)).astype(int)


def test_under_the_name_rr_the_values_decide_what_a_rate_means(open_lines, tmp_path, counts):
    assert_array_equal(open_lines(map(str, RR_MS // 4), "rr.txt", fs_hz=250).rr_s, RR_MS / 1000)
    assert_array_equal(open_lines(map(str, counts), "rr.txt", fs_hz=250).read_s(), [counts])
    np.save(tmp_path / "rr.npy", RR_MS // 4)
    assert_array_equal(open_file(tmp_path / "rr.npy", Hints(fs_hz=250)).rr_s, RR_MS / 1000)


def test_bare_values_that_may_be_intervals_get_a_note(open_lines, tmp_path, counts):
    assert "If the values are RR" in open_lines(map(str, RR_MS), fs_hz=250).notes[0]
    assert open_lines(map(str, counts), fs_hz=250).notes == ()
    np.save(tmp_path / "nni.npy", RR_MS)
    with pytest.raises(InputError, match=r"--fs; or, if these are RR intervals, give --unit"):
        open_file(tmp_path / "nni.npy")


@pytest.mark.parametrize(
    ("head", "options"), [([], {"unit": "ms"}), ([], {"name": "rr.txt"}), (["RR"], {})]
)
def test_an_ecg_is_not_read_as_beats(open_lines, counts, head, options):
    with pytest.raises(InputError, match="look like the samples of an ECG"):
        open_lines([*head, *map(str, counts)], **options)
    assert len(open_lines(["RR", *map(str, counts)], unit="ms").rr_s) == len(counts)


def test_intervals_with_many_early_beats_are_not_taken_for_an_ecg(open_lines):
    rr_ms = np.round(800 + 20 * np.sin(np.arange(3000) / 2))
    rr_ms[50::100] -= 300
    rr_ms[51::100] += 300
    assert_array_equal(open_lines(map(str, rr_ms), unit="ms").rr_s, rr_ms / 1000)


def test_a_counter_beside_a_high_input_is_no_series_of_beats(open_lines, counts):
    recording = open_lines([f"{i % 16}\t1\t{x}" for i, x in enumerate(counts)], fs_hz=1000)
    assert_array_equal(recording.read_s()[1], counts)
