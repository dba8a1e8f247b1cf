"""What the names of channels, columns and units mean."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import zip_longest

MILLIVOLTS = {"V": 1e3, "mV": 1.0, "uV": 1e-3, "nV": 1e-6}
SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0}
INTERVAL_UNITS = ("s", "ms", "samples")

_SPELLINGS = {
    "V": "v|volts?",
    "mV": "mv|m(illi)?volts?",
    "uV": "uv|m[ck]v|(u|mi[ck]ro)volts?",
    "nV": "nv|nanovolts?",
    "s": "s|secs?|seconds?|sek|sekunden|secondes",
    "ms": "ms|msecs?|millis|millisecs?|milliseconds?|millisekunden",
    "us": "us|usecs?|micros|microsecs?|microseconds?",
    "ns": "ns|nsecs?|nanos|nanoseconds?",
    "min": "min|minutes",
    "h": "hours",
    "samples": "samples|sampleintervals?",
    "mmHg": "mmhg",
}
# What wrong encodings make of a micro sign before V or s: marks, or letters that are not ASCII.
# The Cyrillic м is milli, and so is none of them.
_MANGLED_MICRO = re.compile(r"[(\[ ]*[?\x80-\u03ff\u0500-\uffff][^A-Za-z]{0,8}([VvSs])[)\] ]*")
_ECG = (
    r"\w*(ecg|ekg)\w*|ele[ck]trocardiogram|lead|ableitung|derivation|derivacion"
    r"|(ml|d)?(i|ii|iii)|av[rlf]|v|v[xyz]|mcl|ml|cm|cc|cs|mv"
)
_NOT_ECG = (
    r"e[eom]g\w*|resp\w*|pleth\w*|ppg|pulse|spo|sao|(a|ni|i)?bp|art|pap|cvp|icp|press\w*|co"
    r"|temp|temperature?|acc\w*|gyro\w*|eda|gsr|hr|bpm|rate|\w*flow|thor\w*|abd\w*|snore|chin|leg"
    r"|pcg|sound|audio|mark\w*|events?|status|trig\w*|label|class|annotations?|quality|battery"
    r"|peaks?|id|subject|patient|age|pos|position|fp|[fcpo]z|fpz|loc|roc"
    r"|bvp|rsp|pzt|skt|xyz|lux|digital"
)
# Electrodes of the 10-20 and 10-10 systems.
_SCALP = re.compile(r"([fpto]\d|c\d\s*[-:]|(fp|af|fc|ft|cp|tp|po)[\dz])", re.IGNORECASE)
# Alone, these could as well be chest leads or a device's ports.
_MAYBE_SCALP = re.compile(r"(c[1-6]|[am][12]|i[12z])(?![a-z\d])", re.IGNORECASE)


def words(name: str) -> list[str]:
    """The runs of letters in a name, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)
    plain = unicodedata.normalize("NFKD", spaced).lower().replace("μ", "u")
    return re.findall(r"[^\W\d_]+", "".join(c for c in plain if not unicodedata.combining(c)))


def has_word(name: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words(name))


def known_unit(text: str) -> str | None:
    """The usual symbol for a unit in any spelling, or ``None`` if it is no unit known here."""
    if found := _MANGLED_MICRO.fullmatch(unicodedata.normalize("NFKC", text).strip()):
        text = f"u{found[1]}"
    if re.search(r"[\d/*^]", text):
        return None
    spelled = "".join(words(text.lower()))
    return next((unit for unit, forms in _SPELLINGS.items() if re.fullmatch(forms, spelled)), None)


def is_channel_word(word: str) -> bool:
    return bool(re.fullmatch(f"{_ECG}|{_NOT_ECG}", word) or known_unit(word))


def named_otherwise(name: str) -> bool:
    return has_word(name, _NOT_ECG) or bool(_SCALP.match(name))


def named_ecg(name: str) -> bool:
    # I1 is a digital input or an electrode on the scalp, and not lead I.
    if re.fullmatch(r"i\d+", name, re.IGNORECASE):
        return False
    return has_word(name, _ECG) and not has_word(name, _NOT_ECG)


def surely_ecg(
    names: Sequence[str], units: Sequence[str | None], aliases: Sequence[str] = ()
) -> list[int]:
    """The channels that are named as ECG, and whose unit allows it."""
    return [
        i
        for i, labels in enumerate(_labels(names, aliases))
        if _is_electrical(units[i]) and any(map(named_ecg, labels))
    ]


def likely_ecg(
    names: Sequence[str], units: Sequence[str | None], aliases: Sequence[str] = ()
) -> list[int]:
    """The channels named as ECG; or, if there are none, those that nothing speaks against."""
    if named := surely_ecg(names, units, aliases):
        return named
    on_scalp = _on_scalp(names)
    return [
        i
        for i, labels in enumerate(_labels(names, aliases))
        if _is_electrical(units[i]) and i not in on_scalp and not any(map(named_otherwise, labels))
    ]


def _labels(names: Sequence[str], aliases: Sequence[str]) -> list[tuple[str, str]]:
    return list(zip_longest(names, aliases, fillvalue=""))


def _is_electrical(unit: str | None) -> bool:
    return unit is None or known_unit(unit) in MILLIVOLTS or has_word(unit, "ad[cu]|counts?|[na]u")


def _on_scalp(names: Sequence[str]) -> list[int]:
    """The channels such as C3 that their neighbours show to be EEG."""
    doubtful = {
        i: found[1].upper() for i, name in enumerate(names) if (found := _MAYBE_SCALP.match(name))
    }
    among_eeg = any(_SCALP.match(name) or has_word(name, "eeg|[fcpo]z") for name in names)
    # Nobody records just these two from the chest, and they are the usual pair on the scalp.
    only_central_pair = set(doubtful.values()) == {"C3", "C4"}
    return list(doubtful) if among_eeg or only_central_pair else []


def printable(text: str) -> str:
    """A name from a file, without the control characters that would upset a terminal or table."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
