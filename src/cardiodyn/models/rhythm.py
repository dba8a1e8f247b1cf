"""The rhythm of each window of a recording, and of the whole."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, islice
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.beats import quality
from cardiodyn.features.rhythm import RhythmWindow
from cardiodyn.features.route import APART
from cardiodyn.hrv import series
from cardiodyn.models.holter import holter_summary
from cardiodyn.models.labels import AF, LABELS, NOISY, NORMAL, OTHER
from cardiodyn.models.model import SHIPPED, Model, read_model
from cardiodyn.models.wording import DISCLAIMER
from cardiodyn.records.annotations import ECTOPIC, MIXED, SINUS, UNKNOWN
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.recording import Recording

Result = dict[str, Any]

NOT_NORMAL = "not called normal, for its rate or its other flags"
_LEAST_AF_PROBABILITY = 1 / 3
# Beyond these rates, or with more than this masked, nothing is called normal.
_NORMAL_BPM = (40, 130)
_MOST_MASKED_S = 5
_WINDOWS_AT_ONCE = 64
_WARNINGS = (quality.FLUTTER, quality.PAUSE)
# Beyond these rates, or from this width, which bundle branch blocks reach, `other` has a reason.
ORDINARY_BPM, _WIDE_QRS_S = (55, 95), 0.085
# One window of AF in a long recording may be a false alarm, and does not name the whole.
_LEAST_AF_S = 60


@dataclass(frozen=True)
class Call:
    """A window's label. It has no ``probabilities`` if the quality check refused it.

    Only the label `other` has ``reasons``. In AF, the window's beats of kind S have become N.
    """

    window: RhythmWindow
    label: str
    probabilities: Floats | None
    reasons: tuple[str, ...] = ()

    @property
    def length_s(self) -> float:
        return self.window.stop_s - self.window.start_s


@cache
def rhythm_model(has_ecg: bool) -> Model:
    """The shipped model for an ECG, or for intervals alone."""
    return read_model(SHIPPED / ("rhythm-ecg.json" if has_ecg else "rhythm-intervals.json"))


def label_for(probabilities: Floats, instead: str = NORMAL) -> str:
    """The likeliest label, but AF from a lower probability, as to miss it is the worse mistake."""
    if probabilities[LABELS.index(AF)] >= _LEAST_AF_PROBABILITY:
        return AF
    likeliest = LABELS[int(probabilities.argmax())]
    return instead if likeliest == NORMAL else likeliest


def instead_of_normal(window: RhythmWindow) -> str:
    """The model never saw a pause or a ventricular arrhythmia, so a rule keeps them from normal."""
    if quality.IMPLAUSIBLE in window.flags:
        return NOISY
    if quality.PAUSE in window.flags or quality.FLUTTER in window.flags:
        return OTHER
    if window.masked_s > _MOST_MASKED_S:
        return NOISY
    return NORMAL if _NORMAL_BPM[0] <= window.heart_rate_bpm <= _NORMAL_BPM[1] else OTHER


def call_windows(windows: Iterable[RhythmWindow], model: Model) -> Iterator[Call]:
    """The calls keep no features, so that days of them take little memory."""
    remaining = iter(windows)
    while batch := list(islice(remaining, _WINDOWS_AT_ONCE)):
        found = iter(model.scores([one.features for one in batch if one.features]))
        for window in batch:
            if not window.features:
                yield Call(window, NOISY, None)
                continue
            probabilities = next(found)
            label = label_for(probabilities, instead_of_normal(window))
            flags = window.flags
            if label != label_for(probabilities):
                flags += (NOT_NORMAL,)
            kinds = window.kinds
            if label == AF and kinds is not None:
                kinds = np.where(kinds == series.SUPRAVENTRICULAR, series.NORMAL, kinds)
            reasons = _reasons(window, window.features) if label == OTHER else ()
            kept = replace(window, features=None, flags=flags, kinds=kinds)
            yield Call(kept, label, probabilities, reasons)


def _reasons(window: RhythmWindow, features: dict[str, float]) -> tuple[str, ...]:
    """What a reader would notice in the window. The model weighs more than these."""
    kinds = set() if window.kinds is None else set(window.kinds.tolist())
    is_typed = series.SUPRAVENTRICULAR in kinds or series.VENTRICULAR in kinds
    slow_bpm, fast_bpm = ORDINARY_BPM
    found = {
        "premature supraventricular beats": series.SUPRAVENTRICULAR in kinds,
        "premature ventricular beats": series.VENTRICULAR in kinds,
        "premature beats": features["irregularity_premature_share"] > 0 and not is_typed,
        "fast": window.heart_rate_bpm > fast_bpm,
        "slow": window.heart_rate_bpm < slow_bpm,
        "a pause": bool(window.pauses_s) or quality.PAUSE in window.flags,
        "wide complexes": features.get("beat_shape_lead1_qrs_energy_width_s", 0) >= _WIDE_QRS_S,
        "fast waves without distinct beats": quality.FLUTTER in window.flags,
    }
    reasons = tuple(reason for reason, applies in found.items() if applies)
    return reasons or ("an unusual shape or timing of the beats",)


def table_rows(calls: Sequence[Call], content: Recording | FileBeats) -> list[Result]:
    """The table of `cardiodyn rhythm --output`."""
    rows = []
    for call in calls:
        window = _window(call, content)
        probabilities = window["probabilities"] or dict.fromkeys(LABELS, np.nan)
        rows.append(
            {"file": content.path}
            | {name: window[name] for name in ("start_s", "stop_s", "label")}
            | {f"p_{label}": value for label, value in probabilities.items()}
            | {"heart_rate_bpm": window["heart_rate_bpm"] or np.nan, "lead": window["lead"]}
            | {name: "; ".join(window[name]) for name in ("flags", "reasons")}
        )
    return rows


def summarise(calls: Sequence[Call], content: Recording | FileBeats) -> Result:
    """What `cardiodyn rhythm --json` prints for one recording."""
    has_ecg = isinstance(content, Recording)
    model = rhythm_model(has_ecg)
    seconds = {label: sum(c.length_s for c in calls if c.label == label) for label in LABELS}
    readable_s = sum(seconds.values()) - seconds[NOISY]
    episodes = _af_episodes(calls)
    warnings = [flag for flag in _WARNINGS if any(flag in c.window.flags for c in calls)]
    label = _overall(seconds, episodes, bool(warnings))
    if sum(APART in call.window.flags for call in calls) > len(calls) / 2:
        warnings.append(APART)
    reasons = Counter(reason for call in calls for reason in call.reasons)
    holter = holter_summary([c.window for c in calls], [c.label != NOISY for c in calls])
    return {
        "file": content.path,
        "name": content.name,
        "duration_s": round(content.duration_s, 3),
        "leads": list(content.leads) if isinstance(content, Recording) else [],
        "notes": list(content.notes),
        "model": {
            "reads": "ecg" if has_ecg else "intervals",
            "trained_on": model.trained_on,
            "held_out": _headline_scores(model.held_out),
        },
        "disclaimer": DISCLAIMER,
        "label": label,
        "reasons": dict(reasons.most_common()),
        "heart_rate_bpm": holter["heart_rate_bpm"],
        "seconds": {label: round(float(time_s), 3) for label, time_s in seconds.items()},
        "af_share": _number(seconds[AF] / readable_s, 4) if readable_s else None,
        "af_episodes": episodes,
        "warnings": warnings,
        "holter": holter,
        "windows": [_window(call, content) for call in calls],
    }


def _headline_scores(held_out: Result) -> Result:
    """Without the counts, which stay in the model's file."""
    found: Result = {}
    for part in ("challenge", "other_recorders"):
        found[part] = {
            length: {name: value for name, value in scores.items() if not isinstance(value, list)}
            for length, scores in held_out[part].items()
        }
    for length, scores in held_out["other_recorders"].items():
        found["other_recorders"][length] |= _false_alarms(scores["calls"])
    return found


def _false_alarms(calls: list[Result]) -> Result:
    """The share called AF of all the windows known to hold none, and of those in other rhythms."""

    def share(rows: list[Result]) -> float:
        return round(sum(row[AF] for row in rows) / sum(row[n] for row in rows for n in LABELS), 4)

    without_af = [row for row in calls if row["rhythm"] not in (AF, MIXED, UNKNOWN)]
    not_sinus = [row for row in without_af if row["rhythm"] not in (SINUS, ECTOPIC)]
    return {"false_alarms": share(without_af), "false_alarms_outside_sinus": share(not_sinus)}


def _overall(seconds: dict[str, float], episodes: list[Result], has_warnings: bool) -> str:
    if any(episode["stop_s"] - episode["start_s"] >= _LEAST_AF_S for episode in episodes):
        return AF
    # A tie goes to the label that comes first here.
    commonest = max((AF, OTHER, NORMAL, NOISY), key=seconds.__getitem__)
    return OTHER if commonest == NORMAL and has_warnings else commonest


def _af_episodes(calls: Sequence[Call]) -> list[Result]:
    episodes = []
    for label, group in groupby(calls, key=lambda call: call.label):
        if label == AF:
            run = [call.window for call in group]
            episodes.append({"start_s": run[0].start_s, "stop_s": round(run[-1].stop_s, 3)})
    return episodes


def _window(call: Call, content: Recording | FileBeats) -> Result:
    window = call.window
    probabilities = None
    if call.probabilities is not None:
        probabilities = dict(zip(LABELS, call.probabilities.tolist(), strict=True))
    return {
        "start_s": window.start_s,
        "stop_s": round(window.stop_s, 3),
        "label": call.label,
        "probabilities": probabilities,
        "heart_rate_bpm": _number(window.heart_rate_bpm, 1),
        "lead": content.leads[window.lead] if isinstance(content, Recording) else None,
        "flags": list(window.flags),
        "reasons": list(call.reasons),
    }


def _number(value: float, digits: int) -> float | None:
    return round(float(value), digits) if np.isfinite(value) else None
