"""WFDB annotations as text, as the program rdann and PhysioBank's ATM print them."""

import re
from itertools import islice
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.beats import BEAT_SYMBOLS
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.file_beats import GRID_HZ, FileBeats, checked
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.rates import roundest_rate
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.text import open_text

# A row starts with a time and a sample number or, under rdann -x, with seconds, minutes and hours.
_ROW = re.compile(
    r"\s*(?:\[?(?P<clock>\d+(?::\d\d){1,2}(?:\.\d+)?)(?: [\d/]+)?\]?\s+(?P<sample>\d+)"
    r"|(?P<seconds>\d+\.\d+)\s+\d+\.\d+\s+\d+\.\d+)"
    r"\s+(?P<symbol>[^\s\d]|\[\d+\])(?:\s+-?\d+){3}(?:\s+\((?P<rhythm>\w+))?(?:\s.*|\0.*)?"
)
_RESOLUTION_S = 0.001


def read_rdann(head: Head, hints: Hints) -> FileBeats | None:
    start = next((i for i, line in enumerate(head.lines[:5]) if _ROW.fullmatch(line)), None)
    if start is None:
        return None
    path = head.path
    rows = _rows(head.below(start))
    notes: tuple[str, ...] = ()
    if all(row["sample"] for row in rows):
        samples = np.array([float(row["sample"]) for row in rows])
        fs_hz, notes = hints.rate(path, _rate(samples, [row["clock"] for row in rows]))
    else:
        samples = np.array([float(row["seconds"] or "nan") for row in rows]) * GRID_HZ
        fs_hz = GRID_HZ
    _refuse_disorder(path, samples, fs_hz)
    symbols = np.array([row["symbol"] for row in rows])
    rhythms = tuple(
        (float(sample / fs_hz), row["rhythm"])
        for sample, row in zip(samples, rows, strict=True)
        if row["rhythm"]
    )
    is_beat = np.isin(symbols, BEAT_SYMBOLS)
    beats = np.round(samples[is_beat]).astype(np.int64)
    return checked(
        path, FileBeats(fs_hz, beats, symbols[is_beat], rhythms, path.stem, "rr-text", notes)
    )


def _rows(head: Head) -> list[re.Match[str]]:
    limits.refuse_above(head.path, head.stored.stat().st_size, limits.MAX_WHOLE_BYTES, "bytes")
    rows = []
    with open_text(head.stored) as file:
        for number, line in islice(enumerate(file, 1), head.skipped, None):
            if row := _ROW.fullmatch(line.rstrip()):
                rows.append(row)
            elif line.strip(" \t\n\0\x1a"):
                raise InputError(
                    f"{head.path}, line {number:,}: not an annotation as rdann prints them. "
                    "Repair or remove the line."
                )
    return rows


def _rate(samples: Floats, clocks: list[str]) -> float | None:
    """The roundest rate that fits the times, which are in whole milliseconds."""
    times_s = [
        sum(float(part) * 60**power for power, part in enumerate(reversed(clock.split(":"))))
        for clock in clocks
    ]
    # Times of day start again at midnight.
    span_s = (np.diff(times_s) % 86400).sum()
    if not (span_s > 0 and samples[-1] > samples[0]):
        return None
    rate_hz = float((samples[-1] - samples[0]) / span_s)
    return roundest_rate(rate_hz, 2 * rate_hz * _RESOLUTION_S / span_s)


def _refuse_disorder(path: Path, samples: Floats, fs_hz: float) -> None:
    if not (np.diff(samples) >= 0).all():
        raise InputError(f"{path}: its annotations run backwards. Give each record its own file.")
    limits.refuse_above(path, samples[-1] / fs_hz / 86400, limits.MAX_DAYS, "days")
