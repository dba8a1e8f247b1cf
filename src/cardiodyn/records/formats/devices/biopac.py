"""Text from Biopac's AcqKnowledge and Student Lab.

Below the file's name come the sampling interval, the number of channels, and two lines for each:
its name and its unit. A row of headings and a row of sample counts may follow.
"""

import re
from dataclasses import replace

from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import SECONDS, known_unit
from cardiodyn.records.formats.rates import rate_of_interval
from cardiodyn.records.formats.text.cells import unpadded
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.table import device_layout, mismatch, table_channels

_TIMING = re.compile(
    r"^(\d*[.,]?\d+(?:e[-+]?\d+)?) *(\w*sec)/sample.*\n+(\d+) channels?$",
    re.IGNORECASE | re.MULTILINE,
)
_SEPARATORS = "\t;, "
_UNEQUAL = (
    "The channels differ in their numbers of samples, and all are read at the header's rate. If "
    "the ECG was sampled more slowly, read the .acq file."
)


def read_biopac(head: Head, hints: Hints) -> Channels | None:
    top = "\n".join(map(unpadded, head.lines[:20]))
    if not (found := _TIMING.search(top)) or (unit := known_unit(found[2])) not in SECONDS:
        return None
    fs_hz = rate_of_interval(float(found[1].replace(",", ".")) * SECONDS[unit])
    n_channels = int(found[3])
    first = top.count("\n", 0, found.end()) + 1
    start = first + 2 * n_channels
    if not n_channels or len(head.lines) <= start + 1:
        raise InputError(f"{head.path}: ends within its Biopac header. Export it again.")
    described = [unpadded(line) for line in head.lines[first:start]]

    while start < len(head.lines) - 2 and not unpadded(head.lines[start]):
        start += 1
    ports = re.findall(r"CH\d+", head.lines[start], re.IGNORECASE)
    decimal = hints.decimal
    is_timed = False
    if ports:
        is_lone = unpadded(head.lines[start]) == ports[0]
        is_timed = not unpadded(head.lines[start]).startswith(ports[0])
        start += 1
        if is_lone and any(re.search(r"\d,\d", line) for line in head.lines[start : start + 50]):
            decimal = ","
    notes: tuple[str, ...] = ()
    lacks_its_time = is_timed and re.match(r'(""|)[\t;,]', head.lines[start])
    if lacks_its_time or _are_counts(head.lines[start], n_channels):
        counts = [int(count) for count in re.findall(r"\d{2,}", head.lines[start])]
        if len(counts) == n_channels and min(counts) < 0.9 * max(counts):
            notes = (_UNEQUAL,)
        start += 1

    layout = device_layout(head.below(start), decimal)
    # The column of times is optional, and rounded too far to tell more than the header does.
    n_leading = len(layout.kinds) - n_channels
    if n_leading != 1 and (n_leading != 0 or is_timed):
        raise mismatch(layout)
    if len(ports) != n_channels:
        ports = [""] * n_channels
    channels = {
        n_leading + i: Channel(described[2 * i], described[2 * i + 1] or None, alias=ports[i])
        for i in range(n_channels)
    }
    content = table_channels(layout, channels, fs_hz)
    return replace(content, notes=notes + content.notes)


def _are_counts(line: str, n_channels: int) -> bool:
    """Samples are written with decimals, so a first row of large whole numbers counts them."""
    cells = re.findall(rf'[^{_SEPARATORS}"]+', re.sub("samples", "", line, flags=re.IGNORECASE))
    return len(cells) == n_channels and all(re.fullmatch(r"[1-9]\d+", cell) for cell in cells)
