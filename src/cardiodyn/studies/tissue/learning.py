"""Score predictors of the Bueno-Orovio run on a stretch of time that they have not seen."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.errors import InputError
from cardiodyn.studies.tissue.chaos import cycle_ms
from cardiodyn.studies.tissue.settings import LearningSettings
from cardiodyn.studies.tissue.split import Split, split_film
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.prediction import Predictor, estimate, forecast

HIDDEN = "vws"
PERSISTENCE = "persistence"
PREVIOUS = "previous frame"
LAST_ROTATION = "last rotation"
LINEAR = "linear"
NEIGHBOURS = "neighbours"
ECHO_STATE = "echo state"
AUTOENCODER = "autoencoder"
EXACT = "exact equations"
# How long the lecture's forecasts last.
LECTURE_ROTATIONS = 5


@dataclass(frozen=True)
class Problem:
    """The film of u, (t, y, x), and of the hidden fields, (t, 3, y, x)."""

    u: Field
    hidden: Field
    split: Split
    frame_ms: float
    rotation_ms: float
    error_limit: float

    @classmethod
    def of(cls, saved: Arrays, learning: LearningSettings, threshold: float) -> "Problem":
        u = saved["u"]
        frame_ms = float(saved["frame_ms"])
        split = split_film(len(u), frame_ms, learning)
        rotation_ms = cycle_ms(u[: split.train], frame_ms, threshold)
        if np.isnan(rotation_ms):
            raise InputError(
                "No pixel of the bueno_orovio run fires twice during training. Make the run "
                "larger or longer."
            )
        hidden = np.stack([saved[name] for name in HIDDEN], axis=1)
        return cls(u, hidden, split, frame_ms, rotation_ms, learning["error_limit"])

    def reference(self) -> Arrays:
        """The true fields that the figures show beside each method's, and the scores' units."""
        start = self.split.starts[0]
        last = self.split.tested[-1]
        kept = {
            "input": self.u[last],
            "true estimate": self.hidden[last],
            "true forecast": self.u[start : start + self.split.steps],
            "rotations": np.arange(1, self.split.steps + 1) * self.frame_ms / self.rotation_ms,
            "rotation_ms": self.rotation_ms,
            "frame_ms": self.frame_ms,
            "error_limit": self.error_limit,
            "train_frames": self.split.train,
            "test_frames": len(self.split.tested),
        }
        return {key: np.array(value) for key, value in kept.items()}

    def test(self, method: str, estimator: Predictor, forecaster: Predictor) -> Arrays:
        futures = [forecast(forecaster, self.u[:at], self.split.steps) for at in self.split.starts]
        estimates = estimate(estimator, self.u, self.split.tested)
        return self.score_estimates(method, estimates) | self.score_forecasts(method, futures)

    def persistence(self) -> Arrays:
        """The baselines that learn nothing: the last known frame, or rotation, is repeated."""
        split = self.split
        futures = [self.u[[start - 1] * split.steps] for start in split.starts]
        period = round(self.rotation_ms / self.frame_ms)
        repeats = [self.u[at - period + np.arange(split.steps) % period] for at in split.starts]
        return (
            self.score_estimates(PERSISTENCE, self.hidden[split.train - 1][None])
            | self.score_estimates(PREVIOUS, self.hidden[np.array(split.tested) - 1])
            | self.score_forecasts(PERSISTENCE, futures)
            | self.score_forecasts(LAST_ROTATION, repeats)
        )

    def score_estimates(self, method: str, estimates: Field) -> Arrays:
        truth = self.hidden[self.split.tested]
        mean = self.hidden[: self.split.train].mean(axis=(0, 2, 3), keepdims=True, dtype=float)
        errors = normalised_error(estimates, truth, mean, (0, 2, 3))
        return {f"{method}: estimate": estimates[-1], f"{method}: estimation errors": errors}

    def score_forecasts(self, method: str, futures: list[Field]) -> Arrays:
        mean = self.u[: self.split.train].mean(dtype=float)
        errors = [
            normalised_error(future, self.u[start : start + len(future)], mean, (1, 2))
            for start, future in zip(self.split.starts, futures, strict=True)
        ]
        return {f"{method}: forecast": futures[0], f"{method}: forecast errors": np.array(errors)}


def normalised_error(guess: Field, truth: Field, mean: Any, axes: tuple[int, ...]) -> Any:
    """The root-mean-square error, as a share of that of guessing the training mean."""
    squared_error = np.square(guess - truth).sum(axis=axes, dtype=float)
    return np.sqrt(squared_error / np.square(truth - mean).sum(axis=axes))


def horizon(errors: Floats, times: Floats, limit: float) -> float:
    """When the error, which is 0 at time 0, first passes the limit; at most the last time."""
    errors = np.append(0, np.nan_to_num(errors, nan=np.inf))
    times = np.append(0, times)
    beyond = np.flatnonzero(errors > limit)
    if not len(beyond):
        return float(times[-1])
    step = slice(beyond[0] - 1, beyond[0] + 1)
    return float(np.interp(limit, errors[step], times[step]))


def by_method(learned: Arrays, what: str) -> Arrays:
    """The arrays that are stored as "<method>: <what>", by method."""
    parts = ((key.partition(": "), value) for key, value in learned.items())
    return {method: value for (method, _, kind), value in parts if kind == what}


def estimation_table(learned: Arrays) -> pd.DataFrame:
    errors = by_method(learned, "estimation errors")
    table = pd.DataFrame(errors.values(), pd.Index(errors, name="method"), list(HIDDEN))
    return table.assign(test_frames=learned["test_frames"].item()).reset_index()


def horizons(learned: Arrays) -> dict[str, list[float]]:
    """Each method's horizon from each start, in rotations."""
    limit = learned["error_limit"].item()
    return {
        method: [horizon(curve, learned["rotations"], limit) for curve in errors]
        for method, errors in by_method(learned, "forecast errors").items()
    }


def horizons_table(learned: Arrays) -> pd.DataFrame:
    rows = []
    limit = learned["error_limit"].item()
    for method, reached in horizons(learned).items():
        errors = learned[f"{method}: forecast errors"]
        rows.append(
            {
                "method": method,
                "first_step": errors[:, 0].mean(),
                "rotations": np.mean(reached),
                "least": min(reached),
                "most": max(reached),
                "starts": len(errors),
                "unfinished": int((errors <= limit).all(axis=1).sum()),
                "error_limit": limit,
                "rotation_ms": learned["rotation_ms"].item(),
            }
        )
    table = pd.DataFrame(rows)
    ceiling = table.loc[table["method"] == EXACT, "rotations"].item()
    return table.assign(share_of_ceiling=table["rotations"] / ceiling)
