"""The format that every run writes. The file in v3/ stays as it is."""

import json
from pathlib import Path

import numpy as np
import pytest

from cardiodyn.errors import InputError
from cardiodyn.features.route import whole_window
from cardiodyn.models.classification import model_features
from cardiodyn.models.model import read_model, write_model

STORED = Path(__file__).parent


def test_a_stored_bank_gives_the_features_and_probabilities_that_it_gave():
    samples = np.arange(2500)
    since_s = samples / 250 % 0.8
    qrs = np.exp(-(((since_s - 0.4) / 0.015) ** 2))
    t_wave = np.exp(-(((since_s - 0.65) / 0.05) ** 2))
    leads = np.array([qrs + 0.3 * t_wave, 0.2 * t_wave - 0.5 * qrs]) + 0.01 * np.sin(samples**2 / 7)
    model = read_model(STORED / "v3/bank.json")
    row, _ = model_features(whole_window(leads, 250), model)
    assert model.leads == ["I", "II"]
    first = [-1.8313, -2.3679, -4.2923, 3360.06, -824.479, 0.8817]
    assert model.features([row])[0, :6] == pytest.approx(first, rel=1e-3)
    assert model.scores([row])[0] == pytest.approx([0.446845, 0.553155], abs=1e-3)


def test_it_is_written_as_it_was_frozen(tmp_path):
    write_model(tmp_path / "model.json", read_model(STORED / "v3/bank.json"))
    assert (tmp_path / "model.json").read_text() == (STORED / "v3/bank.json").read_text()


@pytest.fixture(params=["v1/model.json", "v2/logistic.json", "v2/boosting.json"])
def earlier(request, tmp_path):
    """An earlier file, whose model has been written anew as ``model.json``."""
    write_model(tmp_path / "model.json", read_model(STORED / request.param))
    return STORED / request.param


def test_it_keeps_every_key_of_the_earlier_formats(earlier, tmp_path):
    then, now = (json.loads(path.read_text()) for path in (earlier, tmp_path / "model.json"))
    assert {key: now[key] for key in then} == then | {"format_version": 3}
    assert now["route_version"] == 1
    assert read_model(tmp_path / "model.json") == read_model(earlier)


@pytest.mark.parametrize(
    "change",
    [{"route_version": None}, {"format_version": 0}, {"families": ["dde"], "terms": []}],
)
def test_a_damaged_file_is_refused(earlier, tmp_path, change):
    path = tmp_path / "model.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match="damaged"):
        read_model(path)
