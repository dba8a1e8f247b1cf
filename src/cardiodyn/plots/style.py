"""The look of every figure: its colours, its size, its panels and their letters."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cardiodyn.plots.fonts import ignoring_missing_letters

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#7F7F7F"
BLACK = "#1A1A1A"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, GREY, BLACK)
WIDTH_IN = 7.2
# As many as the palette has colours, apart from grey and black.
MOST_CLASSES = 6

_CLASS_COLOURS = {
    **dict.fromkeys(("NSR", "healthy", "normal"), BLUE),
    "AF": VERMILION,
    "CHF": GREEN,
    "abnormal": PURPLE,
    # AF that does not terminate, terminates soon, or terminates at once.
    "N": VERMILION,
    "S": ORANGE,
    "T": PURPLE,
}
LINE_POINTS = 1.1
_LONGEST_NAME = 18
_MM_PER_IN = 25.4
# In a narrower figure, panels stand one under another.
_NARROW_IN = 6
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.linewidth": 0.6,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": "medium",
    "figure.labelsize": "medium",
    "font.size": 8.5,
    "image.cmap": "viridis",
    "legend.fontsize": "small",
    "legend.frameon": False,
    "lines.linewidth": LINE_POINTS,
    # These two keep text editable.
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "cardiodyn",
    "xtick.labelsize": "small",
    "ytick.labelsize": "small",
}
# The lengths that shrink with a figure that is reduced as a whole.
_LENGTHS: tuple[Any, ...] = (
    "font.size",
    "axes.labelpad",
    "axes.titlepad",
    "figure.constrained_layout.h_pad",
    "figure.constrained_layout.w_pad",
    "lines.linewidth",
    "xtick.major.pad",
    "xtick.major.size",
    "ytick.major.pad",
    "ytick.major.size",
)


@dataclass
class Look:
    """What a user has chosen for all figures. With no ``width_in``, each has its own."""

    width_in: float | None = None
    style_file: str | None = None

    def choose(self, width_mm: float | None, style_file: str | None) -> None:
        """Draw all later figures so wide, and with this Matplotlib style over ours."""
        self.width_in = width_mm / _MM_PER_IN if width_mm else None
        self.style_file = style_file

    @property
    def is_narrow(self) -> bool:
        """Whether the width is nearer to one column of a journal than to two."""
        return self.width_in is not None and self.width_in < _NARROW_IN


# Like Matplotlib's own settings, this holds for the whole process.
LOOK = Look()


@dataclass(frozen=True)
class Plate:
    """A figure with its caption, which states the data, the sample size and the split.

    ``simulated`` marks a figure of made-up signals, which is so in a real run too.
    """

    figure: Figure
    caption: str
    simulated: bool = False


def new_figure(height_in: float, width_in: float = WIDTH_IN, *, reflows: bool = False) -> Figure:
    """An empty figure in the project's style, by default two journal columns wide.

    If the user has chosen a lesser width, the figure is reduced as a whole. One that ``reflows``
    keeps its height and the size of its letters, and must arrange itself by ``LOOK.is_narrow``.
    """
    mpl.rcParams.update({name: mpl.rcParamsDefault[name] for name in _LENGTHS} | _STYLE)
    if LOOK.style_file:
        mpl.rcParams.update(mpl.rc_params_from_file(LOOK.style_file, use_default_template=False))
    chosen_in = LOOK.width_in or width_in
    reduction = 1 if reflows else min(chosen_in / width_in, 1)
    for name in _LENGTHS:
        mpl.rcParams[name] *= reduction
    return Figure(figsize=(chosen_in, reduction * height_in), layout="constrained")


def side_by_side(count: int, height_in: float, **options: Any) -> tuple[Figure, list[Axes]]:
    """A figure with a row of panels, or in a narrow one a column. ``options`` go to `subplots`."""
    if not LOOK.is_narrow:
        figure = new_figure(height_in, reflows=True)
        return figure, list(figure.subplots(1, count, squeeze=False, **options).flat)
    options.pop("width_ratios", None)
    figure = new_figure(0.85 * height_in * count + 0.15 * height_in, reflows=True)
    panels = list(figure.subplots(count, 1, squeeze=False, **options).flat)
    for panel in panels:
        panel.tick_params(labelbottom=True)
    return figure, panels


def letter(panels: Iterable[Axes]) -> str:
    """Give the panels their letters. Returns the words that open a caption, such as ``a–c: ``."""
    panels = list(panels)
    if len(panels) == 1:
        return ""
    for panel, name in zip(panels, ascii_lowercase, strict=False):
        panel.annotate(
            name,
            xy=(0, 1),
            xycoords="axes fraction",
            xytext=(-0.5, 0.75),
            textcoords="offset fontsize",
            ha="right",
            weight="bold",
            annotation_clip=False,
        )
    return f"a{', ' if len(panels) == 2 else '–'}{name}: "


def figure_legend(
    figure: Figure, handles: Sequence[Artist], place: Any = "outside upper center", columns: int = 6
) -> None:
    """A legend outside the panels, in as many of so many ``columns`` as fit the figure's width."""
    # Matplotlib would leave out a user's label that starts with an underscore.
    labels = [str(handle.get_label()) for handle in handles]
    for count in range(min(columns, len(handles)), 0, -1):
        legend = figure.legend(handles, labels, loc=place, ncols=count, handletextpad=0.4)
        with ignoring_missing_letters():
            if count == 1 or legend.get_window_extent().width < 0.95 * figure.bbox.width:
                return
        legend.remove()


def class_colours(labels: Iterable[str]) -> dict[str, str]:
    """A colour for each class: its fixed one if it has one, or else one that is still free.

    Classes after the first ``MOST_CLASSES`` are all grey.
    """
    names = list(dict.fromkeys(labels))
    taken = {_CLASS_COLOURS.get(name) for name in names[:MOST_CLASSES]}
    free = (colour for colour in PALETTE if colour not in taken)
    own = {name: _CLASS_COLOURS.get(name) or next(free) for name in names[:MOST_CLASSES]}
    return own | dict.fromkeys(names[MOST_CLASSES:], GREY)


def class_key(colours: Mapping[str, str]) -> list[tuple[str, str]]:
    """The names and colours of a legend for `class_colours`, with one for all the grey classes."""
    key = [(plain(short(name)), colour) for name, colour in colours.items() if colour != GREY]
    if others := list(colours.values()).count(GREY):
        key.append((f"{others} more", GREY))
    return key


def short(name: object) -> str:
    """A user's name for a class or a record, without its middle if it would crowd a figure."""
    text, half = str(name), _LONGEST_NAME // 2
    return text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[1 - half :]}"


def first_of(shown: int, total: int, things: str, table: str) -> str:
    """A sentence to end a caption with, if the figure leaves something out."""
    if shown >= total:
        return ""
    return f" Only the first {shown} of the {total:,} {things} are drawn; {table} has them all."


def plain(text: object) -> str:
    """Users' text, such as a class name, made safe from Matplotlib's formula syntax."""
    return str(text).replace("$", r"\$")
