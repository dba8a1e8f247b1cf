"""Caption a figure, and write it as PNG, PDF or SVG."""

import io
import math
import textwrap
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import getp, setp
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from PIL import Image, ImageChops
from PIL.PngImagePlugin import PngInfo

from cardiodyn.data_labels import SIMULATED
from cardiodyn.plots.fonts import with_every_letter
from cardiodyn.plots.style import LINE_POINTS, LOOK, VERMILION, Plate
from cardiodyn.storage.atomic import replacing

_MARGIN_IN = 0.1
# The most, of 255, by which a palette may change any pixel's red, green or blue.
_PALETTE_ERROR = 16


def save(plate: Plate, path: Path, data: str, dpi: int, draw_caption: bool) -> None:
    """Write a PNG, PDF or SVG. The caption is also kept in the file's metadata.

    A PNG's ``Caption height`` says how many rows of pixels to cut from its foot to be rid of it.
    """
    figure = plate.figure
    simulated = plate.simulated or data == SIMULATED
    caption = f"{plate.caption} Data: {SIMULATED if simulated else data}."
    if simulated:
        figure.text(1, 1, "SIMULATED DATA", ha="right", va="bottom", color=VERMILION, weight="bold")
    drawn = None
    if draw_caption:
        drawn = figure.text(0.005, 0, caption, va="top", size="small", parse_math=False)
    _scale_lines(figure)
    kind = path.suffix.lstrip(".")
    # No dates, so that an unchanged figure is an unchanged file.
    metadata: dict[str, dict[str, str | None]] = {
        "pdf": {"Subject": caption, "CreationDate": None},
        "svg": {"Description": caption, "Date": None},
    }
    with with_every_letter(figure), replacing(path) as temporary:
        figure.set_dpi(dpi)
        _fix_layout(figure)
        if drawn:
            _wrap(drawn, figure)
        content = figure.get_tightbbox()
        # Whatever is wider than the chosen width, such as a long name, is not cut.
        side_in = max(LOOK.width_in - content.width, 0) / 2 if LOOK.width_in else _MARGIN_IN
        options: dict[str, Any] = {"dpi": dpi, "bbox_inches": content.padded(side_in, _MARGIN_IN)}
        if kind in metadata:
            figure.savefig(temporary, format=kind, metadata=metadata[kind], **options)
            return
        pixels = io.BytesIO()
        figure.savefig(pixels, format="png", pil_kwargs={"compress_level": 0}, **options)
        height = drawn.get_window_extent().height + _MARGIN_IN * dpi if drawn else 0
        notes = PngInfo()
        notes.add_text("Description", caption)
        notes.add_text("Caption height", str(math.ceil(height)))
        image = _in_palette(Image.open(pixels).convert("RGB"))
        image.save(temporary, "PNG", pnginfo=notes, dpi=(dpi, dpi), optimize=True)


def _scale_lines(figure: Figure) -> None:
    """Let the lines that were drawn with a width of their own follow ``lines.linewidth``."""
    usual = mpl.rcParams["lines.linewidth"]
    for line in figure.findobj(lambda artist: isinstance(artist, Line2D | LineCollection)):
        widths = np.asarray(getp(line, "linewidth"))
        if (widths != usual).all():
            setp(line, linewidth=widths * usual / LINE_POINTS)


def _fix_layout(figure: Figure) -> None:
    """Lay the figure out, and keep all in place when the file is enlarged to hold the caption.

    An "outside" legend would follow the new edge, across the caption.
    """
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for legend in figure.legends:
        legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)


def _wrap(caption: Text, figure: Figure) -> None:
    """Break the caption into the longest lines that fit the figure, a little below it."""
    text, room = caption.get_text(), 0.99 * figure.bbox.width
    caption.set_y(-_MARGIN_IN / 2 / figure.get_figheight())
    columns = math.ceil(len(text) * room / caption.get_window_extent().width)
    while columns > 1 and caption.get_window_extent().width > room:
        caption.set_text(textwrap.fill(text, columns))
        columns -= 2


def _in_palette(image: Image.Image) -> Image.Image:
    """The image in 256 colours, which takes a third of the space, unless that would show."""
    reduced = image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    errors = ImageChops.difference(image, reduced.convert("RGB"))
    return reduced if max(errors.tobytes()) <= _PALETTE_ERROR else image
