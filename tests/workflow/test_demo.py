"""The whole demo, as `make run` runs it."""

import json

import pytest
from PIL import Image

from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.listings import result_names
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.storage.arrays import array_names
from cardiodyn.storage.tables import read_table

pytestmark = pytest.mark.slow


def test_the_demo_makes_everything_says_that_it_is_simulated_and_then_does_nothing(empty):
    empty.run()
    for study in read_yaml(ROOT / "config.yaml")["studies"]:
        folder = empty.folder / "results/demo" / study
        for name in result_names(study, "demo"):
            if name.endswith(".tsv"):
                assert read_table(folder / name).data.str.contains("simulated").all(), name
            elif name.endswith(".json"):
                assert json.loads((folder / name).read_text())["trained_on"]["data"] == "simulated"
            elif name.endswith(".npz"):
                assert array_names(folder / name), name
            else:
                with Image.open(folder / name) as figure:
                    caption = figure.info.get("Description") or figure.info["comment"].decode()
                assert "Data: simulated" in caption, name
        assert set(read_table(folder / "claims.tsv").verdict) == {"not testable"}

    three_class = read_table(empty.folder / "results/demo/dde/table4.tsv").iloc[1]
    assert 0.2 < three_class.kappa_nested < 0.95, "the classes should differ, and overlap"
    assert "Nothing to be done" in empty.run()
