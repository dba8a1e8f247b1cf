"""How a field is drawn."""

from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

FIELD = mpl.colormaps["viridis"]
DIFFERENCE = mpl.colormaps["Reds"]


def picture(axes: Axes, field: Any, top: float, *, difference: bool = False) -> AxesImage:
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    colours = DIFFERENCE if difference else FIELD
    return axes.imshow(field, colours, vmin=0, vmax=top, interpolation="nearest")
