"""Fetching, searching, publishing and verifying a few real records."""

import pytest
import yaml

from cardiodyn.storage.json_files import read_json
from cardiodyn.storage.tables import read_table

pytestmark = pytest.mark.slow

RECORDS = {"afdb": ("04043", "04126", "04746"), "chfdb": ("chf01", "chf02", "chf03")}


def test_a_real_run_is_published_and_verified(empty, physionet):
    rows = [f"{db}\t{r}\t{r}\t{db}\t300\t360\n" for db, names in RECORDS.items() for r in names]
    header = "database\trecord\tsubject\tlabel\tstart_s\tstop_s\n"
    (empty.folder / "few.tsv").write_text(header + "".join(rows))
    settings = {
        "dataset": "excerpt",
        "source": str(physionet),
        "studies": ["dde"],
        "cohort": "few.tsv",
        "windows": {"length_s": 10, "train_every_s": 10},
        "validation": {"splits": 6, "outer_folds": 3, "inner_splits": 4},
        "dde": {"max_delay": 6, "shards": 1, "models": "all", "alternatives": []},
        "figures": {"dpi": 40},
    }
    (empty.folder / "few.yaml").write_text(yaml.safe_dump(settings))
    empty.arguments = ("--configfile", "few.yaml")

    empty.run("publish")
    published = empty.folder / "results/published/dde"
    assert str(physionet) not in (published / "provenance.json").read_text()
    assert read_json(published / "provenance.json")["inputs"]["afdb/1.0.0/04043.hea"]["whole"]
    assert "agree with the published run" in empty.run("verify")

    table = published / "windows.tsv"
    table.write_text(table.read_text().replace("\t6\t0\t0\t", "\t7\t0\t0\t", 1))
    assert "windows.tsv: 1 of 'windows' differ" in empty.run("verify", fails=True)


def test_the_study_of_twelve_leads_runs_on_the_first_records_of_ptbxl(empty, physionet):
    settings = {
        "dataset": "excerpt",
        "source": str(physionet),
        "studies": ["ptbxl"],
        "ptbxl": {"last_record": 200, "costs": [0.001], "banks": 1, "bootstrap": 100, "shards": 2},
        "boosting": {"rounds": 3, "leaves": 4},
        "dde": {"max_delay": 4},
        "figures": {"dpi": 40},
    }
    (empty.folder / "few.yaml").write_text(yaml.safe_dump(settings))
    empty.run("--configfile", "few.yaml")

    results = empty.folder / "results/excerpt/ptbxl"
    classes = read_table(results / "classes.tsv").set_index("label").left_out
    assert "people of fold 10 have it" in classes["HYP"]
    scores = read_table(results / "scores.tsv")
    assert set(scores.label) == {"mean", *classes.index[classes.isna()]}
    assert set(scores.data) == {"PTB-XL 1.0.3"}
    areas = scores[scores.label == "NORM"].set_index(["features", "classifier"]).area
    assert areas["dde_bank", "logistic"] > 0.75
    assert read_table(results / "devices.tsv").left_out.notna().any()
    assert read_table(results / "claims.tsv").verdict[0] == "not testable"
    assert list(read_json(results / "provenance.json")["inputs"]) == ["ptb-xl/1.0.3/*"]
    page = (results.parent / "report.html").read_text()
    assert "Wagner et al." in page
    assert "read no recording" not in page
