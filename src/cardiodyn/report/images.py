"""Figures and animations, made small enough to lie within the page."""

import base64
import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image, ImageSequence

from cardiodyn.storage.json_files import damaged

# Line art is smaller and sharper in a few colours than in a lossy codec, or with fewer pixels.
# These are how far a colour may move in RGB. Much more would merge the classes' blue and green.
_TOLERANCES = (24, 36, 48, 64)
_FIGURE_WIDTH = 1200
# The eye forgives more on the rim of a line than in a filled area, such as a heat map's cell.
_AREA_WEIGHT, _AREA_PIXELS = 4, 20
_ANIMATION_WIDTH, _ANIMATION_BYTES, _FEWEST_FRAMES = 560, 120_000, 12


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
    """Each file at the best grade at which all fit the room, or else at the least grade."""
    animations = {path: _animation(path) for path in paths if path.suffix == ".gif"}
    for tolerance in _TOLERANCES:
        pictures = [animations.get(path) or _figure(path, tolerance) for path in paths]
        if sum(len(picture.address) for picture in pictures) <= room_bytes:
            break
    return pictures


@contextmanager
def _opened(path: Path) -> Iterator[Image.Image]:
    try:
        with Image.open(path) as image:
            yield image
    except (OSError, SyntaxError) as error:
        raise damaged(path, error) from error


def _figure(path: Path, tolerance: float) -> Picture:
    with _opened(path) as saved:
        # The page gives the caption as text, so the one drawn under the figure is cut off.
        height = saved.height - int(saved.info.get("Caption height", 0))
        image = _narrowed(saved.crop((0, 0, saved.width, height)), _FIGURE_WIDTH)
    return _picture(_in_few_colours(image, tolerance), lossless=True)


def _in_few_colours(image: Image.Image, tolerance: float) -> Image.Image:
    """Start from the commonest colour, and add the worst served until all are within tolerance."""
    packed = np.asarray(image.convert("RGBX")).view(np.uint32)[..., 0]
    distinct, counts = np.unique(packed, return_counts=True)
    index = np.searchsorted(distinct, packed)
    colours = distinct.view(np.uint8).reshape(-1, 4)[:, :3]
    inner = index[1:, 1:]
    filled = inner[(inner == index[:-1, 1:]) & (inner == index[1:, :-1])]
    areas = np.bincount(filled, minlength=len(colours))
    weights = np.where(areas >= _AREA_PIXELS, _AREA_WEIGHT, 1)

    shown, distances = colours.copy(), np.full(len(colours), np.inf)
    chosen = counts.argmax()
    for _ in range(256):
        to_chosen = np.linalg.norm(colours - colours[chosen].astype(float), axis=1)
        shown[to_chosen < distances] = colours[chosen]
        distances = np.minimum(distances, to_chosen)
        errors = weights * distances
        if errors.max() <= tolerance:
            break
        chosen = np.argmax(np.where(errors > tolerance, errors * np.sqrt(counts), 0))
    return Image.fromarray(shown[index])


def _animation(path: Path) -> Picture:
    """The whole animation at its own speed, with frames left out until it is small enough."""
    frames, durations_ms = [], []
    with _opened(path) as saved:
        for frame in ImageSequence.Iterator(saved):
            frames.append(_narrowed(frame, _ANIMATION_WIDTH))
            durations_ms.append(frame.info.get("duration", 100))
    step, longest_step = 1, max(1, len(frames) // _FEWEST_FRAMES)
    while True:
        first, *rest = frames[::step]
        shown_ms = [sum(durations_ms[i : i + step]) for i in range(0, len(frames), step)]
        picture = _picture(first, save_all=True, append_images=rest, duration=shown_ms, quality=50)
        if len(picture.address) <= _ANIMATION_BYTES or step == longest_step:
            return picture
        step = min(longest_step, math.ceil(step * len(picture.address) / _ANIMATION_BYTES))


def _narrowed(image: Image.Image, width: int) -> Image.Image:
    image = image.convert("RGB")
    image.thumbnail((width, image.height), Image.Resampling.LANCZOS)
    return image


def _picture(image: Image.Image, **options: object) -> Picture:
    content = io.BytesIO()
    image.save(content, "WEBP", **options)
    address = f"data:image/webp;base64,{base64.b64encode(content.getvalue()).decode()}"
    return Picture(address, *image.size)
