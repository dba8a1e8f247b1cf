"""Figures 1 to 3: a DDE as a detector of frequencies."""

import pandas as pd

from cardiodyn.plots.style import (
    BLACK,
    BLUE,
    GREY,
    LOOK,
    ORANGE,
    Plate,
    figure_legend,
    letter,
    new_figure,
)

_SETUP = (
    "The signal is a sum of cosines at 31 Hz, 69 Hz and f3, 20 s at 1,000 Hz. We scale it to "
    "unit variance, and fit it for each of 300 values of f3. Nothing is trained or split."
)


def fig1_frequencies(harmonics: pd.DataFrame) -> Plate:
    caption = "A linear DDE detects frequencies: its fit jumps where f3 meets one of the signal's."
    return _scan(harmonics, 1, r"$\dot x = a\,x(t-10)$", (31, 69), caption)


def fig2_noise(harmonics: pd.DataFrame) -> Plate:
    caption = "The scan of Figure 1 with white noise of ten times the two fixed cosines' power."
    return _scan(harmonics, 2, r"$\dot x = a\,x(t-10)$, with noise at −10 dB", (31, 69), caption)


def fig3_couplings(harmonics: pd.DataFrame) -> Plate:
    caption = (
        "A quadratic DDE detects couplings: its coefficient is zero unless f3 is half or twice "
        "one of the other frequencies, or their sum or difference."
    )
    marks = (15.5, 34.5, 38, 62, 100, 138)
    return _scan(harmonics, 3, r"$\dot x = a\,x(t-5)\,x(t-11)$", marks, caption)


def _scan(
    harmonics: pd.DataFrame, number: int, title: str, marks_hz: tuple[float, ...], caption: str
) -> Plate:
    curve = harmonics[harmonics.figure == number]
    has_forms = curve.paper_error.notna().any()
    n_ways = 2 if has_forms else 1
    if LOOK.is_narrow:
        figure = new_figure(0.6 + 2.8 * n_ways, reflows=True)
        grid = figure.subplots(2 * n_ways, sharex=True).reshape(n_ways, 2).T
    else:
        figure = new_figure(3.6, reflows=True)
        grid = figure.subplots(2, n_ways, sharex=True, squeeze=False)
    names = {"coefficient": "Coefficient $a$\n(1/sample)", "error": "Error $\\rho$\n(1/sample)"}
    for panels, (column, name) in zip(grid, names.items(), strict=True):
        ours = panels[-1]
        if has_forms:
            panels[0].plot(curve.f3_hz, curve[f"paper_{column}"], color=BLACK, linewidth=0.9)
            exact = curve[f"exact_{column}"]
            ours.plot(curve.f3_hz, exact, color=ORANGE, linewidth=3, label="Its closed form")
        ours.plot(curve.f3_hz, curve[column], color=BLUE, linewidth=0.9, label="Our fit")
        for axis in panels:
            axis.set_ylabel(name)
    for axis in grid.flat:
        for f_hz in marks_hz:
            axis.axvline(f_hz, color=GREY, linewidth=0.5, linestyle=":")
    for axis in grid[1]:
        axis.set(xlabel="Frequency $f_3$ of the added cosine (Hz)", xlim=(0, 150))
        axis.tick_params(labelbottom=True)
    grid[0, 0].set_title(title)
    letters = letter(grid.T.flat)
    if has_forms:
        grid[0, 0].set_title(f"{title}\nThe paper's equations")
        grid[0, 1].set_title("As we fit an ECG")
        figure_legend(figure, grid[0, 1].get_legend_handles_labels()[0], "outside lower right")
        caption += (
            " a, b: the paper's closed forms (Eqs. 8, 12 and 13), with the true derivative. c, d: "
            "our derivative damps high frequencies, so the error falls where the paper's rises."
        )
    else:
        caption = letters + caption
    figure.align_ylabels()
    where = ", ".join(f"{f_hz:g}" for f_hz in marks_hz)
    return Plate(figure, f"{caption} Dotted lines mark {where} Hz. {_SETUP}", simulated=True)
