"""Figures of continuous signals: the ECG, and the Rössler systems."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from scipy.ndimage import uniform_filter1d

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import (
    BLACK,
    GREY,
    ORANGE,
    PURPLE,
    Plate,
    class_colours,
    first_of,
    letter,
    new_figure,
    plain,
)

_RHYTHMS = {"AF": "Atrial fibrillation", "VF": "Ventricular fibrillation"}
_MOST_ONSETS = 5
_DRIFT_S = 1
_BEFORE, _DURING = class_colours(["NSR", "AF"]).values()


def onset(trace: Arrays) -> Plate:
    figure = new_figure(1.7 * len(trace["signals"]))
    panels = figure.subplots(2 * len(trace["signals"]), sharex=True)
    for lead, (above, below) in enumerate(panels.reshape(-1, 2)):
        _draw_lead(above, below, trace, lead, f"Lead {lead + 1}")
    _name_sides(figure, trace)
    return Plate(
        figure,
        f"{letter(panels[::2])}One person's ECG ({trace['record']}, onset at "
        f"{trace['onset_s']:.0f} s, {trace['fs_hz']:g} Hz), and under each lead its permutation "
        f"entropy {_window(trace)}. Nothing is fitted.",
    )


def vf_onsets(stored: Arrays) -> Plate:
    traces = [
        {
            name.removesuffix(f"_{place}"): stored[name]
            for name in stored
            if name.endswith(f"_{place}")
        }
        for place in range(min(int(stored["count"]), _MOST_ONSETS))
    ]
    figure = new_figure(0.5 + 1.45 * len(traces))
    panels = figure.subplots(2 * len(traces), sharex=True)
    for trace, (above, below) in zip(traces, panels.reshape(-1, 2), strict=True):
        record = plain(trace["record"]).partition("/")[2]
        _draw_lead(above, below, trace, 0, f"ECG {record}")
    for below in panels[3::2]:
        below.sharey(panels[1])
    panels[1].autoscale(axis="y")
    first = traces[0]
    _name_sides(figure, first)
    onsets = ", ".join(f"{trace['record']} at {trace['onset_s']:.0f} s" for trace in traces)
    stand_in = (
        " Simulated atrial fibrillation stands in for ventricular."
        if first["rhythm"] == "AF"
        else ""
    )
    return Plate(
        figure,
        f"{letter(panels[::2])}The first lead of the ECG across each onset ({onsets}), and under "
        f"it its permutation entropy {_window(first)}. Nothing is fitted.{stand_in}"
        + first_of(_MOST_ONSETS, int(stored["count"]), "onsets", "vf_onsets.tsv"),
    )


def _draw_lead(above: Axes, below: Axes, trace: Arrays, lead: int, title: str) -> None:
    signal, entropy = trace["signals"][lead], trace["entropy"][lead]
    times_s = (np.arange(len(signal)) - len(signal) // 2) / trace["fs_hz"]
    centres_s = times_s[: len(entropy)] + (trace["window_samples"] - 1) / 2 / trace["fs_hz"]
    drift = uniform_filter1d(np.nan_to_num(signal), round(_DRIFT_S * float(trace["fs_hz"])))
    above.plot(times_s, signal - drift, color=BLACK, lw=0.4)
    # An artefact would flatten the beats.
    above.set_ylim(*1.5 * np.nanquantile(signal - drift, [0.005, 0.995]))
    above.set_ylabel(f"{title}\n({plain(trace['units'][lead])})")
    for colour, side in ((_BEFORE, centres_s < 0), (_DURING, centres_s >= 0)):
        below.plot(centres_s[side], entropy[side], color=colour, lw=0.5)
    below.set(ylabel="Entropy\n(bits)", xlim=times_s[[0, -1]])
    for axes in (above, below):
        axes.axvline(0, color=GREY, lw=0.8, ls="--")


def _name_sides(figure: Figure, trace: Arrays) -> None:
    figure.axes[0].set_title("Before", color=_BEFORE)
    figure.axes[0].set_title(_RHYTHMS[str(trace["rhythm"])], loc="right", color=_DURING)
    figure.axes[-1].set_xlabel("Time from the annotated onset (s)")
    figure.align_ylabels()


def _window(trace: Arrays) -> str:
    return (
        f"in a centred window of {trace['window_samples'] / trace['fs_hz']:g} s (words of "
        f"{trace['length']} samples, {1e3 * trace['lag_samples'] / trace['fs_hz']:.0f} ms apart). "
        f"Only for the drawing, the ECG loses its running mean of {_DRIFT_S} s and its extremes"
    )


def roessler(mutual: pd.DataFrame, direction: pd.DataFrame) -> Plate:
    horizon = direction["horizon"].iloc[-1]
    figure = new_figure(2.7)
    left, *others = figure.subplots(1, 3)
    left.fill_between(mutual["coupling"], mutual["S_min"], mutual["S_max"], color=GREY, lw=0)
    left.plot(mutual["coupling"], mutual["S"], ".-", color=BLACK)
    left.set(title="Mutual coupling", ylabel="Synchronisation index S")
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
        f"{letter(sweeps)}Two detuned Rössler systems, seen through their x variables: means of "
        f"{mutual['runs'].iloc[0]} runs of {mutual['n_samples'].iloc[0]:,} samples at each "
        f"coupling; nothing is fitted. Transfer entropy looks {horizon} samples ahead. Shaded: the "
        "true phases never slip a turn in any run.",
        simulated=True,
    )


def portraits(saved: Arrays) -> Plate:
    figure = new_figure(4.6)
    above, below = figure.subplots(2, len(saved["couplings"]), sharey="row")
    shades = LogNorm(saved["joint"].max() / 1000, saved["joint"].max())
    edges = (0.5, len(saved["joint"][0]) + 0.5) * 2
    for place, coupling in enumerate(saved["couplings"]):
        above[place].plot(*saved["signals"][place], color=BLACK, lw=0.2)
        above[place].set(title=f"Coupling c = {coupling:g}", xlabel="x of system 1", aspect=1)
        shares = saved["joint"][place].T
        image = below[place].imshow(shares, "Blues", shades, origin="lower", extent=edges)
        below[place].set_xlabel("Pattern of system 1")
    letter([above[0], below[0]])
    above[0].set_ylabel("x of system 2")
    below[0].set_ylabel("Pattern of system 2")
    figure.colorbar(image, ax=below, label="Share of the time", shrink=0.8)
    return Plate(
        figure,
        "Two detuned Rössler systems that pull on each other, in one run at each coupling. a: "
        f"{saved['signals'].shape[-1]:,} samples of their x variables. b: the joint histogram "
        "of their ordinal patterns, which gathers on a few pairs as the phases lock. Nothing is "
        "fitted.",
        simulated=True,
    )
