"""A forecast beside the truth, as a GIF."""

import math
from pathlib import Path

import numpy as np
from matplotlib.colors import to_rgb
from PIL import Image, ImageDraw, ImageFont

from cardiodyn.array_types import Arrays
from cardiodyn.data_labels import SIMULATED
from cardiodyn.plots.style import BLACK, VERMILION
from cardiodyn.plots.tissue.pictures import DIFFERENCE, FIELD
from cardiodyn.storage.atomic import replacing
from cardiodyn.studies.tissue.learning import NEIGHBOURS

_FRAMES = 20
_SHADES = 64
_ROTATIONS = 2
_FRAME_MS = 200
# In pixels.
_PANEL = 240
_GAP = 6
_LINE = 22
_FONT = 14
# The palette holds the field's shades, then the difference's, then these three colours.
_PAPER, _INK, _WARNING = range(2 * _SHADES, 2 * _SHADES + 3)


def save_forecast(learned: Arrays, path: Path, caption: str) -> None:
    truth, guess = learned["true forecast"], learned[f"{NEIGHBOURS}: forecast"]
    shades = [colours(np.linspace(0, 1, _SHADES))[:, :3] for colours in (FIELD, DIFFERENCE)]
    palette = np.vstack([*shades, [to_rgb(colour) for colour in ("white", BLACK, VERMILION)]])
    steps = max(int(np.sum(learned["rotations"] <= _ROTATIONS)), 1)
    frames = []
    for step in range(0, steps, math.ceil(steps / _FRAMES)):
        frame = Image.new("P", (3 * _PANEL + 2 * _GAP, _PANEL + 2 * _LINE), _PAPER)
        frame.putpalette(np.rint(255 * palette).astype(np.uint8).tobytes())
        pen = ImageDraw.Draw(frame)
        pen.font = ImageFont.load_default(_FONT)
        panels = {
            "True u": (truth[step], 0),
            "Nearest neighbours, not the network": (guess[step], 0),
            "Absolute difference": (abs(guess[step] - truth[step]), _SHADES),
        }
        for i, (title, (field, first)) in enumerate(panels.items()):
            codes = first + np.clip(field / truth.max() * _SHADES, 0, _SHADES - 1).astype(np.uint8)
            panel = Image.fromarray(codes).resize((_PANEL, _PANEL), Image.Resampling.NEAREST)
            frame.paste(panel, (i * (_PANEL + _GAP), _LINE))
            pen.text((i * (_PANEL + _GAP) + 2, 2), title, _INK)
        bottom = _PANEL + _LINE + 2
        pen.text((2, bottom), f"{learned['rotations'][step]:.2f} rotations", _INK)
        pen.text((2 * (_PANEL + _GAP) + 2, bottom), "SIMULATED DATA", _WARNING)
        frames.append(frame)
    with replacing(path) as temporary:
        frames[0].save(
            temporary,
            format="GIF",
            save_all=True,
            append_images=frames[1:],
            duration=_FRAME_MS,
            loop=0,
            comment=f"{caption} Data: {SIMULATED}.",
        )
