import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.text import rows as text_rows

HEADER = "Time (s),II (mV),V1 (mV)"


@pytest.fixture
def rows(ecg):
    return [f"{i / 128:.3f},{a:.3f},{b:.3f}" for i, (a, b) in enumerate(ecg.T)]


@pytest.fixture(autouse=True)
def several_blocks(monkeypatch):
    monkeypatch.setattr(text_rows, "_BLOCK_CHARACTERS", 9000)


def each(change):
    return lambda lines: [change(line) for line in lines]


SPELLINGS = {
    "semicolons and commas": each(lambda x: x.replace(",", ";").replace(".", ",")),
    "tabs and commas": each(lambda x: x.replace(",", "\t").replace(".", ",")),
    "quoted commas": each(lambda x: '"' + x.replace(",", '","').replace(".", ",") + '"'),
    "blanks": each(lambda x: "  " + x.replace(",", "   ")),
    "blanks and commas": each(lambda x: x.replace(",", " ").replace(".", ",")),
    "spaces after commas": each(lambda x: x.replace(",", ", ")),
    "trailing separator": each(lambda x: x + ","),
    "doubled line ends": each(lambda x: x + "\r\r"),
    "upper case": each(str.upper),
    "typographic minus": each(lambda x: x.replace("-", "−")),
    "a column of words": each(lambda x: "ward," + x),
    "title": lambda x: ["Holter of Jane Roe,,", "Born,1950", ",,", *x],
    "empty rows": lambda x: ["", x[0], "", *x[1:700], ",,", "", "# pause", *x[700:], ",,", ""],
    "footer": lambda x: [*x, "Signed,Jane Roe"],
    "row of units": lambda x: ["Time,II,V1", "s,mV,mV", *x[1:]],
    "comment as header": lambda x: ["# " + x[0], *x[1:]],
    "counter": lambda x: ["," + x[0], *(f"{i},{line}" for i, line in enumerate(x[1:]))],
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_another_spelling_gives_the_same_recording(open_lines, ecg, rows, spelling):
    recording = open_lines(SPELLINGS[spelling]([HEADER, *rows]))
    assert (recording.fs_hz, recording.leads, recording.units) == (128, ("II", "V1"), ("mV",) * 2)
    assert_allclose(recording.read_s(), ecg)


@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1252", "\r")],
)
def test_another_encoding_gives_the_same_recording(open_lines, ecg, rows, encoding, end):
    recording = open_lines(["t_s,Dérivation 1 [µV],V1 in µV", *rows], encoding=encoding, end=end)
    assert recording.leads == ("Dérivation 1", "V1")
    assert_allclose(recording.read_s(), ecg / 1000)


@pytest.mark.parametrize("fs_hz", [128, 130.2, 250, 360, 512, 900, 1000, 2048])
def test_times_in_whole_milliseconds_give_the_true_rate_and_show_a_gap(open_lines, ecg, fs_hz):
    at = np.delete(np.arange(5130), slice(3000, 3010))
    values = np.tile(ecg[0], 4)
    lines = [f"{1000 * i / fs_hz:.0f},{x}" for i, x in zip(at, values, strict=True)]
    recording = open_lines(["time_ms,ecg", *lines])
    assert recording.fs_hz == pytest.approx(fs_hz, rel=1e-3 if fs_hz > 1000 else 0)
    assert_array_equal(recording.read_s()[0, :3000], values[:3000])
    assert np.isnan(recording.read_s()).sum() == pytest.approx(10, abs=2 if fs_hz > 600 else 0)
    assert "1 gap" in recording.notes[0]


def clock(i, start_s):
    minutes, seconds = divmod(round(start_s + i / 128, 3), 60)
    return f"{minutes // 60 % 24:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"


STAMPS = {
    "stamp [ns]": lambda i: 1_714_548_600_123_456_789 + 7_812_500 * i,
    "timestamp": lambda i: f"{1_714_548_600 + i / 128:.3f}",
    "date": lambda i: f"2024-05-01T{clock(i, 3595)}+02:00",
    "Uhrzeit": lambda i: f"'[{clock(i, 86395)} 01/05/2024]'",
}


@pytest.mark.parametrize("name", STAMPS)
def test_each_kind_of_stamp_shows_one_lost_sample(open_lines, ecg, name):
    lines = [f"{STAMPS[name](i)},{x}" for i, x in enumerate(ecg[0]) if i != 900]
    recording = open_lines([f"{name},ECG", *lines])
    assert recording.fs_hz == 128
    assert_array_equal(recording.read_s()[0], np.where(np.arange(1280) == 900, np.nan, ecg[0]))


def test_stamps_that_are_shared_or_late_make_no_false_gaps(open_lines, ecg):
    exact = np.arange(1280) / 128
    late = np.sort(exact + np.random.default_rng(0).uniform(0, 0.02, 1280))
    for times in (np.floor(exact + 0.99), late):
        recording = open_lines(["t_s,ecg", *map("{:.6f},{}".format, times, ecg[0])])
        assert recording.fs_hz == pytest.approx(128, rel=2e-3)
        assert recording.n_samples == 1280


@pytest.mark.parametrize(
    ("times", "message"),
    [
        (np.arange(1280) % 700 / 128, "run backwards at data row 701"),
        (np.cumsum(np.repeat([0.008, 0.007], 640)), "change their rate"),
        (np.zeros(1280), "do not rise"),
    ],
)
def test_unusable_times_are_refused_unless_the_rate_is_given(open_lines, ecg, times, message):
    lines = ["t_s,ecg", *map("{:.4f},{}".format, times, ecg[0])]
    with pytest.raises(InputError, match=message):
        open_lines(lines)
    recording = open_lines(lines, fs_hz=128)
    assert recording.n_samples == 1280
    assert message in recording.notes[0]


@pytest.mark.parametrize("header", [[], ["sample,x"], ["time,x"], [",0"]])
@pytest.mark.parametrize("modulus", [16, 10_000])
def test_a_counter_is_neither_a_signal_nor_a_rate(open_lines, ecg, header, modulus):
    lines = [*header, *(f"{i % modulus},{x:.3f}" for i, x in enumerate(ecg[0]))]
    with pytest.raises(InputError, match="--fs"):
        open_lines(lines)
    assert_array_equal(open_lines(lines, fs_hz=200).read_s(), ecg[:1])


def test_times_alone_are_no_signal(open_lines):
    with pytest.raises(InputError, match="no signal"):
        open_lines([f"{i / 128}" for i in range(100)], fs_hz=128)


def test_a_watch_export_with_decimal_commas_is_one_lead(open_lines, ecg):
    head = ["Name,Jane Roe", 'Geburtstag,"01.02.1950"', "Messrate,511,570\xa0Hertz", ""]
    head += ["Ableitung,Ableitung I", "Einheit,µV", ""]
    lines = [f"{1000 * x:.2f}".replace(".", ",") for x in ecg[0]]
    recording = open_lines(head + lines)
    assert (recording.fs_hz, recording.leads) == (511.57, ("Ableitung I",))
    assert_allclose(recording.read_s(), ecg[:1])
    with pytest.raises(InputError, match="splits numbers at their decimal commas"):
        open_lines([line.replace(",", ";") for line in head + lines])


def test_commas_that_could_be_either_are_asked_about(open_lines):
    lines = ["995,1011", "990,1008", "997,1013"] * 5
    with pytest.raises(InputError, match="--decimal"):
        open_lines(lines, fs_hz=360)
    assert open_lines(lines, fs_hz=360, decimal=".").read(0, 1).tolist() == [[995], [1011]]
    assert open_lines(lines, fs_hz=360, decimal=",").read(0, 1).tolist() == [[995.1011]]
    assert open_lines(["I,II", *lines], fs_hz=360).leads == ("I", "II")


def test_commas_that_are_both_are_refused(open_lines, rows):
    for header in ([HEADER], []):
        with pytest.raises(InputError, match="both separate its columns and mark decimals"):
            open_lines([*header, *(row.replace(".", ",") for row in rows)], fs_hz=128)


@pytest.mark.parametrize("mark", ["-", " - ", "", "NaN", "n/a", "inf", "#DIV/0!"])
def test_a_missing_sample_keeps_its_place(open_lines, ecg, rows, mark):
    expected = ecg.copy()
    for i in (0, 1000):
        time, _, second = rows[i].split(",")
        rows[i], expected[0, i] = f"{time},{mark},{second}", np.nan
    assert_allclose(open_lines([HEADER, *rows]).read_s(), expected)
    lone = ["ecg", *(row.split(",")[1] or '""' for row in rows[1:])]
    assert_allclose(open_lines(lone, fs_hz=128).read_s(), expected[:1, 1:])


def test_decimals_may_first_appear_after_a_long_flat_start(open_lines):
    recording = open_lines(["0"] * 150_000 + ["0,25", "-1,5"], fs_hz=128)
    assert recording.read(149_999, 150_002).tolist() == [[0, 0.25, -1.5]]


@pytest.mark.parametrize(
    ("at", "line", "message"),
    [
        (0, "Roe,0.1,0.1", "line 2, column 1: not a number"),
        (900, "7.031,Roe,0.1", "line 902, column 2: not a number"),
        (900, HEADER, "line 902, column 2"),
        (900, "7.031,0,1,0.1", "line 902: has 4 cells"),
        (900, "7.031,0.1\0\0,0.1", "line 902: is damaged"),
    ],
)
def test_a_bad_row_is_named_and_not_quoted(open_lines, rows, at, line, message):
    rows[at] = line
    with pytest.raises(InputError, match=message) as caught:
        open_lines([HEADER, *rows])
    assert "Roe" not in str(caught.value)


@pytest.mark.parametrize(
    "title", ["Name,Jane Roe", "Roe,Jane", "ECG of Jane Roe", "Jane V Roe,1950-02-01", "Roe,"]
)
def test_a_name_above_the_data_never_names_a_lead(open_lines, ecg, title):
    for values in (ecg[:1], ecg):
        lines = [title, *(",".join(f"{x:.3f}" for x in row) for row in values.T)]
        recording = open_lines(lines, fs_hz=128)
        assert recording.leads == ("signal 1", "signal 2")[: len(values)]
        assert_allclose(recording.read_s(), values)


def test_options_that_contradict_the_file_are_noted(open_lines, rows):
    recording = open_lines([HEADER, *rows], fs_hz=250, unit="uV", leads=("v1", "1"))
    assert (recording.fs_hz, recording.leads) == (250, ("V1", "II"))
    assert "--unit uV is not used" in recording.notes[0]
    assert "the file gives 128 Hz" in recording.notes[1]
    with pytest.raises(InputError, match=r"no lead 'V2'.* 1 'II', 2 'V1'"):
        open_lines([HEADER, *rows], leads=("V2",))


def test_sizes_beyond_the_limits_are_refused(open_lines, rows, monkeypatch):
    with pytest.raises(InputError, match="days, and the limit is 60"):
        open_lines([HEADER, *rows, "9000000,0,0"])
    with pytest.raises(InputError, match="a row for each sample"):
        open_lines([",".join(["0.5"] * 600)], fs_hz=128)
    monkeypatch.setattr(limits, "MAX_TEXT_BYTES", 1000)
    with pytest.raises(InputError, match="bytes of text, and the limit is 1,000"):
        open_lines([HEADER, *rows])


def test_the_counter_of_rdsamp_gives_the_rate_in_its_unit(open_lines, ecg):
    head = ["'sample interval','MLII'", "'0.00277778 sec','mV'"]
    recording = open_lines([*head, *(f"{i},{x}" for i, x in enumerate(ecg[0]))])
    assert (recording.fs_hz, recording.leads) == (360, ("MLII",))


def test_plain_column_names_are_kept_as_text(open_lines, rows):
    assert open_lines(["time,=1+1,<b>", *rows]).leads == ("=1+1", "<b>")
    assert open_lines(["when,chest,back", *rows]).leads == ("chest", "back")


def test_a_quote_in_a_column_of_words_swallows_no_rows(open_lines, rows, ecg):
    lines = [f"{row},rest" for row in rows]
    lines[200], lines[260] = f'{rows[200]},"up', f'{rows[260]},down"'
    assert_allclose(open_lines([f"{HEADER},Event", *lines]).read_s(), ecg, atol=1e-3)


def test_an_unclosed_quote_that_takes_in_samples_is_named(open_lines, rows):
    lines = [f"rest,{row}" for row in rows]
    lines[200] = f'"up,{rows[200]}'
    with pytest.raises(InputError, match="line 202: has an unclosed quote"):
        open_lines([f"Event,{HEADER}", *lines])


def test_rows_that_are_taken_for_comments_are_named(open_lines, rows):
    lines = [f"rest,{row}" for row in rows]
    for index in (0, 200):
        lines[index] = f"#12,{rows[index]}"
    notes = open_lines([f"Event,{HEADER}", *lines[:300], "# a pause", *lines[300:]]).notes
    assert "Rows that begin with # are skipped as comments: lines 2, 202." in notes
