"""The integer-lag plot of every segment (section 4), under each reading of the paper."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.studies.wavelet.people import Person, Sampling, Stretch, read_people
from cardiodyn.wavelet.integer_lag import autocorrelation, ellipsoid, flatten, integer_lag
from cardiodyn.wavelet.series import embed
from cardiodyn.wavelet.transform import choose_wavelet, cwt

# How much of a first segment the figures show.
_SHOWN_S = 2
_SHOWN_POINTS = 4000
_SHOWN_LAGS = 4000


@dataclass(frozen=True)
class TransformChoices:
    """One way to fill in what the paper leaves open. The claims choose among the candidates."""

    name: str
    lead: int
    segment_s: float
    scale_min: float
    scale_max: float
    scale_count: int
    wavelets: Sequence[str]
    rows: str
    lag_rule: str
    candidate: bool = False

    @property
    def scales(self) -> list[float]:
        return np.linspace(self.scale_min, self.scale_max, self.scale_count).tolist()

    def series(self, signal: Floats, wavelet: str) -> Floats:
        """z: the signal's transform, flattened."""
        matrix = cwt(signal, wavelet, self.scales)
        return flatten(matrix if self.rows == "time" else matrix.T)


def measure(
    stretches: Sequence[Stretch], sampling: Sampling, readings: Sequence[TransformChoices]
) -> tuple[pd.DataFrame, dict[str, Floats]]:
    """A row for each reading and segment; and what the figures show of the first segments."""
    rows: dict[str, list[dict[str, Any]]] = {reading.name: [] for reading in readings}
    examples = defaultdict(list)
    # Readings with the same lead and segment length share one pass over the records.
    for lead, segment_s in dict.fromkeys((r.lead, r.segment_s) for r in readings):
        sharing = [r for r in readings if (r.lead, r.segment_s) == (lead, segment_s)]
        for person in read_people(stretches, replace(sampling, lead=lead, segment_s=segment_s)):
            for reading, wavelet in _with_wavelets(person, sharing):
                own = list(_measure_person(person, reading, wavelet))
                rows[reading.name] += own
                signal = person.segments[0].signal
                if reading is readings[0]:
                    for name, values in _example(signal, reading, wavelet, sampling).items():
                        examples[name].append(values)
                if reading.candidate:
                    points = _some_points(reading.series(signal, wavelet), own[0]["lag"])
                    examples[f"points_{reading.scale_count}"].append(points)
    arrays = {name: np.array(own) for name, own in examples.items()}
    table = pd.DataFrame([row for own in rows.values() for row in own])
    return table, arrays | {"scales": np.array(readings[0].scales)}


def _with_wavelets(
    person: Person, readings: Iterable[TransformChoices]
) -> Iterator[tuple[TransformChoices, str]]:
    """The wavelet comes from the person's own segments, and from no label."""
    chosen = {}
    for reading in readings:
        key = (*reading.wavelets, *reading.scales)
        if key not in chosen:
            signals = (segment.signal for segment in person.segments)
            chosen[key] = choose_wavelet(signals, reading.wavelets, reading.scales)
        yield reading, chosen[key]


def _measure_person(
    person: Person, reading: TransformChoices, wavelet: str
) -> Iterator[dict[str, Any]]:
    for index, segment in enumerate(person.segments):
        z = reading.series(segment.signal, wavelet)
        found = integer_lag(z, reading.lag_rule)
        axes = ellipsoid(z, found.lag)
        yield person.describe(index) | {
            "reading": reading.name,
            "candidate": reading.candidate,
            "scale_count": reading.scale_count,
            "segment": index,
            "segments": len(person.segments),
            "flagged": person.flagged,
            "wavelet": wavelet,
            "lag": found.lag,
            "fell_back": found.rule != reading.lag_rule,
            "ecg_sd": segment.signal.std(),
            "sd1": axes.sd1,
            "sd2": axes.sd2,
            "sd3": axes.sd3,
            "sd2_sd3": abs(axes.sd2 - axes.sd3),
            "roughness": np.diff(segment.signal).std() / segment.signal.std(),
        }


def _example(
    signal: Floats, reading: TransformChoices, wavelet: str, sampling: Sampling
) -> dict[str, Floats]:
    z = reading.series(signal, wavelet)
    transform = cwt(signal, wavelet, reading.scales)[: round(_SHOWN_S * sampling.fs_hz)]
    return {
        "transforms": transform,
        "times_s": np.arange(len(transform)) / sampling.fs_hz,
        "autocorrelations": autocorrelation(z, min(_SHOWN_LAGS, len(z) // 3)),
    }


def _some_points(z: Floats, lag: int) -> Floats:
    points = embed(z, 3, lag)
    # Steps of the golden ratio cover the points evenly, and lock on to no scale or heartbeat.
    steps = np.arange(_SHOWN_POINTS) * (np.sqrt(5) - 1) / 2
    return points[((steps % 1) * len(points)).astype(int)]
