"""The three simulations."""

import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import BLUE, Plate, new_figure
from cardiodyn.plots.tissue.pictures import picture

_TITLES = {
    "sheet": "Fenton-Karma sheet",
    "block": "Fenton-Karma block",
    "bueno_orovio": "Bueno-Orovio sheet",
}


def chaos(traces: Arrays, table: pd.DataFrame) -> Plate:
    figure = new_figure(4.3)
    rows = figure.subplots(len(table), 3, width_ratios=[1.15, 3, 1.3])
    for (left, middle, right), run in zip(rows, table.itertuples(), strict=True):
        u = traces[f"{run.run} picture"]
        figure.colorbar(picture(left, u, max(u.max(), 1)), ax=left, label="u", shrink=0.9)
        middle.plot(traces[f"{run.run} time_s"], traces[f"{run.run} cores"], color=BLUE, lw=0.6)
        middle.set(ylabel="NFIL" if run.run == "block" else "NPS", ylim=(0, None))
        middle.set_title(f"{_TITLES[run.run]}, {run.cells} cells")
        right.semilogy(traces[f"{run.run} since_s"], traces[f"{run.run} separation"], color=BLUE)
        right.set(ylabel="RMS distance in u", title=f"Rate {run.rate_per_s:.1f} per s")
    rows[-1, 1].set_xlabel("Time (s)")
    rows[-1, 2].set_xlabel("Time since the nudge (s)")
    caption = (
        "One run of each model. Left: the last frame (of the block, one side). Middle: phase "
        "singularities (NPS) or filaments (NFIL). Right: distance from a twin whose u is raised "
        "by 0.01% near the end of the run."
    )
    return Plate(figure, caption, simulated=True)
