"""The figures that the README and the pages on rhythm quote are those of the published tables."""

import re

import pytest

from cardiodyn.jobs.layout import PUBLISHED, ROOT
from cardiodyn.models.rhythm import _headline_scores, rhythm_model
from cardiodyn.storage.tables import read_table

METHODS = "dde+ode+ordinal_rr+ordinal_ecg+bispectrum+wavelet"
CONVENTIONAL = "irregularity+beat_shape"


def page(name):
    return " ".join((ROOT / name).read_text().split())


def published(name):
    return read_table(ROOT / PUBLISHED / f"{name}.tsv")


def scores(study, column):
    table = published(f"{study}/scores")
    if "label" in table:
        table = table[table.label == "mean"]
    return table.fillna({"classifier": ""}).set_index(["features", "classifier"])[column]


def quoted_scores(has_ecg):
    return _headline_scores(rhythm_model(has_ecg).held_out)


def numbers(text):
    return re.findall(r"\d+(?:\.\d+)?%?", text)


@pytest.mark.parametrize(
    ("title", "on_waveform", "on_rhythm"),
    [
        ("Trivial baseline", ("covariates", "logistic"), ("none", "")),
        ("The search's one DDE", ("dde", "boosting"), ("dde", "boosting")),
        ("**The DDE bank", ("dde_bank", "logistic"), ("dde_bank", "logistic")),
        ("MiniRocket", ("minirocket", "ridge"), None),
        ("Heart-rate variability", ("hrv", "boosting"), ("hrv", "boosting")),
        ("Conventional", ("median_beat", "boosting"), (CONVENTIONAL, "boosting")),
    ],
)
def test_the_headlines_are_the_published_scores(title, on_waveform, on_rhythm):
    (row,) = re.findall(rf"^\| {re.escape(title)}.*", (ROOT / "README.md").read_text(), re.M)
    expected = [f"{scores('ptbxl', 'area')[on_waveform]:.3f}"]
    if on_rhythm:
        expected.append(f"{scores('rhythm', 'mean_f1')[on_rhythm]:.2f}")
    assert numbers(row) == expected


def test_the_equations_and_the_commands_scores_are_the_published_ones():
    table4 = published("dde/table4")
    dde = table4[table4.selection == "our search"].iloc[0]
    command = quoted_scores(True)["other_recorders"]["30 s"]
    for quoted in (
        f"Ours: {dde.equation} The paper's: {dde.equation_published}",
        f"finds {command['sensitivity']:.1%} of the windows",
        f"calls {command['false_alarms']:.1%} of the others AF",
        f"{command['false_alarms_outside_sinus']:.1%} of those that are not in sinus rhythm",
    ):
        assert quoted in page("README.md")
    (level,) = re.findall(r"offset and gain alone get (\d\.\d+)", page("README.md"))
    assert f"tell of the recorder, have {level};" in " ".join(published("compare/findings").finding)


@pytest.mark.parametrize(
    "study", ["dde", "ode", "ordinal", "bispectrum", "wavelet", "tissue", "autoencoder"]
)
def test_each_row_has_its_studys_verdict_and_numbers(study):
    (row,) = re.findall(rf"^\| \[{study}\].*", (ROOT / "README.md").read_text(), re.MULTILINE)
    *_, verdict, result = (cell.strip() for cell in row.strip("|").split("|"))
    findings = published(f"{study}/findings")
    assert verdict == findings.verdict[0]
    assert set(numbers(result)) <= set(numbers(" ".join(findings.finding)))


@pytest.mark.parametrize(
    ("title", "features"),
    [("DDE search", "dde"), ("The five methods together", METHODS), ("HRV", "hrv")],
)
def test_the_rhythm_studys_table_is_the_published_one(title, features):
    f1, area = (scores("rhythm", name)[features, "boosting"] for name in ("mean_f1", "af_area"))
    assert f"| {title} | {f1:.3f} | {area:.3f} |" in page("docs/rhythm.md")


@pytest.mark.parametrize(("title", "has_ecg"), [("ECG", True), ("RR intervals", False)])
@pytest.mark.parametrize(("length", "cut"), [("30 s", "whole"), ("10 s", "10 s")])
def test_the_commands_page_has_the_shipped_models_scores(title, has_ecg, length, cut):
    held_out = quoted_scores(has_ecg)
    found = held_out["other_recorders"][length]
    alarms = found["false_alarms"], 1 - found["specificity"], found["false_alarms_outside_sinus"]
    row = rf"\| {title} \| {length} \| {held_out['challenge'][cut]['mean_f1']:.3f} \| "
    row += rf"{found['sensitivity']:.1%} [^|]*" + "".join(rf"\| {share:.1%} " for share in alarms)
    assert re.search(row, page("docs/rhythm-command.md"))
