"""People along an axis, in the colours of their groups."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from cardiodyn.plots.style import class_colours, plain
from cardiodyn.studies.wavelet.axes import JOINT, RECORDED
from cardiodyn.studies.wavelet.settings import CHOSEN


def colours(table: pd.DataFrame) -> list[str]:
    """Each row's colour."""
    return table["label"].map(class_colours(table["label"])).tolist()


def head_count(table: pd.DataFrame) -> str:
    counts = table.groupby("label", sort=False)["subject"].nunique()
    return " and ".join(f"{count} {label}" for label, count in counts.items()) + " people"


def with_usual_scales(segments: pd.DataFrame, separation: pd.DataFrame) -> pd.DataFrame:
    """The segments with the scales that training most often chooses, which the verdict rests on."""
    everyone = separation[separation["n_people"] == separation["n_people"].max()]
    joint = everyone.set_index(["scaling", "reading", "quantity"]).loc[RECORDED, CHOSEN, JOINT]
    candidates = segments[segments["candidate"]]
    # With a single candidate nothing was chosen.
    count = joint.get("usual_scale_count", candidates["scale_count"].min())
    return candidates[candidates["scale_count"] == count]


def group_legend(figure: Figure, table: pd.DataFrame) -> None:
    keys = [Line2D([], [], color=c, lw=3) for c in class_colours(table["label"]).values()]
    figure.legend(
        keys, map(plain, table["label"].unique()), loc="outside upper center", ncols=len(keys)
    )


def person_dots(
    axes: Axes, people: pd.DataFrame, values: pd.Series, filled: pd.Series, marker: str = "o"
) -> None:
    """A dot for each person, at their row's number in the published tables."""
    dots = pd.DataFrame({"colour": colours(people), "filled": filled, "value": values})
    dots["number"] = np.arange(1, len(people) + 1)
    for (colour, full), own in dots.groupby(["colour", "filled"]):
        face = colour if full else "white"
        axes.plot(own["number"], own["value"], marker, ms=3.4, mew=0.8, mec=colour, mfc=face)
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10], integer=True))
    axes.set(xlabel="Person", xlim=(0.2, len(people) + 0.8))


def person_strips(axes: Axes, segments: pd.DataFrame, column: str) -> None:
    """Each person's first segment, on a bar that spans all of theirs."""
    first = segments[segments["segment"] == 0]
    values = segments.groupby("subject", sort=False)[column]
    numbers = np.arange(1, len(first) + 1)
    axes.vlines(numbers, values.min(), values.max(), colors=colours(first), lw=2, alpha=0.35)
    person_dots(axes, first, first[column], first["in_paper"])


def strips_caption(segments: pd.DataFrame) -> str:
    return (
        f"{len(segments):,} segments of {head_count(segments)}; no split. Dots: first segments, "
        "filled in the paper-sized comparison. Bars: all segments."
    )
