"""`cardiodyn beats`: a table with a row for each beat of each file."""

import argparse
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from cardiodyn.cli.console import Progress, tell
from cardiodyn.cli.input_files import add_file_options, list_files
from cardiodyn.cli.many_files import Outcome, work_through
from cardiodyn.cli.outputs import Row, Table, drafted
from cardiodyn.cli.overwriting import add_force_option, check_outputs
from cardiodyn.cli.reading import add_reading_options, hints
from cardiodyn.errors import InputError
from cardiodyn.recording_tables import beat_rows
from cardiodyn.records.files import open_ecg
from cardiodyn.records.formats.text.beat_table import COLUMNS


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "beats",
        help="find every beat, and give its kind",
        description="Print a tab-separated table with a row for each beat of each file. Its kind "
        "is N (normal), S (supraventricular), V (ventricular) or Q (unreadable), and is no "
        "diagnosis. A file that cannot be read is reported, and the others go on.",
        epilog="example: cardiodyn beats holter.edf --output beats.tsv",
        allow_abbrev=False,
    )
    add_file_options(parser)
    parser.add_argument("--output", "-o", type=Path, metavar="FILE", help="write here instead")
    parser.add_argument("--json", action="store_true", help="give a JSON list of the rows")
    parser.add_argument(
        "--annotations",
        type=Path,
        metavar="FILE",
        help="also write one recording's beats as WFDB annotations, such as holter.qrs",
    )
    add_force_option(parser)
    add_reading_options(parser)
    parser.set_defaults(handler=_beats)


def _beats(options: argparse.Namespace) -> None:
    reading, files = hints(options), list_files(options.files)
    if options.annotations and len(files.recordings) > 1:
        raise InputError("--annotations holds the beats of one recording. Give one file at a time.")
    check_outputs([options.output, options.annotations], files, reading.annotator, options.force)

    table = Table("beats", options.output, options.json, COLUMNS)
    work = partial(_one_file, options)
    with work_through(files.recordings, work, options.cores, table) as outcomes:
        rows = [row for outcome in outcomes for row in outcome.rows]
        table.write(rows)
        if counts := Counter(row["kind"] for row in rows):
            tell(f"{len(rows):,} beats: {', '.join(f'{counts[k]:,} {k}' for k in 'NSVQ')}.")


def _one_file(options: argparse.Namespace, path: Path, progress: Progress | None) -> Outcome:
    content = open_ecg(path, hints(options))
    rows, notes = beat_rows(content, progress)
    written = {}
    if options.annotations:
        write = partial(_write_annotations, rows, content.fs_hz)
        written[options.annotations] = drafted(Path("beats.atr"), write)
    return Outcome(rows=rows, notes=notes, figures=written)


def _write_annotations(rows: Sequence[Row], fs_hz: float, path: Path) -> None:
    # Imported here, as it is slow to load and seldom needed.
    import wfdb

    if not rows:
        # wfdb refuses to write a file with no marks, which is only the word that ends it.
        path.write_bytes(b"\0\0")
        return
    samples = np.array([round(row["time_s"] * fs_hz) for row in rows])
    kinds = [row["kind"] for row in rows]
    wfdb.wrann(path.stem, path.suffix[1:], samples, kinds, fs=fs_hz, write_dir=str(path.parent))
