import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cardiodyn.dde import Fit, coupling, sliding
from cardiodyn.dde.models import POWERS
from cardiodyn.ordinal import roessler

MODEL = (1, 4, 6), (12, 18)


def values(found):
    """The last axis holds the joint coefficients and error, and the four measures."""
    measures = found.ergodicity, found.y_to_x, found.x_to_y, found.synchronisation
    return np.array([*found.joint.coefficients.T, found.joint.error, *measures]).T


def plain_coupling(x, y, terms, delays):
    """The definitions as they read, with a lstsq for each fit."""

    def table(raw):
        n = len(raw)
        d = sum((raw[4 + k : n - 4 + k] - raw[4 - k : n - 4 - k]) / k for k in range(1, 5)) / 8
        deviation = np.nanstd(raw[4:-4], ddof=1)
        scaled = (raw[4:-4] - np.nanmean(raw[4:-4])) / deviation
        t = np.arange(max(delays), len(scaled))
        x1, x2 = scaled[t - delays[0]], scaled[t - delays[-1]]
        columns = [x1 ** POWERS[k][0] * x2 ** POWERS[k][1] for k in terms]
        return np.column_stack([*columns, d[t] / deviation])

    def complete(rows):
        return rows[np.isfinite(rows).all(axis=1)]

    def error(design, target, judged=None):
        fitted = design @ np.linalg.lstsq(design, target)[0]
        return np.sqrt(np.mean(((target if judged is None else judged) - fitted) ** 2))

    tables = table(x), table(y)
    own = [complete(rows) for rows in tables]
    stacked = np.vstack(own)
    coefficients = np.linalg.lstsq(stacked[:, :-1], stacked[:, -1])[0]
    joint = error(stacked[:, :-1], stacked[:, -1])
    ergodicity = abs(np.mean([error(rows[:, :-1], rows[:, -1]) for rows in own]) / joint - 1)

    of_x, of_y = np.hsplit(complete(np.hstack(tables)), 2)
    both, dx, dy = np.hstack([of_x[:, :-1], of_y[:, :-1]]), of_x[:, -1], of_y[:, -1]
    y_to_x = error(of_x[:, :-1], dx) - error(both, dx)
    x_to_y = error(of_y[:, :-1], dy) - error(both, dy)
    ratio = error(both, dy, judged=dx) / error(both, dx, judged=dy)
    return [*coefficients, joint, ergodicity, y_to_x, x_to_y, ratio - 1 / ratio]


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("model", [MODEL, ((6, 1), (7,)), ((2, 5, 8, 9), (5, 30))])
def test_one_window_and_a_sliding_one_match_the_definitions(ecg, model, gaps):
    x, y = ecg.copy()
    if gaps:
        x[[3, 700]] = x[2000:2200] = y[2100:2400] = y[4000] = np.nan
    whole = coupling(x, y, *model)
    assert isinstance(whole.joint, Fit)
    assert isinstance(whole.ergodicity, float)
    assert_allclose(values(whole), plain_coupling(x, y, *model), 1e-8, 1e-12)
    expected = [plain_coupling(x[t:][:900], y[t:][:900], *model) for t in range(0, 4101, 130)]
    assert_allclose(values(coupling(x, y, *model, 900, 130)), expected, 1e-7, 1e-11)


def test_sliding_matches_each_slice_with_offsets_flat_stretches_and_gaps(ecg):
    x, y = ecg[:, :3000] + np.array([[1e7], [-1e5]]) + 30 * np.sin(np.arange(3000) / 900)
    x[500:900], y[1300:1700], x[2000:2400], y[2350:2380] = x[500], y[1300], np.nan, np.nan
    x[2800] += 1e8
    found = values(coupling(x, y, window_samples=200, step_samples=3))
    expected = [values(coupling(x[t:][:200], y[t:][:200])) for t in range(0, 2801, 3)]
    assert_allclose(found, expected, 1e-5, 1e-8)
    assert 200 < np.isnan(found).all(axis=1).sum() < 300


def test_the_step_is_the_window_by_default(ecg):
    found = coupling(*ecg, window_samples=1000)
    assert found.joint.coefficients.shape == (5, 3)
    assert_allclose(values(found)[3], values(coupling(*ecg[:, 3000:4000])), 1e-8)


def test_matches_ddalab(ecg, tmp_path):
    if not (ddalab := Path(sys.executable).with_name("ddalab")).exists():
        pytest.skip("needs the peer ddalab")
    np.savetxt(tmp_path / "xy.txt", ecg.T)
    command = [ddalab, "run", "--file", tmp_path / "xy.txt", "--quiet"]
    command += ["--variants", "ST", "CT", "CD", "DE", "SY"]
    command += ["--ct-pairs", "0,1", "--cd-pairs", "0,1", "1,0"]
    command += ["--delays", "12", "18", "--model", "1", "4", "6", "--order", "3", "--dm", "4"]
    # Its window counts only the rows.
    command += ["--wl", str(1000 - 8 - 18), "--ws", "100"]
    output = subprocess.run(command, capture_output=True, check=True).stdout
    theirs = {variant["id"]: variant for variant in json.loads(output)["variants"]}

    # Its derivative lacks the factor 1/2.
    found = coupling(*ecg, *MODEL, 1000, 100)
    for variant, courses in (("ST", [sliding(x, 1000, 100) for x in ecg]), ("CT", [found.joint])):
        coefficients = np.stack([course.coefficients.T for course in courses], axis=1)
        assert_allclose(2 * coefficients, theirs[variant]["coefficient_matrices"], 1e-7)
        errors = [2 * course.error for course in courses]
        assert_allclose(errors, theirs[variant]["fit_error_matrix"], 1e-7)
    assert_allclose([2 * found.y_to_x, 2 * found.x_to_y], theirs["CD"]["matrix"], 1e-7)
    assert_allclose([found.ergodicity], theirs["DE"]["matrix"], 1e-7)
    assert_allclose([found.synchronisation], theirs["SY"]["matrix"], 1e-7)


def roessler_ratios(frequencies, couplings, model=((1, 2, 6), (32, 9))):
    """x_to_y over y_to_x, in eight runs of about 600 cycles from random states."""
    ratios = []
    for seed in range(8):
        start = np.random.default_rng(seed).uniform(size=(2, 3))
        states = roessler.integrate(start, frequencies, couplings, 0.1, 42_000)[:, :, 2000:]
        assert roessler.phase_slips(states) > 10
        found = coupling(*states[:, 0], *model)
        ratios.append(found.x_to_y / found.y_to_x)
    return np.array(ratios)


@pytest.mark.parametrize("frequencies", [(0.95, 1.05), (1.05, 0.95)])
def test_the_direction_of_one_way_coupled_roessler_systems_is_found(frequencies):
    assert (roessler_ratios(frequencies, couplings=(0, 0.05)) > 3).all()
    assert (roessler_ratios(frequencies, couplings=(0.05, 0)) < 1 / 3).all()
    assert 1 / 3 < np.median(roessler_ratios(frequencies, couplings=(0, 0))) < 3


@pytest.mark.parametrize(("model", "n_right"), [(((1, 2, 6), (7, 10)), 8), (MODEL, 0)])
def test_an_unsuitable_model_misses_that_direction_as_the_docs_warn(model, n_right):
    ratios = [roessler_ratios(pair, (0, 0.05), model) for pair in ((0.95, 1.05), (1.05, 0.95))]
    assert (np.array(ratios) > 1).sum() == n_right


def test_exchanging_the_leads_exchanges_the_directions(ecg):
    forth, back = coupling(ecg[0], ecg[1]), coupling(5 * ecg[1] + 3, ecg[0])
    assert_allclose(values(back)[:5], values(forth)[:5])
    assert_allclose(values(back)[5:], [forth.x_to_y, forth.y_to_x, -forth.synchronisation])


@pytest.mark.parametrize("windows", [(), (1000, 100)])
def test_a_copy_of_a_lead_adds_nothing(ecg, windows):
    found = values(coupling(ecg[0], 3 * ecg[0] + 1, *MODEL, *windows))
    assert_allclose(found[..., 4:], 0, atol=1e-9)


@pytest.mark.parametrize("windows", [(), (1000, 500)])
@pytest.mark.parametrize("level", [0.1, np.nan, np.inf])
def test_a_dead_lead_gives_nan(ecg, level, windows):
    assert np.isnan(values(coupling(ecg[0], np.full(5000, level), *MODEL, *windows))).all()


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((np.zeros(99), np.zeros(98)), {}, "one length"),
        ((np.zeros((2, 99)), np.zeros((2, 99))), {}, "one lead at a time"),
        ((np.zeros(31), np.zeros(31)), {}, "need 33 or more"),
        ((np.zeros(99), np.zeros(99)), {"step_samples": 5}, "Give window_samples too"),
        ((np.zeros(99), np.zeros(99)), {"window_samples": 100}, "the signal only 99"),
    ],
)
def test_bad_arguments_are_explained(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        coupling(*arguments, **options)
