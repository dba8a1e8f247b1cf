import numpy as np
import ordpy
import pytest

from cardiodyn.errors import InputError
from cardiodyn.tissue.electrodes import FACES, pseudo_ecg, ring
from cardiodyn.tissue.entropy import frame_entropies, square, tripod
from cardiodyn.tissue.singularities import charges, count_filaments, count_singularities

Z, Y, X = np.indices((24, 30, 36)).astype(float)


def vortex(x, y):
    return X - x + 1j * (Y - y)


def loop(z, radius):
    return np.hypot(X - 17.3, Y - 14.4) - radius + 1j * (Z - z)


def test_singularities_are_found_where_they_are_and_with_their_sign():
    field = (vortex(5.5, 7.5) * vortex(20.2, 9.7).conj() * vortex(30.5, 22.1))[0]
    found = charges(field.real, field.imag)
    assert np.argwhere(found).tolist() == [[7, 5], [9, 20], [22, 30]]
    assert found[found != 0].tolist() == [1, -1, 1]


def test_charges_are_the_sum_of_wrapped_phase_differences():
    x, y = np.random.default_rng(0).standard_normal((2, 3, 20, 25))
    phase = np.arctan2(y, x)
    corners = [phase[:, :-1, :-1], phase[:, :-1, 1:], phase[:, 1:, 1:], phase[:, 1:, :-1]]
    steps = (np.roll(corners, -1, axis=0) - corners + np.pi) % (2 * np.pi) - np.pi
    turns = np.rint(steps.sum(axis=0) / (2 * np.pi))
    np.testing.assert_array_equal(charges(x, y), turns)
    np.testing.assert_array_equal(count_singularities(x, y), np.abs(turns).sum(axis=(1, 2)))


@pytest.mark.parametrize(
    ("field", "filaments", "on_top"),
    [
        (np.exp(0.5j * X), 0, 0),
        (np.zeros_like(X) + 0j, 0, 0),
        (vortex(10.5, 10.5), 1, 1),
        (vortex(17.2 + 6 * np.cos(Z / 2), 14.1 + 6 * np.sin(Z / 2)), 1, 1),
        (vortex(10.5, 10.5) * vortex(11.5, 10.5).conj(), 2, 2),
        (loop(11.5, 8), 1, 0),
        (loop(5.5, 8) * loop(17.5, 5) * vortex(17.5, 14.5), 3, 1),
        (np.hypot(X - 17.3, Z) - 8 + 1j * (Y - 14.5), 1, 2),
    ],
    ids=["plane wave", "flat", "line", "helix", "neighbours", "ring", "linked", "arch"],
)
def test_filaments_are_counted_in_any_orientation(field, filaments, on_top):
    assert count_singularities(field[0].real, field[0].imag) == on_top
    for axes in ((0, 1, 2), (2, 0, 1), (1, 2, 0)):
        assert count_filaments(field.real.transpose(axes), field.imag.transpose(axes)) == filaments


def faces_of(u):
    return {name: np.take(u, end, axis)[None] for name, (axis, end) in FACES.items()}


def test_the_pseudo_ecg_is_the_volume_integral():
    size, dx = np.array([3, 2, 2.5]), 0.025
    points = np.stack(np.meshgrid(*(np.arange(dx - s, s, 2 * dx) / 2 for s in size), indexing="ij"))
    u = np.tanh(np.tensordot([0.7, -1, 2], points, 1))
    electrodes, gradient, expected = ring(7, 3), np.array(np.gradient(u, dx)), []
    for electrode in electrodes:
        r = points - electrode[:, None, None, None]
        expected.append(np.sum(gradient * r / np.linalg.norm(r, axis=0) ** 3) * dx**3)
    ours = pseudo_ecg(faces_of(u), size, electrodes)[:, 0]
    np.testing.assert_allclose(ours, expected, atol=0.02 * np.abs(expected).max())


def test_uniform_tissue_is_silent_and_an_approaching_wave_positive():
    size, electrodes = (2, 2, 2), ring(4, 3)
    np.testing.assert_allclose(pseudo_ecg(faces_of(X * 0 + 1), size, electrodes), 0, atol=1e-12)
    ahead, _, behind, _ = pseudo_ecg(faces_of(1.0 * (X < 18)), size, electrodes)[:, 0]
    assert ahead == pytest.approx(4 * np.arcsin(1 / 10)) == pytest.approx(-behind)
    with pytest.raises(InputError, match="inside the block"):
        pseudo_ecg(faces_of(X), size, ring(4, 0.5))


@pytest.mark.parametrize(("side", "lx"), [(2, 1), (2, 5), (3, 2)])
def test_spatial_entropy_is_that_of_ordpy_also_with_ties(side, lx):
    film = np.random.default_rng(0).integers(6, size=(2, 30, 34)).astype(float)
    options = {"dx": side, "dy": side, "taux": lx, "tauy": lx, "base": 2, "normalized": False}
    expected = [ordpy.permutation_entropy(frame, **options) for frame in film]
    np.testing.assert_allclose(frame_entropies(film, square(side, lx)), expected)


def test_the_tripod_is_a_point_and_its_offsets_over_a_long_film():
    film = np.random.default_rng(0).random((70, 9, 11))
    words = [film[:-3, :-2, :-2], film[:-3, :-2, 2:], film[:-3, 2:, :-2], film[3:, :-2, :-2]]
    expected = []
    for patterns in np.argsort(np.stack(words, axis=-1)).reshape(67, -1, 4):
        shares = np.unique(patterns, axis=0, return_counts=True)[1] / len(patterns)
        expected.append(-shares @ np.log2(shares))
    np.testing.assert_allclose(frame_entropies(film, tripod(2, 3)), expected)
    np.testing.assert_allclose(frame_entropies(np.exp(3 * film), tripod(2, 3)[::-1]), expected)


def test_any_stencil_flat_frames_and_gaps():
    film = np.stack([np.ones((8, 8)), np.full((8, 8), np.nan)])
    np.testing.assert_array_equal(frame_entropies(film, [(0, -1, 2), (0, 3, 0)]), [0, np.nan])
    with pytest.raises(InputError, match="does not fit"):
        frame_entropies(film, tripod(1, 2))
    with pytest.raises(InputError, match="Give a film"):
        frame_entropies(film[0], square(2, 1))
