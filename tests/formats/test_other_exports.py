"""Packed text, BIDS, watches that keep an ECG in one cell, and units in a wrong encoding."""

import gzip
import json

import numpy as np
import pytest
from scipy.io import savemat

from cardiodyn.errors import InputError
from cardiodyn.records.files import Hints, files_of, list_folder, open_ecg, open_file
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.names import known_unit

RR = [800 + i % 7 * 10 for i in range(60)]


def pack(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress("\n".join(lines).encode()))
    return path


def test_packed_text_reads_as_the_plain_file_does(tmp_path, ecg):
    signal = open_file(pack(tmp_path / "a.csv.gz", ["# fs=128", "II (mV)", *map(str, ecg[0])]))
    assert (signal.name, signal.fs_hz) == ("a", 128)
    assert np.allclose(signal.signals, ecg[:1])
    beats = open_file(pack(tmp_path / "b.hrm.gz", ["[Params]", "[HRData]", *map(str, RR)]))
    assert (beats.name, beats.reader, len(beats.rr_s)) == ("b", "polar-hrm", len(RR))


def test_what_a_file_unpacks_to_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(InputError, match="when unpacked, and the limit is 10,000"):
        open_file(pack(tmp_path / "a.csv.gz", ["0.5"] * 10_000), Hints(fs_hz=250))


@pytest.mark.parametrize("n_bytes", [20, -9])
def test_a_cut_gzip_file_is_refused(tmp_path, ecg, n_bytes):
    path = pack(tmp_path / "a.csv.gz", map(str, ecg[0]))
    path.write_bytes(path.read_bytes()[:n_bytes])
    with pytest.raises(InputError, match="damaged or cut gzip"):
        open_file(path, Hints(fs_hz=250))


def test_a_packed_binary_file_is_to_be_unpacked(tmp_path):
    with pytest.raises(InputError, match="Unpack it first"):
        open_file(pack(tmp_path / "a.mat.gz", ["MATLAB"]))


def test_bids_takes_its_settings_from_beside_and_above(tmp_path, ecg):
    rows = [f"{i % 2}\t{'n/a' if i == 700 else 1000 * x}" for i, x in enumerate(ecg[0])]
    path = pack(tmp_path / "sub-01/func/sub-01_task-rest_physio.tsv.gz", rows)
    above, beside = tmp_path / "task-rest_physio.json", path.with_suffix("").with_suffix(".json")
    above.write_text(json.dumps({"SamplingFrequency": 50, "Columns": ["trigger", "cardiac"]}))
    beside.write_text(json.dumps({"SamplingFrequency": 128, "cardiac": {"Units": "uV"}}))
    (tmp_path / "task-other_physio.json").write_text("{")
    recording = open_ecg(path, Hints())
    assert (recording.leads, recording.fs_hz) == (("cardiac",), 128)
    assert np.allclose(recording.signals[0, :700], ecg[0, :700])
    assert np.isnan(recording.signals[0, 700])
    assert files_of(path) == [path, above, beside]
    assert list_folder(tmp_path).recordings == [path]
    beside.write_text(json.dumps({"Columns": ["cardiac"]}))
    with pytest.raises(InputError, match="Columns must name the 2 columns"):
        open_file(path)


def test_withings_gives_the_recording_that_is_asked_for(open_lines, ecg):
    cells = [",".join(f"{1000 * x:.0f}" for x in lead) for lead in ecg]
    lines = ["date,type,format,frequency,duration,wearposition,signal,doctor_assessment"]
    lines += [f'"2020-01-01 10:00:00",1,0,300,30,1,"{cell}",' for cell in cells]
    first, second = open_lines(lines), open_lines(lines, skip_rows=2)
    assert (first.reader, first.fs_hz) == ("withings", 300)
    assert np.allclose([first.signals[0], second.signals[0]], ecg)
    assert "Recording 1 of 2" in first.notes[0]
    with pytest.raises(InputError, match="holds more than numbers"):
        open_lines([lines[0], lines[1].replace('",', 'Roe",')])


def test_fitbit_is_read_in_counts(open_lines, ecg):
    counts = np.round(2000 * ecg[0])
    cell = "  ".join(f"{x:.0f}" for x in counts)
    recording = open_lines(["reading_id,heart_rate,waveform_samples", f"a1,70,[{cell}]"])
    assert (recording.reader, recording.fs_hz, recording.units) == ("fitbit", 250, (None,))
    assert np.array_equal(recording.signals[0], counts)


MICRO = [
    b"?",
    "\ufffd".encode(),
    b"mc",
    "μ".encode("shift_jis"),
    "µ".encode().decode("latin-1").encode(),
]


@pytest.mark.parametrize("micro", MICRO)
@pytest.mark.parametrize("header", [b"ECG (%sV)", b"ECG_%sV", b"ECG\n%sV", b"Unit,%sV"])
def test_a_mangled_micro_sign_means_microvolts(tmp_path, ecg, micro, header):
    rows = "".join(f"\n{1000 * x:.0f}" for x in ecg[0])
    (tmp_path / "r.csv").write_bytes(header % micro + rows.encode())
    assert np.allclose(open_file(tmp_path / "r.csv", Hints(fs_hz=128)).signals, ecg[:1])


@pytest.mark.parametrize(
    ("text", "unit"),
    [("V", "V"), ("[V]", "V"), ("ｍV", "mV"), ("Î¼V", "uV"), ("\x83ÊV", "uV"), ("?s", "us")],  # noqa: RUF001
)
def test_other_units_keep_their_meaning(text, unit):
    assert known_unit(text) == unit


@pytest.mark.parametrize("second_row", [3, 2500])
@pytest.mark.parametrize("cell", ["810 822", "1010 822", "810 1022 790"])
def test_intervals_that_share_a_cell_are_read_in_turn(open_lines, second_row, cell):
    cells = [str(rr) for rr in RR * 50]
    cells[second_row] = cell
    beats = open_lines(["HR;RR [ms]", *(f"74;{cell}" for cell in cells)])
    assert np.allclose(1000 * beats.rr_s, [int(rr) for cell in cells for rr in cell.split()])


@pytest.mark.parametrize("lost", [(), (150, 151)])
def test_the_ganglions_index_counts_packets(open_lines, lost):
    numbers = [0, *np.repeat(np.arange(101, 201), 2)] * 3
    numbers = [n for row, n in enumerate(numbers) if not (row < 201 and n in lost)]
    head = ["%OpenBCI Raw EEG Data", "%Number of channels = 4", "%Sample Rate = 200 Hz"]
    recording = open_lines([*head, *(f"{n}, {n % 7}.5, 1.5, 2.5, 3.5" for n in numbers)])
    assert recording.n_samples == 603
    assert np.isnan(recording.signals[0]).sum() == 2 * len(lost)


@pytest.mark.parametrize(("usual", "odd", "n_lost"), [("1;1", "0;1", 2), ("0;0", "0;0", 0)])
def test_an_interval_without_skin_contact_is_a_gap(open_lines, usual, odd, n_lost):
    rows = [f"{rr};5;0;{odd if i in (9, 30) else usual};74" for i, rr in enumerate(RR)]
    head = "PP-interval [ms];error estimate [ms];blocker;contact;contact;hr [bpm]"
    assert np.isnan(open_lines([head, *rows]).rr_s).sum() == n_lost


def test_ecg_kits_header_names_and_scales_the_columns(tmp_path, ecg):
    header = {"freq": 128, "desc": ["II", "V5"], "gain": [200, 400], "adczero": [0, 9]}
    signal = (ecg * [[200], [400]] + [[0], [9]]).T
    savemat(tmp_path / "r.mat", {"signal": signal, "header": header | {"units": "mV"}})
    recording = open_file(tmp_path / "r.mat")
    assert (recording.leads, recording.fs_hz) == (("II", "V5"), 128)
    assert np.allclose(recording.signals, ecg)


@pytest.mark.parametrize("rule", [";-;", "----;----;----"])
def test_a_rule_under_the_headings_does_not_replace_them(open_lines, rule):
    beats = open_lines(
        ["beat;HR [bpm];RR [ms]", rule, *(f"{i};74;{rr}" for i, rr in enumerate(RR))]
    )
    assert beats.rr_s == pytest.approx(np.array(RR) / 1000)
