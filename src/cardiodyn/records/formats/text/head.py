"""The first lines of a text file, from which a reader tells what the file holds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.text.cells import plain
from cardiodyn.records.text import LEGACY_NOTE, is_unicode, open_text

_HEAD_CHARACTERS = 1 << 18


@dataclass(frozen=True)
class Head:
    """``lines`` start after the first ``skipped`` lines of the file ``stored``.

    ``path`` is the user's file, which messages name. The two differ for a sheet of a workbook.
    """

    path: Path
    stored: Path
    skipped: int
    lines: list[str]
    notes: tuple[str, ...]

    def below(self, n_lines: int) -> "Head":
        """The head without a header that a reader has dealt with."""
        return replace(self, skipped=self.skipped + n_lines, lines=self.lines[n_lines:])

    def cleaned(self, clean: Callable[[str], str]) -> "Head":
        return replace(self, lines=clean("\n".join(self.lines)).split("\n"))


def read_head(path: Path, stored: Path, skipped: int) -> Head:
    limits.refuse_above(path, stored.stat().st_size, limits.MAX_TEXT_BYTES, "bytes of text")
    with open_text(stored) as file:
        for n_lines in range(skipped):
            if not file.readline():
                raise InputError(f"{path}: has only {n_lines:,} lines. Lower --skip-rows.")
        lines = plain(file.read(_HEAD_CHARACTERS)).split("\n")
        if file.read(1) and len(lines) > 1:
            lines.pop()
    notes = () if is_unicode(stored, _HEAD_CHARACTERS) else (LEGACY_NOTE,)
    return Head(path, stored, skipped, lines, notes)
