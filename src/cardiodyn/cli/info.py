"""`cardiodyn info`: what was read from a file."""

import argparse
from functools import partial
from pathlib import Path
from typing import Any

from cardiodyn.cli.console import Progress, aligned
from cardiodyn.cli.input_files import add_file_options, list_files
from cardiodyn.cli.many_files import Outcome, work_through
from cardiodyn.cli.reading import add_reading_options, hints
from cardiodyn.cli.summaries import print_summaries
from cardiodyn.records.files import Hints, open_file


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "info",
        help="show what is read from a recording",
        description="Show what is read from a recording: WFDB, EDF, BDF, ISHNE, .acq, .mat, "
        ".npy, .xlsx, a hospital's ECG, a device's text export, any table of samples, RR intervals "
        "or annotations.",
        epilog="example: cardiodyn info holter.csv --fs 250 --unit uV",
        allow_abbrev=False,
    )
    add_file_options(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    add_reading_options(parser)
    parser.set_defaults(handler=_info)


def _info(options: argparse.Namespace) -> None:
    work, files = partial(_one_file, hints(options)), list_files(options.files)
    with work_through(files.recordings, work, options.cores) as outcomes:
        print_summaries(outcomes, options.files, _text, json_indent=2 if options.json else None)


def _one_file(reading: Hints, path: Path, progress: Progress | None) -> Outcome:
    # Imported here, so that `cardiodyn --help` does not wait for NumPy.
    from cardiodyn.records.formats.summary import summarise

    return Outcome(summary={"file": str(path), **summarise(open_file(path, reading))})


def _text(summary: dict[str, Any]) -> str:
    minutes, seconds = divmod(round(summary["duration_s"]), 60)
    lines = [
        f"Recording  {summary['name']}",
        f"Format     {summary['format']}",
        f"Reader     {summary['reader']}",
        f"Duration   {minutes // 60}:{minutes % 60:02}:{seconds:02}",
    ]
    if "n_beats" in summary:
        rr = summary["rr"]
        lines += [
            f"Beats      {summary['n_beats']:,}",
            f"RR         mean {_figure(rr['mean'])} s, std {_figure(rr['std'])} s, "
            f"{rr['n_missing']:,} missing",
        ]
    else:
        lines += [f"Samples    {summary['n_samples']:,} at {summary['fs_hz']:.10g} Hz", ""]
        rows = [["", "Lead", "Unit", "ECG", "Mean", "Std", "Missing"]]
        for number, lead in enumerate(summary["leads"], 1):
            labels = [lead["name"], lead["unit"] or "unknown", "yes" if lead["ecg"] else "no"]
            figures = [_figure(lead["mean"]), _figure(lead["std"]), f"{lead['n_missing']:,}"]
            rows.append([str(number), *labels, *figures])
        lines += aligned(rows)
    if summary["notes"]:
        lines += ["", *(f"Note: {note}" for note in summary["notes"])]
    return "\n".join(lines)


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{value:.6g}"
