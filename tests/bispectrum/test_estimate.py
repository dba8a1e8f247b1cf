import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import get_window

from cardiodyn.bispectrum import bicoherence, direct, features, segment
from cardiodyn.errors import InputError


def noise(*shape, seed=0):
    return np.random.default_rng(seed).exponential(size=shape)


def equation_3(segments):
    x = np.fft.rfft(segments)
    bins = x.shape[1]
    b = np.zeros((bins, bins), complex)
    for f1 in range(bins):
        for f2 in range(bins - f1):
            b[f1, f2] = np.mean(x[:, f1] * x[:, f2] * np.conj(x[:, f1 + f2]))
    return b


def triplets(coupled, n=400, length=64):
    """Cosines at bins 9, 5 and 14, with new phases in each segment."""
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, (3, n, 1))
    if coupled:
        phases[2] = phases[0] + phases[1] - 0.7
    angle = 2 * np.pi * np.arange(length) / length
    return sum(np.cos(f * angle + phase) for f, phase in zip((9, 5, 14), phases, strict=True))


@pytest.mark.parametrize("shape", [(1, 4), (3, 5), (7, 30), (2, 33), (60, 128)])
def test_direct_is_equation_3(shape):
    segments = noise(*shape)
    assert_allclose(direct(segments), equation_3(segments), atol=1e-8)


@pytest.mark.parametrize("window", ["hann", "hamming", "blackman"])
def test_a_window_is_applied_after_the_mean_is_removed(window):
    segments = noise(5, 32)
    tapered = (segments - segments.mean(axis=1, keepdims=True)) * get_window(window, 32)
    assert_allclose(direct(segments, window=window), equation_3(tapered), atol=1e-10)


def test_a_coupled_triplet_has_the_analytic_peak_and_biphase():
    b = direct(triplets(coupled=True))
    assert b[9, 5] == pytest.approx(32**3 * np.exp(0.7j))
    assert np.argwhere(np.abs(b) > 1e-6).tolist() == [[5, 9], [9, 5]]


def test_an_uncoupled_triplet_has_the_same_power_and_no_peak():
    coupled, uncoupled = triplets(coupled=True), triplets(coupled=False)
    assert_allclose(np.abs(np.fft.rfft(coupled)), np.abs(np.fft.rfft(uncoupled)), atol=1e-9)
    assert np.abs(direct(uncoupled)).max() < 0.1 * 32**3
    assert bicoherence(coupled)[9, 5] == pytest.approx(1)
    assert bicoherence(uncoupled)[9, 5] < 0.01


def test_direct_agrees_with_pybispectra():
    pybispectra = pytest.importorskip("pybispectra")
    segments = noise(20, 64)
    peer = pybispectra.Bispectrum(
        np.fft.rfft(segments)[:, None], np.arange(33.0), 64, verbose=False
    )
    peer.compute(indices=((0,), (0,), (0,)))
    theirs = peer.results.get_results()[0]
    computed = ~np.isnan(theirs)
    assert computed.sum() == 17**2
    assert_allclose(direct(segments)[computed], theirs[computed])


def test_bicoherence_follows_its_formula():
    segments = noise(9, 16)
    x = np.fft.rfft(segments)
    pair, total = x[:, 5] * x[:, 2], x[:, 7]
    expected = abs(np.mean(pair * total.conj())) ** 2
    expected /= np.mean(abs(pair) ** 2) * np.mean(abs(total) ** 2)
    assert bicoherence(segments)[5, 2] == pytest.approx(expected)


def test_bicoherence_of_gaussian_noise_is_one_over_n():
    squared = bicoherence(np.random.default_rng(0).standard_normal((200, 64)))[1:, 1:]
    assert squared[squared > 0].mean() == pytest.approx(1 / 200, rel=0.2)


@given(st.floats(0.01, 100), st.floats(-50, 50), st.integers(0, 31))
def test_scale_offset_and_delay(gain, offset, delay):
    segments = noise(6, 32)
    changed = gain * np.roll(segments, delay, axis=1) + offset
    assert_allclose(direct(changed)[1:, 1:], gain**3 * direct(segments)[1:, 1:], rtol=1e-6)
    assert_allclose(bicoherence(changed)[1:, 1:], bicoherence(segments)[1:, 1:], rtol=1e-6)
    powers = gain ** np.array([6, 3, 3, 3, 3])
    assert_allclose(features(changed, 32), powers * features(segments, 32), rtol=1e-6)


@pytest.mark.parametrize("window", [None, "hann"])
def test_features_summarise_the_triangle_without_frequency_0(window):
    episodes = noise(2, 300, 128)
    found = features(episodes, 32, 0.5, window)
    cells = [(f1, f2) for f2 in range(1, 9) for f1 in range(f2, 17 - f2)]
    for index in ((0, 0), (1, 299)):
        b = direct(segment(episodes[index], 32, 0.5), window)
        size = np.array([abs(b[cell]) for cell in cells])
        assert_allclose(
            found[index], [size @ size, size.min(), size.max(), size.mean(), size.std()]
        )


def test_features_see_phase_only_if_an_episode_has_several_segments():
    x = noise(128)
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, 65)
    phases[[0, -1]] = 0
    scrambled = np.fft.irfft(np.fft.rfft(x) * np.exp(1j * phases))
    assert_allclose(features(scrambled, 128), features(x, 128))
    coupled, uncoupled = (features(triplets(c).ravel(), 64)[2] for c in (True, False))
    assert coupled > 10 * uncoupled


@pytest.mark.parametrize("gap", [np.nan, np.inf])
@pytest.mark.parametrize("window", [None, "hann"])
def test_segments_with_gaps_are_left_out(gap, window):
    segments = noise(5, 16)
    segments[2, 3] = gap
    complete = np.delete(segments, 2, axis=0)
    assert_allclose(direct(segments, window), direct(complete, window))
    assert_allclose(bicoherence(segments, window), bicoherence(complete, window))
    assert_allclose(*(features(x.ravel(), 16, 0, window) for x in (segments, complete)))
    assert_array_equal(segments[2, 3], gap)


def test_missing_flat_and_empty_input():
    missing, flat = np.full((3, 50), np.nan), np.full((3, 50), 0.3)
    assert np.isnan([direct(missing)[3, 2], bicoherence(missing)[3, 2]]).all()
    assert np.isnan(features(missing, 50)).all()
    assert not features(flat, 50).any()
    assert not bicoherence(flat)[1:, 1:].any()
    assert features(np.empty((0, 50)), 10).shape == (0, 5)


def test_segments_overlap_and_drop_the_remainder():
    assert segment(np.arange(11), 4, 0.5)[:, 0].tolist() == [0, 2, 4, 6]
    assert segment(np.zeros((2, 11)), 4).shape == (2, 2, 4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: direct(np.zeros(16)), r"shape \(16,\)"),
        (lambda: bicoherence(np.zeros((0, 16))), "one segment or more"),
        (lambda: direct(np.zeros((2, 16)), "hanning"), "Use None, hann"),
        (lambda: features(np.zeros(16), 32), "signal's 16"),
        (lambda: segment(np.zeros(16), 8.5), "whole number"),
        (lambda: segment(np.zeros(16), 8, 1), "overlap"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(InputError, match=message):
        call()
