import base64
import io
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from cardiodyn.models.labels import LABELS
from cardiodyn.models.rhythm import rhythm_model
from cardiodyn.records.beats import VF_RHYTHMS
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_files import open_wfdb, read_beats
from cardiodyn.signals.resampling import resample
from cardiodyn.studies.rhythm_model.labelling import DANGEROUS

FS = ("--fs", 250)


@pytest.fixture(scope="module")
def paroxysm():
    """A simulated lead with 90 s of sinus rhythm, and then 270 s of AF."""
    return simulate("af", 3, 360, 250, seed=0)[0].read_s()[:1]


def labels(result):
    return [window["label"] for window in result["windows"]]


def test_a_window_has_a_label_probabilities_and_a_rate(cardiodyn, save, ecg):
    result = cardiodyn("rhythm", save(ecg[:1, :7500]), *FS, "--json")
    (window,) = result["windows"]
    true_s = simulate("nsr", 2, 120, 250, seed=0)[1].between(0, 30).times_s
    assert (result["label"], window["label"], window["flags"]) == ("normal", "normal", [])
    assert tuple(window["probabilities"]) == LABELS
    assert sum(window["probabilities"].values()) == pytest.approx(1)
    assert window["heart_rate_bpm"] == pytest.approx(60 / np.diff(true_s).mean(), rel=0.01)


def test_the_text_gives_the_scores_on_other_recorders_and_is_no_diagnosis(cardiodyn, save, ecg):
    text = cardiodyn("rhythm", save(ecg), *FS)
    found = rhythm_model(True).held_out["other_recorders"]["30 s"]
    assert f"finds {found['sensitivity']:.1%} of AF" in text
    assert "no diagnosis" in text


def test_the_false_alarms_that_it_quotes_count_every_rhythm_without_af(cardiodyn, save, ecg):
    calls = pd.DataFrame(rhythm_model(True).held_out["other_recorders"]["30 s"]["calls"])
    without_af = calls[~calls.rhythm.str.contains("AF|not annotated")]
    assert {"another rhythm", "sinus", DANGEROUS} <= set(without_af.rhythm)
    share = without_af.AF.sum() / without_af[["normal", "AF", "other", "noisy"]].sum(axis=None)
    text = " ".join(cardiodyn("rhythm", save(ecg), *FS).split())
    assert f"calls {share:.1%} of the windows without it AF" in text
    assert "tuned on those Holters" in text


def test_a_long_recording_gets_its_episodes_and_share_of_af(cardiodyn, save, paroxysm):
    result = cardiodyn("rhythm", save(paroxysm), *FS, "--json")
    assert result["af_episodes"] == [{"start_s": 90, "stop_s": 360}]
    assert (result["label"], result["af_share"]) == ("AF", 0.75)
    assert "AF takes 75.0% of the readable time" in cardiodyn("rhythm", "ecg.npy", *FS)


@pytest.mark.parametrize(
    ("seconds", "stops_s"), [(9, [9]), (26, [26]), (38, [38]), (39, [30, 39]), (65, [30, 65])]
)
def test_the_windows_cover_the_whole_recording(cardiodyn, save, ecg, seconds, stops_s):
    result = cardiodyn("rhythm", save(ecg[:, : seconds * 250]), *FS, "--json")
    assert [window["stop_s"] for window in result["windows"]] == stops_s
    assert "noisy" not in labels(result)


@pytest.mark.parametrize(("gain", "fs_hz"), [(-1, 250), (1000, 128), (-1e-3, 513.3), (1, 1000)])
def test_gain_sign_and_rate_do_not_change_the_labels(cardiodyn, save, paroxysm, gain, fs_hz):
    x = paroxysm[:, 60 * 250 : 150 * 250]
    plain = cardiodyn("rhythm", save(x), *FS, "--json")
    changed = cardiodyn("rhythm", save(gain * resample(x, 250, fs_hz) + 5), "--fs", fs_hz, "--json")
    assert labels(changed) == labels(plain)
    if fs_hz == 250:
        for first, second in zip(plain["windows"], changed["windows"], strict=True):
            assert first["probabilities"] == pytest.approx(second["probabilities"], abs=1e-6)


def test_the_clearest_lead_of_each_window_is_used(cardiodyn, save, ecg):
    signals = ecg[:, :15_000].copy()
    signals[0, :7500] = np.random.default_rng(0).normal(size=7500)
    signals[1, 7500:] = 0
    result = cardiodyn("rhythm", save(signals), *FS, "--leads", "1,2", "--json")
    assert [window["lead"] for window in result["windows"]] == result["leads"][::-1]
    assert "noisy" not in labels(result)
    assert labels(cardiodyn("rhythm", "ecg.npy", *FS, "--leads", 1, "--json"))[0] == "noisy"


def test_noise_gets_no_rhythm_and_no_rate_from_any_command(cardiodyn, save):
    name = save(np.random.default_rng(0).normal(size=(1, 7500)))
    (window,) = cardiodyn("rhythm", name, *FS, "--json")["windows"]
    assert window["label"] == "noisy"
    assert window["probabilities"] is window["heart_rate_bpm"] is None
    assert window["flags"][0].startswith("no heartbeat: noise")
    assert cardiodyn("classify", name, *FS, "--json")["label"] is None
    (row,) = cardiodyn("features", name, *FS, "--families", "hrv", "--json")
    assert all(value is None for key, value in row.items() if key.startswith("hrv"))


@pytest.mark.parametrize("filling", ["pause", "fibrillation"])
def test_a_dangerous_stretch_keeps_a_normal_rhythm_from_normal(cardiodyn, save, ecg, filling):
    x, t = ecg[:1].copy(), np.arange(1500) / 250
    assert cardiodyn("rhythm", save(x), *FS, "--json")["label"] == "normal"
    waves = np.sin(2 * np.pi * 5 * t + 3 * np.sin(2 * np.pi * 0.4 * t)) * (1 + 0.4 * np.sin(4 * t))
    x[0, -1500:] = x[0, -1501] + (0.002 if filling == "pause" else 0.5) * waves
    result = cardiodyn("rhythm", save(x), *FS, "--json")
    assert labels(result)[-1] != "normal"
    assert result["label"] == "other"
    assert result["warnings"]


@pytest.mark.parametrize("record", ["422", "424", "426", "430"])
def test_real_ventricular_fibrillation_is_never_normal(cardiodyn, physionet, record):
    path = physionet / "vfdb/1.0.0" / record
    result = cardiodyn("rhythm", path, "--json")
    episodes = read_beats(path, "atr").episodes(*VF_RHYTHMS, "VFL")
    touched = [
        window["label"]
        for window in result["windows"]
        if any(min(b, window["stop_s"]) - max(a, window["start_s"]) >= 5 for a, b in episodes)
    ]
    assert len(touched) >= 3
    assert "normal" not in [*touched, result["label"]]


def test_real_af_and_sinus_rhythm_of_other_recorders(cardiodyn, save, physionet):
    healthy = open_wfdb(physionet / "nsrdb/1.0.0/16420", 900).read_s(300)
    assert cardiodyn("rhythm", save(healthy), "--fs", 128, "--json")["label"] == "normal"
    assert cardiodyn("rhythm", physionet / "mitdb/1.0.0/210", "--json")["af_share"] > 0.85


@pytest.mark.parametrize("record", ["119", "208"])
def test_the_rate_counts_frequent_ectopic_beats(cardiodyn, save, physionet, record):
    path = physionet / "mitdb/1.0.0" / record
    result = cardiodyn("rhythm", save(open_wfdb(path).read_s(0, 300)), "--fs", 360, "--json")
    true_s = read_beats(path, "atr").between(0, 300).times_s
    assert result["heart_rate_bpm"] == pytest.approx(60 / np.diff(true_s).mean(), rel=0.04)
    assert result["label"] == "other"


def test_rr_intervals_get_a_model_of_their_own(cardiodyn, tmp_path):
    rr_ms = 1000 * np.diff(simulate("af", 3, 360, 250, seed=0)[1].times_s)
    (tmp_path / "rr.txt").write_text("RR (ms)\n" + "".join(f"{value:.0f}\n" for value in rr_ms))
    result = cardiodyn("rhythm", "rr.txt", "--json", "--plot", "--report", "rr.html")
    assert result["model"]["reads"] == "intervals"
    assert "AF" not in labels(result)[:3]
    assert labels(result)[3:].count("AF") >= 7
    assert "Ordinal patterns" in (tmp_path / "rr.html").read_text()


def test_many_files_give_one_table_whatever_the_cores(cardiodyn, save, ecg, paroxysm, tmp_path):
    (tmp_path / "bad.hea").write_text("not a header")
    files = save(paroxysm, "=af.npy"), "bad.hea", "gone.csv", save(ecg[:, :2000], "short.npy")
    files += (save(ecg),)
    for cores in (1, 2):
        with pytest.raises(SystemExit, match=r"(?s)bad.*gone.*short.npy: lasts 8 s.*other files"):
            cardiodyn("rhythm", *files, *FS, "--cores", cores, "--output", f"{cores}.tsv")
    assert (tmp_path / "1.tsv").read_text() == (tmp_path / "2.tsv").read_text()
    table = pd.read_csv(tmp_path / "1.tsv", sep="\t")
    assert list(table.columns[:4]) == ["file", "start_s", "stop_s", "label"]
    assert table.file.tolist() == ["'=af.npy"] * 12 + ["ecg.npy"] * 4


def test_the_page_is_whole_and_a_name_stays_text(cardiodyn, save, paroxysm, tmp_path):
    name = save(paroxysm, "<script>$a^$.npy")
    cardiodyn("rhythm", name, *FS, "--plot", "plot.png", "--report", "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    addresses = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert all(address.startswith("data:") for address in addresses)
    pictures = [base64.b64decode(a.split(",")[1]) for a in addresses if "webp" in a[:20]]
    assert [Image.open(io.BytesIO(one)).width > 400 for one in pictures] == [True] * 7
    with Image.open(tmp_path / "plot.png") as figure:
        assert "25 mm/s" in figure.text["Description"]


@pytest.mark.parametrize("value", [0, np.nan])
def test_a_recording_with_nothing_in_it_still_gets_its_figures(cardiodyn, save, tmp_path, value):
    x = np.full((1, 7500), float(value))
    x[0, :3] = 1, 2, 3
    assert "noisy" in cardiodyn("rhythm", save(x), *FS, "--plot", "--report", "page.html")
    assert (tmp_path / "ecg-rhythm.png").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--window", 5), "Give 10 to 60 seconds"),
        (("--plot", "a.txt"), "End it in .png"),
        (("--report", "ecg.npy"), "End it in .html"),
        (("--output", "ecg.npy"), "one of the files to read"),
        (("ecg.npy", "--report", "a.html"), "Name a single file"),
    ],
)
def test_a_mistake_is_explained(cardiodyn, save, ecg, options, message):
    with pytest.raises(SystemExit, match=message):
        cardiodyn("rhythm", save(ecg), *options, *FS)


def test_the_command_loads_no_heavy_library(save, ecg, tmp_path):
    # Unlike sys.modules, this also shows what the worker imports.
    command = [sys.executable, "-X", "importtime", "-m", "cardiodyn", "rhythm", "--fs", "250"]
    done = subprocess.run([*command, tmp_path / save(ecg)], capture_output=True, check=True)
    loaded = done.stderr.decode().split()
    assert "cardiodyn.beats.finder" in loaded
    assert not {"sklearn", "pandas", "matplotlib"} & set(loaded)


def test_the_shipped_model_called_no_dangerous_window_normal():
    for scores in rhythm_model(True).held_out["other_recorders"].values():
        (row,) = (row for row in scores["calls"] if row["rhythm"] == DANGEROUS)
        assert row["normal"] == 0 < row["noisy"]
