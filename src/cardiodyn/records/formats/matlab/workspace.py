"""The signals, their times and their rate among the variables that somebody saved from MATLAB."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import counts_up
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.matlab.variables import Variable
from cardiodyn.records.formats.matrix import Matrix, read_matrix
from cardiodyn.records.formats.names import (
    INTERVAL_UNITS,
    SECONDS,
    has_word,
    known_unit,
    named_ecg,
    printable,
    words,
)
from cardiodyn.records.formats.rates import rate_of_interval
from cardiodyn.records.formats.text.header import BEAT, INTERVAL, TIME

_RATE = re.compile(
    r"(ecg|ekg)?(s?fs|sr|s(amp\w*)?(rate|freq\w*)|fsamp\w*|freq|frequency|rate|hz)(ecg|ekg)?(hz)?"
)
_NAMES = ("labels", "label", "channels", "channel_names", "ch_names", "leads")
_UNITS = ("units", "unit")
# Beside a signal, an array shorter than this share of it holds beats or settings.
_MINOR_SHARE = 0.05
_LISTED = 20

Variables = dict[str, Variable]


def read_workspace(path: Path, variables: Variables, hints: Hints) -> Channels | FileBeats:
    arrays = [v for v in variables.values() if not v.is_text and v.size > 1]
    signals = _named(path, arrays, hints.variable) if hints.variable else _guessed(arrays, hints)
    if not arrays:
        raise InputError(
            f"{path}: holds no array of numbers. Save the signal as one; table2array converts a "
            "table."
        )
    if len({signal.length for signal in signals}) != 1:
        raise InputError(
            f"{path}: holds several arrays that may be the signal. Give --variable one of them, or "
            f"some of one length: {_listed(arrays)}."
        )
    chosen = signals + _times(arrays, signals, hints)
    matrices = [variable.matrix() for variable in chosen]
    labels = [
        label
        for variable, matrix in zip(chosen, matrices, strict=True)
        for label in _labels(variables, variable, matrix.n_columns, is_lone=len(signals) == 1)
    ]

    def piece(first: int, last: int) -> np.ndarray:
        return np.vstack([matrix.piece(first, last) for matrix in matrices])

    whole = Matrix(len(labels), matrices[0].n_samples, piece)
    content = read_matrix(path, "mat", whole, hints, labels, _rate(variables, signals[0]))
    if hints.variable or len(chosen) == len(arrays):
        return content
    note = f"Read from {_listed(signals)}, of {len(arrays)} arrays. --variable chooses otherwise."
    return replace(content, notes=(note, *content.notes))


def _listed(arrays: list[Variable]) -> str:
    shown = [f"{printable(v.name)} ({'×'.join(map(str, v.shape))})" for v in arrays[:_LISTED]]
    return ", ".join(shown if len(arrays) <= _LISTED else [*shown, "..."])


def _named(path: Path, arrays: list[Variable], wanted: str) -> list[Variable]:
    chosen = []
    for name in (part.strip() for part in wanted.split(",")):
        found = [v for v in arrays if v.name == name]
        found = found or [v for v in arrays if name.lower() in (v.name.lower(), v.field.lower())]
        if len(found) != 1:
            raise InputError(
                f"{path}: has no one array '{name}'. Give --variable from: {_listed(arrays)}."
            )
        chosen += found
    return chosen


def _guessed(arrays: list[Variable], hints: Hints) -> list[Variable]:
    """The arrays to read as channels; none if the choice is the user's to make."""
    if val := [v for v in arrays if v.name == "val"]:
        return val
    if hints.unit in INTERVAL_UNITS:
        beats = [v for v in arrays if has_word(v.name, INTERVAL)]
        beats = beats or [v for v in arrays if has_word(v.name, BEAT)] or arrays
        return beats if len(beats) == 1 else []
    signals = [v for v in arrays if not _holds_times(v, hints)] or arrays
    longest = max((v.length for v in signals), default=0)
    named = [v for v in signals if named_ecg(v.field) and v.length > _MINOR_SHARE * longest]
    signals = named or [v for v in signals if v.length > _MINOR_SHARE * longest]
    # Vectors side by side are channels. Matrices, or the items of a list, may be other people's.
    are_channels = all(v.size == v.length and not v.name.endswith("}") for v in signals)
    have_one_parent = len({v.parent for v in signals}) == 1
    return signals if len(signals) == 1 or (are_channels and have_one_parent) else []


def _holds_times(variable: Variable, hints: Hints) -> bool:
    if hints.time_column in (variable.name, variable.field):
        return True
    is_vector = variable.size == variable.length
    return is_vector and counts_up(variable.matrix().piece(0, 2000)[0])


def _times(arrays: list[Variable], signals: list[Variable], hints: Hints) -> list[Variable]:
    """The vector of times that goes with the signals, if there is one."""
    if hints.unit in INTERVAL_UNITS or has_word(signals[0].field, INTERVAL):
        return []
    found = [
        v
        for v in arrays
        if v not in signals
        and v.length == signals[0].length
        and v.parent in (signals[0].parent, "")
        and _holds_times(v, hints)
    ]
    asked = [v for v in found if hints.time_column in (v.name, v.field)]
    return (asked or [v for v in found if has_word(v.field, TIME)] or found)[:1]


def _labels(
    variables: Variables, variable: Variable, n_columns: int, is_lone: bool
) -> list[Channel]:
    """Each column's name and unit: from texts beside a matrix, as Biopac saves them, or its own."""
    if has_word(variable.field, TIME) and n_columns == 1:
        return [Channel(variable.field, known_unit(words(variable.field)[-1]), alias=variable.name)]
    units = _texts(variables, variable, _UNITS)
    if len(units) == 1:
        units *= n_columns
    if len(units) != n_columns or not is_lone:
        units = [""] * n_columns
    names = _texts(variables, variable, _NAMES)
    # A lone vector's `label` is more likely a diagnosis or a person than a channel.
    if len(names) != n_columns or (n_columns == 1 and not named_ecg(names[0])) or not is_lone:
        # The name of the only signal must not speak against it: people call anything `temp`.
        is_telling = n_columns == 1 and (not is_lone or named_ecg(variable.field))
        names = [variable.field if is_telling else ""] * n_columns
    alias = variable.field if has_word(variable.field, INTERVAL) else ""
    return [
        Channel(name, unit or None, alias=alias) for name, unit in zip(names, units, strict=True)
    ]


def _texts(variables: Variables, beside: Variable, fields: tuple[str, ...]) -> list[str]:
    """The rows of a text, or the texts of a cell, that stands beside a variable."""
    for field in fields:
        texts = [
            str(row).strip()
            for v in variables.values()
            if v.is_text and v.parent == beside.parent and v.field.split("{")[0].lower() == field
            for row in v.load().ravel()
        ]
        if texts:
            return texts
    return []


def _rate(variables: Variables, signal: Variable) -> float | None:
    """The rate that a number beside the signal gives, or else one further up."""
    scalars = [v for v in variables.values() if v.size == 1 and not v.is_text]
    rates = [v for v in scalars if _RATE.fullmatch("".join(words(v.field)))]
    siblings = [v for v in rates if v.parent == signal.parent]
    # A rate in another struct of signals is not this one's, but one in a struct of settings is.
    busy = {v.parent for v in variables.values() if v.length > _MINOR_SHARE * signal.length}
    rates = siblings or [v for v in rates if not v.parent or v.parent not in busy]
    if not named_ecg(signal.name):
        rates = [v for v in rates if not named_ecg(v.field)] or rates
    rates = [v for v in rates if named_ecg(v.field)] or rates
    # `freq` and `rate` may as well be a filter's or the heart's.
    plain = [v for v in rates if v.field.lower() not in ("freq", "frequency", "rate", "hz")]
    values = {float(v.load().real.item()) for v in plain or rates}
    if not plain:
        values = {value for value in values if value >= 100}
    if values:
        return values.pop() if len(values) == 1 else None
    # Biopac gives the interval between samples.
    unit = known_unit("".join(_texts(variables, signal, ("isi_units",))))
    for v in scalars:
        if v.field == "isi" and v.parent == signal.parent and unit in SECONDS:
            return rate_of_interval(float(v.load().item()) * SECONDS[unit])
    return None
