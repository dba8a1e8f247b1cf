"""A model's scores for each window of a recording, and for the whole."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.classifier.model import Model
from cardiodyn.records.detection import detect_beats
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import read_windows

DISCLAIMER = (
    "This is a research tool. Its output is no diagnosis, and must not guide anyone's care."
)
UNLIKE = "unlike the training data"
_HUM = "mostly hum or noise"
_NO_ECG = {"no beats found", "beats are doubtful", _HUM}

Result = dict[str, Any]


def classify_windows(
    recording: Recording, starts_s: Sequence[float], model: Model
) -> Iterator[Result]:
    """A window that is flat, mostly missing or without beats gets flags and no label."""
    for window in read_windows(recording, starts_s, model.window_s, model.fs_hz, model.n_leads):
        result: Result = {"start_s": window.start_s, "stop_s": window.start_s + model.window_s}
        result |= {"label": None, "scores": None, "distance": None}
        features = None if window.flag else model.features(window.signals)
        if features is None:
            yield result | {"flags": [window.flag or "missing"]}
            continue
        beats = detect_beats(window.signals, model.fs_hz)
        distance = model.distance(features)
        flags = list(beats.flags)
        if _is_mostly_hum(window.signals, model.fs_hz):
            flags.append(_HUM)
        # A few DDE features cannot tell noise from a noisy ECG, but its beats and spectrum can.
        if distance > model.distance_limit or _NO_ECG.intersection(flags):
            flags.append(UNLIKE)
        result |= {"distance": distance, "flags": flags}
        if len(beats.samples):
            result |= _decide(model.scores(features), model)
        yield result


def summarise(windows: list[Result], model: Model) -> Result:
    """The class with the highest mean score over the windows that have scores."""
    scores = [list(window["scores"].values()) for window in windows if window["scores"]]
    overall = (
        _decide(np.mean(scores, axis=0), model) if scores else dict.fromkeys(("label", "scores"))
    )
    measured = [window for window in windows if window["distance"] is not None]
    unlike = sum(UNLIKE in window["flags"] for window in measured)
    described = ("labels", "window_s", "n_leads", "terms", "delays", "trained_on", "held_out")
    return {
        **overall,
        "unlike_training_data": not scores or unlike > len(measured) / 2,
        "n_classified": len(scores),
        "model": {name: getattr(model, name) for name in described},
        "disclaimer": DISCLAIMER,
        "windows": windows,
    }


def _is_mostly_hum(signals: Floats, fs_hz: float) -> bool:
    """Whether a lead has more power above 45 Hz than in the ECG's band, from 1 Hz up to there."""
    centred = np.nan_to_num(signals - np.nanmean(signals, axis=1, keepdims=True))
    power = np.abs(np.fft.rfft(centred)) ** 2
    f_hz = np.fft.rfftfreq(signals.shape[1], 1 / fs_hz)
    return bool((power[:, f_hz > 45].sum(axis=1) > power[:, f_hz > 1].sum(axis=1) / 2).any())


def _decide(scores: Any, model: Model) -> Result:
    by_label = dict(zip(model.labels, scores.tolist(), strict=True))
    return {"label": model.labels[int(np.argmax(scores))], "scores": by_label}
