"""Evidence that each run is lasting chaos, and how coarse its grid is."""

from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.studies.tissue.runs import model_of
from cardiodyn.studies.tissue.settings import RunSettings, RunsSettings, runs_by_name
from cardiodyn.tissue.electrodes import FACES
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.medium import Medium
from cardiodyn.tissue.parameters import Model

# A plane wave's front is located after this time, and again after as much more.
_LEG_MS = 50

# Chaos counts as lasting with cores in this share of the counts, and this growth of the nudge.
_WITH_CORES = 0.99
_GROWTH = 10
# The nudge first settles onto the wave fronts, which is a jump in distance but not chaos.
_SETTLING_S = 0.2
# The distance between twins stops growing exponentially at about this.
_SATURATED = 0.1
_REFINEMENTS = (1, 2, 4, 8)


def cycle_ms(u: Field, frame_ms: float, threshold: float) -> float:
    """The median time between a pixel's upstrokes, which we take for one rotation of a spiral."""
    above = u.reshape(len(u), -1) > threshold
    upstrokes = above[1:] & ~above[:-1]
    pixel, frame = np.nonzero(upstrokes.T)
    same_pixel = np.diff(pixel) == 0
    intervals = np.diff(frame)[same_pixel]
    return float(np.median(intervals) * frame_ms) if len(intervals) else np.nan


def describe_run(
    name: str, saved: Arrays, run: RunSettings, threshold: float
) -> tuple[dict[str, Any], Arrays]:
    """A row of chaos.tsv, and what its figure shows."""
    film = saved["east" if name == "block" else "u"]
    cores = saved["cores"]
    time_s = saved["counted"] * run["frame_ms"] / 1000
    since_s = time_s - (run["duration_s"] - run["twin_s"])
    settled = (since_s >= _SETTLING_S) & (saved["separation"] > 0)
    growth, rate = divergence(since_s[settled], saved["separation"][settled])
    with_cores = float(np.mean(cores > 0))
    restarts = int(saved["restarts"])
    row = {
        "run": name,
        "cells": " x ".join(map(str, run["shape"])),
        "duration_s": run["duration_s"],
        "cycle_ms": cycle_ms(film, run["frame_ms"], threshold),
        "cores_mean": cores.mean(),
        "cores_min": cores.min(),
        "cores_max": cores.max(),
        "with_cores": with_cores,
        "restarts": restarts,
        "growth": growth,
        "rate_per_s": rate,
        "lasting": restarts == 0 and with_cores >= _WITH_CORES and growth >= _GROWTH,
    }
    traces = {
        "picture": film[-1].copy(),
        "time_s": time_s,
        "cores": cores,
        "since_s": since_s[since_s >= 0],
        "separation": saved["separation"][since_s >= 0],
    }
    if "filaments" in saved:
        traces |= {face: saved[face][saved["counted"][-1]].copy() for face in FACES}
        traces |= {key: saved[key] for key in ("filaments", "filament_numbers")}
    return row, {f"{name} {key}": value for key, value in traces.items()}


def divergence(time_s: Floats, distance: Floats) -> tuple[float, float]:
    """The factor by which a distance grows, and its exponential rate until it saturates."""
    if len(distance) < 2:
        return np.nan, np.nan
    early = max(int(np.sum(np.maximum.accumulate(distance) < _SATURATED)), 2)
    rate = np.polyfit(time_s[:early], np.log(distance[:early]), 1)[0]
    return float(distance.max() / distance[0]), float(rate)


def velocity_table(runs: RunsSettings) -> pd.DataFrame:
    rows = []
    for name, run in runs_by_name(runs).items():
        for finer in _REFINEMENTS:
            grid = {"dx": run["dx"] / finer, "dt_ms": run["dt_ms"] / finer**2}
            velocity = conduction_velocity(model_of(name, run), **grid, diffusion=run["diffusion"])
            rows.append({"run": name, **grid, "velocity": velocity})
    table = pd.DataFrame(rows)
    return table.assign(
        share=table["velocity"] / table.groupby("run")["velocity"].transform("last")
    )


def conduction_velocity(model: Model, dx: float, dt_ms: float, diffusion: float) -> float:
    """The speed of a plane wave, which shows how far a grid is from the continuous model.

    In dx's unit per ms, along a cable at rest. It is 0 if the grid is too coarse to conduct.
    """
    # A front moves about this far in a ms.
    scale = np.sqrt(diffusion * model.fastest_rate)
    cable = Medium(model, (1, int(3 * _LEG_MS * scale / dx) + 2), dx, dt_ms, diffusion)
    u = cable.fields[0, 0]
    u[: len(u) // 15 + 1] = 1
    steps = round(_LEG_MS / dt_ms)
    fronts = []
    for _ in range(2):
        cable.advance(steps * dt_ms)
        behind = np.flatnonzero(u[:-1] > 0.5)
        if not len(behind):
            return 0.0
        last = behind[-1]
        fronts.append(last + float((u[last] - 0.5) / (u[last] - u[last + 1])))
    return max(float(fronts[1] - fronts[0]), 0.0) * dx / (steps * dt_ms)
