"""Each person's segments of one lead, at the common rate."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.cohort import Row
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import read_windows, window_starts
from cardiodyn.wavelet.series import quantisation_step

log = logging.getLogger(__name__)

Stretch = tuple[Row, Recording]


@dataclass(frozen=True)
class Sampling:
    """The settings that say who is compared, and on which segments."""

    healthy: str
    paper_people: int
    fs_hz: float
    lead: int
    segment_s: float
    segments: int


@dataclass(frozen=True)
class Segment:
    """``step`` is the record's quantisation step, which ``signal`` loses when it is resampled."""

    row: Row
    start_s: float
    signal: Floats
    step: float


@dataclass(frozen=True)
class Person:
    """``in_paper`` marks those in the comparison of the paper's size."""

    healthy: bool
    in_paper: bool
    segments: list[Segment]
    flagged: int

    def describe(self, segment: int = 0) -> dict[str, Any]:
        """The columns that lead a segment's row in every table."""
        row = self.segments[segment].row
        return {
            "database": row.database,
            "record": row.record,
            "subject": row.subject,
            "label": row.label,
            "healthy": self.healthy,
            "in_paper": self.in_paper,
            "start_s": self.segments[segment].start_s,
        }


def read_people(stretches: Sequence[Stretch], sampling: Sampling) -> Iterator[Person]:
    """One person at a time: the healthy first, and within a class in the table's order."""
    by_subject: dict[str, list[Stretch]] = {}
    controls = [(row, recording) for row, recording in stretches if row.label == sampling.healthy]
    patients = [(row, recording) for row, recording in stretches if row.label != sampling.healthy]
    for row, recording in controls + patients:
        by_subject.setdefault(row.subject, []).append((row, recording))
    seen: Counter[bool] = Counter()
    for own in by_subject.values():
        first_row, _ = own[0]
        healthy = first_row.label == sampling.healthy
        seen[healthy] += 1
        in_paper = seen[healthy] <= sampling.paper_people
        segments, flagged = _segments(own, sampling)
        yield Person(healthy, in_paper, segments, flagged)


def _segments(stretches: list[Stretch], sampling: Sampling) -> tuple[list[Segment], int]:
    """A person's usable segments, and the number that were not."""
    places = []
    for row, recording in stretches:
        lead = _one_lead(row, recording, sampling.lead)
        stop_s = row.stop_s or recording.duration_s
        places += [(row, lead, s) for s in window_starts(row.start_s, stop_s, sampling.segment_s)]
    count = min(sampling.segments, len(places))
    evenly_spread = [places[i * len(places) // count] for i in range(count)]
    segments = []
    steps = {}
    for row, lead, start_s in evenly_spread:
        window = next(read_windows(lead, [start_s], sampling.segment_s, sampling.fs_hz))
        # Surrogates need every sample, and all the experiments must see the same segments.
        if window.flag or np.isnan(window.signals).any():
            log.info("%s at %g s is left out: %s", row.key, start_s, window.flag or "has a gap")
            continue
        if row.key not in steps:
            stop_s = min(start_s + sampling.segment_s, lead.duration_s)
            steps[row.key] = quantisation_step(lead.read_s(start_s, stop_s)[0])
        segments.append(Segment(row, window.start_s, window.signals[0], steps[row.key]))
    if not segments:
        cause = "is flat or has gaps in every segment" if count else "is shorter than a segment"
        raise InputError(
            f"{stretches[0][0].key}: lead {sampling.lead} {cause} of {sampling.segment_s:g} s. "
            "Change its start_s or stop_s in the cohort table, or leave the person out."
        )
    return segments, count - len(segments)


def _one_lead(row: Row, recording: Recording, lead: int) -> Recording:
    if lead > len(recording.leads):
        raise InputError(
            f"{row.key}: has {len(recording.leads)} lead(s), so no lead {lead}. Change `lead` in "
            "the wavelet settings and their readings."
        )
    only = slice(lead - 1, lead)
    return replace(
        recording,
        leads=recording.leads[only],
        units=recording.units[only],
        read=lambda start, stop: recording.read(start, stop)[only],
    )
