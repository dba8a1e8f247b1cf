"""BIDS physio: a table without a header, whose rate, names and units stand in JSON files."""

import json
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.bids import sidecars
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import has_word
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.header import TIME
from cardiodyn.records.formats.text.table import device_layout, table_channels
from cardiodyn.records.text import read_text


def read_bids_physio(head: Head, hints: Hints) -> Channels | None:
    if not (files := sidecars(head.path)):
        return None
    stated = {key: value for file in files for key, value in _settings(file).items()}
    layout = device_layout(head, hints.decimal)
    names, fs_hz = stated.get("Columns"), stated.get("SamplingFrequency", 0)
    if not isinstance(names, list) or len(names) != len(layout.kinds):
        raise InputError(
            f"{files[-1]}: its Columns must name the {len(layout.kinds)} columns of "
            f"{head.path.name}. Correct them."
        )
    if not isinstance(fs_hz, int | float):
        raise InputError(f"{files[-1]}: its SamplingFrequency is no number. Correct it.")
    channels = {
        i: Channel(name, _unit(stated.get(name)))
        for i, name in enumerate(map(str, names))
        if not has_word(name, TIME)
    }
    return table_channels(layout, channels, fs_hz)


def _settings(file: Path) -> dict[str, Any]:
    limits.refuse_above(file, file.stat().st_size, limits.MAX_WHOLE_BYTES, "bytes")
    try:
        return dict(json.loads(read_text(file)))
    except (ValueError, TypeError, RecursionError):
        raise InputError(f"{file}: is no valid JSON. Correct it, or copy it again.") from None


def _unit(description: object) -> str | None:
    return str(description.get("Units", "")) if isinstance(description, dict) else None
