"""The table that `cardiodyn beats` writes, which a user may have corrected."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import pick
from cardiodyn.records.formats.file_beats import GRID_HZ, FileBeats, checked
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.text import open_text

COLUMNS = ("file", "time_s", "kind", "rr_s", "confidence")
# Each is also the symbol of such a beat in a WFDB annotation file.
_KINDS = ("N", "S", "V", "Q")
_HEADER_WITHIN = 20


class _Beat(NamedTuple):
    sample: int
    line: int
    kind: str
    follows_gap: bool


def read_beat_table(head: Head, hints: Hints) -> FileBeats | None:
    """Intervals come from the times, so a row can be added, moved or deleted on its own."""
    header = _header(head)
    if header is None:
        return None
    index, delimiter, names = header
    path = head.path
    by_file: dict[str, list[_Beat]] = defaultdict(list)
    file = ""
    for line, cells in _rows(head.below(index + 1), names, delimiter):
        # A row that the user added may leave the file's name to the row above.
        file = cells.get("file") or file
        by_file[file].append(_beat(f"{path}, line {line:,}", line, cells))
    nameless = by_file.pop("", [])
    files = list(by_file) or [""]
    by_file[files[0]] += nameless
    if len(files) > 1 and not hints.leads:
        raise InputError(
            f"{path}: holds the beats of {len(files):,} recordings, such as {files[0]} and "
            f"{files[1]}. Choose one with --leads, by its name or its number from 1."
        )
    chosen = pick(path, files, hints.leads)[0] if hints.leads and len(files) > 1 else 0
    beats = sorted(by_file[files[chosen]])
    gaps_s = []
    for before, beat in pairwise(beats):
        if beat.sample == before.sample:
            raise InputError(
                f"{path}, line {beat.line:,}: has the time of line {before.line:,}. Remove one."
            )
        if beat.follows_gap:
            gaps_s.append((before.sample / GRID_HZ, beat.sample / GRID_HZ))
    samples = np.array([beat.sample for beat in beats], dtype=np.int64)
    kinds = np.array([beat.kind for beat in beats], dtype=str)
    found = FileBeats(GRID_HZ, samples, kinds, (), path.stem, "beat-table", gaps_s=tuple(gaps_s))
    return checked(path, replace(found, is_typed=True))


def _header(head: Head) -> tuple[int, str, list[str]] | None:
    """Its index among the lines, its delimiter and its names. A title may stand above it."""
    for index, line in enumerate(head.lines[:_HEADER_WITHIN]):
        delimiter = max("\t;,", key=line.count)
        names = ["_".join(re.findall(r"[^\W_]+", cell.lower())) for cell in line.split(delimiter)]
        # A user may drop columns, or add some.
        is_ours = {*names} <= {*COLUMNS} or {*names} >= {*COLUMNS}
        if is_ours and "time_s" in names and "kind" in names:
            return index, delimiter, names
    return None


def _rows(head: Head, names: list[str], delimiter: str) -> Iterator[tuple[int, dict[str, str]]]:
    limits.refuse_above(head.path, head.stored.stat().st_size, limits.MAX_WHOLE_BYTES, "bytes")
    above = head.skipped
    with open_text(head.stored) as text:
        rows = csv.reader(islice(text, above, None), delimiter=delimiter)
        try:
            for row in rows:
                if any(cells := [cell.strip() for cell in row]):
                    yield above + rows.line_num, dict(zip(names, cells, strict=False))
        except csv.Error as error:
            raise InputError(
                f"{head.path}, line {above + rows.line_num:,}: is no row of a table ({error}). "
                "Look for a stray quotation mark at or above it."
            ) from None


def _beat(where: str, line: int, cells: dict[str, str]) -> _Beat:
    time, kind = cells.get("time_s", ""), cells.get("kind", "")
    try:
        time_s = float(time.replace(",", "."))
    except ValueError:
        time_s = math.nan
    if not 0 <= time_s <= limits.MAX_DAYS * 86400:
        raise InputError(
            f"{where}: time_s is {time!r}. Give the seconds since the recording began."
        )
    if kind.upper() not in _KINDS:
        raise InputError(f"{where}: kind is {kind!r}. Give one of {', '.join(_KINDS)}.")
    # A row that the user added has no interval either, but then it has no confidence.
    follows_gap = cells.get("rr_s") == "" and cells.get("confidence") != ""
    return _Beat(round(time_s * GRID_HZ), line, kind.upper(), follows_gap)
