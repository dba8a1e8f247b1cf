"""Every public function takes every spelling of a missing sample, and every type of integer."""

import dataclasses
import inspect

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_equal

from cardiodyn import bispectrum, dde, estimators, ode, ordinal, wavelet
from cardiodyn.estimators import DDEBank, DDEFeatures, DDESearch, ExtremeLearningMachine

# Whole numbers, so that they can also be given as integers.
ROWS = np.random.default_rng(0).integers(1, 999, size=(8, 300)).astype(float)
LEAD = ROWS.ravel()
TIMES = np.arange(300.0)
CLASSES, PEOPLE = np.arange(8) % 2, np.arange(8)


def search(x, n=int, y=CLASSES, groups=PEOPLE):
    fitted = DDESearch(max_delay=n(3), n_splits=n(100), random_state=0).fit(x, y, groups)
    return fitted.best_score_, fitted.transform(x), fitted.decision_function(x)


def machine(x, n=int, y=CLASSES):
    return ExtremeLearningMachine(n(127), random_state=0).fit(x, y).decision_function(x)


# The data of each public name, and a call with them. `n` makes an integer of the type under test.
CALLS = {
    dde.fit: (LEAD, lambda x, n: dde.fit(x, (n(1), n(4)), (n(12), n(127)))),
    dde.sliding: (LEAD, lambda x, n: dde.sliding(x, 900, n(127), delays=(n(12), n(127)))),
    dde.coupling: (LEAD, lambda x, n: dde.coupling(x, x[::-1], (1,), (n(127),), 900, n(127))),
    ode.fit: (ROWS[:, :40], lambda x, n: ode.fit(x, n(127), max_rounds=n(3))),
    ode.eigenvalues: (LEAD, lambda x, n: ode.eigenvalues(x, x[::-1])),
    ode.is_stable: (LEAD, lambda x, n: ode.is_stable(x, x[::-1])),
    ode.step_response: (TIMES, lambda x, n: ode.step_response(n(127), n(2), x)),
    ode.impulse_response: (TIMES, lambda x, n: ode.impulse_response(n(127), n(2), x)),
    bispectrum.direct: (ROWS[:, :32], lambda x, n: bispectrum.direct(x)),
    bispectrum.bicoherence: (ROWS[:, :32], lambda x, n: bispectrum.bicoherence(x)),
    bispectrum.segment: (ROWS, lambda x, n: bispectrum.segment(x, n(127), 0.5)),
    bispectrum.features: (ROWS, lambda x, n: bispectrum.features(x, n(127))),
    wavelet.ellipsoid: (LEAD, lambda x, n: wavelet.ellipsoid(x, n(127))),
    DDEBank: (ROWS, lambda x, n: DDEBank(n(127), n_ddes=n(127), random_state=0).fit_transform(x)),
    DDEFeatures: (ROWS, lambda x, n: DDEFeatures(delays=(n(12), n(127))).fit_transform(x)),
    DDESearch: (ROWS, search),
    ExtremeLearningMachine: (ROWS, machine),
    ordinal.pattern: (None, lambda x, n: ordinal.pattern(n(9), n(127))),
    ordinal.probabilities: (LEAD, lambda x, n: ordinal.probabilities(x, n(3), n(127))),
    ordinal.tie_share: (LEAD // 99, lambda x, n: ordinal.tie_share(x, n(3), n(127))),
    ordinal.permutation_entropy: (LEAD, lambda x, n: ordinal.permutation_entropy(x, n(3), n(127))),
    ordinal.sliding_entropy: (
        ROWS,
        lambda x, n: ordinal.sliding_entropy(
            x, n(3), n(9), window_samples=n(127), step_samples=n(99)
        ),
    ),
    ordinal.synchronisation: (LEAD, lambda x, n: ordinal.synchronisation(x, x[::-1], n(6), n(99))),
    ordinal.transfer_entropy: (
        LEAD,
        lambda x, n: ordinal.transfer_entropy(x, x[::-1], n(3), n(127), horizon=n(127)),
    ),
}


def table(masked, dtype):
    kind = pd.Series if masked.ndim == 1 else pd.DataFrame
    return kind(masked.data).astype(dtype).mask(masked.mask, pd.NA)


SPELLINGS = {
    "masked": lambda masked: masked,
    "masked integers": lambda masked: masked.astype(np.int16),
    "list of masked": list,
    "None": lambda masked: masked.tolist(),
    "Float64": lambda masked: table(masked, "Float64"),
    "Int64": lambda masked: table(masked, "Int64"),
    "objects with NA": lambda masked: table(masked, object),
    "list with NA": lambda masked: table(masked, object).to_numpy().tolist(),
}


def outcome(call, x, n=int):
    try:
        result = call(x, n)
    except ValueError as error:
        return str(error)
    return dataclasses.astuple(result) if dataclasses.is_dataclass(result) else result


def test_the_calls_cover_the_public_api():
    packages = (dde, ode, ordinal, bispectrum, wavelet, estimators)
    public = {getattr(package, name) for package in packages for name in package.__all__}
    assert {one for one in public if not dataclasses.is_dataclass(one)} == set(CALLS)


def named(public):
    return f"{inspect.getmodule(public).__name__.split('.')[1]}.{public.__name__}"


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("public", [one for one in CALLS if one is not ordinal.pattern], ids=named)
def test_a_missing_sample_is_nan_however_it_is_spelled(public, spelling):
    values, call = CALLS[public]
    masked = np.ma.array(values, mask=False, copy=True)
    masked[np.unravel_index(20, values.shape)] = np.ma.masked
    expected = outcome(call, masked.filled(np.nan))
    assert_equal(outcome(call, SPELLINGS[spelling](masked)), expected)
    with pytest.raises(AssertionError):
        assert_equal(outcome(call, masked.data), expected)


@pytest.mark.parametrize("integer", [np.int8, np.uint8, np.int16, np.uint64])
@pytest.mark.parametrize("public", CALLS, ids=named)
def test_no_type_of_integer_overflows(public, integer):
    values, call = CALLS[public]
    expected = outcome(call, values)
    assert not isinstance(expected, str)
    assert_equal(outcome(call, values, integer), expected)


@pytest.mark.parametrize(
    "labels",
    [
        np.ma.masked_equal(PEOPLE, 3) % 2,
        np.ma.masked_equal(list("abababac"), "c"),
        pd.array([*"abababa", None], dtype="string"),
        [*"abababa", np.nan],
    ],
)
def test_a_missing_label_or_person_is_refused(labels):
    for call, name in ((machine, "y"), (search, "y"), (search, "groups")):
        with pytest.raises(ValueError, match=f"{name} has missing values"):
            call(ROWS, **{name: labels})
