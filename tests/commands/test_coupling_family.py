"""The one family that needs two leads."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from cardiodyn.dde import coupling
from cardiodyn.features.description import describe
from cardiodyn.features.route import whole_window
from cardiodyn.jobs.layout import ROOT

FS = ("--fs", 250)


def own(row):
    return {name: value for name, value in row.items() if name.startswith("coupling_")}


def test_its_columns_come_last_and_hold_the_values_of_the_fixed_model(cardiodyn, save, ecg):
    leads = ecg[:, :7500]
    (row,) = cardiodyn("features", save(leads), *FS, "--terms", "2,7", "--json")
    assert row["flags"].startswith("lead 2 inverted; under 2 min")
    found = coupling(leads[0], -leads[1], (1, 4, 6), (12, 18))
    expected = [*found.joint.coefficients, found.joint.error, found.ergodicity]
    expected += [found.y_to_x, found.x_to_y, found.synchronisation]
    assert list(row)[-8:] == list(own(row))
    assert_allclose(list(own(row).values()), expected, 1e-6)


def test_one_lead_has_no_such_columns_and_asking_for_them_is_explained(cardiodyn, save, ecg):
    file = save(ecg[:1, :7500])
    (row,) = cardiodyn("features", file, *FS, "--json")
    assert own(row) == {}
    with pytest.raises(SystemExit, match=r"ecg.*has one lead, and the coupling features need two"):
        cardiodyn("features", file, *FS, "--families", "hrv,coupling")


def test_a_third_lead_is_not_used_and_a_dead_one_gives_nan(ecg):
    x, y = ecg[:, :2500]
    two, three, dead = (
        describe(whole_window(leads, 250), ["coupling"]).features["coupling"]
        for leads in ([x, y], [x, y, x + y], [x, 0 * y])
    )
    assert three == pytest.approx(two)
    assert list(dead) == list(two)
    assert np.isnan(list(dead.values())).all()


def test_the_docs_give_a_meaning_for_every_feature(ecg):
    meanings = pd.read_csv(ROOT / "docs/features.tsv", sep="\t").dropna()
    listed = ", ".join(meanings.features[meanings.family == "coupling"]).split(", ")
    names = describe(whole_window(ecg[:, :2500], 250), ["coupling"]).features["coupling"]
    assert listed == list(names)
