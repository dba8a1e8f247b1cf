"""The delay and dimension of every segment (section 3.2), and of series whose truth is known."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.seeds import generator
from cardiodyn.studies.wavelet.lorenz import noise_share, noisy_lorenz
from cardiodyn.studies.wavelet.nonlinearity import SurrogateTest, linear_control
from cardiodyn.studies.wavelet.people import Person, Segment
from cardiodyn.studies.wavelet.settings import FalseNeighbourSettings
from cardiodyn.wavelet.dimension import embedding_dimension, false_neighbours
from cardiodyn.wavelet.information import first_minimum, mutual_information

_LORENZ_NOISES = (0, 0.02, 0.05, 0.1)


@dataclass(frozen=True)
class Embedding:
    """How a delay and a dimension are found."""

    bins: int
    max_delay: int
    settings: FalseNeighbourSettings

    def measure(self, x: Floats, step: float) -> tuple[dict[str, Any], Floats, Floats]:
        """A row's columns, and the AMI and FNN curves that they are read from.

        Without a minimum of the AMI the delay is ``max_delay``. A dimension that is never reached
        is left empty.
        """
        information = mutual_information(x, self.max_delay + 1, self.bins)
        minimum = first_minimum(information)
        delay = self.max_delay if minimum is None else minimum
        shares = false_neighbours(
            x,
            delay,
            self.settings["max_dimension"],
            window=self.settings["window_samples"],
            ratio=self.settings["ratio"],
            size=self.settings["size"],
            step=step,
        )
        dimension = embedding_dimension(shares, self.settings["threshold"])
        columns = {
            "delay_samples": delay,
            "has_minimum": minimum is not None,
            "dimension": np.nan if dimension is None else dimension,
            "false_in_3d": shares[2],
            "false_least": np.fmin.reduce(shares),
        }
        return columns, information, shares


def reconstruct(
    people: Iterable[Person], embedding: Embedding, seed: int
) -> tuple[pd.DataFrame, dict[str, Floats]]:
    """A row for each segment; and each person's first segment with its AMI and FNN curves.

    The first segments of the paper-sized comparison also get their controls.
    """
    rows, firsts = [], []
    for person in people:
        for index, segment in enumerate(person.segments):
            columns, information, shares = embedding.measure(segment.signal, segment.step)
            if index == 0:
                firsts.append((segment.signal, information, shares))
            if index == 0 and person.in_paper:
                rng = generator(seed, "wavelet", "dimension", segment.row.subject)
                columns |= _controls(segment, embedding, rng)
            rows.append(person.describe(index) | {"segment": index} | columns)
    signals, curves, false_shares = map(np.array, zip(*firsts, strict=True))
    return pd.DataFrame(rows), {"signals": signals, "ami": curves, "false_shares": false_shares}


def lorenz_table(
    samples: int, embedding: Embedding, test: SurrogateTest, seed: int
) -> pd.DataFrame:
    """lorenz.tsv: the dimension and the test of normal scores, at several levels of noise."""
    rows = []
    for noise in _LORENZ_NOISES:
        rng = generator(seed, "wavelet", "lorenz")
        x = noisy_lorenz(samples, noise, rng)
        columns, _, _ = embedding.measure(x, step=0)
        result = test.run_on_scores(x, rng)
        rows.append({"noise": noise} | columns | test.columns(result, "scores_"))
    return pd.DataFrame(rows)


def _controls(segment: Segment, embedding: Embedding, rng: np.random.Generator) -> dict[str, Any]:
    """A Lorenz series with the segment's length, noise and step; and linear noise like it."""
    ecg = segment.signal
    noise = noise_share(ecg)
    series = {
        "lorenz": ecg.std() * noisy_lorenz(len(ecg), noise, rng),
        "linear": linear_control(ecg, rng),
    }
    found = {"noise": noise}
    for name, x in series.items():
        columns, _, _ = embedding.measure(x, segment.step)
        found |= {f"{name}_{column}": columns[column] for column in ("dimension", "false_in_3d")}
    return found
