"""The bank and the median beat as families: in a window, in a comparison and in a stored model."""

import hashlib
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn import extract_features
from cardiodyn.estimators import DDEBank
from cardiodyn.features.description import describe
from cardiodyn.features.names import BANK, MEDIAN_BEAT, WIDE_FAMILIES
from cardiodyn.features.route import whole_window
from cardiodyn.features.wide import median_beat, usual_bank
from cardiodyn.hrv.series import Series
from cardiodyn.storage.on_demand import OnDemand, together

TIMES_S = np.arange(2500) / 250
BEATS_S = np.arange(0.6, 9.5, 0.8)


def wave(centre_s, width_s):
    return np.exp(-(((TIMES_S[:, None] - BEATS_S - centre_s) / width_s) ** 2)).sum(axis=1)


LEADS = np.array([1.5 * wave(0, 0.015) + 0.3 * wave(0.25, 0.05), -0.8 * wave(0, 0.015)])
LEADS += np.random.default_rng(0).normal(0, 0.005, LEADS.shape)


def test_the_family_is_the_transformers_bank():
    found = describe(whole_window(LEADS, 250), [BANK]).features[BANK]
    bank = DDEBank(250, random_state=0)
    assert_array_equal(list(found.values()), bank.fit_transform(LEADS[None])[0])
    assert list(found) == bank.get_feature_names_out().tolist()


def test_the_released_columns_keep_their_equations():
    """NumPy may change its random numbers. The bank would then have to be shipped as data."""
    digest = hashlib.sha256(json.dumps(usual_bank(12).to_dict()).encode()).hexdigest()
    assert digest[:16] == "076428e6ed6d0ae6"


def test_the_median_beat_is_in_millivolts_from_the_level_before_the_complex():
    found = describe(whole_window(LEADS + 5, 250), [MEDIAN_BEAT]).features[MEDIAN_BEAT]
    names = "lead1_0ms_after", "lead1_250ms_after", "lead1_250ms_before", "lead2_0ms_after"
    assert_allclose([found[name] for name in names], [1.5, 0.3, 0, -0.8], atol=0.06)
    assert len(found) == 2 * 71


@pytest.mark.parametrize(("n_normal", "height"), [(3, 1.5), (2, 3)])
def test_only_normal_beats_count_if_there_are_three(n_normal, height):
    kinds = np.array(["N"] * n_normal + ["V"] * (len(BEATS_S) - n_normal))
    leads = LEADS * np.where(BEATS_S[n_normal] - 0.3 < TIMES_S, 2, 1)
    found = median_beat(leads, Series(BEATS_S, np.diff(BEATS_S), kinds), True)
    assert found["lead1_0ms_after"] == pytest.approx(height, abs=0.05)


@pytest.mark.parametrize("family", WIDE_FAMILIES)
def test_without_size_the_gain_is_ignored_and_the_names_differ(family):
    def columns(gain, use_size):
        return describe(whole_window(gain * LEADS, 250), [family], use_size=use_size).columns

    small, large = (np.array(list(columns(gain, False).values())) for gain in (1, 8))
    assert_allclose(small, large, rtol=1e-3, atol=1e-3)
    assert columns(1, True) != columns(8, True)
    assert not columns(1, True).keys() & columns(1, False).keys()


def test_features_gives_them_only_when_asked():
    usual = extract_features(LEADS, 250)
    assert not [name for name in usual if name.startswith(WIDE_FAMILIES)]
    asked = extract_features(LEADS, 250, families=list(WIDE_FAMILIES))
    assert {"dde_bank_dde1200_error", "median_beat_lead2_450ms_after"} <= set(asked)


def test_a_large_column_is_not_held_and_an_unused_one_is_never_made():
    made = []

    def make(name):
        made.append(name)
        return np.zeros({"small": 1, "large": 100}[name])

    columns = together(
        OnDemand(["small", "large", "unused"], make, kept_bytes=80), {"more": TIMES_S}
    )
    assert [len(columns[name]) for name in ("small", "large") * 2] == [1, 100] * 2
    assert (list(columns), "unused" in columns) == (["small", "large", "unused", "more"], True)
    assert made == ["small", "large", "large"]
