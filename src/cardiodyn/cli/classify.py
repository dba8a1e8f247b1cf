"""`cardiodyn classify`: a trained model's class for a recording."""

import argparse
import json
from collections import Counter
from pathlib import Path
from typing import Any

from cardiodyn.classifier.classification import classify_windows, summarise
from cardiodyn.classifier.model import SHIPPED_WINDOWS_S, read_model, shipped_model
from cardiodyn.cli.console import refuse_overwriting, with_progress
from cardiodyn.cli.reading import add_reading_options, hints
from cardiodyn.errors import InputError
from cardiodyn.records import windows
from cardiodyn.records.files import files_of, open_ecg
from cardiodyn.records.recording import Recording

_PLOT_SUFFIXES = (".png", ".pdf", ".svg")


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "classify",
        help="classify a recording (no diagnosis)",
        description="Give the class and scores of each window, and of the whole recording. The "
        "included models tell NSR, AF and CHF patients apart, and often err. This is no diagnosis.",
        epilog="example: cardiodyn classify holter.edf --plot timeline.png",
        allow_abbrev=False,
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="a file or a WFDB record")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--model", type=Path, metavar="JSON", help="the model.json of your own run")
    which.add_argument(
        "--window",
        type=int,
        choices=(30, 300),
        help="seconds in a window of the included model (default: 300, if the file is as long)",
    )
    parser.add_argument(
        "--plot",
        nargs="?",
        const="",
        metavar="FILE",
        help="draw a timeline as .png, .pdf or .svg (default: <name>-timeline.png)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    add_reading_options(parser)
    parser.set_defaults(handler=_classify)


def _classify(options: argparse.Namespace) -> None:
    name = str(options.file)
    plot = _plot_path(options)
    model = read_model(options.model) if options.model else None
    recording = open_ecg(options.file, hints(options))
    if not isinstance(recording, Recording):
        raise InputError(
            f"{name}: holds beats but no ECG, which the model needs. "
            "`cardiodyn features` gives its RR features."
        )
    windows.require_ecg_rate(name, recording)
    if model is None:
        long, short = SHIPPED_WINDOWS_S
        window_s = options.window or (long if windows.holds(recording.duration_s, long) else short)
        model = shipped_model(min(2, len(recording.leads)), window_s)
    if len(recording.leads) < model.n_leads:
        raise InputError(
            f"{name}: has {len(recording.leads)} of the {model.n_leads} ECG leads that "
            f"{options.model} needs. Name more with --leads, or train a model with "
            f"`--config windows='{{leads: {len(recording.leads)}}}'`."
        )
    starts_s = windows.tile_whole_file(name, recording.duration_s, model.window_s).tolist()
    found = with_progress(classify_windows(recording, starts_s, model), len(starts_s), name)
    result = {
        "name": recording.name,
        "leads": recording.leads[: model.n_leads],
        "notes": recording.notes,
        **summarise(list(found), model),
    }
    print(json.dumps(result, indent=1, allow_nan=False) if options.json else _text(result))
    if plot:
        # Imported here, as Matplotlib takes half a second.
        from cardiodyn.plots.style import save
        from cardiodyn.plots.timeline import timeline

        save(timeline(result), plot, recording.name, dpi=150, draw_caption=True)


def _plot_path(options: argparse.Namespace) -> Path | None:
    if options.plot is None:
        return None
    path = Path(options.plot or f"{options.file.stem}-timeline.png")
    if path.suffix not in _PLOT_SUFFIXES:
        raise InputError(f"{path}: no figure can have that name. End it in .png, .pdf or .svg.")
    refuse_overwriting(path, files_of(options.file))
    return path


def _text(result: dict[str, Any]) -> str:
    model, windows = result["model"], result["windows"]
    table = [["Start", "Class", *model["labels"], "Flags"]]
    for window in windows:
        minutes, seconds = divmod(round(window["start_s"]), 60)
        start = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        table.append([start, *_verdict(window, model), "; ".join(window["flags"])])
    table.append(["Overall", *_verdict(result, model), ""])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]

    trained, held_out = model["trained_on"], model["held_out"]
    kappa, low, high = (f"{held_out[name]:.2f}" for name in ("kappa", "kappa_low", "kappa_high"))
    lines += [
        "",
        f"{result['name']}: {result['label'] or 'no class'}, from {result['n_classified']:,} of "
        f"{len(windows):,} windows of {model['window_s']:g} s in {', '.join(result['leads'])}.",
        *(f"Flagged in {n:,}: {flag}." for flag, n in Counter(_flags(windows)).most_common()),
        *(f"Note: {note}" for note in result["notes"]),
        f"The model was trained on {trained['people']} people ({trained['data']}).",
        f"On people that it never saw, it gets {held_out['accuracy']:.0%} of windows right "
        f"(kappa {kappa}; 95%: {low} to {high}).",
    ]
    if result["unlike_training_data"]:
        lines.append("This recording is unlike the training data, so expect worse than that.")
    return "\n".join([*lines, result["disclaimer"]])


def _verdict(result: dict[str, Any], model: dict[str, Any]) -> list[str]:
    if not result["scores"]:
        return ["-"] * (1 + len(model["labels"]))
    return [result["label"], *(f"{score:.2f}" for score in result["scores"].values())]


def _flags(windows: list[dict[str, Any]]) -> list[str]:
    return [flag for window in windows for flag in window["flags"]]
