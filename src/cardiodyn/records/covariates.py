"""A cohort table's covariates: numbers or categories, either of which may be missing."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError

# The name of all the covariates and the site together, as a family of features.
COVARIATES = "covariates"
# How R, pandas, SAS and spreadsheets write a missing value.
_MISSING = {"na", "n/a", "#n/a", "<na>", "nan", "null", "?", ".", "-"}
MOST_CATEGORIES = 100
# From so many different numbers on, a column is no list of codes.
_MANY_NUMBERS = 5


def known_value(cell: str) -> str:
    """The cell without runs of spaces, or nothing if it says that the value is missing."""
    return "" if cell.lower() in _MISSING else " ".join(cell.split())


def check_covariate(path: Path, name: str, cells: Mapping[int, str]) -> None:
    """Refuse a column that would be misread as categories. ``cells`` are by line number."""
    values = {cell for cell in cells.values() if cell}
    words = {cell for cell in values if math.isnan(_number(cell))}
    if not values:
        raise InputError(f"{path}: covariate '{name}' is empty. Take it from columns.covariates.")
    if words and len(values - words) >= max(_MANY_NUMBERS, len(words)):
        line = min(line for line, cell in cells.items() if cell in words)
        raise InputError(
            f"{path}, line {line}: {name} '{cells[line]}' is not a number, as the others are. "
            "Give a number, or nothing."
        )
    if not words and (doubtful := _may_be_thousands(values)):
        line = min(line for line, cell in cells.items() if cell in doubtful)
        raise InputError(
            f"{path}, line {line}: {name} '{cells[line]}' may be thousands or a fraction. Write it "
            "without a thousands separator, or with other than three decimals."
        )
    if words and len(values) > MOST_CATEGORIES:
        raise InputError(
            f"{path}: covariate '{name}' has {len(values):,} categories, and may have "
            f"{MOST_CATEGORIES}. Group them, or take it from columns.covariates."
        )


def as_numbers(cells: Sequence[str]) -> Floats | None:
    """With NaN for a missing value, or ``None`` if the column holds categories."""
    numbers = np.array([_number(cell) for cell in cells])
    is_missing = np.array([not cell for cell in cells])
    return numbers if (np.isnan(numbers) == is_missing).all() else None


def as_features(cells: Sequence[str], *, are_categories: bool = False) -> Floats:
    """(rows, features): a number and whether it is missing, or a 0 or 1 for each category.

    That a value is missing may itself go with the class, so it counts as a category too.
    """
    numbers = None if are_categories else as_numbers(cells)
    if numbers is not None:
        return np.column_stack([numbers, np.isnan(numbers)])
    categories, place = np.unique(cells, return_inverse=True)
    return np.eye(len(categories))[place]


def _may_be_thousands(numbers: set[str]) -> set[str]:
    """Those like 1,234, if the others have another decimal mark, or are whole and reach 100."""
    grouped = {cell for cell in numbers if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell)}
    others = numbers - grouped
    marks = {mark for mark in ".," for cell in others if mark in cell}
    if marks:
        return {cell for cell in grouped if cell[-4] not in marks}
    return grouped if any(_number(cell) >= 100 for cell in others) else set()


def _number(cell: str) -> float:
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan
