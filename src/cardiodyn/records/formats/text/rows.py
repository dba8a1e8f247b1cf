"""The data rows of a text file as numbers, a block at a time, through pandas' C parser."""

import io
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import counted
from cardiodyn.records.formats.text.cells import (
    BLANKS,
    MISSING,
    is_comment,
    kind,
    number,
    plain,
    split,
)
from cardiodyn.records.formats.text.layout import Layout, is_data
from cardiodyn.records.text import named_lines, open_text

_BLOCK_CHARACTERS = 1 << 22
_FOOTER_LINES = 10
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):(\d\d(?:[.,:]\d+)?)")


class Rows:
    """Iterates over blocks of the wanted columns. Stamps come as seconds since the first.

    Whole numbers stay integers where they can, as nanosecond stamps need. With ``timed``, a row of
    empty cells is padding; without, it is a missing sample. ``clean`` turns whole lines of a
    device's text into plain rows.
    """

    def __init__(
        self,
        layout: Layout,
        wanted: list[int],
        timed: bool,
        clean: Callable[[str], str] | None = None,
    ) -> None:
        self._path = layout.head.path
        self._layout = layout
        self._wanted = wanted
        self._timed = timed
        self._clean = clean
        self._separator = "\t" if layout.separator == BLANKS else layout.separator
        self._line = layout.head.skipped + len(layout.above) + 1
        self._first_date: Any = None
        self._last_clock_s = np.nan
        self._footer_lines = 0
        self._has_empty_lines = False
        self._was_cleaned = False
        self._has_comments = False
        self._commented_rows: list[int] = []
        if layout.kinds[0] == "text":
            # The layout takes the first rows for a title if their names begin with #.
            for line_number, line in enumerate(layout.above, layout.head.skipped + 1):
                self._note_if_commented_row(line_number, split(line, layout.separator))

    @property
    def notes(self) -> tuple[str, ...]:
        notes = []
        if self._has_empty_lines and not self._was_cleaned:
            notes.append("Empty lines are skipped. A missing value must be written as -.")
        if self._has_comments and not self._timed:
            notes.append("Comments among the rows are skipped; no time column can show a pause.")
        if lines := self._commented_rows:
            notes.append(f"Rows that begin with # are skipped as comments: {named_lines(lines)}.")
        if count := self._footer_lines:
            notes.append(f"Text below the data is skipped: {counted(count, 'line')}.")
        return tuple(notes)

    def __iter__(self) -> Iterator[list[NDArray[Any]]]:
        with open_text(self._layout.head.stored) as file:
            for _ in range(self._line - 1):
                file.readline()
            ahead = file.read(_BLOCK_CHARACTERS) + file.readline(_BLOCK_CHARACTERS)
            while text := ahead:
                ahead = file.read(_BLOCK_CHARACTERS) + file.readline(_BLOCK_CHARACTERS)
                # A short last block joins this one, so that a footer is never split.
                if len(ahead) < _BLOCK_CHARACTERS:
                    text += ahead
                    ahead = ""
                text = plain(text)
                if self._clean and (cleaned := self._clean(text)) != text:
                    text, self._was_cleaned = cleaned, True
                if not ahead:
                    text = self._without_footer(text)
                if block := self._parse(text):
                    yield block
                self._line += text.count("\n")

    def _without_footer(self, text: str) -> str:
        lines = text.rstrip("\0\n").rsplit("\n", 1000)
        skipped = 0
        while len(lines) > 1 and skipped < _FOOTER_LINES:
            cells = split(lines[-1], self._layout.separator)
            if any(cells) and is_data(cells, self._layout.kinds):
                break
            if any(cells):
                skipped += 1
            lines.pop()
        self._footer_lines = skipped
        return "\n".join(lines) + "\n"

    def _parse(self, text: str) -> list[NDArray[Any]]:
        layout = self._layout
        width = len(layout.kinds)
        if (at := text.find("\0")) >= 0:
            line = self._line + text.count("\n", 0, at)
            raise InputError(f"{self._path}, line {line:,}: is damaged. Copy the file again.")
        if width == 1 and "\n\n" in f"\n{text}":
            self._has_empty_lines = True
        tidy = self._regular(text) or "".join(line for _, line in self._tidy_lines(text))
        if not tidy.strip("\n "):
            return []
        try:
            table = pd.read_csv(
                io.BytesIO(tidy.encode()),
                sep=self._separator,
                names=range(width),
                usecols=self._wanted,
                index_col=False,
                decimal=layout.decimal or ".",
                dtype={i: object for i in self._wanted if layout.kinds[i] == "stamp"},
                na_values=MISSING,
                keep_default_na=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except ValueError:
            raise InputError(
                f"{self._path}: has an unclosed quote or a broken row after line {self._line:,}. "
                "Repair it, or export the file again."
            ) from None
        return [self._column(table[i], i, text) for i in self._wanted]

    def _regular(self, text: str) -> str | None:
        """The block with one cell for each column in each row, if that is quickly done."""
        separator = self._separator
        between = len(self._layout.kinds) - 1
        if "#" in text:
            return None
        # pandas would let an open quote run on over the rows below it.
        if '"' in text and any(line.count('"') % 2 for line in text.split("\n")):
            return None
        if self._layout.separator == BLANKS:
            text = "\n".join([separator.join(line.split()) for line in text.split("\n")])
        # First as it is, then without empty lines, then without separators at the ends of rows.
        for surplus in ("", "\n\n", f"{separator}\n"):
            if surplus:
                text = text.replace(surplus, "\n")
            if text.count(separator) == between * text.count("\n"):
                has_padding = self._timed and f"\n{separator * between}\n" in f"\n{text}"
                return None if has_padding else text
        return None

    def _tidy_lines(self, text: str) -> Iterator[tuple[int, str]]:
        """Each data row with its line number, as exactly one cell for each column."""
        width = len(self._layout.kinds)
        separator = self._layout.separator
        for line_number, line in enumerate(text.split("\n"), self._line):
            cells = split(line, separator)
            if not line.strip(" ") or (self._timed and not any(cells)) or not cells:
                continue
            if is_comment(cells):
                self._has_comments = True
                self._note_if_commented_row(line_number, cells)
                continue
            if line.count('"') % 2 and len(cells) < width:
                raise InputError(
                    f"{self._path}, line {line_number:,}: has an unclosed quote. Close it."
                )
            if any(cells[width:]) or (separator == BLANKS and len(cells) < width):
                raise InputError(
                    f"{self._path}, line {line_number:,}: has {len(cells)} cells, where the first "
                    f"rows have {width}. Repair the line; a decimal comma needs quotes or another "
                    "separator."
                )
            cells = (cells + [""] * width)[:width]
            if '"' in line or not any(cells):
                cells = ['"{}"'.format(cell.replace('"', "")) for cell in cells]
            yield line_number, self._separator.join(cells) + "\n"

    def _note_if_commented_row(self, line_number: int, cells: list[str]) -> None:
        kinds = self._layout.kinds
        if len(cells) != len(kinds) or not is_comment(cells):
            return
        if is_data([cells[0].lstrip("# "), *cells[1:]], kinds):
            self._commented_rows.append(line_number)

    def _column(self, cells: pd.Series, index: int, text: str) -> NDArray[Any]:
        if cells.dtype.kind in "if":
            return cells.to_numpy()
        if self._layout.kinds[index] == "stamp":
            values = self._seconds(cells)
        else:
            decimal = self._layout.decimal_in(index)
            codes, distinct = pd.factorize(cells.astype(object).fillna(""))
            spelled = [number(str(cell).strip(), decimal) for cell in distinct]
            values = pd.to_numeric(pd.Series(spelled), errors="coerce").to_numpy()[codes]
        for row in np.flatnonzero(np.isnan(values) & cells.notna().to_numpy()):
            if kind(str(cells.iat[row]).strip()) != "missing":
                line = [line_number for line_number, _ in self._tidy_lines(text)][row]
                # The cell is not quoted: it might hold a name.
                raise InputError(
                    f"{self._path}, line {line:,}, column {index + 1}: not a "
                    f"{'time' if self._layout.kinds[index] == 'stamp' else 'number'}. Repair it, "
                    "or write - for a missing value. A second header must start a new file."
                )
        return values

    def _seconds(self, cells: pd.Series) -> Floats:
        example = str(cells.dropna().iat[0]) if cells.notna().any() else ""
        if re.match(r"\d{4}-\d\d-\d\d[ T]\d\d:[\d:.]+ ?(Z|[-+][\d:]+)?$", example):
            dates = pd.to_datetime(cells, format="ISO8601", utc=True, errors="coerce")
            if self._first_date is None:
                self._first_date = dates.min()
            return (dates - self._first_date).dt.total_seconds().to_numpy()
        clock_s = np.array([_clock_s(cell) for cell in cells.to_numpy()])
        # Only the time of day is read from other forms, as 01/02 may be either of two dates.
        day_s = 43200 if re.search("[ap]m", example, re.IGNORECASE) else 86400
        known = np.isfinite(clock_s)
        steps = np.diff(clock_s[known], prepend=self._last_clock_s)
        days = np.nan_to_num(np.maximum(0, np.round(-steps / day_s)))
        clock_s[known] += day_s * days.cumsum()
        if known.any():
            self._last_clock_s = clock_s[known][-1]
        return clock_s


def _clock_s(cell: object) -> float:
    if not (isinstance(cell, str) and (found := _CLOCK.search(cell))):
        return np.nan
    hours, minutes, seconds = found.groups("0")
    return (
        int(hours) * 3600 + int(minutes) * 60 + float(seconds.replace(",", ".").replace(":", "."))
    )
