"""Work through a command's files: several cores, one progress bar, and no stop for a bad file."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from cardiodyn.cli.console import Progress, tell, with_progress
from cardiodyn.cli.outputs import Row, Table, write_file
from cardiodyn.cli.stopping import when_stopped
from cardiodyn.errors import InputError
from cardiodyn.records.workers import in_workers

# How many files may give the same note before the rest are only counted.
_REPEATS = 3


@dataclass(frozen=True)
class Outcome:
    """What a command finds in one file. ``figures`` has the content of each other output."""

    summary: dict[str, Any] = field(default_factory=dict)
    rows: Sequence[Row] = ()
    notes: Sequence[str] = ()
    figures: dict[Path, bytes] = field(default_factory=dict)


# Takes a file, and a function that shows the progress within it, if that is wanted.
Work = Callable[[Path, Progress | None], Outcome]


@contextmanager
def work_through(
    paths: Sequence[Path], work: Work, cores: int = 1, table: Table | None = None
) -> Iterator[list[Outcome]]:
    """Work on each file in another process, and write its figures. The block gives the results.

    Parameters
    ----------
    paths : sequence of Path
    work : callable
        What the command computes. It writes no output itself.
    cores : int
        How many files to work on at once.
    table : Table, optional
        If a signal stops the command, the finished files' rows become its partial file.

    Yields
    ------
    list of Outcome
        Those of the sound files, in the order of ``paths``. There is at least one.

    Raises
    ------
    InputError
        After the block, with a line for each file that failed.
    """
    sound: dict[int, Outcome] = {}
    failed: dict[int, str] = {}

    def keep_what_is_finished() -> None:
        rows = [row for index in sorted(sound) for row in sound[index].rows]
        kept = ""
        try:
            if table and rows:
                path = table.write_partial(rows)
                kept = f" The rows of {len(sound):,} of {len(paths):,} files are in {path}."
        except InputError as error:
            kept = f" {error}"
        tell("\n".join([f"Error: stopped before the end.{kept}", *_lines(failed)]))

    with when_stopped(keep_what_is_finished):
        _collect(paths, work, cores, sound, failed)
        if not sound:
            raise InputError("\n".join(_lines(failed)))
        for outcome in sound.values():
            for path, content in outcome.figures.items():
                write_file(path, content)
        yield [sound[index] for index in sorted(sound)]
    if failed:
        where = "table" if table else "output"
        raise InputError("\n".join([*_lines(failed), f"The other files are in the {where}."]))


def _collect(
    paths: Sequence[Path], work: Work, cores: int, sound: dict[int, Outcome], failed: dict[int, str]
) -> None:
    """Enter each file in ``sound`` or ``failed`` as soon as it is finished, and tell its notes."""
    alone = len(paths) == 1
    n_files_by_note: Counter[str] = Counter()
    progress = partial(with_progress, what=str(paths[0])) if alone else None
    answers = in_workers(paths, lambda index: work(paths[index], progress), cores)
    # The workers inherit the one thread, so that the number of cores changes no digit.
    with threadpool_limits(1), closing(answers):
        shown = answers if alone else with_progress(answers, len(paths), "Done", "files")
        for index, outcome in shown:
            if isinstance(outcome, InputError):
                failed[index] = str(outcome)
                continue
            # Thousands of rows can then share one copy of each column's name.
            rows = [{sys.intern(name): row[name] for name in row} for row in outcome.rows]
            sound[index] = replace(outcome, rows=rows)
            for note in outcome.notes:
                n_files_by_note[note] += 1
                if n_files_by_note[note] <= _REPEATS:
                    tell(f"{paths[index]}: {note}")
    for note, n_files in n_files_by_note.items():
        if n_files > _REPEATS:
            tell(f"{n_files - _REPEATS:,} more files: {note}")


def _lines(failed: dict[int, str]) -> list[str]:
    """In the order of the files, and each once, as a wrong option fails them all alike."""
    return list(dict.fromkeys(failed[index] for index in sorted(failed)))
