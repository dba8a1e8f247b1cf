"""Local echo state networks: a reservoir at each pixel, driven by the square round it.

The tissue is the same everywhere, so all pixels share their weights. reservoirpy draws those and
fits the read-out; it steps one reservoir at a time, so here all are stepped as one product.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from reservoirpy.mat_gen import uniform
from reservoirpy.nodes import Reservoir, Ridge

from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.local_states import as_fields, patches
from cardiodyn.tissue.prediction import check_history

_CONNECTIVITY = 0.2


@dataclass(frozen=True)
class Reservoirs:
    """Copies of one reservoir. Each has a row of the state: its units, then its last inputs."""

    weights: Field
    bias: Field
    leak: Field

    @classmethod
    def of(cls, node: Reservoir) -> "Reservoirs":
        # Multiplying by the identity gives a dense matrix, whether or not the node's is sparse.
        recurrent = node.W @ np.eye(node.units)
        incoming = node.Win @ np.eye(node.input_dim)
        weights = np.hstack([recurrent, incoming]).T
        return cls(*(np.asarray(part, dtype=np.float32) for part in (weights, node.bias, node.lr)))

    def at_rest(self, copies: int) -> Field:
        return np.zeros((copies, len(self.weights)), dtype=np.float32)

    def step(self, state: Field, inputs: Field) -> None:
        """x ← x + leak (tanh(W x + W_in inputs + bias) - x), in place."""
        units = state[:, : len(self.bias)]
        state[:, len(self.bias) :] = inputs.reshape(len(state), -1)
        change = state @ self.weights
        change += self.bias
        np.tanh(change, out=change)
        change -= units
        change *= self.leak
        units += change


@dataclass(frozen=True)
class EchoState:
    """A trained ``Predictor``: a reservoir at each pixel, and their shared linear read-out."""

    reservoirs: Reservoirs
    readout: Field
    offset: Field
    radius: int
    washout: int
    shape: tuple[int, ...]

    def begin(self, past: Field) -> Field:
        check_history(len(past), self.washout)
        state = self.reservoirs.at_rest(past[0].size)
        for frame in past[-1 - self.washout :]:
            self.advance(state, frame)
        return state

    def advance(self, state: Field, frame: Field) -> Field:
        self.reservoirs.step(state, patches(frame[None], self.radius))
        return state

    def read(self, state: Field) -> Field:
        return as_fields(state @ self.readout + self.offset, self.shape)


def fit_echo_state(
    u: Field,
    targets: Field,
    rng: np.random.Generator,
    *,
    radius: int,
    units: int,
    spectral_radius: float,
    input_scaling: float,
    least_leak: float,
    ridge: float,
    pixels: int,
    washout: int,
) -> EchoState:
    """Train on the whole history of ``pixels`` random pixels, less its first ``washout`` frames."""
    check_history(len(u), washout)
    node = Reservoir(
        units,
        # Fast units follow the upstroke, and slow ones the recovery.
        lr=np.geomspace(least_leak, 1, units),
        sr=spectral_radius,
        input_scaling=input_scaling,
        input_connectivity=_CONNECTIVITY,
        rc_connectivity=_CONNECTIVITY,
        bias=uniform,
        seed=int(rng.integers(2**31)),
    )
    node.initialize(np.zeros((1, (2 * radius + 1) ** 2)))
    reservoirs = Reservoirs.of(node)
    y, x = rng.integers(u.shape[1:], size=(pixels, 2)).T
    state = reservoirs.at_rest(pixels)
    readout = Ridge(ridge, solver="normal", input_dim=state.shape[1], output_dim=targets.shape[1])

    def sums_of_each_frame() -> Iterator[object]:
        for t, (frame, target) in enumerate(zip(u, targets, strict=True)):
            reservoirs.step(state, patches(frame[None], radius)[0, y, x])
            if t >= washout:
                wanted = target[:, y, x].T
                yield readout.worker(state.astype(np.float64), wanted.astype(np.float64))

    # Ridge.fit wants all states at once, which for a long film are many gigabytes. Its two halves
    # do not: `worker` gives a frame's terms of the normal equations, and `master` adds them up.
    readout.master(sums_of_each_frame())
    weights = np.asarray(readout.Wout, dtype=np.float32)
    offset = np.asarray(readout.bias, dtype=np.float32)
    return EchoState(reservoirs, weights, offset, radius, washout, u.shape[1:])
