"""The workflow, the table of features and a model all see a window in one way."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn import extract_features
from cardiodyn.dde.models import Candidate
from cardiodyn.features.cohort import record_families, record_masks
from cardiodyn.features.description import describe
from cardiodyn.features.masks import fit_masked
from cardiodyn.features.names import DDE, MASKS
from cardiodyn.features.registry import family_names
from cardiodyn.features.route import whole_window
from cardiodyn.models.classification import model_features
from cardiodyn.models.model import read_model
from cardiodyn.pipelines.dde_features import family_of, fit_candidates
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import tile

EVERY_FAMILY = Path(__file__).parents[1] / "stored/real/boosting.json"


def with_noise(start_s, stop_s, fs_hz=250, seed=0):
    """30 s of two simulated leads. The first has noise in place of a stretch."""
    recording = simulate("nsr", 2, 30, fs_hz, seed=1)[0]
    x = recording.read_s()
    n_samples = (stop_s - start_s) * fs_hz
    x[0, start_s * fs_hz : stop_s * fs_hz] = np.random.default_rng(seed).normal(0, 0.3, n_samples)
    return replace(recording, read=lambda start, stop: x[:, start:stop])


@pytest.mark.parametrize("fs_hz", [250, 128])
@pytest.mark.parametrize("stop_s", [10, 18, 29], ids=["clean", "masked", "mostly noise"])
def test_a_model_is_applied_to_the_features_that_it_is_trained_on(fs_hz, stop_s):
    recording, model = with_noise(10, stop_s, fs_hz), read_model(EVERY_FAMILY)
    settings = {"fs_hz": fs_hz, "length_s": 30, "train_every_s": 30, "leads": 2}
    tiling = tile(recording, [(0, 30)], settings)
    described = record_families("a", tiling)
    assert_array_equal(record_masks("a", tiling)[MASKS], described[MASKS])
    fitted = fit_candidates([("a", tiling)], [model.candidate], model.max_delay, described)
    described[DDE] = fitted[family_of(model.candidate)]
    trained_on = np.hstack([described[family] for family in model.families])

    applied_to, _ = model_features(whole_window(recording.signals, fs_hz), model)
    in_order = [
        v for family in model.families for n, v in applied_to.items() if n.startswith(family)
    ]
    assert_array_equal([in_order], trained_on)
    raw = fit_candidates([("a", tiling)], [model.candidate], model.max_delay)
    assert np.array_equal(raw[family_of(model.candidate)], described[DDE]) == (stop_s != 18)
    if fs_hz == 250:
        fixed = [name for name in model.columns if not name.startswith(DDE)]
        table = extract_features(recording)
        assert_array_equal(table.loc[0, fixed].astype(float), [applied_to[n] for n in fixed])


def test_what_lies_under_a_mask_changes_no_family():
    window = whole_window(with_noise(10, 18).signals, 250)
    ((start_s, stop_s),), of_second = window.masks_s
    assert (start_s, stop_s, of_second) == (pytest.approx(10, abs=1), pytest.approx(18, abs=1), [])
    changed = np.where([lead.masked for lead in window.leads], -window.signals, window.signals)
    other = replace(window, signals=changed, mended=changed)
    assert other.masks_s == window.masks_s
    first, second = (describe(one, family_names()).columns for one in (window, other))
    assert_allclose(list(first.values()), list(second.values()), rtol=1e-6, atol=1e-9)


def test_a_lead_that_is_mostly_noise_gives_no_beats_but_keeps_its_waveform():
    found = describe(whole_window(with_noise(10, 29).signals[0], 250), family_names(1))
    assert found.n_beats == 0
    assert "lead 1: less than half can be read" in found.flags
    of_beats = {"ode", "ordinal_rr", "hrv", "irregularity", "beat_shape", "median_beat"}
    for family, features in found.features.items():
        assert set(np.isnan(list(features.values()))) == {family in of_beats}, family


def test_a_mask_that_leaves_too_few_rows_costs_no_window():
    signals, chosen = with_noise(0, 0).signals, [Candidate(1, 3, 3)]
    whole = fit_masked(signals, 250, [[], []], chosen, 5)
    assert_array_equal(fit_masked(signals, 250, [[[0, 29]], []], chosen, 5), whole)
    assert np.isfinite(whole).all()
