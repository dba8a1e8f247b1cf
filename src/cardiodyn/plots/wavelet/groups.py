"""The ellipsoids' axes in the two groups, and how well they tell the groups apart."""

import pandas as pd

from cardiodyn.plots.style import BLACK, GREY, ORANGE, Plate, new_figure, plain
from cardiodyn.plots.wavelet.people import group_legend, person_strips, strips_caption
from cardiodyn.studies.wavelet.axes import AXES, JOINT, RECORDED, UNIT_VARIANCE, scaled
from cardiodyn.studies.wavelet.settings import MAIN


def fig7_axes(segments: pd.DataFrame) -> Plate:
    segments = segments[segments["reading"] == MAIN]
    figure = new_figure(4.6)
    grid = figure.subplots(len(AXES), 2, sharex=True)
    letters = iter("abcdefgh")
    columns = ((RECORDED, segments, "Nominal mV"), (UNIT_VARIANCE, scaled(segments), "ECG SDs"))
    for panels, (scaling, table, unit) in zip(grid.T, columns, strict=True):
        for axes, (column, name) in zip(panels, AXES.items(), strict=True):
            person_strips(axes, table, column)
            axes.set(title=f"({next(letters)}) {name}, {scaling}", ylabel=unit, ylim=(0, None))
            if axes is not panels[-1]:
                axes.set_xlabel("")
    group_legend(figure, segments)
    return Plate(
        figure,
        f"The ellipsoids' axes. {strips_caption(segments)}",
    )


def fig8_held_out(separation: pd.DataFrame) -> Plate:
    everyone = separation[separation["n_people"] == separation["n_people"].max()]
    readings = everyone["reading"].unique()
    figure = new_figure(1.05 + 0.2 * len(readings))
    titles = {name: AXES[name] for name in ("sd1", "sd2_sd3")}
    titles |= {JOINT: "Three axes jointly", "ecg_sd": "The ECG's SD"}
    panels = figure.subplots(1, len(titles), sharex=True, sharey=True)
    for axes, (quantity, title) in zip(panels, titles.items(), strict=True):
        for scaling, colour, marker in ((RECORDED, BLACK, "o"), (UNIT_VARIANCE, ORANGE, "D")):
            rows = everyone[(everyone["quantity"] == quantity) & (everyone["scaling"] == scaling)]
            accuracy = 100 * rows["held_out_accuracy"]
            axes.plot(accuracy, range(len(rows)), marker, color=colour, ms=3.5, label=scaling)
        axes.axvline(50, color=GREY, ls="--", lw=0.7, zorder=0)
        axes.set(title=title, xlabel="Accuracy (%)", xlim=(-3, 103), xticks=[0, 50, 100])
        axes.grid(axis="y", color="0.9")
    panels[0].set_yticks(range(len(readings)), [plain(reading) for reading in readings])
    panels[0].set_ylim(len(readings) - 0.5, -0.5)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return Plate(
        figure,
        f"Balanced accuracy on segments, healthy against patients ({everyone['people'].iloc[0]}), "
        "under each reading of the paper. Each person is held out in turn. Dashed: chance.",
    )
