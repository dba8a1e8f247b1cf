import json
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from cardiodyn import extract_features
from cardiodyn.estimators import DDEBank
from cardiodyn.features.names import ROUTE_VERSION
from cardiodyn.jobs.layout import PUBLISHED, ROOT
from cardiodyn.models.classification import shipped_model
from cardiodyn.models.model import SHIPPED, read_model, write_model
from cardiodyn.models.wording import OTHER_ROUTE
from cardiodyn.records.wfdb_files import open_wfdb
from cardiodyn.storage.tables import read_table

FS = ("--fs", 250)


@pytest.mark.parametrize("n_leads", [1, 2])
@pytest.mark.parametrize("window_s", [30, 300])
def test_each_shipped_model_is_real_and_carries_its_scores(n_leads, window_s):
    model = shipped_model(n_leads, window_s)
    assert (model.n_leads, model.window_s) == (n_leads, window_s)
    assert model.trained_on["data"] == "PhysioNet excerpt"
    assert model.held_out["kappa_low"] < model.held_out["kappa"] < model.held_out["kappa_high"]


def test_every_shipped_model_is_of_todays_route():
    assert [read_model(path).route_version for path in SHIPPED.glob("*.json")] == [
        ROUTE_VERSION
    ] * 6


def test_the_main_model_is_the_published_winner():
    table4 = read_table(ROOT / PUBLISHED / "dde/table4.tsv")
    winner, model = table4[table4.selection == "our search"].iloc[0], shipped_model(2, 300)
    assert (model.candidate.model, *model.delays) == (winner.model, winner.delay_1, winner.delay_2)
    # The table is of raw windows, and the model of masked ones.
    assert model.held_out["kappa"] == pytest.approx(winner.kappa_nested, abs=0.02)


@pytest.mark.parametrize(("n_leads", "repeats", "window_s"), [(1, 1, 30), (2, 1, 30), (3, 3, 300)])
def test_the_model_suits_the_leads_and_the_length(cardiodyn, save, ecg, n_leads, repeats, window_s):
    result = cardiodyn("classify", save(np.tile(ecg, (2, repeats))[:n_leads]), *FS, "--json")
    assert (result["model"]["n_leads"], result["model"]["window_s"]) == (min(n_leads, 2), window_s)
    assert len(result["windows"]) == 120 * repeats // window_s
    assert result["label"] == max(result["scores"], key=result["scores"].get)
    assert sum(result["windows"][0]["scores"].values()) == pytest.approx(1)
    assert "no diagnosis" in result["disclaimer"]
    assert OTHER_ROUTE not in result["notes"]


def test_an_export_a_few_samples_short_of_30_s_is_classified(cardiodyn, save, ecg):
    assert cardiodyn("classify", save(ecg[:1, :7490]), *FS, "--json")["n_classified"] == 1


def test_a_training_record_gets_its_class_and_is_familiar(cardiodyn, save, physionet):
    signals = open_wfdb(physionet / "nsrdb/1.0.0/16265", 3600).read_s(300, 1200)
    result = cardiodyn("classify", save(signals), "--fs", 128, "--json")
    assert (result["label"], result["unlike_training_data"]) == ("NSR", False)


@pytest.mark.parametrize("shape", [(1, 7500), (2, 7500), (1, 75_000), (2, 75_000)])
def test_what_is_no_ecg_is_unlike_the_training_data(cardiodyn, save, shape):
    noise = np.random.default_rng(0).normal(size=shape)
    hum = np.sin(2 * np.pi * 50 / 250 * np.arange(shape[1])) + 0.01 * noise
    for signals in (noise, hum, 0 * noise):
        assert "unlike the training data" in cardiodyn("classify", save(signals), *FS)


def test_a_flat_window_gets_no_class_and_the_timeline_is_drawn(cardiodyn, save, ecg, tmp_path):
    signals = ecg.copy()
    signals[:, :7500] = 0
    result = cardiodyn("classify", save(signals, "$a^$.npy"), *FS, "--json", "--plot")
    assert [window["label"] is None for window in result["windows"]] == [True, False, False, False]
    assert result["windows"][0]["flags"] == ["flat"]
    with Image.open(tmp_path / "$a^$-timeline.png") as figure:
        assert "no diagnosis" in figure.text["Description"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 99}, "Upgrade cardiodyn"),
        ({"delays": [-5, 3]}, "damaged"),
        ({"max_delay": 2}, "damaged"),
        ({"terms": [1, 1]}, "damaged"),
        ({"weights": [[1.0]]}, "damaged"),
        ({"held_out": {}}, "damaged"),
        ({}, "has 1 of the 2 ECG leads"),
    ],
)
def test_an_unfit_model_is_refused(cardiodyn, save, ecg, tmp_path, change, message):
    model = json.loads((SHIPPED / "2-lead-30s.json").read_text()) | change
    (tmp_path / "model.json").write_text(json.dumps(model))
    with pytest.raises(SystemExit, match=message):
        cardiodyn("classify", save(ecg[:1]), *FS, "--model", "model.json")


def test_a_short_recording_is_refused_with_both_lengths(cardiodyn, save, ecg):
    with pytest.raises(SystemExit, match="lasts 10 s, less than a window of 30 s"):
        cardiodyn("classify", save(ecg[:, :2500]), *FS)


def test_a_watchs_26_s_are_classified_with_the_score_on_another_recorder(cardiodyn, save, ecg):
    result = cardiodyn("classify", save(ecg[:1, :6500]), *FS, "--json")
    assert (result["n_classified"], result["windows"][0]["stop_s"]) == (1, 26)
    published = read_table(ROOT / PUBLISHED / "rhythm/three_class.tsv")
    assert result["another_recorder"]["af_kappa"] == pytest.approx(published.af_kappa[0], abs=1e-3)
    assert "use `cardiodyn rhythm`" in cardiodyn("classify", "ecg.npy", *FS)


def test_a_pipeline_gets_the_features_that_the_command_prints(cardiodyn, save, ecg):
    path = ROOT / "tests/stored/v2/logistic.json"
    result = cardiodyn("classify", save(ecg[:1]), *FS, "--model", path, "--json", "--plot")
    rows = cardiodyn("features", "ecg.npy", *FS, "--window", 30, "--families", "hrv", "--json")
    found = [list(window["scores"].values()) for window in result["windows"]]
    assert found == pytest.approx(read_model(path).scores(rows))
    assert result["another_recorder"] is None


def test_a_model_that_names_its_leads_finds_them_in_any_order(cardiodyn, ecg, tmp_path):
    write_model(tmp_path / "named.json", replace(shipped_model(2, 30), leads=["II", "V1"]))

    def classified(header, order):
        np.savetxt(tmp_path / "x.csv", ecg[order].T, "%.4f", ",", header=header, comments="")
        return cardiodyn("classify", "x.csv", *FS, "--model", "named.json", "--json")

    usual, turned = classified("II,V1", [0, 1]), classified("v1,II", [1, 0])
    unlike = classified("V5,V6", [1, 0])
    assert (turned["leads"], turned["scores"]) == (["II", "v1"], usual["scores"])
    assert unlike["scores"] != usual["scores"]
    assert "matched by position" in unlike["notes"][-1]


def test_a_models_limb_lead_is_derived(cardiodyn, ecg, tmp_path):
    write_model(tmp_path / "named.json", replace(shipped_model(2, 30), leads=["II", "III"]))
    scores = []
    for header, leads in (("II,III", ecg), ("I,II", [ecg[0] - ecg[1], ecg[0]])):
        np.savetxt(tmp_path / "x.csv", np.transpose(leads), "%.9f", ",", header=header, comments="")
        result = cardiodyn("classify", "x.csv", *FS, "--model", "named.json", "--json")
        scores.append(result["scores"])
    assert scores[1] == pytest.approx(scores[0], abs=1e-4)
    assert "Derived from leads I and II: III." in result["notes"]


def test_a_stored_model_applies_the_bank_that_it_holds(cardiodyn, save, ecg, tmp_path):
    """Its bank is not the usual one, so a seed would not bring it back."""
    template = read_model(ROOT / "tests/stored/v2/logistic.json")
    window = ecg[None, :1, :7500]
    bank = DDEBank(250, random_state=5).fit(window)
    names = [f"dde_bank_{name}" for name in bank.get_feature_names_out()]
    row = dict(zip(names, bank.transform(window)[0], strict=True))
    columns = list(row)[-len(template.columns) :]
    model = replace(template, families=["dde_bank"], columns=columns, bank=bank._bank)
    write_model(tmp_path / "bank.json", model)
    result = cardiodyn("classify", save(window[0]), *FS, "--model", "bank.json", "--json")
    scores = list(result["windows"][0]["scores"].values())
    assert scores == pytest.approx(model.scores([row])[0], abs=1e-7)
    usual = extract_features(window[0], 250, families=["dde_bank"]).to_dict("records")
    assert scores != pytest.approx(model.scores(usual)[0], abs=1e-6)
