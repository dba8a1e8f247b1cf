"""The three simulations."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays
from cardiodyn.plots.style import (
    BLUE,
    PALETTE,
    SKY,
    Plate,
    letter,
    new_figure,
)
from cardiodyn.plots.tissue.pictures import FIELD, picture
from cardiodyn.studies.tissue.camera import VIEWS
from cardiodyn.studies.tissue.time_series import window_means
from cardiodyn.tissue.electrodes import FACES

_TITLES = {
    "sheet": "Fenton-Karma sheet",
    "block": "Fenton-Karma block",
    "bueno_orovio": "Bueno-Orovio sheet",
}
_AVERAGED_COUNTS = 10


def chaos(traces: Arrays, table: pd.DataFrame) -> Plate:
    figure = new_figure(5.2)
    rows = figure.subplots(len(table), 3, width_ratios=[1.35, 3, 1.5])
    letter(rows.T.flat)
    top = max(traces[f"{name} picture"].max() for name in table["run"])
    longest_s = max(traces[f"{name} since_s"].max() for name in table["run"])
    for (left, middle, right), run in zip(rows, table.itertuples(), strict=True):
        time_s = traces[f"{run.run} time_s"]
        cores = traces[f"{run.run} cores"]
        image = picture(left, traces[f"{run.run} picture"], top)
        left.set_title(_TITLES[run.run], loc="center")
        middle.plot(time_s, cores, color=SKY, lw=0.5)
        means = [window_means(values, _AVERAGED_COUNTS) for values in (time_s, cores)]
        middle.plot(*means, color=BLUE)
        middle.set(ylabel="Filaments" if run.run == "block" else "Phase singularities")
        middle.set(title=f"{run.cells.replace('x', '×')} cells", ylim=(0, None))
        middle.set_xlim(0, table["duration_s"].max())
        right.semilogy(traces[f"{run.run} since_s"], traces[f"{run.run} separation"], color=BLUE)
        right.set(ylabel="Distance in u", title=f"Grows at {run.rate_per_s:.1f} per s")
        right.set(xlim=(0, longest_s), ylim=(1e-4, 1), yticks=[1e-4, 1e-2, 1])
        right.minorticks_off()
    figure.colorbar(image, ax=rows[:, 0], location="bottom", label="Voltage u", aspect=12, pad=0)
    rows[-1, 1].set_xlabel("Time (s)")
    rows[-1, 2].set_xlabel("Time since the nudge (s)")
    caption = (
        "One run of each model. a–c: the last frame (of the block, one side). d–f: the number "
        f"of spiral cores, at each count and as a mean of {_AVERAGED_COUNTS} counts. g–i: the "
        "root-mean-square distance from a twin whose u is raised by 0.01% near the end of the run."
    )
    return Plate(figure, caption, simulated=True)


def scroll_waves(traces: Arrays) -> Plate:
    faces = {name: traces[f"block {name}"] for name in FACES}
    (n_z, n_y), n_x = faces["east"].shape, faces["top"].shape[1]
    top = max(face.max() for face in faces.values())
    figure = new_figure(5.6)
    upper, lower = figure.subfigures(2, 1, squeeze=False, height_ratios=(3, 2))[:, 0]
    surface, inside = upper.subplots(1, 2, subplot_kw={"projection": "3d"})
    # The three faces that are turned to the viewer.
    for name in ("top", "east", "south"):
        axis, end = FACES[name]
        grid = [*np.mgrid[: faces[name].shape[0] + 1, : faces[name].shape[1] + 1]]
        grid.insert(axis, np.full_like(grid[0], (n_z, n_y, n_x)[axis] if end else 0))
        colours = FIELD(faces[name] / top)
        surface.plot_surface(
            *grid[::-1], facecolors=colours, rstride=1, cstride=1, shade=False, rasterized=True
        )
    numbers = traces["block filament_numbers"]
    colours = np.array(PALETTE)[numbers % len(PALETTE)]
    inside.scatter(*traces["block filaments"][::-1], s=2, c=colours, lw=0, rasterized=True)
    titles = "The surface", f"Its {len(set(numbers.tolist()))} filaments"
    for axes, title in zip((surface, inside), titles, strict=True):
        axes.set(title=title, xlim=(0, n_x), ylim=(0, n_y), zlim=(0, n_z))
        axes.set(xticks=[], yticks=[], zticks=[], box_aspect=(n_x, n_y, n_z))
    cameras = lower.subplots(1, len(VIEWS))
    for number, (axes, view) in enumerate(zip(cameras, VIEWS, strict=True), start=1):
        image = picture(axes, faces[view][::-1], top)
        axes.set_title(f"Camera {number}", loc="center")
    letter([surface, inside, *cameras])
    lower.colorbar(image, ax=cameras, label="Voltage u", shrink=0.8)
    caption = (
        "Scroll waves in one Fenton-Karma block, at the run's last count. a: the voltage on three "
        "faces. b: the filaments round which the waves turn; colours tell neighbours apart. c–f: "
        "the four sides at that moment, as the cameras see them."
    )
    return Plate(figure, caption, simulated=True)
