"""Sweeps of the coupling between two Rössler systems, observed through their x variables."""

from math import factorial

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.ordinal.coupling import synchronisation, transfer_entropy
from cardiodyn.ordinal.roessler import integrate, phase_slips
from cardiodyn.ordinal.words import series_codes
from cardiodyn.seeds import generator
from cardiodyn.studies.ordinal.settings import RoesslerSettings

# Between samples, in the systems' own time.
INTERVAL = 0.3
# About 100 cycles, in which the systems settle on their attractor and, if they can, lock.
_TRANSIENT_SAMPLES = 2000
_SHOWN_SAMPLES = 3000


def synchronisation_table(settings: RoesslerSettings, seed: int) -> pd.DataFrame:
    """S at each coupling, and with two other partners as controls.

    The unrelated partner is from one more run, which has no coupling. The planted one is a delayed
    copy of the first system in the locked runs, and the unrelated partner in the others.
    """
    unrelated = _simulate(settings, (0.0, 0.0), seed, settings["runs"])[1, 0]
    length, lag = settings["length"], settings["lag"]
    rows = []
    for coupling in np.linspace(0, settings["max_coupling"], settings["n_couplings"]):
        for run in range(settings["runs"]):
            states = _simulate(settings, (coupling, coupling), seed, run)
            found = synchronisation(states[0, 0], states[1, 0], length, lag)
            row = {"coupling": coupling, **vars(found), "slips": phase_slips(states)}
            planted = np.roll(states[0, 0], lag) if row["slips"] < 1 else unrelated
            for name, partner in (("S_unrelated", unrelated), ("S_planted", planted)):
                row[name] = synchronisation(states[0, 0], partner, length, lag).index
            rows.append(row)
    table = pd.DataFrame(rows).rename(columns={"index": "S"})
    groups = table.assign(locked=table["slips"] < 1).groupby("coupling")
    summary = groups.mean().assign(locked=groups["locked"].sum())
    for name in ("S", "S_unrelated", "S_planted"):
        summary[f"{name}_min"] = groups[name].min()
        summary[f"{name}_max"] = groups[name].max()
    return summary.assign(runs=settings["runs"], n_samples=settings["n_samples"]).reset_index()


def portraits(settings: RoesslerSettings, seed: int) -> Arrays:
    """At three couplings: some of both systems' x, and how often their patterns occur together."""
    couplings, n_patterns = (
        np.linspace(0, settings["max_coupling"], 3),
        factorial(settings["length"]),
    )
    signals, shares = [], []
    for coupling in couplings:
        x = _simulate(settings, (coupling, coupling), seed, 0)[:, 0]
        first, second = series_codes(x, settings["length"], settings["lag"])
        signals.append(x[:, :_SHOWN_SAMPLES])
        shares.append(
            np.bincount(first * n_patterns + second, minlength=n_patterns**2) / len(first)
        )
    joint = np.reshape(shares, (len(couplings), n_patterns, n_patterns))
    return {"couplings": couplings, "signals": np.array(signals), "joint": joint}


def direction_table(settings: RoesslerSettings, seed: int) -> pd.DataFrame:
    """Each system drives in turn, so that a bias towards the faster cannot pass for direction."""
    rows = []
    for driver in ("faster", "slower"):
        for coupling in np.linspace(0, 2 * settings["max_coupling"], settings["n_couplings"]):
            for run in range(settings["runs"]):
                rows += _one_way_run(settings, driver, coupling, seed, run)
    groups = pd.DataFrame(rows).groupby(["driver", "horizon", "coupling"], sort=False)
    return groups.sum().assign(**groups[["forward", "backward"]].mean()).reset_index()


def _one_way_run(
    settings: RoesslerSettings, driver: str, coupling: float, seed: int, run: int
) -> list[dict[str, object]]:
    """A row for each horizon. The first system is the faster; only the driven one is coupled.

    As a control, the direction is also sought from the driver to a delayed copy of itself.
    """
    if driver == "faster":
        states = _simulate(settings, (0.0, coupling), seed, run)
        source, target = states[0, 0], states[1, 0]
    else:
        states = _simulate(settings, (coupling, 0.0), seed, run)
        source, target = states[1, 0], states[0, 0]
    locked = phase_slips(states) < 1
    length, lag = settings["length"], settings["lag"]
    rows = []
    for horizon in settings["horizons"]:
        forward = transfer_entropy(source, target, length, lag, horizon=horizon)
        backward = transfer_entropy(target, source, length, lag, horizon=horizon)
        right_way = forward > backward
        copy = np.roll(source, horizon)
        to_copy = transfer_entropy(source, copy, length, lag, horizon=horizon)
        from_copy = transfer_entropy(copy, source, length, lag, horizon=horizon)
        rows.append(
            {
                "driver": driver,
                "horizon": horizon,
                "coupling": coupling,
                "forward": forward,
                "backward": backward,
                "runs": 1,
                "locked": locked,
                "correct": right_way and not locked,
                "correct_locked": right_way and locked,
                "correct_copy": to_copy > from_copy,
            }
        )
    return rows


def _simulate(
    settings: RoesslerSettings, couplings: tuple[float, float], seed: int, run: int
) -> Floats:
    rng = generator(seed, "ordinal", "roessler", *(f"{value:.6g}" for value in couplings), run)
    start = rng.uniform([-8, -8, 0], [8, 8, 0.1], (2, 3))
    frequencies = 1 + settings["detuning"], 1 - settings["detuning"]
    n_samples = _TRANSIENT_SAMPLES + settings["n_samples"]
    return integrate(start, frequencies, couplings, INTERVAL, n_samples)[..., _TRANSIENT_SAMPLES:]
