import json
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import resample_poly
from sklearn.linear_model import RidgeClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import QuantileTransformer
from sklearn.utils.estimator_checks import check_estimator

from cardiodyn.dde.bank import DDE, TERMS, Bank, bank_features, draw_bank
from cardiodyn.errors import InputError
from cardiodyn.estimators import DDEBank
from cardiodyn.records.simulate import simulate

# The level and the width of each view, in mV.
VIEWS = {"plain": (0, np.inf), "baseline": (0, 0.08)} | {
    f"{height} {side}": (sign * level, width)
    for height, level, width in (("low", 0.075, 0.05), ("middle", 0.3, 0.2), ("high", 1, 0.67))
    for side, sign in (("positive", 1), ("negative", -1))
}


def drawn(n_leads=2, n_ddes=120, **options):
    return draw_bank(n_leads, np.random.default_rng(0), n_ddes=n_ddes, **options)


def features(bank, window, fs_hz=100):
    return bank_features(bank, window[None], fs_hz)[0]


@pytest.fixture(scope="module")
def ecg_500_hz():
    return simulate("nsr", 0, 10, 500, seed=0)[0].read_s()


@pytest.fixture
def ecg(ecg_500_hz):
    return resample_poly(ecg_500_hz, 1, 5, axis=1, padtype="mean")


def plain_features(bank, window):
    """The NumPy twin, at 100 Hz. It states the constants again, as stored banks rely on them."""
    triangle, known = 80.0 - abs(np.arange(-80, 81)), np.isfinite(window)
    sums, weights = (
        np.array([np.convolve(lead, triangle, "same") for lead in leads])
        for leads in (np.where(known, window, 0), known)
    )
    x = np.where(known, window - sums / np.maximum(weights, 1), np.nan)
    deviations = np.sqrt(np.nanmean(x**2, axis=1))
    found = list(np.log(deviations)) if bank.use_size else []
    x = x if bank.use_size else 0.15 * x / deviations[:, None]
    for dde in bank.ddes:
        level, width = VIEWS[dde.view]
        y = (x - level) / np.hypot(1, (x - level) / width) + level / np.hypot(1, level / width)
        span, delays = round(100 * dde.span_s), np.round(100 * np.array(dde.delays_s)).astype(int)
        powers = np.array([TERMS[term] for term in dde.terms])
        delays = np.where(powers.any(axis=0), delays, 0)
        t = np.arange(max(span, *delays), y.shape[1] + min(0, *delays), 2)
        signals = np.array(
            [y[lead, t - delay] for lead, delay in zip(dde.leads, delays, strict=True)]
        )
        terms = np.prod(signals ** powers[:, :, None], axis=1)
        slope = (y[dde.target, t] - y[dde.target, t - span]) / dde.span_s
        complete = np.isfinite(terms.sum(axis=0) + slope)
        terms, slope = terms[:, complete], slope[complete]
        gram = terms @ terms.T
        a = np.linalg.solve(gram + 0.03 * np.diag(np.diag(gram)), terms @ slope)
        found += [*a, np.linalg.norm(slope - a @ terms) / np.linalg.norm(slope)]
    return np.array(found)


@pytest.mark.parametrize("has_gaps", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"use_size": False}, {"linear": True}, {"max_delay_s": 2}], ids=str
)
def test_the_kernel_equals_its_twin(ecg, options, has_gaps):
    if has_gaps:
        ecg = ecg[:, :-1]
        ecg[0, 300:520], ecg[1, 0], ecg[1, 801] = np.nan, np.nan, np.inf
    bank = drawn(**options)
    assert_allclose(features(bank, ecg), plain_features(bank, ecg), rtol=2e-3, atol=1e-3)


def test_a_tone_gives_the_analytic_coefficient():
    """For x = sin(wt), (x(t) - x(t - 2h)) / 2h = sin(wh) / h * x(t - h + a quarter period)."""
    tone = np.sin(2 * np.pi * 5 * np.arange(20_000) / 100)
    dde = DDE(0, "plain", 0.02, (0, 0, 0), (-0.04, 0.01, 0.01), (1, 2, 3))
    gain, a1, a2, a3, error = features(Bank(1, True, (dde,)), tone[None])
    assert gain == pytest.approx(np.log(0.5) / 2, abs=1e-3)
    # The ridge shrinks the coefficient by 3%, which is then all of the error.
    assert a1 == pytest.approx(np.sin(2 * np.pi * 5 * 0.01) / 0.01 / 1.03, rel=1e-3)
    assert_allclose([a2, a3, error], [0, 0, 0.03 / 1.03], atol=5e-3)


def test_an_offset_never_counts_and_the_size_only_if_asked(ecg):
    sized, sizeless, scaled = drawn(), drawn(use_size=False), ecg * [[1000], [0.01]]
    assert_allclose(features(sized, ecg + 300), features(sized, ecg), rtol=1e-3, atol=1e-3)
    assert_allclose(features(sizeless, scaled), features(sizeless, ecg), rtol=1e-3, atol=1e-3)
    assert_allclose((features(sized, scaled) - features(sized, ecg))[:2], np.log([1e3, 1e-2]), 1e-5)


@pytest.mark.parametrize("fs_hz", [128, 250, 360, 500])
def test_the_rate_hardly_matters(ecg_500_hz, ecg, fs_hz):
    other = resample_poly(ecg_500_hz, fs_hz, 500, axis=1, padtype="mean")
    ratios = features(drawn(), other, fs_hz) / features(drawn(), ecg)
    assert np.quantile(abs(ratios - 1), 0.9) < 0.03


@pytest.mark.parametrize("fs_hz", [100, 250])
@pytest.mark.parametrize("value", [0, 3.3, np.nan])
def test_a_flat_or_missing_lead_costs_only_the_features_that_use_it(ecg, value, fs_hz):
    bank = drawn()
    whole = features(bank, ecg, fs_hz)
    ecg[1] = value
    uses_it = np.array(["V1" in text for text in bank.equations(["II", "V1"]).values()])
    assert 0 < uses_it.mean() < 1
    assert_array_equal(np.isnan(features(bank, ecg, fs_hz)), uses_it)
    assert_allclose(features(bank, ecg, fs_hz)[~uses_it], whole[~uses_it], rtol=1e-3, atol=1e-3)


def test_a_dde_gives_nan_only_if_the_window_is_too_short_for_it(ecg):
    bank = drawn()
    n = round(100 * bank.shortest_window_s)
    assert np.isfinite(features(bank, ecg[:, :n])).all()
    assert 0 < np.isnan(features(bank, ecg[:, : n - 2])).mean() < 0.1
    assert np.isnan(features(bank, ecg[:, :1])).all()


def test_a_smaller_bank_is_the_start_of_a_larger_one(ecg):
    assert drawn(n_ddes=7) == drawn().first(7)
    assert_array_equal(features(drawn(n_ddes=7), ecg), features(drawn(), ecg)[:30])
    assert {dde.target for dde in drawn(12).first(12).ddes} == set(range(12))


def test_each_variant_differs_in_nothing_else():
    usual = drawn(12).ddes
    assert drawn(12, use_size=False).ddes == usual
    assert drawn(12, linear=True).ddes == tuple(replace(d, terms=(1, 2, 10)) for d in usual)
    own = tuple(replace(dde, leads=(dde.target,) * 3) for dde in usual)
    assert drawn(12, own_lead=True).ddes == own != usual
    longer = drawn(12, max_delay_s=2).ddes
    assert all(replace(a, delays_s=b.delays_s) == b for a, b in zip(usual, longer, strict=True))
    assert np.abs([d.delays_s for d in usual]).max() <= 0.45
    assert 1.5 < np.abs([d.delays_s for d in longer]).max() <= 2


def test_a_feature_leads_to_its_equation():
    bank = Bank(2, False, (DDE(0, "baseline", 0.04, (0, 1, 0), (0.29, -0.03, 0.1), (1, 4, 9)),))
    assert bank.equations(["II", "V1"])["dde1_a2"] == (
        "a2 of dII/dt = a1 II(t - 290 ms) + a2 II(t - 290 ms) V1(t + 30 ms) + a3 V1(t + 30 ms)^3 "
        "[baseline view, slope over 40 ms]"
    )
    with pytest.raises(InputError, match="2 leads, not 1"):
        bank.equations(["II"])


def test_a_bank_survives_json():
    assert Bank.from_dict(json.loads(json.dumps(drawn().to_dict()))) == drawn()


@pytest.mark.parametrize(
    "damage",
    [
        {"target": 2},
        {"target": 0.5},
        {"leads": [0, -1, 0]},
        {"leads": [0, 1]},
        {"leads": None},
        {"delays_s": [0.1, 0.1, 2.5]},
        {"delays_s": [0.1, 0.1, np.nan]},
        {"delays_s": [0.1, 0.1, "1"]},
        {"terms": [1, 2, 11]},
        {"terms": [1, 2, 2]},
        {"view": "sideways"},
        {"view": []},
        {"span_s": 0.03},
        {"colour": "red"},
    ],
    ids=str,
)
def test_a_damaged_dde_is_refused(damage):
    stored = drawn(n_ddes=2).to_dict()
    stored["ddes"][1].update(damage)
    with pytest.raises(InputError, match="damaged"):
        Bank.from_dict(stored)


def test_a_damaged_bank_is_refused():
    sound = drawn(n_ddes=2).to_dict()
    changes = [{"n_leads": 0}, {"use_size": "no"}, {"ddes": []}, {"ddes": [3]}, {"ddes": "abc"}]
    for stored in [None, [], "bank", {}, *(sound | change for change in changes)]:
        with pytest.raises(InputError, match="damaged"):
            Bank.from_dict(stored)


def test_the_estimator_passes_the_checks_of_scikit_learn():
    any_length = "Later windows may have any length."
    exempt = {
        "check_n_features_in_after_fitting": any_length,
        "check_transformer_general": any_length,
        "check_dtype_object": "Bad input raises a ValueError, not a TypeError.",
    }
    # The checks' windows have a few samples, which at 1 Hz are long enough.
    bank = DDEBank(1, n_ddes=3, max_delay_s=0.1)
    results = check_estimator(bank, expected_failed_checks=exempt, on_skip=None)
    assert sum(result["status"] == "passed" for result in results) > 35


def test_the_estimator_tells_waveforms_apart():
    people = [(condition, i) for i in range(12) for condition in ("nsr", "chf")]
    windows = np.array([simulate(*person, 10, 250, seed=0)[0].read_s() for person in people])
    labels = [condition for condition, _ in people]
    bank = DDEBank(250, n_ddes=100, random_state=0)
    pipeline = make_pipeline(bank, QuantileTransformer(n_quantiles=10), RidgeClassifier(10))
    assert pipeline.fit(windows[:14], labels[:14]).score(windows[14:], labels[14:]) >= 0.8


def test_threads_and_other_windows_change_no_feature():
    windows = np.random.default_rng(0).normal(size=(150, 600))
    bank = DDEBank(250, n_ddes=20, random_state=0).set_output(transform="pandas")
    table = bank.fit_transform(windows)
    assert table.columns.tolist() == list(bank.equations())
    assert_array_equal(bank.set_params(n_jobs=2).fit_transform(windows), table)
    assert_array_equal(bank.transform(windows[-1:, None]), table[-1:])


def test_the_windows_are_never_copied():
    windows = np.random.default_rng(0).standard_normal((1000, 2, 1000), dtype=np.float32)
    bank = DDEBank(100, n_ddes=5).fit(windows)
    bank.transform(windows[:1])
    tracemalloc.start()
    bank.fit_transform(windows)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < windows.nbytes / 8


@pytest.mark.parametrize(
    ("parameters", "shape", "message"),
    [
        ({"fs_hz": 0}, (2, 500), "fs_hz is 0"),
        ({"fs_hz": "100"}, (2, 500), "fs_hz is '100'"),
        ({"n_ddes": 0}, (2, 500), "n_ddes is 0"),
        ({"max_delay_s": 45}, (2, 500), "0.01 to 2 seconds"),
        ({"use_size": "no"}, (2, 500), "True or False"),
        ({}, (500,), r"\(windows, samples\)"),
        ({}, (2, 2, 2, 500), r"\(windows, samples\)"),
        ({}, (2, 500, 12), "time along the last axis"),
    ],
)
def test_bad_input_is_refused(parameters, shape, message):
    with pytest.raises(InputError, match=message):
        DDEBank(100, n_ddes=5).set_params(**parameters).fit_transform(np.ones(shape))


def test_other_leads_are_refused(ecg):
    with pytest.raises(InputError, match="fitted with 2"):
        DDEBank(100, n_ddes=5).fit(ecg[None]).transform(ecg)
    with pytest.raises(InputError, match=r"Give \(windows, 3, samples\)"):
        features(drawn(3), ecg)
