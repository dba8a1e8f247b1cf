"""Each method's view of one recording, narrow enough to read on a phone."""

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.plots.recording import time_unit
from cardiodyn.plots.style import (
    BLACK,
    BLUE,
    GREY,
    VERMILION,
    Plate,
    new_figure,
)

_WIDTH_IN, _HEIGHT_IN = 3.8, 2.8
_BISPECTRUM_HZ = 40
_DECADES_SHOWN = 4


def dde(view: Arrays) -> Plate:
    figure = new_figure(_HEIGHT_IN, _WIDTH_IN)
    axis = figure.subplots()
    unit, seconds = time_unit(view["times_s"][-1])
    times = view["times_s"] / seconds
    for term, values in zip(view["terms"], view["coefficients"].T, strict=True):
        axis.plot(times, values, label=f"$a_{term}$")
    axis.plot(times, view["error"], color=GREY, label="error")
    axis.set(xlabel=f"Time ({unit})", ylabel="Coefficient (per sample)")
    axis.legend(ncols=4, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)
    first, second = view["delays"]
    return Plate(
        figure,
        f"The lead's slope is fitted from its own values {first} and {second} samples earlier, at "
        f"250 Hz, in windows of {view['window_s']:.0f} s. The coefficients move when the beats "
        "change their shape, and with noise.",
    )


def ode(view: Arrays) -> Plate:
    figure = new_figure(_HEIGHT_IN, _WIDTH_IN)
    axis = figure.subplots()
    times_ms = 1000 * view["times_s"]
    axis.plot(times_ms, view["beat"], ".", color=BLACK, label="median beat")
    axis.plot(times_ms, view["solution"], color=VERMILION, label="fitted equation")
    axis.set(xlabel="Time from the beat (ms)", ylabel="Lead, 5 to 12 Hz (standardised)")
    axis.legend(ncols=2, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)
    w0, w1 = view["w"]
    return Plate(
        figure,
        f"The median of {view['n_beats']} QRS complexes as an oscillator, x″ + w1 x′ + w0 x = 0, "
        f"with w0 = {w0:,.0f}/s² and w1 = {w1:.1f}/s. A wider complex has a lower w0.",
    )


def ordinal(view: Arrays) -> Plate:
    figure = new_figure(_HEIGHT_IN, _WIDTH_IN)
    axis = figure.subplots()
    places = np.arange(len(view["patterns"]))
    series = {"RR intervals": view["intervals"], "ECG, 8 ms apart": view.get("waveform")}
    shown = {name: shares for name, shares in series.items() if shares is not None}
    width = 0.8 / len(shown)
    for index, (name, shares) in enumerate(shown.items()):
        axis.bar(places - 0.4 + width * (index + 0.5), 100 * shares, width, label=name)
    axis.axhline(100 / len(places), color=GREY, linewidth=0.7, linestyle="--")
    axis.set_xticks(places, ["".join(map(str, ranks)) for ranks in view["patterns"]])
    axis.set(xlabel="Order of three successive values", ylabel="Share (%)")
    axis.legend(ncols=2, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)
    return Plate(
        figure,
        "How often three values rise (on the left), fall (on the right) or turn. Values in random "
        "order lie near the dashed line, as the intervals of AF do.",
    )


def bispectrum(view: Arrays) -> Plate:
    figure = new_figure(_HEIGHT_IN, _WIDTH_IN)
    axis = figure.subplots()
    magnitude = view["magnitude"][1 : _BISPECTRUM_HZ + 1, 1 : _BISPECTRUM_HZ + 1]
    decades = np.log10(np.maximum(magnitude / magnitude.max(), 10.0**-_DECADES_SHOWN))
    edges = (0.5, _BISPECTRUM_HZ + 0.5)
    image = axis.imshow(decades, origin="lower", extent=(*edges, *edges))
    figure.colorbar(image, label="Magnitude (log10 of the share of its peak)")
    axis.set(xlabel="First frequency (Hz)", ylabel="Second frequency (Hz)")
    return Plate(
        figure,
        "Where two frequencies keep in step with their sum, in segments of 1 s. Sharp QRS "
        "complexes tie many frequencies together.",
    )


def wavelet(view: Arrays) -> Plate:
    figure = new_figure(_HEIGHT_IN, _WIDTH_IN)
    axis = figure.subplots()
    z, lag = view["z"], int(view["lag"])
    axis.plot(z[:-lag], z[lag:], ".", color=BLUE, markersize=1.5, alpha=0.4, mew=0)
    axis.set(xlabel="Wavelet coefficient", ylabel=f"The coefficient {lag} places later")
    axes = ", ".join(f"{size:.2f}" for size in view["axes"])
    return Plate(
        figure,
        "The wavelet transform of 10 s, at scales 1 to 16, against itself one lag later. With a "
        f"third lag the points form a cloud, whose axes SD1 to SD3 are {axes}.",
    )
