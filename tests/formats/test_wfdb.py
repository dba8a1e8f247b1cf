import subprocess
import sys

import numpy as np
import pytest
import wfdb
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn.errors import InputError
from cardiodyn.records.files import Hints, ecg_leads, files_of, open_file
from cardiodyn.records.formats.wfdb import storage as wfdb_storage
from cardiodyn.records.wfdb_files import open_wfdb, read_beats
from cardiodyn.records.wfdb_writer import write_wfdb

WFDB_IS_MENDED = "the wfdb package now reads this, so our own code for it can go"


def write(folder, name, signals, first=None, lines=None):
    """A record in format 16 at 200 steps per mV, whose header lines may be replaced."""
    np.round(signals.T * 200).astype("<i2").tofile(folder / f"{name}.dat")
    lines = lines or [f"200/mV 12 0 0 0 0 {lead}" for lead in ("II", "V1")[: len(signals)]]
    first = first or f"{name} {len(signals)} 128 {signals.shape[1]}"
    text = "\n".join([first, *(f"{name}.dat 16 {line}" for line in lines), "# Jane Roe 1/2/1950"])
    (folder / f"{name}.hea").write_text(text, encoding="utf-8")
    return folder / name


def test_every_sample_record_equals_the_wfdb_package_whole_and_in_pieces(samples):
    headers = sorted((samples / "wfdb-formats").glob("*.hea"))
    assert len(headers) > 20
    for header in headers:
        stop = 20_000 if "constant" in header.name else None
        theirs = wfdb.rdrecord(str(header.with_suffix("")), sampto=stop, smooth_frames=False)
        for i, expected in enumerate(theirs.e_p_signal):
            ours = open_file(header, Hints(leads=(str(i + 1),)))
            assert ours.fs_hz == theirs.fs * theirs.samps_per_frame[i]
            assert ours.leads == (theirs.sig_name[i],)
            n = len(expected)
            assert stop or ours.n_samples == n
            for start, end in [(0, n), (1, 2), (101, 300), (n - 5, n)]:
                assert_array_equal(ours.read(start, end)[0], expected[start:end], header.name)


@pytest.mark.parametrize("storage", ["16", "80", "212", "24", "32", "516"])
def test_what_the_wfdb_package_writes_comes_back(tmp_path, storage):
    digital = np.random.default_rng(0).integers(-100, 100, (333, 3))
    scale = {"adc_gain": [50] * 3, "baseline": [7] * 3, "fmt": [storage] * 3}
    wfdb.wrsamp("r", 250, ["mV"] * 3, list("abc"), d_signal=digital, write_dir=tmp_path, **scale)
    assert_array_equal(open_file(tmp_path / "r").read(5, 333), (digital.T[:, 5:] - 7) / 50)


def test_differences_are_summed_from_the_start_of_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(wfdb_storage, "_CHECKPOINT_FRAMES", 64)
    steps = np.random.default_rng(0).integers(-9, 10, (500, 2), dtype=np.int8)
    steps.tofile(tmp_path / "r.dat")
    (tmp_path / "r.hea").write_text("r 2 100 500\nr.dat 8 1 8 0 30\nr.dat 8 1 8 0 -4\n")
    recording, expected = open_file(tmp_path / "r"), (steps.cumsum(axis=0) + np.array([30, -4])).T
    for start in (300, 64, 0, 499):
        assert_array_equal(recording.read(start, 500), expected[:, start:])
    theirs = wfdb.rdrecord(str(tmp_path / "r"), 300, 500).p_signal.T
    assert not np.array_equal(theirs, expected[:, 300:]), WFDB_IS_MENDED


def test_a_skewed_signal_ends_in_missing_samples(tmp_path):
    np.arange(1, 21, dtype="<i2").tofile(tmp_path / "r.dat")
    (tmp_path / "r.hea").write_text("r 1 100 10\nr.dat 16x2:3 1\n")
    expected = [*range(7, 21), *[np.nan] * 6]
    assert_array_equal(open_file(tmp_path / "r").read_s()[0], expected)
    (theirs,) = wfdb.rdrecord(str(tmp_path / "r"), smooth_frames=False).e_p_signal
    assert not np.array_equal(theirs, expected, equal_nan=True), WFDB_IS_MENDED


@pytest.mark.parametrize("first", ["r 2 128", "r 2 128 1280 25:61:00 00/00/0000"])
def test_the_studies_read_headers_at_which_the_wfdb_package_stops(tmp_path, ecg, first):
    record = write(tmp_path, "r", ecg, first)
    assert_array_equal(open_wfdb(record).read(100, 200), ecg[:, 100:200])
    with pytest.raises((TypeError, ValueError)):
        wfdb.rdrecord(str(record), 100, 200)


@pytest.mark.parametrize(
    "name", ["nsrdb/1.0.0/16265", "chfdb/1.0.0/chf01", "ltafdb/1.0.0/01", "mitdb/1.0.0/100"]
)
def test_the_studies_get_the_wfdb_packages_samples_bit_for_bit(physionet, name):
    theirs = wfdb.rdrecord(str(physionet / name), 1001, 90_000).p_signal.T
    assert open_wfdb(physionet / name, 1800).read(1001, 90_000).tobytes() == theirs.tobytes()


def test_plain_samples_and_annotations_do_not_wait_for_the_wfdb_package(tmp_path, ecg):
    record = write(tmp_path, "r", ecg)
    wfdb.wrann("r", "atr", np.array([10, 50]), ["N", "N"], write_dir=tmp_path)
    program = (
        "import sys, pathlib; from cardiodyn.records.wfdb_files import open_wfdb, read_beats; "
        "record = pathlib.Path(sys.argv[1]); open_wfdb(record).read_s(); "
        "read_beats(record, 'atr'); assert 'wfdb' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program, record], check=True)


@pytest.mark.parametrize(
    "first",
    ["x 2 128", "x 2 128 0", "x 2 128 1280 25:61:00 00/00/0000", "x 2 128/10(3) 1280 noon 1-2-3"],
)
def test_an_odd_date_or_no_length_does_not_block_reading(tmp_path, ecg, first):
    recording = open_file(write(tmp_path, "r", ecg, first))
    assert (recording.name, recording.fs_hz, recording.n_samples) == ("r", 128, 1280)
    assert_array_equal(recording.read(100, 200), ecg[:, 100:200])


def test_a_record_is_named_by_any_of_its_files_in_any_folder(tmp_path, ecg):
    folder = tmp_path / "é [1] $x*"
    folder.mkdir()
    record = write(folder, "r.1é", ecg)
    for path in (record, folder / "r.1é.hea", folder / "r.1é.dat"):
        assert open_file(path).name == "r.1é"
        assert files_of(path) == [folder / "r.1é.hea", folder / "r.1é.dat"]


@pytest.mark.parametrize("storage", ["16", "212", "516"])
@pytest.mark.parametrize("folder", ["a::b", "a*", "a?[1]", "~", "file:", "zip::x", "a%20b#c"])
def test_a_folders_name_is_no_url_or_pattern(tmp_path, monkeypatch, folder, storage):
    monkeypatch.chdir(tmp_path)
    digital = np.arange(-100, 101).reshape(-1, 1)
    scale = {"adc_gain": [1], "baseline": [0], "fmt": [storage]}
    made = tmp_path / "made"
    made.mkdir()
    wfdb.wrsamp("r", 250, ["mV"], ["II"], d_signal=digital, write_dir=made, **scale)
    wfdb.wrann("r", "atr", np.array([10, 50]), ["N", "V"], write_dir=made)
    record = made.rename(tmp_path / folder).relative_to(tmp_path) / "r"
    for recording in (open_file(record), open_wfdb(record)):
        assert_array_equal(recording.read_s(), digital.T)
    beats = open_file(record, Hints(annotator="atr"))
    assert (beats.fs_hz, list(beats.samples)) == (250, [10, 50])

    write_wfdb(record.parent, open_wfdb(record), beats, "a copy")
    assert list(read_beats(record, "atr").samples) == [10, 50]
    if folder == "a::b":
        with pytest.raises(FileNotFoundError):
            wfdb.rdrecord(str(record))


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("n_comments", [0, 2000])
def test_a_header_is_read_however_it_was_saved(tmp_path, ecg, encoding, end, n_comments):
    header = write(tmp_path, "r", ecg).with_suffix(".hea")
    lines = ["# a remark"] * n_comments + header.read_text().splitlines()
    header.write_bytes(end.join(lines).encode(encoding))
    assert open_file(header).leads == ("II", "V1")


def test_units_become_millivolts_and_gain_0_has_none(tmp_path, ecg):
    record = write(tmp_path, "r", ecg, lines=["0.2/µV 12 0 0 0 0 I", "0 12 0 0 0 0 II"])
    assert open_file(record).units == ("mV", None)
    assert_allclose(open_file(record).read_s(), ecg)
    assert_allclose(open_wfdb(record).read_s(), ecg)


def test_a_missing_rate_is_asked_for(tmp_path, ecg):
    record = write(tmp_path, "r", ecg, "r 2")
    with pytest.raises(InputError, match="--fs"):
        open_file(record)
    assert open_file(record, Hints(fs_hz=300)).fs_hz == 300


def test_a_short_file_is_refused_with_both_lengths_unless_its_start_is_enough(tmp_path, ecg):
    record = write(tmp_path, "r", ecg, "r 2 128 5000")
    with pytest.raises(InputError, match="1,280 samples of each signal instead of 5,000"):
        open_file(record)
    assert_array_equal(open_file(record, Hints(stop_s=10)).read_s(), ecg)


def test_a_fast_lead_keeps_its_rate_and_others_are_not_taken_for_ecg(tmp_path, ecg):
    frames = np.column_stack([ecg[0].reshape(-1, 4), np.arange(320), np.zeros(320)])
    np.round(frames * 100 * [2, 2, 2, 2, 1, 1]).astype("<i2").tofile(tmp_path / "r.dat")
    lines = ["16x4 200 12 0 0 0 0 MCL1", "16 100/mmHg 12 0 0 0 0 P1", "16 1 12 0 0 0 0 RESP"]
    (tmp_path / "r.hea").write_text("r 3 32 320\n" + "".join(f"r.dat {x}\n" for x in lines))
    recording = open_file(tmp_path / "r")
    assert_array_equal(recording.read(3, 9)[1], [0, 1, 1, 1, 1, 2])
    leads = ecg_leads(recording)
    assert (leads.fs_hz, leads.leads) == (128, ("MCL1",))
    assert_array_equal(leads.read(3, 1001), ecg[:1, 3:1001])
    assert "P1, RESP" in leads.notes[-1]
    with pytest.raises(InputError, match="no channel looks like ECG"):
        ecg_leads(open_file(tmp_path / "r", Hints(leads=("resp", "2"))))


def test_segments_keep_their_gaps_and_their_own_leads_and_gains(tmp_path, ecg):
    write(tmp_path, "a", ecg[:, :500])
    write(tmp_path, "b", ecg[1:, 500:], lines=["0.1/uV 12 0 0 0 0 V1"])
    (tmp_path / "l.hea").write_text("l 2 128 0\n~ 0 1 12 0 0 0 0 II\n~ 0 1 12 0 0 0 0 V1\n")
    (tmp_path / "m.hea").write_text("m/4 2 128 1536\nl 0\na 500\n~ 256\nb 780\n")
    expected = np.full((2, 1536), np.nan)
    expected[:, :500], expected[1, 756:] = ecg[:, :500], 2 * ecg[1, 500:]
    recording = open_file(tmp_path / "m")
    assert_allclose(recording.read_s(), expected)
    assert_allclose(recording.read(499, 757), expected[:, 499:757])
    assert "1 gap of 2 s" in recording.notes[0]
    names = {file.name for file in files_of(tmp_path / "m")}
    assert names == {"m.hea", "l.hea", "a.hea", "a.dat", "b.hea", "b.dat"}

    (tmp_path / "f.hea").write_text("f/2 2 128 1000\na 500\na 500\n")
    assert_array_equal(
        open_file(tmp_path / "f").read_s(), wfdb.rdrecord(str(tmp_path / "f")).p_signal.T
    )


def test_annotations_alone_give_beats(tmp_path):
    folder = tmp_path / "a [b]"
    folder.mkdir()
    wfdb.wrann("r", "ecg", np.array([10, 50, 110, 200]), list("N~VN"), write_dir=folder)
    with pytest.raises(InputError, match="--fs"):
        open_file(folder / "r.ecg")
    (folder / "r.hea").write_text("r 0 128 0 99:99:99\n")
    for path in ("r", "r.hea", "r.ecg"):
        beats = open_file(folder / path)
        assert (beats.fs_hz, list(beats.samples), "".join(beats.symbols)) == (
            128,
            [10, 110, 200],
            "NVN",
        )
        assert {file.name for file in files_of(folder / path)} == {"r.hea", "r.ecg"}


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("Jane Roe 1950", "line 1: not a readable WFDB header"),
        ("r 2 128 10\nr.dat 16\nJane Roe", "line 3: not a readable"),
        ("r 2 128 10\nr.dat 16", "announces 2 signals but describes 1"),
        ("r 1 128 10\nr.dat 17", "storage format 17"),
        ("r 1 128 10\nr.dat 516", "not the FLAC file"),
        ("r 1 128 10\nother.dat 16", "other.dat: this signal file is missing"),
        ("r 1 128 99999999999999\nr.dat 16", "the limit is 10,000,000,000"),
        ("r 1 0.0001 1280\nr.dat 16", "days, and the limit is 60"),
        ("r/1 1 128 10\nr 10", "no signals of their own"),
    ],
)
def test_a_bad_header_gets_a_message_that_quotes_no_name(tmp_path, ecg, header, message):
    write(tmp_path, "r", ecg).with_suffix(".hea").write_text(header)
    with pytest.raises(InputError, match=message) as caught:
        open_file(tmp_path / "r")
    assert "Roe" not in str(caught.value)


def test_a_name_without_its_leading_zero_is_explained(tmp_path, ecg):
    write(tmp_path, "04043", ecg)
    with pytest.raises(InputError, match="spreadsheet drops leading zeros: write 04043"):
        files_of(tmp_path / "4043")
