"""The page on one recording: one file, with no script and nothing to fetch."""

import io
from pathlib import Path
from typing import Any

from PIL import Image

from cardiodyn import __version__
from cardiodyn.models import wording
from cardiodyn.models.holter import is_long
from cardiodyn.models.labels import LABELS
from cardiodyn.plots.fonts import with_every_letter
from cardiodyn.plots.style import Plate
from cardiodyn.report.images import Picture, picture
from cardiodyn.report.templating import template
from cardiodyn.storage.atomic import replacing

_DPI = 170
_MOST_LISTED = 120


def write_page(
    path: Path,
    result: dict[str, Any],
    strip: Plate | None,
    course: Plate,
    events: dict[str, Plate],
    views: dict[str, Plate],
) -> None:
    """``result`` is what `cardiodyn rhythm --json` prints. A file of intervals has no ``strip``."""
    text = template("recording.html.jinja").render(
        result=result,
        version=__version__,
        summary=wording.summary_lines(result),
        scores=wording.score_lines(result["model"]),
        meanings=wording.MEANINGS,
        labels=LABELS,
        clock=wording.clock,
        most_listed=_MOST_LISTED,
        strip=_drawn(strip) if strip else None,
        course=_drawn(course),
        is_long=is_long(result),
        events={title: _drawn(plate) for title, plate in events.items()},
        views={title: _drawn(plate) for title, plate in views.items()},
    )
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="replace")


def _drawn(plate: Plate) -> tuple[Picture, str]:
    pixels = io.BytesIO()
    with with_every_letter(plate.figure):
        plate.figure.savefig(pixels, format="png", dpi=_DPI, bbox_inches="tight")
    with Image.open(pixels) as image:
        return picture(image.convert("RGB"), lossless=True), plate.caption
