"""`cardiodyn rhythm`: the rhythm of each window of each file."""

import argparse
import json
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from cardiodyn.cli.console import Progress, aligned
from cardiodyn.cli.input_files import add_file_options, list_files
from cardiodyn.cli.many_files import Outcome, work_through
from cardiodyn.cli.outputs import Table, figure_path, print_result
from cardiodyn.cli.overwriting import add_force_option, check_outputs
from cardiodyn.cli.reading import add_part_options, add_reading_options, hints
from cardiodyn.errors import InputError
from cardiodyn.features.rhythm import WINDOW_S
from cardiodyn.models.labels import LABELS
from cardiodyn.models.rhythm import Result, summarise, table_rows
from cardiodyn.models.wording import DISCLAIMER, clock, score_lines, summary_lines
from cardiodyn.recording_tables import RHYTHM_WINDOW_LIMITS_S, Times, checked_times, rhythm_calls
from cardiodyn.records.files import open_ecg

# The text lists no more windows or episodes than this.
_MOST_LISTED = 20


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "rhythm",
        help="label a recording's rhythm (no diagnosis)",
        description="Label each window of an ECG, or of a file of RR intervals, as normal, AF, "
        "other or noisy. A file that cannot be read is reported, and the others go on. This is no "
        "diagnosis.",
        epilog="example: cardiodyn rhythm watch.csv --report page.html",
        allow_abbrev=False,
    )
    add_file_options(parser)
    parser.add_argument(
        "--window",
        type=float,
        default=WINDOW_S,
        metavar="SECONDS",
        help=f"the length of a window, from 10 to 60 (default: {WINDOW_S})",
    )
    add_part_options(parser)
    parser.add_argument(
        "--output", "-o", type=Path, metavar="TSV", help="write a table with a row for each window"
    )
    parser.add_argument(
        "--plot",
        nargs="?",
        const="",
        metavar="FILE",
        help="draw one recording as .png, .pdf or .svg (default: <name>-rhythm.png)",
    )
    parser.add_argument("--report", type=Path, metavar="HTML", help="write a page on one recording")
    parser.add_argument("--json", action="store_true", help="print JSON: for many files, a list")
    add_force_option(parser)
    add_reading_options(parser)
    parser.set_defaults(handler=_rhythm)


def _rhythm(options: argparse.Namespace) -> None:
    # Whatever can be refused without reading is refused before the first file is worked on.
    limits_s = RHYTHM_WINDOW_LIMITS_S
    times = checked_times(limits_s, options.window, options.start, options.stop)
    annotator = hints(options).annotator
    files = list_files(options.files)
    is_one = len(options.files) == 1 and not options.files[0].is_dir()
    plot = None
    if options.plot is not None or options.report:
        if not is_one:
            raise InputError("--plot and --report show one recording. Name a single file.")
        if options.report and options.report.suffix not in (".html", ".htm"):
            raise InputError(f"{options.report}: no page can have that name. End it in .html.")
        plot = figure_path(options.plot, f"{options.files[0].stem}-rhythm.png")
    check_outputs([options.output, plot, options.report], files, annotator, options.force)

    table = Table("rhythm", options.output)
    work = partial(_one_file, options, times, plot)
    with work_through(files.recordings, work, options.cores, table) as outcomes:
        if options.output:
            table.write([row for outcome in outcomes for row in outcome.rows])
        results = [outcome.summary for outcome in outcomes]
        if options.json:
            text = json.dumps(results[0] if is_one else results, indent=1, allow_nan=False)
        else:
            text = _text(results[0]) if is_one else _overview(results, options.output)
        print_result(f"{text}\n")


def _one_file(
    options: argparse.Namespace,
    times: Times,
    plot: Path | None,
    path: Path,
    progress: Progress | None,
) -> Outcome:
    content = open_ecg(path, hints(options))
    calls = rhythm_calls(content, times, progress)
    result = summarise(calls, content)
    figures = {}
    if plot or options.report:
        # Imported here, as Matplotlib takes half a second.
        from cardiodyn.cli.rhythm_figures import draw

        figures = draw(result, calls, content, plot, options.report)
    return Outcome(result, table_rows(calls, content), content.notes, figures)


def _text(result: Result) -> str:
    found, episodes = result["windows"], result["af_episodes"]
    lines = [f"{result['name']}: {result['label']}", *summary_lines(result), ""]
    if len(found) <= _MOST_LISTED:
        heading = ["Start", "Label", *LABELS, "Rate", "Lead", "Reasons and flags"]
        lines += aligned([heading, *map(_window_cells, found)])
    else:
        spans = [f"AF from {clock(e['start_s'])} to {clock(e['stop_s'])}" for e in episodes]
        lines += spans[:_MOST_LISTED]
        if len(spans) > _MOST_LISTED:
            lines.append(f"and {len(spans) - _MOST_LISTED:,} more episodes, which --json lists")
        flags = Counter(flag for window in found for flag in window["flags"])
        lines += [f"Flagged in {n:,} windows: {flag}." for flag, n in flags.most_common()]
        lines.append(f"--output TABLE.tsv lists all {len(found):,} windows.")
    return "\n".join([*lines, "", *score_lines(result["model"]), DISCLAIMER])


def _window_cells(window: Result) -> list[str]:
    probabilities = window["probabilities"] or {}
    return [
        clock(window["start_s"]),
        window["label"],
        *(f"{probabilities[label]:.2f}" if probabilities else "-" for label in LABELS),
        f"{window['heart_rate_bpm']:.0f}" if window["heart_rate_bpm"] else "-",
        window["lead"] or "-",
        "; ".join([*window["reasons"], *window["flags"]]),
    ]


def _overview(results: Sequence[Result], output: Path | None) -> str:
    lines = []
    if not output:
        table = [["File", "Label", "Rate", "Time in AF", "Warnings"]]
        for one in results:
            rate = f"{one['heart_rate_bpm']:.0f}" if one["heart_rate_bpm"] else "-"
            share = "-" if one["af_share"] is None else f"{one['af_share']:.0%}"
            table.append([one["file"], one["label"], rate, share, "; ".join(one["warnings"])])
        lines = [*aligned(table), ""]
    counts = Counter(one["label"] for one in results)
    tally = ", ".join(f"{counts[label]:,} {label}" for label in LABELS)
    lines.append(f"Recordings: {tally}.")
    for model in {one["model"]["reads"]: one["model"] for one in results}.values():
        lines += score_lines(model)
    return "\n".join([*lines, DISCLAIMER])
