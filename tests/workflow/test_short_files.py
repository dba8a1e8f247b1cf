"""An own cohort of short files of unequal length, some of which are no use."""

import re

import numpy as np
import pytest
import yaml

from cardiodyn.models.model import read_model
from cardiodyn.records.simulate import simulate
from cardiodyn.storage.tables import read_table

pytestmark = pytest.mark.slow

SETTINGS = {
    "cohort": "files.tsv",
    "windows": {"length_s": "whole"},
    "validation": {"splits": 3, "outer_folds": 3, "inner_splits": 2, "bootstrap": 100},
    "dde": {"max_delay": 4, "shards": 1},
    "compare": {
        "logistic": {"costs": [1], "inner_splits": 1},
        "shuffles": {"count": 2, "inner_splits": 1},
        "lengths_s": [10, 30],
        "shards": 1,
    },
    "boosting": {"rounds": 5},
    "figures": {"dpi": 40},
    "max_left_out_share": 0.3,
}
DURATIONS_S = (9, 12.5, 14, 20)


@pytest.fixture
def study(empty):
    """Eight sound files, and three bad ones."""
    rows = ["file\tsubject\tlabel\tfs_hz"]
    for condition in ("nsr", "af"):
        for person, duration_s in enumerate(DURATIONS_S):
            name = f"{condition}{person}"
            recording, _ = simulate(condition, person, duration_s, 250, seed=1)
            np.save(empty.folder / f"{name}.npy", recording.read_s()[0])
            rows.append(f"{name}.npy\t{name}\t{condition}\t250")
    np.save(empty.folder / "brief.npy", recording.read_s(0, 3)[0])
    (empty.folder / "broken.npy").write_bytes(b"\x93NUMPY and no more")
    rows += [f"{name}.npy\t{name}\taf\t250" for name in ("brief", "broken", "absent")]
    (empty.folder / "files.tsv").write_text("\n".join(rows))
    (empty.folder / "files.yaml").write_text(yaml.safe_dump(SETTINGS))
    empty.arguments = ("--configfile", "files.yaml")
    return empty


def test_each_file_is_one_window_and_the_bad_ones_are_listed(study):
    output = study.run()
    assert "3 of the cohort's 11 files give no window" in output
    results = study.folder / "results/own"
    causes = read_table(results / "dde/left_out.tsv").set_index("file").cause
    assert list(causes.index) == ["brief.npy", "broken.npy", "absent.npy"]
    assert "gives 3 s" in causes["brief.npy"]
    assert "no such file" in causes["absent.npy"]
    assert read_table(results / "dde/windows.tsv").used.tolist() == [1] * 8 + [0] * 3
    assert read_model(results / "dde/model.json").window_s == np.median(DURATIONS_S)
    lengths_s = read_table(results / "compare/window_length.tsv").length_s
    assert sorted(set(lengths_s)) == [10, np.median(DURATIONS_S)]
    assert "The cohort has 11 people" in output
    page = re.sub('(?s)<style>.*</style>|src="data:.*?"', "", (results / "report.html").read_text())
    assert "Does the ECG tell af from nsr in held-out people?" in page
    assert "brief.npy" in page
    assert not re.search("reproduced|NSR|CHF|cosine|no recording", page)
    assert read_model(results / "compare/model.json").labels == ["af", "nsr"]
    study.run("--config", "studies=[dde]")
    assert re.search("af vs nsr.*dx/dt = a", (results / "report.html").read_text())


def test_compare_alone_needs_none_of_the_dde_papers_experiments(study):
    assert {rule for rule in study.planned("compare") if "dde" in rule} == {
        "dde_screen",
        "dde_moments",
    }
    planned = study.planned("compare", "--config", "compare={families: [hrv], controls: false}")
    assert not planned.keys() & {"dde_moments", "compare_search", "compare_shuffle", "compare_vary"}


def test_too_many_bad_files_stop_the_run_before_the_heavy_work(study):
    output = study.run(
        "results/own/compare/claims.tsv", "--config", "windows={length_s: 13}", fails=True
    )
    assert "7 of the cohort's 11 files give no window" in output
    assert "less than a window of 13 s" in output
    work = list(study.folder.glob("results/own/*/work/**/*.npz"))
    assert work == []
