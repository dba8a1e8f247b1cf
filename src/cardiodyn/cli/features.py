"""`cardiodyn features`: a table with a row for each window of each file."""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from cardiodyn import api
from cardiodyn.cli.console import Progress, tell
from cardiodyn.cli.input_files import add_file_options, list_files
from cardiodyn.cli.many_files import Outcome, work_through
from cardiodyn.cli.outputs import Table
from cardiodyn.cli.overwriting import add_force_option, check_outputs
from cardiodyn.cli.reading import add_part_options, add_reading_options, hints
from cardiodyn.features.registry import family_names
from cardiodyn.recording_tables import (
    FEATURE_WINDOW_LIMITS_S,
    FEATURE_WINDOW_S,
    Times,
    checked_times,
    feature_rows,
)
from cardiodyn.records.files import open_ecg
from cardiodyn.records.phases import read_phases


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "features",
        help="compute every method's features",
        description="Print a tab-separated table with a row for each window of each file. A file "
        "that cannot be read is reported, and the others go on.",
        epilog="example: cardiodyn features *.edf --families dde,hrv --output features.tsv",
        allow_abbrev=False,
    )
    add_file_options(parser)
    parser.add_argument(
        "--families",
        metavar="LIST",
        help=f"from {', '.join(family_names())} (default: all that the file allows, but "
        "dde_bank and median_beat)",
    )
    parser.add_argument(
        "--window",
        type=float,
        metavar="SECONDS",
        help=f"a window's length (default: {FEATURE_WINDOW_S}, or all of a shorter file)",
    )
    parser.add_argument(
        "--step",
        metavar="SECONDS",
        help="from one window's start to the next (default: its length)",
    )
    add_part_options(parser)
    parser.add_argument(
        "--phases",
        type=Path,
        metavar="TABLE",
        help="a row for each phase in this table of name, start and stop, in place of windows",
    )
    for name, default, text in (
        ("--terms", (1, 4, 6), "the DDE's terms, from 1 to 9 (default: 1,4,6)"),
        ("--delays", (12, 18), "its delays, in samples at 250 Hz (default: 12,18)"),
    ):
        parser.add_argument(name, type=whole_numbers, default=default, metavar="LIST", help=text)
    parser.add_argument("--output", "-o", type=Path, metavar="FILE", help="write here instead")
    parser.add_argument("--json", action="store_true", help="give a JSON list of the rows")
    add_force_option(parser)
    add_reading_options(parser)
    parser.set_defaults(handler=_features)


def whole_numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split(",")))


def _features(options: argparse.Namespace) -> None:
    # Whatever can be refused without reading is refused before the first file is worked on.
    chosen = api.chosen_families(options.families)
    reading = hints(options)
    phases, notes = read_phases(options.phases) if options.phases else ([], [])
    for note in notes:
        tell(note)
    limits_s, part = FEATURE_WINDOW_LIMITS_S, (options.start, options.stop)
    times = checked_times(limits_s, options.window, *part, options.step, phases)
    files = list_files(options.files)
    inputs = replace(files, recordings=[*files.recordings, *filter(None, [options.phases])])
    check_outputs([options.output], inputs, reading.annotator, options.force)

    table = Table("features", options.output, options.json)
    work = partial(_one_file, chosen, times, options)
    with work_through(files.recordings, work, options.cores, table) as outcomes:
        rows = [row for outcome in outcomes for row in outcome.rows]
        table.write(rows)
        if flagged := sum(bool(row["flags"]) for row in rows):
            tell(f"{flagged:,} of {len(rows):,} windows are flagged; the column `flags` says why.")


def _one_file(
    families: list[str] | None,
    times: Times,
    options: argparse.Namespace,
    path: Path,
    progress: Progress | None,
) -> Outcome:
    content = open_ecg(path, hints(options))
    found = feature_rows(content, families, times, options.terms, options.delays, progress)
    return Outcome(rows=found.rows, notes=found.notes)
