"""What the commands and their pages say of a result."""

from typing import Any

from cardiodyn.features.rhythm import PAUSE_S
from cardiodyn.hrv.series import SUPRAVENTRICULAR, VENTRICULAR
from cardiodyn.models.holter import is_long
from cardiodyn.models.labels import AF, LABELS, NOISY, NORMAL, OTHER
from cardiodyn.records.formats.channels import counted

DISCLAIMER = (
    "This is a research tool. Its output is no diagnosis, and must not guide anyone's care."
)
OTHER_ROUTE = (
    "The model was trained with another release of cardiodyn, whose features differ a little from "
    "today's. Its held-out scores hold for those. To renew them, run its cohort again."
)
MEANINGS = {
    NORMAL: "A steady sinus rhythm at an ordinary rate. That does not mean a healthy heart.",
    AF: "Atrial fibrillation: an irregular rhythm with no P waves.",
    OTHER: "Neither normal nor AF: most often premature beats, a fast or slow rate, or wide "
    "complexes. It may be harmless or dangerous.",
    NOISY: "No rhythm could be read. The cause is usually noise, but ventricular fibrillation and "
    "asystole come out so too.",
}
_ECTOPIC = {SUPRAVENTRICULAR: "supraventricular", VENTRICULAR: "ventricular"}
_MOST_EPISODES_SHOWN = 10


def clock(time_s: float) -> str:
    minutes, seconds = divmod(round(time_s), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def summary_lines(result: dict[str, Any]) -> list[str]:
    """Of what `cardiodyn rhythm --json` prints for one recording."""
    lines = [MEANINGS[result["label"]]]
    if result["heart_rate_bpm"]:
        lines.append(f"The mean heart rate is {result['heart_rate_bpm']:.0f} beats a minute.")
    if len(result["windows"]) > 1:
        seconds = result["seconds"]
        shares = [f"{name} {seconds[name] / sum(seconds.values()):.1%}" for name in LABELS]
        lines.append(f"Share of the time: {', '.join(shares)}.")
        if n_episodes := len(result["af_episodes"]):
            episodes = "1 episode" if n_episodes == 1 else f"{n_episodes:,} episodes"
            lines.append(f"AF takes {result['af_share']:.1%} of the readable time, in {episodes}.")
    if reasons := result["reasons"]:
        if len(result["windows"]) > 1:
            reasons = [f"{reason} in {counted(n, 'window')}" for reason, n in reasons.items()]
        lines.append(f"Reasons for other: {'; '.join(reasons)}.")
    if is_long(result) and result["holter"]["beats"]:
        lines += _holter_lines(result["holter"])
    lines += [f"Warning: {warning}." for warning in result["warnings"]]
    return lines


def _holter_lines(holter: dict[str, Any]) -> list[str]:
    lines = [f"The readable time holds {counted(holter['beats'], 'beat')}."]
    for kind, runs in holter.get("runs", {}).items():
        lines.append(
            f"{_ECTOPIC[kind].capitalize()} ({kind}): {holter[kind]:,}, or "
            f"{holter[kind] / holter['beats']:.2%}, with {counted(runs['pairs'], 'pair')} and "
            f"{counted(runs['runs'], 'run')} of three or more."
        )
    pauses = f"Pauses of {PAUSE_S:g} s or more: {holter['pauses']:,}."
    if longest := holter["longest_pauses"]:
        pauses += f" The longest lasts {_length_s(longest[0]):.1f} s."
    return [*lines, pauses]


def events(result: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """What a Holter summary shows strips of, by title. Each has ``start_s`` and ``stop_s``."""
    holter, found = result["holter"], {}
    for kind, runs in holter.get("runs", {}).items():
        for run in runs["longest"]:
            title = f"A run of {run['beats']} {_ECTOPIC[kind]} beats at {clock(run['start_s'])}"
            found[title] = run
    for pause in holter["longest_pauses"]:
        found[f"A pause of {_length_s(pause):.1f} s at {clock(pause['start_s'])}"] = pause
    longest = sorted(result["af_episodes"], key=_length_s, reverse=True)[:_MOST_EPISODES_SHOWN]
    for episode in longest:
        found[f"AF from {clock(episode['start_s'])} to {clock(episode['stop_s'])}"] = episode
    return found


def _length_s(event: dict[str, Any]) -> float:
    return float(event["stop_s"] - event["start_s"])


def score_lines(model: dict[str, Any]) -> list[str]:
    """Of a result's ``model``: how far to trust it."""
    scores = model["held_out"]
    mean_f1 = scores["challenge"]["whole"]["mean_f1"]
    source = "ECG" if model["reads"] == "ecg" else "RR intervals"
    lines = [
        f"The model for {source} was trained on the {model['trained_on']['data']}. On Challenge "
        f"recordings that were left out, its mean F1 is {mean_f1:.2f}."
    ]
    for length, found in scores["other_recorders"].items():
        lines.append(
            f"On other people's Holters, in windows of {length}, it finds "
            f"{found['sensitivity']:.1%} of AF, and calls {found['false_alarms']:.1%} of the "
            f"windows without it AF: {found['false_alarms_outside_sinus']:.1%} where the rhythm "
            "is not sinus."
        )
    lines.append(
        "Its threshold and quality check were tuned on those Holters, so expect a little worse. "
        "Many early atrial beats raise more false alarms."
    )
    return lines
