"""A model's scores for each window of a recording, and for the whole."""

import csv
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.beats.non_ecg import HUM
from cardiodyn.dde.features import own_columns
from cardiodyn.features.description import describe
from cardiodyn.features.masks import fit_masked
from cardiodyn.features.names import DDE
from cardiodyn.features.route import EcgWindow, Route
from cardiodyn.models.model import SHIPPED, LeastSquaresFit, Model, dde_columns, read_model
from cardiodyn.models.wording import DISCLAIMER
from cardiodyn.records.recording import Recording

SHIPPED_WINDOWS_S = (300, 30)
UNLIKE = "unlike the training data"

Result = dict[str, Any]


def shipped_model(n_leads: int, window_s: float) -> Model:
    return read_model(SHIPPED / f"{n_leads}-lead-{window_s:g}s.json")


def score_on_another_recorder() -> dict[str, Any]:
    """The rhythm study's test of the shipped model for one lead and 30 s."""
    with (SHIPPED / "another-recorder.tsv").open(encoding="utf-8") as file:
        (row,) = csv.DictReader(file, delimiter="\t")
    kappas = {name: float(row[name]) for name in ("af_kappa", "af_kappa_low", "af_kappa_high")}
    return {"data": "2017 PhysioNet/CinC Challenge", "recordings": int(row["recordings"]), **kappas}


def classify_windows(
    recording: Recording, starts_s: Sequence[float], window_s: float, model: Model
) -> Iterator[Result]:
    """A window that is flat, mostly missing or without a heartbeat gets flags and no label."""
    route = Route(recording, model.fs_hz, model.n_leads)
    for start_s in starts_s:
        window = route.window(start_s, window_s)
        result: Result = {"start_s": window.start_s, "stop_s": window.start_s + window_s}
        result |= {"label": None, "scores": None, "distance": None}
        if window.flag:
            yield result | {"flags": [window.flag]}
        else:
            yield result | _classify(window, model)


def summarise(windows: list[Result], model: Model) -> Result:
    """The class with the highest mean score over the windows that have scores."""
    scores = [list(window["scores"].values()) for window in windows if window["scores"]]
    overall = (
        _decide(np.mean(scores, axis=0), model) if scores else dict.fromkeys(("label", "scores"))
    )
    unlike = sum(UNLIKE in window["flags"] for window in windows)
    familiar = sum(bool(window["scores"]) and UNLIKE not in window["flags"] for window in windows)
    described = ["labels", "window_s", "n_leads", "terms", "delays", "trained_on", "held_out"]
    described += ["families", "classifier"]
    return {
        **overall,
        "unlike_training_data": not scores or unlike > familiar,
        "n_classified": len(scores),
        "model": {name: getattr(model, name) for name in described},
        "disclaimer": DISCLAIMER,
        "windows": windows,
    }


def model_features(window: EcgWindow, model: Model) -> tuple[dict[str, float], tuple[str, ...]]:
    """The features that the model takes, by their names, and the window's flags."""
    families = [family for family in model.families if family != DDE]
    found = describe(window, families, use_size=model.use_size, bank=model.bank)
    return found.columns | dde_features(window, model), found.flags


def dde_features(window: EcgWindow, model: Model) -> dict[str, float]:
    """Those of the model's DDE, if it has one, on the same rows as in its search."""
    if DDE not in model.families:
        return {}
    names = dde_columns(model.terms, model.n_leads)
    fitted = fit_masked(
        window.signals, window.fs_hz, window.masks_s, [model.candidate], model.max_delay
    )
    if fitted is None:
        return dict.fromkeys(names, np.nan)
    return dict(zip(names, own_columns(fitted, model.candidate)[0], strict=True))


def _classify(window: EcgWindow, model: Model) -> Result:
    readable = [lead.is_readable for lead in window.leads]
    is_hum = _is_mostly_hum(window.signals, window.fs_hz)
    is_unlike = is_hum or not all(readable)
    row, found = model_features(window, model)
    flags = [*found, HUM] if is_hum else [*found]
    if not any(readable):
        return {"flags": [*flags, UNLIKE]}
    scores, distance = model.scores([row])[0], None
    if np.isnan(scores).any():
        return {"flags": [*flags, "missing"]}
    if isinstance(model.predictor, LeastSquaresFit):
        distance = model.predictor.distance(model.features([row])[0])
        is_unlike = is_unlike or distance > model.predictor.distance_limit
    if is_unlike:
        flags.append(UNLIKE)
    return {**_decide(scores, model), "distance": distance, "flags": flags}


def _is_mostly_hum(signals: Floats, fs_hz: float) -> bool:
    """Whether a lead has more power above 45 Hz than in the ECG's band, from 1 Hz up to there.

    The quality check finds beats beneath hum, but a DDE is fitted to the hum as well.
    """
    centred = np.nan_to_num(signals - np.nanmean(signals, axis=1, keepdims=True))
    power = np.abs(np.fft.rfft(centred)) ** 2
    f_hz = np.fft.rfftfreq(signals.shape[1], 1 / fs_hz)
    return bool((power[:, f_hz > 45].sum(axis=1) > power[:, f_hz > 1].sum(axis=1) / 2).any())


def _decide(scores: Any, model: Model) -> Result:
    by_label = dict(zip(model.labels, scores.tolist(), strict=True))
    return {"label": model.labels[int(np.argmax(scores))], "scores": by_label}
