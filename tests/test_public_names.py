"""What docs/api.md promises. A name may be added here, but never removed or changed."""

import doctest
import inspect
import sys

import pytest

import cardiodyn

PROMISED = {
    "dde": {
        "Coupling": "joint ergodicity y_to_x x_to_y synchronisation",
        "Fit": "coefficients error",
        "TimeCourse": "coefficients error",
        "coupling": "x y terms delays window_samples step_samples",
        "fit": "x terms delays",
        "sliding": "x window_samples step_samples terms delays",
    },
    "ode": {
        "Fit": "w0 w1 smooth smoothing rounds converged",
        "eigenvalues": "w0 w1",
        "fit": "beats fs_hz varying pooled knot_spacing_s stiffness_s tolerance max_rounds",
        "impulse_response": "w0 w1 times_s",
        "is_stable": "w0 w1",
        "step_response": "w0 w1 times_s",
    },
    "ordinal": {
        "pattern": "length index",
        "permutation_entropy": "x length lag normalise",
        "probabilities": "x length lag",
        "sliding_entropy": "x length lag window_samples step_samples",
        "synchronisation": "x y length lag",
        "tie_share": "x length lag",
        "transfer_entropy": "source target length lag horizon",
    },
    "bispectrum": {
        "bicoherence": "segments window",
        "direct": "segments window",
        "features": "episodes length overlap window",
        "segment": "x length overlap",
    },
    "wavelet": {"Ellipsoid": "sd1 sd2 sd3 centre", "ellipsoid": "z lag"},
    "estimators": {
        "DDEBank": "fs_hz n_ddes max_delay_s use_size random_state n_jobs",
        "DDEFeatures": "terms delays",
        "DDESearch": "models max_delay criterion n_splits train_share random_state ensemble_size",
        "ExtremeLearningMachine": "n_hidden activation random_state",
    },
}


@pytest.mark.parametrize("method", PROMISED)
def test_the_public_names_and_their_arguments_stay(method):
    package = getattr(cardiodyn, method)
    found = {
        n: " ".join(inspect.signature(getattr(package, n)).parameters) for n in package.__all__
    }
    assert found == PROMISED[method]


@pytest.mark.parametrize("method", PROMISED)
def test_the_examples_in_their_docstrings_hold(method):
    package = getattr(cardiodyn, method)
    modules = {getattr(package, name).__module__ for name in package.__all__}
    results = [doctest.testmod(sys.modules[module]) for module in modules]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


def test_the_calls_on_a_recording_and_their_arguments_stay():
    found = {
        n: " ".join(inspect.signature(getattr(cardiodyn, n)).parameters) for n in cardiodyn.__all__
    }
    assert found == {
        "extract_features": (
            "recording fs_hz families window_s terms delays start_s stop_s step_s phases options"
        ),
        "find_beats": "recording fs_hz options",
        "label_rhythm": "recording fs_hz window_s start_s stop_s options",
        "read": "path options",
    }
