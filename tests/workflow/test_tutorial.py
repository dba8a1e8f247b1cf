"""The commands of docs/tutorial.md, as they stand there."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from cardiodyn.jobs.layout import ROOT
from cardiodyn.storage.tables import read_table

pytestmark = pytest.mark.slow

FAMILIES = {"dde", "hrv", "all", "offset_gain", "covariates"}


def test_the_tutorial_runs_from_start_to_end(tmp_path):
    text = (ROOT / "docs/tutorial.md").read_text()
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    printed = []
    for language, code in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        command = ["bash", "-ec"] if language == "sh" else [sys.executable, "-c"]
        done = subprocess.run(
            [*command, code], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr[-6000:]
        printed.append(done.stdout)

    assert len((tmp_path / "features.tsv").read_text().splitlines()) == 5
    assert "af02: AF" in printed[1]
    assert (tmp_path / "af02.html").exists()
    assert "af02: before" in printed[-2]
    results = tmp_path / "study/results/own"
    page = re.sub('(?s)<style>.*</style>|src="data:.*?"', "", (results / "report.html").read_text())
    assert "Does the ECG tell after from before within one person? Yes" in page
    assert "Does the ECG add to weight_kg" in page
    assert re.search(r"dx/dt = a\d x\(t - \d+ ms\)", page)
    assert not re.search("reproduced|NSR|CHF|cosine|no recording", page)
    assert set(read_table(results / "compare/scores.tsv").family) == FAMILIES
    claims = read_table(results / "compare/claims.tsv").set_index("claim")
    assert claims.filter(like="shuffled labels", axis=0).verdict.tolist() == ["not testable"]
    assert not list(results.glob("dde/work/search")) + list(results.glob("compare/work/shuffled*"))
    assert [path.name for path in results.parent.iterdir()] == ["own"]
