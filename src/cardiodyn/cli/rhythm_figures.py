"""The figure and the page that `cardiodyn rhythm` makes of one recording."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.beats.bands import FS_HZ
from cardiodyn.cli.outputs import drafted
from cardiodyn.models.excerpt import Excerpt, choose_excerpt, excerpt_of_event
from cardiodyn.models.holter import is_long
from cardiodyn.models.rhythm import Call, Result
from cardiodyn.models.wording import events
from cardiodyn.plots import recording as plots
from cardiodyn.plots.saving import save
from cardiodyn.plots.style import Plate
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.recording import Recording


def draw(
    result: Result,
    calls: Sequence[Call],
    content: Recording | FileBeats,
    plot: Path | None,
    page: Path | None,
) -> dict[Path, bytes]:
    """The content for ``plot`` and ``page``."""
    recording = content if isinstance(content, Recording) else None
    excerpt = choose_excerpt(recording, calls, result["label"]) if recording else None
    contents = {}
    if plot:
        overview = plots.overview(result, calls, excerpt)
        contents[plot] = drafted(
            plot, lambda draft: save(overview, draft, result["name"], 150, draw_caption=True)
        )
    if page:
        from cardiodyn.report.recording import write_page

        rr_s = np.concatenate([call.window.rr_s for call in calls])
        strip = plots.strip(excerpt) if excerpt else None
        course, views = plots.course(calls), _views(recording, excerpt, rr_s)
        strips = {}
        if recording and is_long(result):
            for title, event in events(result).items():
                shown = excerpt_of_event(recording, calls, event["start_s"], event["stop_s"])
                strips[title] = plots.strip(shown)
        contents[page] = drafted(
            page, lambda draft: write_page(draft, result, strip, course, strips, views)
        )
    return contents


def _views(recording: Recording | None, excerpt: Excerpt | None, rr_s: Floats) -> dict[str, Plate]:
    """Each method's figure by its title. A window without a heartbeat gets none."""
    # Imported here, as the methods' kernels take a second to load.
    from cardiodyn.features import views
    from cardiodyn.plots import views as figures

    if recording is None or excerpt is None:
        if not np.isfinite(rr_s).any():
            return {}
        return {"Ordinal patterns": figures.ordinal(views.ordinal_view(None, rr_s))}
    if excerpt.call.probabilities is None:
        return {}
    x = excerpt.x - np.nanmedian(excerpt.x)
    x /= np.nanstd(x)
    samples = np.round(excerpt.beats_s * FS_HZ).astype(np.int64)
    drawn = {
        "Delay differential equation": (
            figures.dde,
            views.dde_view(recording, excerpt.call.window.lead),
        ),
        "ODE of the median beat": (figures.ode, views.ode_view(x, samples)),
        "Ordinal patterns": (figures.ordinal, views.ordinal_view(x, rr_s)),
        "Bispectrum": (figures.bispectrum, views.bispectrum_view(x)),
        "Integer-lag plot": (figures.wavelet, views.wavelet_view(x)),
    }
    return {title: figure(view) for title, (figure, view) in drawn.items() if view is not None}
