"""Which frames train the learners, and which later ones test them."""

from dataclasses import dataclass

from cardiodyn.errors import InputError
from cardiodyn.studies.tissue.settings import LearningSettings


@dataclass(frozen=True)
class Split:
    """The first ``train`` frames train. A forecast is of ``steps`` frames from each start."""

    train: int
    tested: range
    starts: list[int]
    steps: int


def split_film(frames: int, frame_ms: float, learning: LearningSettings) -> Split:
    train = round(frames * learning["train_share"])
    first = train + round(1000 * learning["gap_s"] / frame_ms)
    steps = round(1000 * learning["forecast_s"] / frame_ms)
    count = learning["starts"]
    room = frames - steps - first
    if room < count - 1:
        raise InputError(
            "the test stretch is too short for its forecasts. Lengthen the run, or lower "
            "train_share, gap_s or forecast_s."
        )
    starts = [first + room * k // max(count - 1, 1) for k in range(count)]
    return Split(train, range(first, frames, learning["test_every"]), starts, steps)
