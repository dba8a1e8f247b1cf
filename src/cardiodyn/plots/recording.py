"""One recording: its ECG on the standard grid, its intervals, and its labels over time."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from cardiodyn.beats.bands import FS_HZ
from cardiodyn.hrv import series
from cardiodyn.models.excerpt import Excerpt
from cardiodyn.models.labels import AF, LABELS, NOISY, NORMAL, OTHER
from cardiodyn.models.rhythm import Call, Result
from cardiodyn.models.wording import clock
from cardiodyn.plots.style import (
    BLACK,
    BLUE,
    GREEN,
    VERMILION,
    Plate,
    class_colours,
    new_figure,
    plain,
)

_ROW_S = 10
_MM_PER_S, _MM_PER_IN = 25, 25.4
_ROW_MM = 35
_MARGIN_IN = 0.6
_WIDTH_IN = _ROW_S * _MM_PER_S / _MM_PER_IN + 2 * _MARGIN_IN
_COURSE_IN = 2.9
_KIND_COLOURS = {
    series.NORMAL: BLUE,
    series.SUPRAVENTRICULAR: GREEN,
    series.VENTRICULAR: VERMILION,
    series.UNREADABLE: BLACK,
}
_COURSE_CAPTION = "The interval before each beat, and each window's label."


def overview(result: Result, calls: Sequence[Call], excerpt: Excerpt | None) -> Plate:
    """The strip above the course, in one figure."""
    height_in = _COURSE_IN + (_strip_height_in(excerpt) if excerpt else 0.4)
    figure = new_figure(height_in, _WIDTH_IN)
    figure.set_layout_engine("none")
    caption = _draw_strip(figure, excerpt, _COURSE_IN) if excerpt else ""
    left = _MARGIN_IN / _WIDTH_IN
    area = {"left": left, "right": 1 - left, "bottom": 0.45 / height_in}
    _draw_course(figure, calls, area | {"top": (_COURSE_IN - 0.15) / height_in, "hspace": 0.12})
    figure.text(left, 1, plain(f"{result['name']}: {result['label']}"), va="top", size="large")
    return Plate(figure, f"{caption} {_COURSE_CAPTION} {result['disclaimer']}".strip())


def strip(excerpt: Excerpt) -> Plate:
    figure = new_figure(_strip_height_in(excerpt) - 0.3, _WIDTH_IN)
    figure.set_layout_engine("none")
    return Plate(figure, _draw_strip(figure, excerpt, 0))


def course(calls: Sequence[Call]) -> Plate:
    figure = new_figure(_COURSE_IN, 6.0)
    _draw_course(figure, calls, {})
    return Plate(figure, _COURSE_CAPTION)


def time_unit(duration_s: float) -> tuple[str, int]:
    """The unit for an axis this long, and its seconds."""
    if duration_s > 7200:
        return "h", 3600
    return ("min", 60) if duration_s > 180 else ("s", 1)


def _n_rows(excerpt: Excerpt) -> int:
    return math.ceil(len(excerpt.x) / (_ROW_S * FS_HZ))


def _strip_height_in(excerpt: Excerpt) -> float:
    return _n_rows(excerpt) * _ROW_MM / _MM_PER_IN + 0.85


def _draw_strip(figure: Figure, excerpt: Excerpt, bottom_in: float) -> str:
    """Draw in millimetres, so that the grid is true to scale. Gives the caption."""
    n_rows, start_s = _n_rows(excerpt), excerpt.start_s
    width_mm, height_mm = _ROW_S * _MM_PER_S, n_rows * _ROW_MM
    box_in = _MARGIN_IN, bottom_in + 0.45, width_mm / _MM_PER_IN, height_mm / _MM_PER_IN
    axis = figure.add_axes(tuple(np.divide(box_in, np.tile(figure.get_size_inches(), 2))))
    known = excerpt.x[np.isfinite(excerpt.x)]
    low, middle, high = np.quantile(known, [0.002, 0.5, 0.998]) if len(known) else (0, 0, 0)
    gain, scale = _gain(high - low, excerpt.unit)
    # Each row's baseline lies where the lead's usual swings fit best.
    offset_mm = _ROW_MM / 2 - gain * ((high + low) / 2 - middle)
    for row in range(n_rows):
        part = excerpt.x[row * _ROW_S * FS_HZ : (row + 1) * _ROW_S * FS_HZ]
        floor_mm = height_mm - (row + 1) * _ROW_MM
        level = np.nanmedian(part) if np.isfinite(part).any() else 0
        trace_mm = floor_mm + offset_mm + gain * (part - level)
        axis.plot(np.arange(len(part)) / FS_HZ * _MM_PER_S, trace_mm, color=BLACK, linewidth=0.7)
        in_row = excerpt.beats_s // _ROW_S == row
        for time_s, kind in zip(excerpt.beats_s[in_row], excerpt.kinds[in_row], strict=True):
            place = time_s % _ROW_S * _MM_PER_S, floor_mm + _ROW_MM - 1
            weight = "normal" if kind == series.NORMAL else "bold"
            axis.text(*place, kind, color=_KIND_COLOURS[kind], weight=weight, ha="center", va="top")
        axis.text(-1, floor_mm + _ROW_MM / 2, clock(start_s + row * _ROW_S), ha="right")
    _rule_grid(axis, width_mm, height_mm)
    return (
        f"Lead {excerpt.lead_name} from {clock(start_s)}, in a window labelled "
        f"{excerpt.call.label}. The grid is 25 mm/s and {scale}. Letters give the beats' kinds."
    )


def _gain(span: float, unit: str | None) -> tuple[float, str]:
    """Millimetres for one unit of the lead, and that in words."""
    if unit == "mV" and span < 12:
        gain = next(mm for mm in (10, 5, 2.5) if span * mm <= _ROW_MM - 5)
        return gain, f"{gain:g} mm/mV"
    return 20 / (span or 1), "an arbitrary gain, as the lead has no calibration"


def _rule_grid(axis: Axes, width_mm: int, height_mm: int) -> None:
    for step_mm, colour, width in ((1, "#f9e3e3", 0.35), (5, "#eeb5b5", 0.55)):
        style = {"colors": colour, "linewidths": width, "zorder": 0}
        axis.vlines(np.arange(0, width_mm + 1, step_mm), 0, height_mm, **style)  # type: ignore[arg-type]
        axis.hlines(np.arange(0, height_mm + 1, step_mm), 0, width_mm, **style)  # type: ignore[arg-type]
    axis.set(xlim=(0, width_mm), ylim=(0, height_mm), yticks=[], xlabel="Time in the row (s)")
    axis.xaxis.set_major_locator(MultipleLocator(_MM_PER_S))
    axis.xaxis.set_major_formatter(lambda mm, _: f"{mm / _MM_PER_S:g}")
    axis.spines[:].set_visible(False)


def _draw_course(figure: Figure, calls: Sequence[Call], area: dict[str, float]) -> None:
    above, below = figure.subplots(2, 1, sharex=True, height_ratios=(2, 1), gridspec_kw=area)
    start_s, stop_s = calls[0].window.start_s, calls[-1].window.stop_s
    unit, seconds = time_unit(stop_s)
    beats_s = np.concatenate([call.window.beats_s for call in calls])
    rr_s = np.concatenate([call.window.rr_s for call in calls])
    size = float(np.clip(110 / math.sqrt(len(rr_s) + 1), 0.8, 5))
    above.plot(beats_s / seconds, rr_s, ".", color=BLACK, markersize=size, mew=0, rasterized=True)
    above.set(ylabel="RR interval (s)", ylim=(0, 1.1 * np.nanmax(rr_s, initial=1.2)))
    colours = class_colours(LABELS)
    rows = (NOISY, OTHER, AF, NORMAL)
    for row, label in enumerate(rows):
        spans = [
            (call.window.start_s / seconds, call.length_s / seconds)
            for call in calls
            if call.label == label
        ]
        below.broken_barh(spans, (row - 0.4, 0.8), color=colours[label], linewidth=0.2)
    below.set_yticks(range(len(rows)), rows)
    below.set(xlabel=f"Time ({unit})", ylim=(-0.6, len(rows) - 0.4))
    below.set_xlim(start_s / seconds, stop_s / seconds)
