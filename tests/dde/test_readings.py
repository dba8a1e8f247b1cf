"""Other derivatives, and a search of some models alone."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cardiodyn.dde.derivative import REACH, STENCILS, prepare
from cardiodyn.dde.features import window_features
from cardiodyn.dde.models import Candidate


@pytest.mark.parametrize(
    ("name", "gain"), [("averaged", 0.48), ("central", 0.91), ("five-point", 0.99)]
)
def test_what_each_derivative_keeps_of_30_hz(name, gain):
    omega = 2 * np.pi * 30 / 250
    x, d = prepare(np.sin(omega * np.arange(2500)), STENCILS[name])
    assert d.std() / (omega * x.std()) == pytest.approx(gain, abs=0.01)


def test_a_fit_with_the_central_difference_is_that_of_numpy():
    raw = np.random.default_rng(0).normal(size=500).cumsum()
    inner = raw[REACH:-REACH]
    x = (inner - inner.mean()) / inner.std(ddof=1)
    d = np.gradient(raw)[REACH:-REACH] / inner.std(ddof=1)
    (expected,) = np.linalg.lstsq(x[:-3, None], d[3:])[0]
    found = window_features(raw[None], [Candidate(1, 3, 3)], 3, STENCILS["central"])
    assert_allclose(found[0, 0, 0], expected)
