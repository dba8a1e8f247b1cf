"""Text from PhysioZoo: a header between two lines of dashes gives the rate and each column."""

import re

from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.intervals import interval_beats
from cardiodyn.records.formats.names import known_unit
from cardiodyn.records.formats.text.cells import unpadded
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.header import stated_rate
from cardiodyn.records.formats.text.table import beat_table, device_layout, mismatch, table_channels


def read_physiozoo(head: Head, hints: Hints) -> Channels | FileBeats | None:
    top = [unpadded(line) for line in head.lines[:500]]
    rules = [i for i, line in enumerate(top) if line == "---"]
    if len(rules) < 2:
        return None
    header = top[rules[0] : rules[1]]
    parts = re.split(r"^- *(?=type:)", "\n".join(header), flags=re.MULTILINE)
    columns = [dict(re.findall(r"(\w+): *(.*)", part)) for part in parts[1:]]
    if not columns:
        return None
    fs_hz = stated_rate(header)
    layout = device_layout(head.below(rules[1] + 1), hints.decimal)
    if len(layout.kinds) != len(columns):
        raise mismatch(layout)

    kinds = [column["type"].lower() for column in columns]
    if "peak" in kinds and "electrography" not in kinds:
        index = kinds.index("peak")
        stated = columns[index].get("unit", "")
        unit = "samples" if stated.lower() == "index" else known_unit(stated)
        table, notes = beat_table(layout, [index])
        return interval_beats(
            head.path, "rr-text", table[0], unit, hints, stated_hz=fs_hz, notes=notes
        )
    channels = {
        i: Channel(
            column.get("name", ""),
            column.get("unit") or None,
            alias="ECG" if kinds[i] == "electrography" else kinds[i],
        )
        for i, column in enumerate(columns)
        if kinds[i] != "time"
    }
    return table_channels(layout, channels, fs_hz)
