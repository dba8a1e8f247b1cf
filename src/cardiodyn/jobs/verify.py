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

_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)")


def differences(
    rerun: Path,
    published: Path,
    tables: dict[str, dict[str, Any]],
    relative: float,
    absolute: float,
) -> list[str]:
    """Every way in which a rerun departs from the published study; none if it agrees.

    ``tables`` is the study's list of them. An entry may name columns that are ``unverified``
    (timings), and a wider ``tolerance``. Figures are drawn from the tables, and only have to exist.
    """
    if not (published / PROVENANCE).exists():
        raise InputError(
            f"{published}: holds no published run. Run `verify` in a checkout of the project, or "
            "`publish` first."
        )
    ours, theirs = read_json(rerun / PROVENANCE), read_json(published / PROVENANCE)
    found = [
        f"input {name} is not the published one"
        for name in sorted(ours["inputs"].keys() | theirs["inputs"].keys())
        if ours["inputs"].get(name) != theirs["inputs"].get(name)
    ]
    for name in sorted(ours["outputs"].keys() | theirs["outputs"].keys()):
        if name not in ours["outputs"] or not (published / name).exists():
            found.append(f"{name} is not in both runs")
        elif name.endswith(".tsv"):
            entry = tables[name.removesuffix(".tsv")]
            limits = relative, max(absolute, entry.get("tolerance", 0))
            skipped = entry.get("unverified", [])
            found += [
                f"{name}: {fault}"
                for fault in _compare_tables(rerun / name, published / name, skipped, limits)
            ]
    if found:
        found += _changed_settings(ours["config"], theirs["config"])
    return found


def _compare_tables(
    rerun: Path, published: Path, skipped: list[str], limits: tuple[float, float]
) -> Iterator[str]:
    ours, theirs = read_table(rerun), read_table(published)
    if ours.shape != theirs.shape or list(ours) != list(theirs):
        yield f"its rows or columns differ ({len(ours)} rows, {len(theirs)} published)"
        return
    for column in ours.columns.drop(skipped):
        pairs = enumerate(zip(ours[column], theirs[column], strict=True), start=2)
        wrong = [(line, a, b) for line, (a, b) in pairs if not _agree(a, b, limits)]
        if wrong:
            line, a, b = wrong[0]
            yield f"{len(wrong)} of '{column}' differ, first on line {line}: {a}, published {b}"


def _agree(ours: object, theirs: object, limits: tuple[float, float]) -> bool:
    """Words must be equal and numbers close, also where a cell holds both."""
    a, b = _NUMBER.split(str(ours)), _NUMBER.split(str(theirs))
    if a[::2] != b[::2]:
        return False
    numbers = zip(a[1::2], b[1::2], strict=True)
    return all(
        math.isclose(float(x), float(y), rel_tol=limits[0], abs_tol=limits[1]) for x, y in numbers
    )


def _changed_settings(ours: Any, theirs: Any, name: str = "") -> Iterator[str]:
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in sorted(ours.keys() & theirs.keys()):
            yield from _changed_settings(ours[key], theirs[key], f"{name}.{key}".lstrip("."))
    elif ours != theirs:
        yield f"a likely cause: {name} is {ours}, and was {theirs}"
