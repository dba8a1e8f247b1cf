"""Figures of continuous signals: the ECG, and the Rössler systems."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    PURPLE,
    Plate,
    class_colours,
    new_figure,
    plain,
)


def onset(trace: Arrays) -> Plate:
    signals = trace["signals"]
    entropy = trace["entropy"]
    fs_hz = float(trace["fs_hz"])
    window = int(trace["window_samples"])
    times_s = (np.arange(signals.shape[1]) - signals.shape[1] // 2) / fs_hz
    centres_s = times_s[: entropy.shape[1]] + (window - 1) / 2 / fs_hz
    colours = class_colours(["NSR", "AF"])
    figure = new_figure(1.7 * len(signals))
    panels = figure.subplots(2 * len(signals), sharex=True)
    for lead, (above, below) in enumerate(panels.reshape(-1, 2)):
        above.plot(times_s, signals[lead], color=BLACK, lw=0.45)
        unit = plain(trace["units"][lead])
        above.set_ylabel(f"Lead {lead + 1}\n({unit})")
        for name, side in (("NSR", centres_s < 0), ("AF", centres_s >= 0)):
            below.plot(centres_s[side], entropy[lead, side], color=colours[name], lw=0.5)
        below.set_ylabel("Entropy\n(bits)")
    for axes in panels:
        axes.axvline(0, color=GREY, lw=0.8, ls="--")
    panels[0].set_title("Before", color=colours["NSR"])
    panels[0].set_title("Atrial fibrillation", loc="right", color=colours["AF"])
    panels[-1].set(xlabel="Time from the annotated onset (s)", xlim=times_s[[0, -1]])
    figure.align_ylabels()
    return Plate(
        figure,
        f"One person's ECG ({trace['record']}, onset at {trace['onset_s']:.0f} s, {fs_hz:g} Hz), "
        f"and under each lead its permutation entropy in a centred window of {window / fs_hz:g} s "
        f"(W = {trace['length']}, lag {1e3 * trace['lag_samples'] / fs_hz:.0f} ms). Nothing is "
        "fitted.",
    )


def roessler(mutual: pd.DataFrame, direction: pd.DataFrame) -> Plate:
    horizon = direction["horizon"].iloc[-1]
    figure = new_figure(2.7)
    left, *others = figure.subplots(1, 3)
    left.fill_between(mutual["coupling"], mutual["S_min"], mutual["S_max"], color=GREY, lw=0)
    left.plot(mutual["coupling"], mutual["S"], ".-", color=BLACK)
    left.set(title="Mutual coupling", ylabel="S = MI / Hxy")
    sweeps = {left: mutual}
    one_way = direction[direction["horizon"] == horizon].groupby("driver")
    for axes, (driver, own) in zip(others, one_way, strict=True):
        axes.plot(own["coupling"], own["forward"], ".-", color=PURPLE, label="from the driver")
        axes.plot(own["coupling"], own["backward"], ".--", color=ORANGE, label="to the driver")
        axes.set(title=f"The {driver} system drives", ylabel="Transfer entropy (bits)")
        sweeps[axes] = own
    others[1].sharey(others[0])
    for axes, own in sweeps.items():
        half_step = own["coupling"].iloc[1] / 2
        locked = own["coupling"][own["locked"] == own["runs"]]
        spans = [(coupling - half_step, 2 * half_step) for coupling in locked]
        shade = {"facecolor": "0.9", "zorder": 0, "antialiased": False, "label": "phase-locked"}
        axes.broken_barh(spans, (0, 1), transform=axes.get_xaxis_transform(), **shade)
        axes.set_xlabel("Coupling c")
    left.set_ylim(0, 1.1 * mutual["S_max"].max())
    others[0].set_ylim(0, 1.1 * one_way[["forward", "backward"]].max().max(axis=None))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=3)
    return Plate(
        figure,
        f"Two detuned Rössler systems, seen through their x variables: means of "
        f"{mutual['runs'].iloc[0]} runs of {mutual['n_samples'].iloc[0]:,} samples at each "
        f"coupling; nothing is fitted. Transfer entropy looks {horizon} samples ahead. Shaded: the "
        "true phases never slip a turn in any run.",
        simulated=True,
    )
