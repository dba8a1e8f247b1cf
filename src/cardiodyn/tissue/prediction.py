"""What the learners share: each watches a film of u frame by frame, and reads out other fields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from cardiodyn.errors import InputError
from cardiodyn.tissue.kernels import Field


class Predictor(Protocol):
    def begin(self, past: Field) -> Any:
        """The state after the frames ``past``."""

    def advance(self, state: Any, frame: Field) -> Any:
        """The state one frame later."""

    def read(self, state: Any) -> Field:
        """The predicted fields, (fields, y, x)."""


@dataclass(frozen=True)
class Delayed:
    """A predictor with no memory but the frames that lie ``delays`` before the newest."""

    delays: Sequence[int]
    function: Callable[[Field], Field]

    def begin(self, past: Field) -> Field:
        check_history(len(past), max(self.delays))
        return past[-1 - max(self.delays) :]

    def advance(self, state: Field, frame: Field) -> Field:
        return np.concatenate([state[1:], frame[None]])

    def read(self, state: Field) -> Field:
        return self.function(state[-1 - np.array(self.delays)])


def check_history(frames: int, needed: int) -> None:
    if frames <= needed:
        raise InputError(
            f"The film has {frames} frames, and the learner looks {needed} back. Give a longer one."
        )


def estimate(predictor: Predictor, u: Field, frames: range) -> Field:
    """The read-out at each of ``frames``, from u up to that frame: (frames, fields, y, x)."""
    state = predictor.begin(u[: frames[0]])
    fields = []
    for frame in range(frames[0], frames[-1] + 1):
        state = predictor.advance(state, u[frame])
        if frame in frames:
            fields.append(predictor.read(state))
    return np.array(fields)


def forecast(predictor: Predictor, past: Field, steps: int) -> Field:
    """The frames after ``past``, each fed back as the next input, within the range of the past."""
    state = predictor.begin(past)
    frames = []
    low, high = past.min(), past.max()
    for _ in range(steps):
        frames.append(np.clip(predictor.read(state)[0], low, high))
        state = predictor.advance(state, frames[-1])
    return np.array(frames)
