"""Compare a rerun with the published results."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cardiodyn.errors import InputError
from cardiodyn.jobs.publish import PROVENANCE
from cardiodyn.storage.json_files import read_json
from cardiodyn.storage.tables import read_table

_NUMBER = re.compile(r"[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?")


def differences(
    rerun: Path,
    published: Path,
    tables: dict[str, dict[str, Any]],
    relative: float,
    absolute: float,
) -> list[str]:
    """Every way in which a rerun departs from the published study; none if it agrees.

    ``tables`` has each table's entry in workflow/report/<study>.yaml. An entry may list columns
    that are ``unverified``, such as timings. It may give a wider absolute ``tolerance``: a number
    for all columns, or a mapping for those that it names. Neither applies to verdicts, which must
    be equal.
    Other files, such as figures, only have to exist.
    """
    if not (published / PROVENANCE).exists():
        raise InputError(
            f"{published}: holds no published run. Run `verify` in a checkout of the project, or "
            "`publish` first."
        )
    ours = read_json(rerun / PROVENANCE)
    theirs = read_json(published / PROVENANCE)
    found = [
        f"input {name} is not the published one"
        for name in sorted(ours["inputs"].keys() | theirs["inputs"].keys())
        if ours["inputs"].get(name) != theirs["inputs"].get(name)
    ]
    for name in sorted(ours["outputs"].keys() | theirs["outputs"].keys()):
        if name not in ours["outputs"] or not (published / name).exists():
            found.append(f"{name} is not in both runs")
        elif name.removesuffix(".tsv") in tables:
            entry = tables[name.removesuffix(".tsv")]
            faults = _compare_tables(rerun / name, published / name, entry, relative, absolute)
            found += [f"{name}: {fault}" for fault in faults]
    if found:
        found += _changed_settings(ours["config"], theirs["config"])
    return found


def _compare_tables(
    rerun: Path, published: Path, entry: dict[str, Any], relative: float, absolute: float
) -> Iterator[str]:
    ours = read_table(rerun)
    theirs = read_table(published)
    if "whose" not in theirs:
        # Earlier releases published claims.tsv without this column.
        ours = ours.drop(columns="whose", errors="ignore")
    if ours.shape != theirs.shape or list(ours) != list(theirs):
        yield f"its rows or columns differ ({len(ours)} rows, {len(theirs)} published)"
        return
    for column in ours.columns:
        # Line 1 is the header.
        pairs = enumerate(zip(ours[column], theirs[column], strict=True), start=2)
        if column == "verdict":
            wrong = [(line, a, b) for line, (a, b) in pairs if str(a) != str(b)]
        elif column in entry.get("unverified", []):
            continue
        else:
            distance = max(absolute, _tolerance(entry, column))
            wrong = [(line, a, b) for line, (a, b) in pairs if not _agree(a, b, relative, distance)]
        if wrong:
            line, a, b = wrong[0]
            yield f"{len(wrong)} of '{column}' differ, first on line {line}: {a}, published {b}"


def _tolerance(entry: dict[str, Any], column: str) -> float:
    tolerance = entry.get("tolerance", 0)
    return tolerance.get(column, 0) if isinstance(tolerance, dict) else tolerance


def _agree(ours: object, theirs: object, relative: float, absolute: float) -> bool:
    """Words must be equal and numbers close, also where a cell holds both."""
    our_words, our_numbers = _words_and_numbers(ours)
    their_words, their_numbers = _words_and_numbers(theirs)
    if our_words != their_words:
        return False
    pairs = zip(our_numbers, their_numbers, strict=True)
    return all(math.isclose(a, b, rel_tol=relative, abs_tol=absolute) for a, b in pairs)


def _words_and_numbers(cell: object) -> tuple[list[str], list[float]]:
    text = str(cell)
    return _NUMBER.split(text), [float(number) for number in _NUMBER.findall(text)]


def _changed_settings(ours: Any, theirs: Any, name: str = "") -> Iterator[str]:
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in sorted(ours.keys() & theirs.keys()):
            yield from _changed_settings(ours[key], theirs[key], f"{name}.{key}".lstrip("."))
    elif ours != theirs:
        yield f"a likely cause: {name} is {ours}, and was {theirs}"
