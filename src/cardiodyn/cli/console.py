"""What the commands show while they work. It goes to standard error, apart from their results."""

import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

from cardiodyn.errors import InputError

T = TypeVar("T")

# Work that is shorter than this stays silent.
_BAR_AFTER_S = 1.0
_EVERY_S = 3.0
_FIGURE_SUFFIXES = (".png", ".pdf", ".svg")


def tell(message: str) -> None:
    """Print a line, above the progress bar if there is one."""
    tqdm.write(message, file=sys.stderr)


def with_progress(items: Iterable[T], total: int, what: str, unit: str = "windows") -> Iterator[T]:
    """Show a bar in a terminal. A log or a pipe gets a line every few seconds instead."""
    if sys.stderr.isatty():
        yield from tqdm(items, what, total, leave=False, unit=f" {unit}", delay=_BAR_AFTER_S)
        return
    reported = time.monotonic()
    for done, item in enumerate(items, start=1):
        yield item
        if time.monotonic() - reported > _EVERY_S:
            reported = time.monotonic()
            tell(f"{what}: {done:,} of {total:,} {unit}")


def aligned(table: Sequence[Sequence[str]]) -> list[str]:
    """A line for each row, with its cells in columns."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]


def figure_path(given: str | None, default: str) -> Path | None:
    """Where ``--plot`` draws: nowhere without the option, and to ``default`` without a name."""
    if given is None:
        return None
    path = Path(given or default)
    if path.suffix not in _FIGURE_SUFFIXES:
        raise InputError(f"{path}: no figure can have that name. End it in .png, .pdf or .svg.")
    return path


def refuse_overwriting(output: Path | None, inputs: Iterable[Path]) -> None:
    if output and output.exists() and any(output.samefile(path) for path in inputs):
        raise InputError(f"{output}: is one of the files to read. Write to another name.")
