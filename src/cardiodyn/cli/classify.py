"""`cardiodyn classify`: a trained model's class for a recording."""

import argparse
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

from cardiodyn.cli.console import Progress, aligned
from cardiodyn.cli.input_files import add_file_options, list_files
from cardiodyn.cli.many_files import Outcome, work_through
from cardiodyn.cli.outputs import drafted, figure_path
from cardiodyn.cli.overwriting import add_force_option, check_outputs
from cardiodyn.cli.reading import add_reading_options, hints
from cardiodyn.cli.summaries import print_summaries
from cardiodyn.errors import InputError
from cardiodyn.features.names import ROUTE_VERSION
from cardiodyn.models.classification import (
    SHIPPED_WINDOWS_S,
    classify_windows,
    score_on_another_recorder,
    shipped_model,
    summarise,
)
from cardiodyn.models.model import Model, read_model
from cardiodyn.models.wording import OTHER_ROUTE, clock
from cardiodyn.records import windows
from cardiodyn.records.files import open_ecg
from cardiodyn.records.formats.folders import Listing
from cardiodyn.records.leads import can_give, with_leads
from cardiodyn.records.recording import Recording

# A watch that is asked for 30 s may export 26. This share of a window is still classified.
_LEAST_SHARE = 0.8


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "classify",
        help="apply a trained model (no diagnosis)",
        description="Give the class and scores of each window, and of the whole recording. The "
        "included models tell NSR, AF and CHF patients apart, but only on the recorders that they "
        "were trained on: for your own recording, use `cardiodyn rhythm`. This is no diagnosis.",
        epilog="example: cardiodyn classify holter.edf --plot timeline.png",
        allow_abbrev=False,
    )
    add_file_options(parser)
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
    add_force_option(parser)
    add_reading_options(parser)
    parser.set_defaults(handler=_classify)


def _classify(options: argparse.Namespace) -> None:
    files = list_files(options.files)
    plot = figure_path(options.plot, f"{files.recordings[0].stem}-timeline.png")
    if plot and len(files.recordings) > 1:
        raise InputError("--plot draws the timeline of one recording. Give one file at a time.")
    models = [options.model] if options.model else []
    inputs = Listing([*files.recordings, *models], files.passed_over)
    check_outputs([plot], inputs, hints(options).annotator, options.force)
    work = partial(_one_file, options, plot)
    with work_through(files.recordings, work, options.cores) as outcomes:
        print_summaries(outcomes, options.files, _text, json_indent=1 if options.json else None)


def _one_file(
    options: argparse.Namespace, plot: Path | None, path: Path, progress: Progress | None
) -> Outcome:
    name = str(path)
    model = read_model(options.model) if options.model else None
    recording = open_ecg(path, hints(options))
    if not isinstance(recording, Recording):
        raise InputError(
            f"{name}: holds beats but no ECG, which the model needs. "
            "`cardiodyn rhythm` and `cardiodyn features` take RR intervals."
        )
    windows.require_ecg_rate(name, recording)
    if model is None:
        long, short = SHIPPED_WINDOWS_S
        window_s = options.window or (long if windows.holds(recording.duration_s, long) else short)
        model = shipped_model(min(2, len(recording.leads)), window_s)
    is_matched = bool(model.leads) and can_give(model.leads, recording.leads)
    if is_matched:
        recording = with_leads(recording, model.leads)
    if len(recording.leads) < model.n_leads:
        raise InputError(
            f"{name}: has {len(recording.leads)} of the {model.n_leads} ECG leads that "
            f"{options.model} needs. Name more with --leads, or train a model with "
            f"`--config windows='{{leads: {len(recording.leads)}}}'`."
        )
    notes = list(recording.notes)
    if model.leads and not is_matched:
        notes.append(
            f"The model's leads are {', '.join(model.leads)}. These have other names, and so are "
            "matched by position."
        )
    length_s = _window_s(recording.duration_s, model)
    starts_s = windows.tile_whole_file(name, recording.duration_s, length_s).tolist()
    found = classify_windows(recording, starts_s, length_s, model)
    if progress:
        found = progress(found, len(starts_s))
    if length_s < model.window_s:
        notes.append(f"It lasts {length_s:.3g} s, and the model's windows {model.window_s:g} s.")
    if model.route_version != ROUTE_VERSION:
        notes.append(OTHER_ROUTE)
    result = {
        "file": name,
        "name": recording.name,
        "leads": recording.leads[: model.n_leads],
        "notes": notes,
        "another_recorder": None if options.model else score_on_another_recorder(),
        **summarise(list(found), model),
    }
    figures = {}
    if plot:
        # Imported here, as Matplotlib takes half a second.
        from cardiodyn.plots.saving import save
        from cardiodyn.plots.timeline import timeline

        plate = timeline(result)
        figures[plot] = drafted(
            plot, lambda draft: save(plate, draft, recording.name, dpi=150, draw_caption=True)
        )
    return Outcome(summary=result, figures=figures)


def _window_s(duration_s: float, model: Model) -> float:
    """The model's window, or all of a recording that is a little shorter."""
    shortest_s = min(_LEAST_SHARE * model.window_s, model.shortest_s)
    if windows.holds(duration_s, model.window_s) or not windows.holds(duration_s, shortest_s):
        return model.window_s
    return duration_s


def _text(result: dict[str, Any]) -> str:
    model, windows = result["model"], result["windows"]
    table = [["Start", "Class", *model["labels"], "Flags"]]
    for window in windows:
        start = clock(window["start_s"])
        table.append([start, *_verdict(window, model), "; ".join(window["flags"])])
    table.append(["Overall", *_verdict(result, model), ""])
    lines = aligned(table)

    trained, held_out = model["trained_on"], model["held_out"]
    kappa, low, high = (f"{held_out[name]:.2f}" for name in ("kappa", "kappa_low", "kappa_high"))
    lines += [
        "",
        f"{result['name']}: {result['label'] or 'no class'}, from {result['n_classified']:,} of "
        f"{len(windows):,} windows of {model['window_s']:g} s in {', '.join(result['leads'])}.",
        *(f"Flagged in {n:,}: {flag}." for flag, n in Counter(_flags(windows)).most_common()),
        *(f"Note: {note}" for note in result["notes"]),
        f"The model was trained on {trained['people']} people ({trained['data']}).",
        f"On other people of the same recorders, it gets {held_out['accuracy']:.0%} of windows "
        f"right (kappa {kappa}; 95%: {low} to {high}).",
        _elsewhere(result["another_recorder"]),
    ]
    if result["unlike_training_data"]:
        lines.append("This recording is unlike the training data, so expect worse than that.")
    return "\n".join([*lines, result["disclaimer"]])


def _elsewhere(score: dict[str, Any] | None) -> str:
    if score is None:
        return "It has not been tested on any other recorder, where it may be at chance."
    kappa, low, high = (f"{score[f'af_kappa{end}']:z.2f}" for end in ("", "_low", "_high"))
    return (
        f"On another recorder ({score['recordings']:,} recordings of the {score['data']}), the "
        f"model for one lead and 30 s tells AF from normal with a kappa of {kappa} (95%: {low} to "
        f"{high}), where 0 is chance. For your own recording, use `cardiodyn rhythm`."
    )


def _verdict(result: dict[str, Any], model: dict[str, Any]) -> list[str]:
    if not result["scores"]:
        return ["-"] * (1 + len(model["labels"]))
    return [result["label"], *(f"{score:.2f}" for score in result["scores"].values())]


def _flags(windows: list[dict[str, Any]]) -> list[str]:
    return [flag for window in windows for flag in window["flags"]]
