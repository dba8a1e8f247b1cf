"""Figures and animations, made small enough to lie within the page."""

import base64
import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageSequence

from cardiodyn.storage.json_files import damaged

# Line art is smaller and sharper in a few colours than in a lossy codec, or with fewer pixels.
# A figure gets the first of these numbers of colours with which the page is small enough.
_COLOURS = (128, 64, 48, 32)
_FIGURE_WIDTH = 1200
_ANIMATION_WIDTH = 560
_ANIMATION_BYTES = 120_000
_FEWEST_FRAMES = 12


@dataclass(frozen=True)
class Picture:
    """A WebP image as a data address."""

    address: str
    width: int
    height: int


def read_caption(path: Path) -> str:
    with _opened(path) as image:
        if "Description" not in image.info:
            raise damaged(path, "it has no caption")
        return image.info["Description"]


def embed(paths: list[Path], room_bytes: int) -> list[Picture]:
    """The files as pictures, in as many colours as lets them all fit, or else in the fewest."""
    animations = {path: _animation(path) for path in paths if path.suffix == ".gif"}
    for colours in _COLOURS:
        pictures = [
            animations[path] if path in animations else _figure(path, colours) for path in paths
        ]
        if sum(len(one.address) for one in pictures) <= room_bytes:
            break
    return pictures


@contextmanager
def _opened(path: Path) -> Iterator[Image.Image]:
    try:
        with Image.open(path) as image:
            yield image
    except (OSError, SyntaxError) as error:
        raise damaged(path, error) from error


def _figure(path: Path, colours: int) -> Picture:
    with _opened(path) as saved:
        # The page gives the caption as text, so the one drawn under the figure is cut off.
        height = saved.height - int(saved.info.get("Caption height", 0))
        image = _narrowed(saved.crop((0, 0, saved.width, height)), _FIGURE_WIDTH)
    # This method spreads the palette over all colours present, so a thin line keeps its own.
    # k-means then moves each entry towards its commonest pixels, so a filled area keeps its hue.
    reduced = image.quantize(
        colours, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE
    )
    return picture(reduced, lossless=True)


def _animation(path: Path) -> Picture:
    """The whole animation at its own speed, with frames left out until it is small enough."""
    frames = []
    durations_ms = []
    with _opened(path) as saved:
        for frame in ImageSequence.Iterator(saved):
            frames.append(_narrowed(frame, _ANIMATION_WIDTH))
            durations_ms.append(frame.info.get("duration", 100))
    step = 1
    longest_step = max(1, len(frames) // _FEWEST_FRAMES)
    while True:
        first, *rest = frames[::step]
        shown_ms = [sum(durations_ms[i : i + step]) for i in range(0, len(frames), step)]
        found = picture(first, save_all=True, append_images=rest, duration=shown_ms, quality=50)
        if len(found.address) <= _ANIMATION_BYTES or step == longest_step:
            return found
        step = min(longest_step, math.ceil(step * len(found.address) / _ANIMATION_BYTES))


def _narrowed(image: Image.Image, width: int) -> Image.Image:
    image = image.convert("RGB")
    image.thumbnail((width, image.height), Image.Resampling.LANCZOS)
    return image


def picture(image: Image.Image, **options: object) -> Picture:
    """``options`` are those of Pillow's WebP writer."""
    content = io.BytesIO()
    image.save(content, "WEBP", **options)
    address = f"data:image/webp;base64,{base64.b64encode(content.getvalue()).decode()}"
    return Picture(address, *image.size)
