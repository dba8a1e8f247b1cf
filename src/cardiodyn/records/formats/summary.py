"""What `cardiodyn info` reports."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.records.formats.ecg_choice import choose_ecg
from cardiodyn.records.formats.file_beats import GRID_HZ, FileBeats
from cardiodyn.records.recording import Recording

_PIECE_VALUES = 1 << 19


def summarise(content: Recording | FileBeats) -> dict[str, Any]:
    described = _signals(content) if isinstance(content, Recording) else _beats(content)
    return {"name": content.name, "format": content.format, "reader": content.reader, **described}


def _signals(recording: Recording) -> dict[str, Any]:
    n_samples, n_leads = recording.n_samples, len(recording.leads)
    step = _PIECE_VALUES // n_leads
    pieces = (recording.read(i, min(i + step, n_samples)) for i in range(0, n_samples, step))
    choice = choose_ecg(recording)
    leads = [
        {
            "name": recording.leads[i],
            "unit": recording.units[i],
            **figures,
            "ecg": i in choice.leads,
        }
        for i, figures in enumerate(_statistics(pieces, n_leads))
    ]
    return {
        "fs_hz": recording.fs_hz,
        "n_samples": n_samples,
        "duration_s": recording.duration_s,
        "leads": leads,
        "notes": (*recording.notes, *choice.by_signal),
    }


def _beats(beats: FileBeats) -> dict[str, Any]:
    return {
        "fs_hz": None if beats.fs_hz == GRID_HZ else beats.fs_hz,
        "n_samples": 0,
        "duration_s": float(np.ptp(beats.times_s)),
        "leads": [],
        "n_beats": len(beats.samples),
        "rr": {"unit": "s", **_statistics([beats.rr_s[np.newaxis]], 1)[0]},
        "notes": beats.notes,
    }


def _statistics(pieces: Iterable[Floats], n_rows: int) -> list[dict[str, Any]]:
    """Each row's mean and standard deviation, pooled piece by piece so that no digits cancel."""
    count, mean, squares = np.zeros((3, n_rows))
    length = 0
    with np.errstate(over="ignore", invalid="ignore"):
        for piece in pieces:
            length += piece.shape[1]
            for i, row in enumerate(piece):
                known = row if math.isfinite(row.sum()) else row[np.isfinite(row)]
                if len(known):
                    shift = known.mean() - mean[i]
                    share = len(known) / (count[i] + len(known))
                    squares[i] += known.var() * len(known) + shift**2 * count[i] * share
                    mean[i] += shift * share
                    count[i] += len(known)
    return [
        {
            "mean": float(m) if n and math.isfinite(m) else None,
            "std": math.sqrt(s / n) if n and math.isfinite(s) else None,
            "n_missing": length - int(n),
        }
        for n, m, s in zip(count, mean, squares, strict=True)
    ]
