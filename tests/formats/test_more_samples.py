"""The further sample files, with the right answers of the table that comes with them."""

import json

import pytest

from cardiodyn import find_beats, label_rhythm
from cardiodyn.cli.main import main
from cardiodyn.errors import InputError
from cardiodyn.records.files import list_folder, open_file

CARTS = {"muse.xml": 8, "sierra.xml": 12, "aecg.xml": 8, "mortara.xml": 12}
CARTS |= {"scp-huffman.scp": 12, "waveform.dcm": 12, "resting.mwf": 8}


@pytest.fixture
def answer(samples, capsys):
    def run(command, name, *options):
        main([command, str(samples / "more" / name), "--json", *options])
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(("name", "n_leads"), CARTS.items())
def test_a_carts_file(answer, samples, name, n_leads):
    info = answer("info", name)
    assert (len(info["leads"]), info["fs_hz"], info["n_samples"]) == (n_leads, 500, 5000)
    assert info["leads"][1]["std"] == pytest.approx(0.1669, abs=1e-4)
    assert answer("rhythm", name)["label"] == "normal"
    assert len(find_beats(samples / "more" / name)) == 12


@pytest.mark.parametrize(
    ("name", "n_beats"),
    [
        ("table.csv.gz", 36),
        ("sub-01_task-rest_physio.tsv.gz", 36),
        ("ishne-excerpt.ecg", 74),
        ("every-other-beat-small.csv", 74),
    ],
)
def test_a_normal_rhythm(answer, samples, name, n_beats):
    assert answer("rhythm", name)["label"] == "normal"
    assert len(find_beats(samples / "more" / name)) == pytest.approx(n_beats, abs=1)


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("kardia.atc", "ATC"),
        ("table.parquet", "Parquet"),
        ("stream.xdf", "XDF"),
        ("hrv.fit", "FIT"),
    ],
)
def test_a_foreign_format_is_named_with_a_way_in(samples, name, word):
    with pytest.raises(InputError, match=f"not read here: .*{word}.*(CSV|text)"):
        open_file(samples / "more" / name)


@pytest.mark.parametrize(
    ("name", "mean_s"), [("strap-two-rr-in-a-cell.txt", 0.8106), ("movesense-fast-hr.csv", 0.5269)]
)
def test_a_straps_intervals(answer, name, mean_s):
    info = answer("info", name)
    assert (info["n_beats"], info["rr"]["n_missing"]) == (148, 0)
    assert info["rr"]["mean"] == pytest.approx(mean_s, abs=1e-4)


def test_late_beats_keep_their_times(samples):
    beats = open_file(samples / "more/late-IBI.csv")
    assert (len(beats.rr_s), beats.times_s[1]) == (147, 600)
    assert beats.times_s[-1] == pytest.approx(718.4, abs=0.05)
    assert any("no ECG" in note for note in beats.notes)
    windows = label_rhythm(samples / "more/late-IBI.csv")
    assert (windows.start_s.tolist(), set(windows.label)) == ([600, 630, 660, 690], {"normal"})


def test_the_other_files(answer, samples):
    assert "header counts 720,000" in answer("info", "ishne-excerpt.ecg")["notes"][0]
    leads = answer("info", "ecgkit.mat")["leads"]
    assert [lead["name"] for lead in leads if lead["ecg"]] == ["II", "V5"]
    assert leads[1]["std"] == pytest.approx(0.1745, abs=1e-4)
    assert "do not coincide" in str(answer("rhythm", "recordings-in-rows.npy", "--fs", "250"))
    (mouse,) = answer("features", "mouse-like.csv", "--families", "hrv")
    assert (mouse["hrv_meanNN"], "Only human rates" in mouse["flags"]) == (None, True)
    assert answer("rhythm", "atrial-ectopy.csv")["label"] == "other"
    assert answer("rhythm", "trigger-pulses.csv")["label"] == "noisy"
    listing = list_folder(samples / "more/mixed-folder")
    assert (len(listing.recordings), listing.passed_over[0].name) == (2, "stream.xdf")
