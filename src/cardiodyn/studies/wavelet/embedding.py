"""The delay and dimension of every segment (section 3.2)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.studies.wavelet.people import Person
from cardiodyn.studies.wavelet.settings import FalseNeighbourSettings
from cardiodyn.wavelet.dimension import embedding_dimension, false_neighbours
from cardiodyn.wavelet.information import first_minimum, mutual_information


def reconstruct(
    people: Iterable[Person], bins: int, max_delay: int, settings: FalseNeighbourSettings
) -> tuple[pd.DataFrame, dict[str, Floats]]:
    """A row for each segment; and each person's first segment with its AMI and FNN curves.

    Without a minimum of the AMI the delay is ``max_delay``. A dimension that is never reached is
    left empty.
    """
    rows, firsts = [], []
    for person in people:
        for index, segment in enumerate(person.segments):
            information = mutual_information(segment.signal, max_delay + 1, bins)
            minimum = first_minimum(information)
            delay = max_delay if minimum is None else minimum
            shares = false_neighbours(
                segment.signal,
                delay,
                settings["max_dimension"],
                window=settings["window_samples"],
                ratio=settings["ratio"],
                size=settings["size"],
                step=segment.step,
            )
            dimension = embedding_dimension(shares, settings["threshold"])
            rows.append(
                person.describe(index)
                | {
                    "segment": index,
                    "delay_samples": delay,
                    "has_minimum": minimum is not None,
                    "dimension": np.nan if dimension is None else dimension,
                    "false_in_3d": shares[2],
                    "false_least": np.fmin.reduce(shares),
                }
            )
            if index == 0:
                firsts.append((segment.signal, information, shares))
    signals, curves, false_shares = map(np.array, zip(*firsts, strict=True))
    return pd.DataFrame(rows), {"signals": signals, "ami": curves, "false_shares": false_shares}
