import struct
import sys
import zlib
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn.errors import InputError
from cardiodyn.records.files import Hints, ecg_leads, open_file
from cardiodyn.records.formats import limits


def write_ishne(path, digital, n_stated, fs_hz=200):
    header = bytearray(522)
    header[:8] = b"ISHNE1.0"
    struct.pack_into("<4i", header, 10, 8, n_stated, 522, 530)
    struct.pack_into("40s40s", header, 28, b"Jane", b"Roe")
    struct.pack_into("<3h", header, 132, 1, 2, 1950)
    struct.pack_into("<3h", header, 156, 2, 15, 1)
    struct.pack_into("<2h", header, 206, 5000, 2500)
    struct.pack_into("<h", header, 272, fs_hz)
    path.write_bytes(header + b"Jane Roe" + digital.T.astype("<i2").tobytes() + b"\0\0")


@pytest.mark.parametrize("n_stated", [1280, 2560])
def test_ishne_gives_calibrated_leads_and_no_patient(tmp_path, nameless, ecg, n_stated):
    digital = np.round(ecg * [[200], [400]])
    digital[0, 9] = -32768
    write_ishne(tmp_path / "r.ecg", digital, n_stated)
    recording = ecg_leads(nameless(open_file(tmp_path / "r.ecg")))
    assert (recording.format, recording.fs_hz, recording.leads) == ("ishne", 200, ("V5", "ECG 2"))
    assert_allclose(recording.read(5, 1280), np.where(digital == -32768, np.nan, ecg)[:, 5:])


def test_ishne_that_is_short_is_noted_and_beyond_the_limits_refused(tmp_path, ecg, monkeypatch):
    write_ishne(tmp_path / "r.ecg", ecg, 2000)
    assert (
        "holds 1,280 samples of each lead, but its header counts 2,000"
        in open_file(tmp_path / "r.ecg").notes[0]
    )
    write_ishne(tmp_path / "r.ecg", ecg, 1280)
    monkeypatch.setattr(limits, "MAX_SAMPLES", 1000)
    with pytest.raises(InputError, match="the limit is 1,000"):
        open_file(tmp_path / "r.ecg")
    (tmp_path / "r.ecg").write_bytes(b"ISHNE1.0 Jane Roe")
    with pytest.raises(InputError, match="no readable ISHNE header"):
        open_file(tmp_path / "r.ecg")


def write_acq(path, ecg, compressed=False, n_stated=1280, surplus=b""):
    """AcqKnowledge 3.8.1: breathing as floats at half the rate, and an ECG in 16 bits."""
    breath = np.arange(640.0)
    digital = np.round(200 * ecg).astype("<i2")
    graph = bytearray(1944)
    struct.pack_into("<hIih4xd", graph, 0, 0, 41, len(graph), 2, 4.0)
    struct.pack_into("<i", graph, 1936, compressed)
    parts = [graph]
    for name, unit, count, divider in [(b"RSP", b"Volts", 640, 2), (b"ECG", b"mV", n_stated, 1)]:
        channel = bytearray(254)
        struct.pack_into("<ih40s", channel, 0, len(channel), 0, name)
        struct.pack_into("<20sidd", channel, 68, unit, count, 0.005, 0)
        struct.pack_into("<h", channel, 250, divider)
        parts.append(channel)
    parts.append(struct.pack("<6h", 4, 0, 8, 1, 2, 2))
    if not compressed:
        parts += [struct.pack("<d2h", x, *digital[2 * i : 2 * i + 2]) for i, x in enumerate(breath)]
    # No markers, and a journal.
    parts.append(struct.pack("<2i4shi", 0, 0, b"\x44\x33\x22\x11", 0, 13) + b"Jane Roe 1950")
    if compressed:
        parts.append(bytes(38))
        for raw in (breath.tobytes(), digital.tobytes() + surplus):
            packed = zlib.compress(raw)
            parts.append(struct.pack("<44x4i", 0, 0, len(raw), len(packed)) + packed)
    path.write_bytes(b"".join(parts))


@pytest.mark.parametrize("compressed", [False, True])
def test_acq_gives_channels_at_two_rates(tmp_path, nameless, capfd, ecg, compressed):
    pytest.importorskip("bioread")
    write_acq(tmp_path / "r.acq", ecg[0], compressed)
    recording = nameless(open_file(tmp_path / "r.acq"))
    assert (recording.format, recording.fs_hz, recording.leads) == ("acq", 250, ("RSP", "ECG"))
    assert_allclose(ecg_leads(recording).read(3, 1280), ecg[:1, 3:])
    assert recording.read(2, 6)[0].tolist() == [1000, 1000, 2000, 2000]
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_stated": 5000}, "is cut short"),
        ({"compressed": True, "n_stated": 2**30}, "when unpacked, and the limit is 800,000,000"),
        ({"compressed": True, "surplus": bytes(10**6)}, "does not unpack to the size"),
    ],
)
def test_acq_that_misstates_its_size_is_refused(tmp_path, capfd, ecg, options, message):
    pytest.importorskip("bioread")
    write_acq(tmp_path / "r.acq", ecg[0], **options)
    with pytest.raises(InputError, match=message):
        open_file(tmp_path / "r.acq")
    assert capfd.readouterr().err == ""


def test_acq_names_the_extra_that_it_needs(tmp_path, monkeypatch, ecg):
    monkeypatch.setitem(sys.modules, "bioread.reader", None)
    write_acq(tmp_path / "r.acq", ecg[0])
    with pytest.raises(InputError, match=r"cardiodyn\[biopac\]"):
        open_file(tmp_path / "r.acq")


@pytest.fixture
def open_sheets(tmp_path):
    def write_and_open(*sheets, **hints):
        book = openpyxl.Workbook(write_only=True)
        book.properties.creator = "Jane Roe"
        for number, rows in enumerate(sheets, 1):
            sheet = book.create_sheet(f"Roe {number}")
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "r.xlsx")
        return open_file(tmp_path / "r.xlsx", Hints(**hints))

    return write_and_open


TIMES = {
    "seconds": lambda s: s,
    "dates": lambda s: datetime(2024, 5, 1, 23, 59, 58) + timedelta(seconds=s),
    "times of day": lambda s: (datetime(2024, 5, 1, 9) + timedelta(seconds=s)).time(),
    "durations": lambda s: timedelta(seconds=s),
}


@pytest.mark.parametrize("times", TIMES)
def test_a_sheet_is_read_as_its_table(open_sheets, nameless, ecg, times):
    rows = [[None, TIMES[times](i / 250), x] for i, x in enumerate(ecg[0, :400])]
    rows[3] += [None, "mean of Jane Roe", 0.02]
    rows[9][2] = None
    head = [["Jane Roe"], [None, "Born", datetime(1950, 2, 1)], [], [None, "time (s)", "ECG (mV)"]]
    recording = nameless(open_sheets(head + rows))
    assert (recording.format, recording.fs_hz, recording.leads) == ("xlsx", 250, ("ECG",))
    assert_allclose(recording.read_s()[0], np.where(np.arange(400) == 9, np.nan, ecg[0, :400]))


def test_the_first_sheet_with_data_is_read_unless_another_is_chosen(open_sheets, nameless, ecg):
    signal = [["fs", 128], ["II"], *([x] for x in ecg[0, :100])]
    sheets = [["Name", "Jane Roe"], ["Born", 1950]], signal, [["RR (ms)"], [800], [790]]
    recording = nameless(open_sheets(*sheets))
    assert (recording.fs_hz, recording.notes[0][:12]) == (128, "Sheet 2 of 3")
    assert_array_equal(recording.read_s(), ecg[:1, :100])
    for sheet in ("3", "roe 3"):
        assert open_sheets(*sheets, sheet=sheet).rr_s.tolist() == [0.8, 0.79]
    with pytest.raises(InputError, match="a number from 1 to 3") as caught:
        open_sheets(*sheets, sheet="4")
    assert "Roe" not in str(caught.value)


def test_a_bad_cell_is_named_by_its_row(open_sheets, ecg):
    rows = [["t (s)", "II"], *([i / 128, x] for i, x in enumerate(ecg[0, :100]))]
    rows[50][1] = "Jane Roe"
    with pytest.raises(InputError, match=r"r\.xlsx, line 51, column 2: not a number\."):
        open_sheets(rows)


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_UNPACKED_BYTES", 100_000, "bytes when unpacked"),
        ("MAX_WHOLE_BYTES", 1000, "bytes of words and styles"),
        ("MAX_CHANNELS", 2, "3 columns"),
    ],
)
def test_a_workbook_beyond_the_limits_is_refused(
    open_sheets, tmp_path, monkeypatch, limit, value, message
):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"{message}, and the limit is {value:,}"):
        open_sheets([[0.5] * 3] * 2000, fs_hz=128)
    assert (tmp_path / "r.xlsx").stat().st_size < 100_000
