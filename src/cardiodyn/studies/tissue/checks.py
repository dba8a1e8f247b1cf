"""Refuse settings that cannot work before minutes are spent on a simulation."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import hypot

from cardiodyn.errors import InputError
from cardiodyn.studies.tissue.runs import SHOCK_EVERY_MS, model_of
from cardiodyn.studies.tissue.settings import (
    AutoencoderSettings,
    CameraSettings,
    EcgSettings,
    RunSettings,
    TissueSettings,
    runs_by_name,
)
from cardiodyn.studies.tissue.split import split_film
from cardiodyn.tissue.stability import check_step, whole_steps

# ordinal.words.MAX_LENGTH; importing it would make every start of Snakemake wait for numba.
LONGEST_WORD = 9


def check_settings(tissue: TissueSettings) -> None:
    runs = runs_by_name(tissue["runs"])
    for name, run in runs.items():
        with _section(f"tissue.runs.{name}"):
            _check_run(name, run, tissue)
    with _section("tissue.ecg"):
        _check_ecg(tissue["ecg"], runs["block"], tissue["window_ms"])
    with _section("tissue.cameras"):
        for name in ("sheet", "block"):
            _check_cameras(tissue["cameras"], name, runs[name])
    with _section("tissue.learning"):
        learning = tissue["learning"]
        delays = [*learning["estimate"]["delays"], *learning["forecast"]["delays"]]
        _check_training_frames(tissue, max(*delays, learning["echo_state"]["washout"]) + 1)


def check_autoencoder(network: AutoencoderSettings, tissue: TissueSettings) -> None:
    with _section("autoencoder"):
        ahead = 2 ** (len(network["forecast_updates"]) - 1)
        _check_training_frames(tissue, max(network["delays"]) + ahead)


@contextmanager
def _section(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"config: {name}: {error}") from None


def _check_run(name: str, run: RunSettings, tissue: TissueSettings) -> None:
    axes = 3 if name == "block" else 2
    if len(run["shape"]) != axes:
        raise InputError(f"shape is {run['shape']}. Give {axes} numbers of cells.")
    check_step(model_of(name, run), run["shape"], run["dx"], run["dt_ms"], run["diffusion"])
    if any(cells % run["pixel_cells"] for cells in run["shape"]):
        raise InputError(f"pixel_cells must divide each of {run['shape']}.")
    whole_steps(run["frame_ms"], run["dt_ms"])
    spans = [1000 * run["settle_s"], 1000 * run["duration_s"], 1000 * run["twin_s"]]
    spans += [tissue["cores"]["every_ms"], tissue["cores"]["delay_ms"], tissue["window_ms"]]
    for span_ms in (SHOCK_EVERY_MS, *spans):
        whole_steps(span_ms, run["frame_ms"])
    least = max(run["twin_s"], 4 * tissue["window_ms"] / 1000)
    if run["duration_s"] < least:
        raise InputError(f"duration_s must cover twin_s and four windows. Give at least {least:g}.")
    if 1000 * run["settle_s"] < run["shocks"] * SHOCK_EVERY_MS:
        raise InputError("filming would start before the last shock. Lengthen settle_s.")


def _check_ecg(ecg: EcgSettings, block: RunSettings, window_ms: float) -> None:
    corner = hypot(*block["shape"][1:]) * block["dx"] / 2
    if ecg["ring_radius"] <= corner:
        raise InputError(
            f"the ring passes through the block. Give a ring_radius over {corner:.3g}."
        )
    for length, lag in ecg["words"]:
        if not 2 <= length <= LONGEST_WORD or length * lag * block["frame_ms"] > window_ms:
            raise InputError(
                f"the word {[length, lag]} cannot be used. Give a length from 2 to {LONGEST_WORD}, "
                "and a lag with which it fits in window_ms."
            )


def _check_cameras(cameras: CameraSettings, name: str, run: RunSettings) -> None:
    whole_steps(cameras["lag_ms"], run["frame_ms"])
    if cameras["shown"] not in cameras["separations"]:
        raise InputError(f"shown must be one of the separations, {cameras['separations']}.")
    pixels = min(run["shape"]) // run["pixel_cells"]
    if (cameras["side"] - 1) * max(cameras["separations"]) >= pixels:
        raise InputError(f"a word is wider than the {name}'s {pixels} pixels. Lower separations.")


def _check_training_frames(tissue: TissueSettings, needed: int) -> None:
    run = tissue["runs"]["bueno_orovio"]
    frames = whole_steps(1000 * run["duration_s"], run["frame_ms"])
    train = split_film(frames, run["frame_ms"], tissue["learning"]).train
    if train <= needed:
        raise InputError(
            f"training has {train} frames, and a learner spans {needed}. Lengthen the run, or "
            "shorten the delays and washout."
        )
