"""Text from PLUX's OpenSignals, for BITalino and biosignalsplux.

A line of JSON describes each device. Its columns are a counter, the digital ports, and last the
analogue ports; the devices stand side by side.
"""

import json
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import COUNTER, Clock
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import named_ecg
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.table import device_layout, mismatch, table_channels


def read_opensignals(head: Head, hints: Hints) -> Channels | None:
    top = head.lines[:10]
    described = [i for i, line in enumerate(top) if line.lstrip('"# ').startswith("{")]
    if not described or "opensignals" not in "".join(top[: described[0]]).lower():
        return None
    try:
        devices = _devices(top[described[0]])
        columns = [str(name) for device in devices for name in device["column"]]
        channels = _channels(devices)
        fs_hz = float(devices[0]["sampling rate"])
    # The cause is not chained: the line has room for comments.
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"{head.path}: its OpenSignals header is damaged. Export it again, or read the rows "
            f"alone with --skip-rows {head.skipped + described[0] + 1}, --fs and --leads."
        ) from None

    layout = device_layout(head.below(described[0] + 1), hints.decimal)
    if len(layout.kinds) != len(columns):
        raise mismatch(layout)
    if columns[0] != "nSeq":
        return table_channels(layout, channels, fs_hz)
    counter = Clock(head.path, "column 1", COUNTER, fs_hz)
    return counter.applied_to(table_channels(layout, channels, fs_hz, {0: counter}))


def _devices(line: str) -> list[dict[str, Any]]:
    text = line[line.index("{") : line.rindex("}") + 1]
    # A spreadsheet puts the line in quotes, and doubles those inside it.
    if text.startswith('{""'):
        text = text.replace('""', '"')
    return sorted(json.loads(text).values(), key=lambda device: device.get("position", 0))


def _channels(devices: list[dict[str, Any]]) -> dict[int, Channel]:
    channels = {}
    end = 0
    for number, device in enumerate(devices, 1):
        sensors = device.get("sensor") or device["label"]
        labels = device.get("label") or device["column"][-len(sensors) :]
        end += len(device["column"])
        for index, (label, sensor) in enumerate(zip(labels, sensors, strict=True)):
            name = str(label) if len(devices) == 1 else f"{label} of device {number}"
            # Raw values are counts of the converter.
            unit = "mV" if device.get("convertedValues") and named_ecg(sensor) else None
            channels[end - len(sensors) + index] = Channel(name, unit, alias=sensor)
    return channels
