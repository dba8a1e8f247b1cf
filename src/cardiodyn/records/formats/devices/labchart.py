"""Text from ADInstruments' LabChart.

Each block of a recording has a header of lines such as ``Interval=``. A row may start with a date
and a time, and may end in a comment.
"""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats.blocks import Block, joined
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.names import SECONDS, known_unit
from cardiodyn.records.formats.rates import rate_of_interval
from cardiodyn.records.formats.text.cells import split, unpadded
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.layout import read_layout
from cardiodyn.records.formats.text.table import mismatch, table_channels

_SETTING = re.compile(r'^ *"?([A-Za-z]+)="?(.*)$', re.MULTILINE)
# Comments start with #* for all channels, or with # and a channel's number.
_COMMENT = re.compile(r'[\t;, ]"?#[*\d].*')
_NUMBER = r"[-+]?\d*[.,]?\d+(?:[eE][-+]?\d+)?"


@dataclass
class _Header:
    first_row: int
    settings: dict[str, list[str]]

    def value(self, key: str, index: int = 0) -> str:
        cells = self.settings.get(key, [])
        return cells[index] if index < len(cells) else ""


class _Scanner:
    """Blanks the headers and the comments in a file's text, and keeps what the headers say."""

    def __init__(self) -> None:
        self.headers: list[_Header] = []
        self._n_rows = 0

    def __call__(self, text: str) -> str:
        if "#" in text:
            text = _COMMENT.sub("", text)
        lines = text.split("\n")
        if "=" not in text and "\n\n" not in text:
            self._n_rows += len(lines) - lines.count("")
            return text
        for i, line in enumerate(lines):
            if "=" in line and (setting := _SETTING.match(line)):
                self._keep(setting[1], setting[2])
                lines[i] = ""
            elif line.strip("\t;, "):
                self._n_rows += 1
            else:
                lines[i] = ""
        return "\n".join(lines)

    def _keep(self, key: str, rest: str) -> None:
        if self.headers and self.headers[-1].first_row == self._n_rows:
            # A key that comes again follows a block without rows.
            if key in self.headers[-1].settings:
                self.headers[-1].settings.clear()
        else:
            self.headers.append(_Header(self._n_rows, {}))
        is_table = rest[:1] in ("\t", ";", ",")
        cells = split(rest, rest[0])[1:] if is_table else split(rest.strip(), "\t")
        while cells and not cells[-1]:
            cells.pop()
        self.headers[-1].settings[key] = cells


def read_labchart(head: Head, hints: Hints) -> Channels | None:
    keys = {key for key, _ in _SETTING.findall("\n".join(head.lines[:30]))}
    if not {"Interval", "ChannelTitle"} <= keys:
        return None
    start = next(i for i, line in enumerate(head.lines) if _SETTING.match(line))
    top = head.below(start)
    preview = _Scanner()
    layout = read_layout(top.cleaned(preview), hints.decimal)
    first = preview.headers[0]
    titles = first.settings.get("ChannelTitle", [])
    n_leading = len(layout.kinds) - len(titles)
    if not titles or n_leading not in (0, 1, 2):
        raise mismatch(layout)

    channels = {n_leading + i: Channel(title, _unit(first, i)) for i, title in enumerate(titles)}
    fs_hz = _rate(first)
    scanner = _Scanner()
    # The rows are read from the top, so that the scanner meets every header.
    content = table_channels(replace(layout, above=[]), channels, fs_hz, clean=scanner)
    headers = [header for header in scanner.headers if header.first_row < content.n_frames]
    return joined(content, [_block(head.path, header, first) for header in headers])


def _block(path: Path, header: _Header, first: _Header) -> Block:
    titles = header.settings.get("ChannelTitle", [])
    if titles != first.settings["ChannelTitle"] or _rate(header) != _rate(first):
        raise InputError(
            f"{path}: its blocks differ in their rate or their channels, from data row "
            f"{header.first_row + 1:,} on. Export each block as a file of its own."
        )
    days = header.value("ExcelDateTime")
    start_s = 86400 * float(days.replace(",", ".")) if re.fullmatch(_NUMBER, days) else math.nan
    return Block(header.first_row, start_s, [_unit(header, i) for i in range(len(titles))])


def _rate(header: _Header) -> float | None:
    found = re.match(rf"({_NUMBER}) *(\w*)", unpadded(header.value("Interval")))
    if not found or (unit := known_unit(found[2] or "s")) not in SECONDS:
        return None
    return rate_of_interval(float(found[1].replace(",", ".")) * SECONDS[unit])


def _unit(header: _Header, channel: int) -> str | None:
    """The unit that a channel is converted to, or else that of its range, as in "2.000 mV"."""
    converted = header.value("UnitName", channel)
    if converted not in ("", "*"):
        return converted
    return re.sub(rf"^{_NUMBER} *", "", header.value("Range", channel)).strip("* ") or None
