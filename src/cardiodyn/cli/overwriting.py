"""Which files an output may replace: never an input, and another recording only with --force."""

import argparse
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from pathlib import Path

from cardiodyn.cli.outputs import require_writable
from cardiodyn.errors import InputError
from cardiodyn.records.formats.folders import STAND_ALONE, Listing
from cardiodyn.records.formats.paths import RECORDING_SUFFIXES, files_of
from cardiodyn.records.text import open_text

# How the commands' tables start, and then the JSON of features, rhythm, info and classify.
_OUR_OUTPUT = re.compile(
    r"file[\t,;](phase[\t,;])?start_s[\t,;]stop_s[\t,;]"
    r'|\[\s+\{\s+"file": ".*",\s+"(start_s|phase)":'
    r'|\[?\s*\{\s+"file": ".*",\s+"name": ".*",\s+"duration_s":'
    r'|\[?\s*\{\s+("file": ".*",\s+)?"name": ".*",\s+"format": ".*",\s+"reader":'
    r'|\[?\s*\{\s+("file": ".*",\s+)?"name": ".*",\s+"leads": \[\s+"[\s\S]*"another_recorder":'
)
_FIGURE_OR_PAGE = re.compile(r".PNG\r\n|%PDF|\s*(<\?xml[^>]*>\s*)?<(!doctype )?(svg|html)\b", re.I)
_XML_OR_BINARY = re.compile(r"\A\s*<|[\0-\x08\x0e-\x19]")
_WORD = re.compile(r"""[^\s,;:|"'()\[\]{}]+""")
_NUMBER = re.compile(r"[-+−]?\.?\d[\d.]*(e[-+]?\d+)?|nan", re.I)
# A table of beats may hold a user's corrections, however short it is.
_TABLE_OF_BEATS = re.compile(r"file[\t,;]time_s[\t,;]kind\b")
# Text may be a recording if it has so many numbers, and they are this share of its words.
_LEAST_NUMBERS = 10
_LEAST_SHARE = 0.1


def add_force_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--force", action="store_true", help="let an output replace a recording that is no input"
    )


def check_outputs(
    outputs: Sequence[Path | None], inputs: Listing, annotator: str | None, force: bool
) -> None:
    """Before any work, refuse an output that cannot be written, or that would destroy something.

    Parameters
    ----------
    outputs : sequence of Path or None
        ``None`` stands for one that was not asked for.
    inputs : Listing
        The files to read, and whatever else lies in the folders that were given.
    annotator : str or None
        The suffix of the WFDB annotations that are read.
    force : bool
        Whether a recording that is not among the inputs may be replaced.
    """
    asked = [output for output in outputs if output]
    for output in asked:
        require_writable(output)
    for first, second in combinations(asked, 2):
        if os.path.realpath(first) == os.path.realpath(second) or _is_among(first, [second]):
            raise InputError(f"{second}: two outputs would be this file. Give each its own name.")
    for output in filter(Path.is_file, asked):
        if _is_among(output, _files_read(inputs.recordings, annotator)):
            raise InputError(f"{output}: is one of the files to read. Write to another name.")
        if output.stat().st_size == 0 or is_earlier_output(output):
            continue
        may_be_recording = _may_be_recording(output)
        companions = _companions(inputs.recordings)
        if not may_be_recording:
            # A figure or a note may be named after its recording too, but a sidecar is kept.
            companions = (file for file in companions if file.suffix.lower() == ".json")
        if _is_among(output, companions):
            raise InputError(f"{output}: belongs to a recording to read. Write to another name.")
        if may_be_recording and _is_among(output, inputs.passed_over):
            raise InputError(f"{output}: lies among the recordings to read. Write to another name.")
        if may_be_recording and not force:
            raise InputError(
                f"{output}: may be a recording, and the output would replace it. Write to another "
                "name, or give --force."
            )


def is_earlier_output(path: Path) -> bool:
    """Whether a file holds a table or JSON of one of the commands, whatever its name."""
    try:
        if not path.is_file():
            return False
        with open_text(path) as file:
            return bool(_OUR_OUTPUT.match(file.read(4096)))
    except OSError:
        return False


def _may_be_recording(path: Path) -> bool:
    """No reader is asked, since a damaged recording, or one in an unknown format, counts too."""
    try:
        with path.open("rb") as file:
            # Not decoded as UTF-16, which would turn binary samples into letters.
            text = file.read(1 << 18).decode("utf-8-sig", "replace")
    except OSError:
        return True
    if _FIGURE_OR_PAGE.match(text):
        return False
    if path.resolve().suffix.lower() in RECORDING_SUFFIXES or _XML_OR_BINARY.search(text):
        return True
    if _TABLE_OF_BEATS.match(text):
        return True
    words = _WORD.findall(text)
    n_numbers = sum(bool(_NUMBER.fullmatch(word)) for word in words)
    return n_numbers >= max(_LEAST_NUMBERS, _LEAST_SHARE * len(words))


def _is_among(file: Path, others: Iterable[Path]) -> bool:
    """Under any name, be it a symbolic or a hard link."""
    for other in others:
        with suppress(OSError):
            if file.samefile(other):
                return True
    return False


def _files_read(recordings: Sequence[Path], annotator: str | None) -> Iterator[Path]:
    for path in recordings:
        yield path
        # A record's signals are kept even if only its annotations are read.
        for suffix in {None, annotator}:
            # A damaged one fails in its turn, and is then reported without stopping the others.
            with suppress(InputError, OSError):
                yield from files_of(path, suffix)


def _companions(recordings: Sequence[Path]) -> Iterator[Path]:
    """The files that are named after a recording, such as 100.atr, night.edf.qrs or night.json."""
    paths = [*recordings, *(Path(os.path.realpath(path)) for path in recordings)]
    names = {(path.parent, name) for path in paths for name in (path.stem, path.name)}
    for folder in {path.parent for path in paths}:
        with suppress(OSError):
            for file in folder.iterdir():
                if (folder, file.stem) in names and file.suffix.lower() not in STAND_ALONE:
                    yield file
