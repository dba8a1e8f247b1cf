"""Work through many files: folders, several cores, one progress bar, and no stop for a bad file."""

import argparse
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Generic, TypeVar

from joblib import Parallel, cpu_count, delayed, parallel_config
from threadpoolctl import threadpool_limits

from cardiodyn.cli.console import refuse_overwriting, tell, with_progress
from cardiodyn.errors import InputError
from cardiodyn.records.files import files_of, recordings_in

# How many files may give the same note before the rest are only counted.
_REPEATS = 3

T = TypeVar("T")
# Takes a file, and whether to show the progress within it. Gives its result and notes for the user.
Work = Callable[[Path, bool], tuple[T, Sequence[str]]]


def add_file_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="a file, a WFDB record or a folder"
    )
    parser.add_argument(
        "--cores",
        type=_cores,
        default=1,
        metavar="N",
        help="how many files to work on at once, or `all` (default: 1)",
    )


def _cores(text: str) -> int:
    if text == "all":
        return cpu_count()
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is neither a number from 1 up nor `all`")
    return int(text)


def list_files(given: Sequence[Path], output: Path | None, annotator: str | None) -> list[Path]:
    """The files that were named, with each folder's recordings in its place.

    A file that ``output`` would replace is refused before any work.
    """
    paths = []
    for path in given:
        if not path.is_dir():
            refuse_overwriting(output, _parts(path, annotator))
            paths.append(path)
            continue
        found = recordings_in(path)
        if not found:
            raise InputError(f"{path}: holds no recording. Check the folder's name.")
        if output and output.exists() and any(map(output.samefile, found)):
            raise InputError(
                f"{output}: lies among the recordings in {path}, and would be read as one. "
                "Delete it, or write to another folder."
            )
        paths += found
    return paths


def _parts(path: Path, annotator: str | None) -> list[Path]:
    try:
        return files_of(path, annotator)
    except InputError:
        # It fails again in its turn, and is then reported without stopping the others.
        return [path] if path.exists() else []


class FileWork(Generic[T]):
    """Iterating gives each sound file with its result, in order. ``failures`` are the others'."""

    def __init__(self, paths: Sequence[Path], work: Work[T], cores: int) -> None:
        self._paths = paths
        self._work = work
        self._cores = min(cores, len(paths))
        self.failures: list[str] = []

    def __iter__(self) -> Iterator[tuple[Path, T]]:
        alone = len(self._paths) == 1
        tasks = (delayed(_attempt)(self._work, path, alone, Path.cwd()) for path in self._paths)
        n_files_by_note: Counter[str] = Counter()
        # One thread here, as in a worker, so that the number of cores changes no digit.
        with threadpool_limits(1), parallel_config("loky", inner_max_num_threads=1):
            outcomes = Parallel(self._cores, return_as="generator")(tasks)
            if not alone:
                outcomes = with_progress(outcomes, len(self._paths), "Done", "files")
            for path, outcome in zip(self._paths, outcomes, strict=True):
                if isinstance(outcome, InputError):
                    self.failures.append(str(outcome))
                    continue
                result, notes = outcome
                for note in notes:
                    n_files_by_note[note] += 1
                    if n_files_by_note[note] <= _REPEATS:
                        tell(f"{path}: {note}")
                yield path, result
        for note, n_files in n_files_by_note.items():
            if n_files > _REPEATS:
                tell(f"{n_files - _REPEATS:,} more files: {note}")

    def raise_failures(self, remark: str) -> None:
        """End with the failures, if any. ``remark`` says what became of the sound files."""
        lines = list(dict.fromkeys(self.failures))
        if lines and len(self.failures) < len(self._paths):
            lines.append(remark)
        if lines:
            raise InputError("\n".join(lines))


def _attempt(
    work: Work[T], path: Path, alone: bool, folder: Path
) -> tuple[T, Sequence[str]] | InputError:
    # joblib reuses its workers, which stay in the folder that they were started in.
    os.chdir(folder)
    try:
        return work(path, alone)
    except InputError as error:
        return error
