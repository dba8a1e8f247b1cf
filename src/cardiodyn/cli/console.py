"""What the commands show while they work. It goes to standard error, apart from their results."""

import sys
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

from cardiodyn.errors import InputError

T = TypeVar("T")

# Work that is shorter than this stays silent.
_BAR_AFTER_S = 1.0
_EVERY_S = 3.0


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


def refuse_overwriting(output: Path | None, inputs: Iterable[Path]) -> None:
    if output and output.exists() and any(output.samefile(path) for path in inputs):
        raise InputError(f"{output}: is one of the files to read. Write to another name.")
