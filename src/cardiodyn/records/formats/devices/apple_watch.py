"""The ECG of an Apple Watch, as the Health app exports it in any language.

Rows of a key and a value stand above one column of microvolts. The last three give the rate, the
lead and the unit; those before them name the wearer, and are only searched for the watch's model.
"""

import re

from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import MILLIVOLTS, known_unit, named_ecg
from cardiodyn.records.formats.text.cells import unpadded
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.header import stated_rate
from cardiodyn.records.formats.text.table import device_layout, table_channels

_MODEL = re.compile(r"Watch ?\d+[,;\t]\d|Apple Watch")
_SAMPLE = re.compile(r'"?[-+]?\d[\d.,;\t]*"?')
# A number and the word for hertz, which some languages put first.
_RATE = re.compile(r"\D*(\d{3,4})(?:[.,;\t\u066b](\d+))?\D*")


def read_apple_watch(head: Head, hints: Hints) -> Channels | None:
    top = [unpadded(line) for line in head.lines[:30]]
    start = next((i for i, line in enumerate(top) if _SAMPLE.fullmatch(line)), 0)
    pairs = [re.split(r"[,;\t]", line, maxsplit=1) for line in top[:start] if line]
    values = [unpadded(pair[1]) for pair in pairs if len(pair) == 2]
    if len(values) < 4 or not any(_MODEL.search(value) for value in values):
        return None
    rate, lead, unit = values[-3:]
    if not (found := _RATE.fullmatch(rate)):
        return None
    fs_hz = stated_rate(top[:start]) or float(f"{found[1]}.{found[2] or 0}")

    rows = top[start:]
    has_decimal_commas = any("," in row for row in rows) and not any("." in row for row in rows)
    layout = device_layout(
        head.below(start), hints.decimal or ("," if has_decimal_commas else None)
    )
    if len(layout.kinds) > 1:
        raise InputError(
            f"{head.path}: names one lead but has {len(layout.kinds)} columns, as when a "
            "spreadsheet splits numbers at their decimal commas. Use the file as it was exported."
        )
    name = lead if named_ecg(lead) else "Lead I"
    channel = Channel(name, unit if known_unit(unit) in MILLIVOLTS else "uV")
    return table_channels(layout, {0: channel}, fs_hz)
