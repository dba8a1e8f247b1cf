"""Permutation entropies against counts of filaments and phase singularities."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALETTE,
    VERMILION,
    Plate,
    letter,
    new_figure,
)
from cardiodyn.plots.tissue.pictures import FIELD
from cardiodyn.studies.tissue.camera import (
    ENTROPIES,
    NPS,
    SHEET,
    SMOOTHED,
    TOGETHER,
    VIEWS,
    Measure,
)
from cardiodyn.studies.tissue.time_series import standardised

_COLOURS = {NPS.name: BLACK, "SPE": BLUE, "STPE": VERMILION}
_NAMES = {"SPE": "Spatial entropy (SPE)", "STPE": "Spatio-temporal entropy (STPE)"}
_NORMALISED = "Each curve is a sliding mean, less its mean and over its standard deviation."


def electrodes(traces: Arrays, table: pd.DataFrame) -> Plate:
    figure = new_figure(3.9)
    axes = figure.subplot_mosaic("ad\nbd\ncd", width_ratios=[2.5, 1], height_ratios=[0.6, 1, 1])
    letter(axes[name] for name in "abcd")
    time_s = traces["centre_s"]
    bits = traces["entropy"]
    axes["a"].plot(traces["time_s"], traces["ecg"], color=BLACK, lw=0.4)
    axes["a"].set(
        ylabel="Pseudo-ECG (sr)", title="The electrode at 0°", xlim=traces["time_s"][[0, -1]]
    )
    extent = (time_s[0], time_s[-1], 0, 360)
    shown = bits[:: max(len(bits) // 90, 1), :: max(len(time_s) // 250, 1)]
    image = axes["b"].imshow(
        shown, FIELD, aspect="auto", origin="lower", extent=extent, interpolation="nearest"
    )
    figure.colorbar(image, ax=axes["b"], label="Entropy (bits)", pad=0.01)
    axes["b"].set(ylabel="Electrode (°)", yticks=[0, 180, 360])
    axes["c"].plot(time_s, standardised(traces["filaments"]), color=BLACK, label="NFIL")
    axes["c"].plot(time_s, standardised(bits.mean(axis=0)), color=BLUE, label="Mean entropy")
    axes["c"].set(xlabel="Time (s)", ylabel="Normalised")
    axes["c"].legend(ncols=2, loc="lower left", bbox_to_anchor=(0, 0.92))
    for name in "bc":
        axes[name].sharex(axes["a"])
    words = list(table.groupby(["length", "lag"], sort=False))
    for i, ((length, lag), rows) in enumerate(words):
        style = {"color": PALETTE[i % len(PALETTE)], "label": f"W {length}, lag {lag}"}
        axes["d"].semilogx(rows["electrodes"], rows["r"], **style)
    (length, lag), first = words[0]
    axes["d"].fill_between(first["electrodes"], first["r_min"], first["r_max"], alpha=0.15, lw=0)
    axes["d"].plot(first["electrodes"], first["chance"], ":", color=GREY, label="Chance")
    axes["d"].set(xlabel="Electrodes", ylabel="r with NFIL", ylim=(None, 1))
    axes["d"].legend(loc="upper left")
    caption = (
        f"{len(bits)} electrodes round one Fenton-Karma block. a–c: permutation entropy of "
        f"words of length {length} at lag {lag}, and the filaments in the same windows. d: "
        "their correlation, averaged over all turns of an equally spaced set. The band (least to "
        "greatest turn) and chance (95th percentile under shifts in time) are for the first word."
    )
    return Plate(figure, caption, simulated=True)


def separations(series: pd.DataFrame, table: pd.DataFrame) -> Plate:
    figure = new_figure(3.9)
    rows = figure.subplots(2, 2, width_ratios=[2.6, 1], sharex="col")
    letter(rows.T.flat)
    spacings = sorted(set(table["lx"]))
    for (left, right), measure in zip(rows, ENTROPIES, strict=True):
        colour = _COLOURS[measure]
        own = table[table["measure"] == measure].sort_values("lx")
        best = own[own["view"] == SHEET].sort_values("r", ascending=False).iloc[0]
        _draw_series(left, series, (SHEET, 0, *NPS), BLACK, "Phase singularities")
        _draw_series(left, series, (SHEET, 0, measure, best["lx"]), colour, "Entropy")
        left.set(title=f"{_NAMES[measure]}, Lx = {best['lx']}", ylabel="Standard deviations")
        left.margins(x=0, y=0.12)
        left.legend(loc="lower right", ncols=2, borderaxespad=0.1)
        for view, marker, label in ((SHEET, "o-", "Sheet"), (TOGETHER, "s--", "Block")):
            line = own[own["view"] == view]
            right.plot(line["lx"], line["r"], marker, color=colour, ms=3.5, label=label)
        by_chance = own[own["view"].isin([SHEET, TOGETHER])].groupby("lx")["chance"].max()
        right.fill_between(spacings, by_chance, color=GREY, alpha=0.25, lw=0)
        right.text(spacings[0], 0.04, " Chance")
        right.set(xscale="log", ylabel="Correlation r", ylim=(min(own["r"].min(), 0), 1))
        right.legend(loc="lower center", bbox_to_anchor=(0.5, 0.95), ncols=2, columnspacing=1)
    right.set_xticks(spacings, map(str, spacings))
    right.minorticks_off()
    right.set_xlabel("Separation Lx (pixels)")
    left.set_xlabel("Time (s)")
    caption = (
        "Permutation entropy of a film against its number of phase singularities (NPS). a, b: one "
        f"Fenton-Karma sheet, at the separation with the highest r. {_NORMALISED} c, d: r at "
        "every separation, for the sheet and for four sides of one block together. Chance is the "
        "95th percentile of r when one series is shifted in time."
    )
    return Plate(figure, caption, simulated=True)


def noise(table: pd.DataFrame) -> Plate:
    figure = new_figure(2.7)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, measure in zip(panels, ENTROPIES, strict=True):
        by_lx = table[table["measure"] == measure].groupby("lx")
        shades = FIELD(np.linspace(0.85, 0.15, len(by_lx)))
        for (lx, rows), shade in zip(by_lx, shades, strict=True):
            axes.plot(rows["noise"], rows["r_clean"], ".-", color=shade, label=f"Lx = {lx}")
        for count, line in ((NPS, "s-"), (SMOOTHED, "s:")):
            rows = table[table["measure"] == count.name]
            axes.plot(rows["noise"], rows["r_clean"], line, color=BLACK, ms=3, label=count.name)
        axes.axhline(0, color=GREY, lw=0.5)
        axes.set(title=_NAMES[measure], xlabel="Standard deviation of the noise in u")
    panels[0].set_ylabel("r with the noise-free series")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    caption = (
        f"{letter(panels)}How well each measure survives white noise, in four sides of one "
        "Fenton-Karma block, whose u spans about 1. Lx is an entropy's separation in pixels. NPS "
        "is the number of phase singularities; 'smoothed' counts them after a Gaussian filter."
    )
    return Plate(figure, caption, simulated=True)


def views(series: pd.DataFrame, table: pd.DataFrame) -> Plate:
    figure = new_figure(4.6)
    rows = figure.subplots(4, 2, sharex=True)
    letter(rows.T.flat)
    lx = table.loc[table["shown"], "lx"].max()
    keys = [NPS, *(Measure(name, lx) for name in ENTROPIES)]
    for axes, view in zip(rows[:, 0], VIEWS, strict=True):
        for key in keys:
            _draw_series(axes, series, (view, 0, *key), _COLOURS[key.name], key.name)
        axes.set(title=f"From the {view}", ylabel="Normalised")
    levels = sorted(set(table["noise"]))
    drawn = dict.fromkeys([levels[0], levels[len(levels) // 2], levels[-1]])
    for axes, key in zip(rows[:, 1], [NPS, SMOOTHED, *keys[1:]], strict=True):
        for level, colour in zip(drawn, (GREY, GREEN, ORANGE), strict=False):
            label = f"Noise {level:g}" if level else "No noise"
            _draw_series(axes, series, (TOGETHER, level, *key), colour, label)
        axes.set_title(f"{key.name}, four views")
    for axes in rows[-1]:
        axes.set_xlabel("Time (s)")
        axes.legend(ncols=3, loc="upper center", bbox_to_anchor=(0.5, -0.6), columnspacing=1)
    caption = (
        f"Four sides of one Fenton-Karma block, with Lx = {lx}. a–d: without noise. e–h: "
        "the sum of NPS and the mean of the entropies, under white noise of the given standard "
        f"deviation; 'smoothed' counts after a Gaussian filter. {_NORMALISED}"
    )
    return Plate(figure, caption, simulated=True)


def _draw_series(
    axes: Axes, series: pd.DataFrame, key: tuple[object, ...], colour: str, label: str
) -> None:
    """``key`` is the view, the level of noise, the measure's name and its Lx."""
    rows = series[np.all(series[["view", "noise", "measure", "lx"]] == key, axis=1)]
    normalised = standardised(rows["value"].to_numpy())
    axes.plot(rows["time_s"], normalised, color=colour, lw=0.8, label=label)
