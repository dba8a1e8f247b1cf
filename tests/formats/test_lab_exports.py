import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn.errors import InputError
from cardiodyn.records.files import ecg_leads
from cardiodyn.records.formats.text import rows as text_rows

PULSE = np.round(1 + np.sin(np.arange(1280) / 16), 3)


@pytest.fixture
def several_blocks(monkeypatch):
    monkeypatch.setattr(text_rows, "_BLOCK_CHARACTERS", 5000)


def table(*columns, separator="\t"):
    return [separator.join(map(str, row)) for row in zip(*columns, strict=True)]


def with_commas(lines):
    return [line.replace(".", ",") for line in lines]


BIOPAC = [r"C:\Jane Roe\1950.acq", "Recording on: 1950-02-01 11:05:38.634", "0.5 msec/sample"]
BIOPAC_CHANNELS = ["2 channels", "PPG, X, PPGED-R", "Volts", "ECG (.05 - 150 Hz)", "mV"]


@pytest.mark.parametrize("separator", ["\t", ",", " "])
@pytest.mark.parametrize(
    ("above", "timed"),
    [
        (["min|CH1|CH40|", "|1280|1280|"], True),
        (["milliSec|CH1|CH40|", "|1280 samples|1280 samples|"], True),
        (["CH1|CH40|", "1280|1280|"], False),
        (["sec|CH1|CH40"], True),
        ([], True),
        ([], False),
    ],
)
def test_biopac_trusts_its_header(open_lines, nameless, ecg, separator, above, timed):
    times = [np.round(np.arange(1280) / 120_000, 4)] if timed else []
    rows = [row + separator for row in table(*times, PULSE, ecg[0], separator=separator)]
    above = [line.replace("|", separator) for line in above]
    recording = nameless(open_lines(BIOPAC + BIOPAC_CHANNELS + above + rows))
    assert (recording.reader, recording.format, recording.fs_hz) == ("biopac", "text", 2000)
    assert_allclose(recording.read_s(), [1000 * PULSE, ecg[0]])
    assert ecg_leads(recording).leads == ("ECG (.05 - 150 Hz)",)


def test_biopac_with_decimal_commas_and_a_lead_chosen_by_its_port(open_lines, ecg):
    head = [*BIOPAC, "1 channels", "ECG100C", "mV", "CH2", "1280"]
    recording = open_lines(with_commas(head + table(ecg[0])), leads=("ch2",))
    assert (recording.fs_hz, recording.leads) == (2000, ("ECG100C",))
    assert_allclose(recording.read_s(), ecg[:1])


def test_rows_that_do_not_fit_a_header_are_refused_with_a_way_out(open_lines, ecg):
    lines = BIOPAC + BIOPAC_CHANNELS + table(ecg[0])
    with pytest.raises(InputError, match=r"does not fit its header.* --skip-rows 8 "):
        open_lines(lines)
    assert_allclose(open_lines(lines, skip_rows=8, fs_hz=250).read_s(), ecg[:1])


def test_biopac_with_a_channel_that_ends_early(open_lines, ecg):
    rows = table(PULSE, [*ecg[0, :300], *[""] * 980], [""] * 1280)
    recording = open_lines([*BIOPAC, *BIOPAC_CHANNELS, "CH1\tCH2\t", "1280\t300\t", *rows])
    assert np.isfinite(recording.read_s()).sum(axis=1).tolist() == [1280, 300]
    assert "differ in their numbers of samples" in recording.notes[0]


def test_biopac_times_never_stand_in_for_a_missing_channel(open_lines):
    head = [*BIOPAC, "1 channels", "ECG100C", "mV", "sec\tCH2", "\t1,280"]
    with pytest.raises(InputError, match="does not fit its header"):
        open_lines(head + table(np.arange(1280) / 2000))


def test_a_broken_first_row_below_a_header_is_not_passed_over(open_lines, ecg):
    with pytest.raises(InputError, match="line 9, column 1: not a number"):
        open_lines([*BIOPAC, *BIOPAC_CHANNELS, "0.5x\t0.1", *table(*ecg)])


def labchart(values, start_s=0.0, unit="mV", interval="0.004 s", leading=(), dated=True):
    head = [
        f"Interval=\t{interval}",
        f"ExcelDateTime=\t{45413.375 + start_s / 86400:.16e}\t01/02/1950 09:00:00",
        "TimeFormat=\tStartOfBlock",
        "DateFormat=\t",
        "ChannelTitle=\tChannel 1\tChannel 2",
        f"Range=\t10.000 V\t2.000 {unit}",
        "UnitName=\tmmHg\t*",
        "TopValue=\t3523.71\t*",
    ]
    if not dated:
        del head[1]
    rows = table(*leading, PULSE[: len(values)], values)
    rows[0] += "\t#* Jane Roe lies down, x=1 "
    rows[400] += "\t#2 born 1950\t#* again"
    return head + rows


@pytest.mark.parametrize("spell", [list, with_commas])
@pytest.mark.parametrize(
    "leading", [[], [np.arange(1280) / 250], [["5/1/24"] * 1280, 32400 + np.arange(1280) / 250]]
)
@pytest.mark.usefixtures("several_blocks")
def test_labchart_takes_units_and_skips_comments(open_lines, nameless, ecg, leading, spell):
    recording = nameless(open_lines(spell(labchart(ecg[0], leading=leading)), end="\r\n"))
    assert (recording.reader, recording.fs_hz, recording.notes) == ("labchart", 250, ())
    assert recording.units == ("mmHg", "mV")
    assert_allclose(ecg_leads(recording).read_s(), ecg[:1])


@pytest.mark.usefixtures("several_blocks")
def test_labchart_blocks_keep_their_times_and_their_own_ranges(open_lines, ecg):
    second = labchart(1000 * ecg[1], start_s=7.12, unit="µV")
    recording = open_lines([*labchart(ecg[0]), "", *second], encoding="cp1252")
    expected = np.concatenate([ecg[0], np.full(500, np.nan), ecg[1]])
    assert_allclose(recording.read_s()[1], expected)
    assert_allclose(recording.read(1200, 1900)[1], expected[1200:1900])


def test_labchart_blocks_without_times_are_not_joined_as_one(open_lines, ecg):
    recording = open_lines(labchart(ecg[0], dated=False) + labchart(ecg[1], dated=False))
    assert np.isnan(recording.read_s()[1]).sum() == 250
    assert "does not tell how long it paused" in recording.notes[0]


def test_labchart_blocks_at_two_rates_are_refused(open_lines, ecg):
    with pytest.raises(InputError, match=r"differ in their rate .* row 1,281"):
        open_lines(labchart(ecg[0]) + labchart(ecg[1], 10, interval="1 ms"))


def opensignals(*devices):
    described = {f"00:0{i}": device for i, device in enumerate(devices)}
    return [
        "# OpenSignals Text File Format. Version 1",
        f"# {json.dumps(described)}",
        "# EndOfHeader",
    ]


def device(sensors, **more):
    labels = [f"A{i + 2}" for i in range(len(sensors))]
    columns = ["nSeq", "I1", "O1", *labels]
    settings = {"sampling rate": 100, "comments": "Jane Roe"}
    return {"sensor": sensors, "label": labels, "column": columns, **settings, **more}


def ports(at):
    return [at % 16, np.ones(len(at), int), np.zeros(len(at), int)]


@pytest.mark.usefixtures("several_blocks")
def test_opensignals_gives_its_analogue_ports_and_lost_samples(open_lines, nameless, ecg):
    counts = np.round(512 + 200 * ecg).astype(int)
    lost = [100, 101, 319, 320]
    at = np.delete(np.arange(1280), lost)
    rows = [row + "\t" for row in table(*ports(at), *counts[:, at])]
    recording = nameless(open_lines(opensignals(device(["RAW", "ECGBIT"])) + rows))
    assert (recording.reader, recording.fs_hz) == ("opensignals", 100)
    assert (recording.leads, ecg_leads(recording).leads) == (("A2", "A3"), ("A3",))
    assert np.flatnonzero(np.isnan(recording.read_s()[0])).tolist() == lost
    assert_array_equal(recording.read_s()[:, at], counts[:, at])


def test_opensignals_with_two_devices_and_converted_values(open_lines, ecg):
    head = opensignals(device(["ECG"], position=1, convertedValues=1), device(["EDA"], position=0))
    at = np.arange(1280)
    recording = ecg_leads(open_lines(head + table(*ports(at), PULSE, *ports(at), ecg[0])))
    assert (recording.leads, recording.units) == (("A2 of device 2",), ("mV",))
    assert_allclose(recording.read_s(), ecg[:1])


def test_a_damaged_opensignals_header_is_not_quoted(open_lines):
    with pytest.raises(InputError, match="header is damaged") as caught:
        open_lines(["# OpenSignals Text File Format", '# {"Jane Roe": ', "0\t1"])
    assert "Roe" not in str(caught.value)


def openbci_rows(ecg, at, late_s=0.0):
    """Four channels of which one is connected, the accelerometer, and stamps in bursts."""
    noise = np.round(np.random.default_rng(0).normal(0, 30, 1280), 2)
    signals = [noise, np.round(1000 * ecg[0], 2), np.full(1280, -187500.02), 100 * PULSE]
    arrival_s = at // 60 * 0.24 + at % 60 * 1e-4 + late_s
    columns = [at % 256, *(signal[at % 1280] for signal in signals), *[[0.04] * len(at)] * 3]
    return columns, arrival_s


@pytest.mark.parametrize("version", ["old", "decimal commas", "new"])
def test_openbci_has_its_stated_rate_and_the_gaps_of_its_index(open_lines, ecg, version):
    at = np.delete(np.arange(1280), [700, 701, 702])
    columns, arrival_s = openbci_rows(ecg, at)
    head = ["%OpenBCI Raw EEG Data", "%Sample Rate = 250.0 Hz"]
    clock = [f"09:00:{s:06.3f}" for s in arrival_s]
    if version == "new":
        names = [f"EXG Channel {i}" for i in range(4)] + [f"Accel Channel {i}" for i in range(3)]
        head.append(
            ", ".join(["Sample Index", *names, "Other", "Timestamp", "Timestamp (Formatted)"])
        )
        columns += [[192.0] * len(at), 1.7e9 + arrival_s]
    rows = table(*columns, clock, separator=", ")
    recording = open_lines(head + (with_commas(rows) if version == "decimal commas" else rows))
    assert (recording.reader, recording.fs_hz, recording.n_samples) == ("openbci", 250, 1280)
    chosen = ecg_leads(recording)
    assert chosen.leads == ("EXG Channel 1",)
    assert "Taken for their sharp beats: EXG Channel 1. Left out" in chosen.notes[-1]
    assert_allclose(chosen.read_s()[0, at], ecg[0, at])


def test_openbci_shows_a_pause_that_its_index_hides(open_lines, ecg):
    at = np.arange(2560)
    columns, arrival_s = openbci_rows(ecg, at, late_s=np.where(at < 1200, 0, 8))
    rows = table(*columns, np.round(1.7e12 + 1000 * arrival_s), separator=", ")
    recording = open_lines(["%OpenBCI Raw EEG Data", "%Sample Rate = 250.0 Hz", *rows])
    assert np.flatnonzero(np.isnan(recording.read_s()[0])).tolist() == list(range(1200, 3200))


@pytest.mark.parametrize("separator", ["\t", ","])
def test_shimmer_keeps_its_names_and_units(open_lines, ecg, separator):
    names = [
        "Timestamp_Unix",
        "ECG_EMG_Status1",
        "ECG_LL-RA_24BIT",
        "ECG_RESP_24BIT",
        "ECG_IBI_LL_RA",
    ]
    head = [[f"RESP_{name}_CAL" for name in names], ["ms", "no_units", "mV", "mV", "ms"]]
    stamps = [f"{1.7145e12 + i * 1000 / 512:.15E}" for i in range(1280)]
    rows = table(stamps, [128] * 1280, ecg[0], PULSE, [-1] * 1280, separator=separator)
    lines = [line + separator for line in [*map(separator.join, head), *rows]]
    recording = open_lines([f'"sep={separator}"', *lines])
    assert (recording.reader, recording.fs_hz) == ("shimmer", 512)
    assert recording.units == (None, "mV", "mV", "ms")
    assert ecg_leads(recording).leads == ("RESP_ECG_LL-RA_24BIT_CAL",)
    assert_allclose(ecg_leads(recording).read_s(), ecg[:1])


def test_shimmer_capture_gives_its_calibrated_signals(open_lines, nameless, ecg):
    head = table(["Roe", "Timestamp", "RAW", "no units"], ["Roe", "Timestamp", "CAL", "mSecs"])
    signals = table(["Roe", "ECG LL-RA", "RAW", "no units"], ["Roe", "ECG LL-RA", "CAL", "mVolts*"])
    at = np.arange(1280)
    rows = table(128 * at, at / 0.256, np.round(1000 * ecg[0]), ecg[0])
    recording = nameless(open_lines(table(head, signals) + rows))
    assert (recording.fs_hz, recording.leads, recording.units) == (256, ("ECG LL-RA_CAL",), ("mV",))
    assert_allclose(recording.read_s(), ecg[:1])


def test_physiozoo_signals_have_their_names_and_rate(open_lines, ecg):
    head = ["---", "Mammal: human", "Fs:  1.280000e+02", "Channels:"]
    for name in ("data1", "data2"):
        head += ["", "    - type:   electrography", f"      name:   {name}", "      unit:   uV"]
    recording = open_lines([*head, "---", "", *table(*ecg, separator=" ")])
    assert (recording.reader, recording.fs_hz) == ("physiozoo", 128)
    assert recording.leads == ("data1", "data2")
    assert_allclose(recording.read_s(), ecg / 1000)


@pytest.mark.parametrize(
    ("last_rows", "fs_hz", "spell"),
    [
        (["サンプルレート,513.406ヘルツ", "", "リード,リードI", "単位,µV"], 513.406, list),
        (["采样率,512赫兹", "", "导联,导联I", "单位,µV"], 512, list),
        (['Частота,"511,57 Гц"', "", "Отведение,Отведение I", "Единица,мкВ"], 511.57, with_commas),
        (["Mintavétel,511,570 hertz", "", "Elvezetés,Jane Roe", "Egység,µV"], 511.57, with_commas),
    ],
)
def test_a_watch_is_read_in_any_language(open_lines, nameless, ecg, last_rows, fs_hz, spell):
    head = [
        "名前,Jane Roe",
        '生年月日,"01.02.1950"',
        "症状,",
        'デバイス,"Watch6,7"',
        *last_rows,
        "",
    ]
    recording = nameless(open_lines(head + spell([f"{1000 * x:.2f}" for x in ecg[0]])))
    assert (recording.reader, recording.fs_hz) == ("apple-watch", fs_hz)
    assert recording.leads[0].endswith(" I")
    assert_allclose(recording.read_s(), ecg[:1])
