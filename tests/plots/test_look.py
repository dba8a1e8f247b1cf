"""Figures for a journal: their width, their letters, their fonts, drawn from the published run."""

import re
from importlib import import_module
from string import ascii_lowercase

import matplotlib as mpl
import pytest
from matplotlib import font_manager
from matplotlib.text import Annotation, Text
from PIL import Image

from cardiodyn.jobs.layout import PUBLISHED, ROOT
from cardiodyn.jobs.listings import read_listing
from cardiodyn.jobs.settings import study_names
from cardiodyn.plots.saving import save
from cardiodyn.plots.style import LOOK, Plate, new_figure
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table

FIGURES = {
    f"{study}/{name}": entry
    for study in study_names()
    for name, entry in read_listing(study, "excerpt")["figures"].items()
    if all((ROOT / PUBLISHED / study / file).exists() for file in entry["reads"])
}
MAIN = [name for name, entry in FIGURES.items() if entry.get("redraw")]


@pytest.fixture(autouse=True)
def usual_look():
    with mpl.rc_context():
        yield
    LOOK.choose(None, None)


def drawn(figure):
    study, name = figure.split("/")
    paths = [ROOT / PUBLISHED / study / file for file in FIGURES[figure]["reads"]]
    saved = [read_table(path) if path.suffix == ".tsv" else read_arrays(path) for path in paths]
    return getattr(import_module(f"cardiodyn.plots.{study}"), name)(*saved)


@pytest.mark.slow
@pytest.mark.parametrize("width_mm", [85, 180])
@pytest.mark.parametrize("figure", MAIN)
def test_a_main_figure_has_the_width_and_keeps_its_letters_legible(tmp_path, figure, width_mm):
    LOOK.choose(width_mm, None)
    plate = drawn(figure)
    save(plate, tmp_path / "f.png", "real", 100, draw_caption=True)
    with Image.open(tmp_path / "f.png") as image:
        assert image.width * 25.4 / 100 == pytest.approx(width_mm, abs=0.6)
    assert min(text.get_fontsize() for text in plate.figure.findobj(Text)) >= 7


@pytest.mark.slow
@pytest.mark.parametrize("figure", FIGURES)
def test_the_caption_names_the_panels_letters(figure):
    plate = drawn(figure)
    marks = [text.get_text() for text in plate.figure.findobj(Annotation)]
    named = set()
    for first, last in re.findall(r"\b([a-z])(?:(?:–|, )([a-z]))?: ", plate.caption):
        named |= {letter for letter in ascii_lowercase if first <= letter <= (last or first)}
    assert {mark for mark in marks if re.fullmatch("[a-z]", mark)} == named
    assert bool(named) == (len(plate.figure.axes) > 1)


def one_line(label="time"):
    figure = new_figure(2)
    axis = figure.subplots()
    axis.plot([0, 1], linewidth=0.55)
    axis.set_xlabel(label)
    return Plate(figure, "A line."), axis


def test_a_style_changes_letters_and_lines_that_have_a_size_of_their_own(tmp_path):
    (tmp_path / "style").write_text("font.size: 12\nlines.linewidth: 2.2")
    LOOK.choose(None, str(tmp_path / "style"))
    plate, axis = one_line()
    save(plate, tmp_path / "f.pdf", "real", 100, draw_caption=True)
    assert axis.get_xticklabels()[0].get_fontsize() == pytest.approx(10, abs=0.1)
    assert axis.lines[0].get_linewidth() == pytest.approx(1.1)
    assert b"/FontFile2" in (tmp_path / "f.pdf").read_bytes()


@pytest.mark.parametrize("is_installed", [True, False])
def test_another_font_gives_a_missing_letter_or_a_warning_says_so(
    tmp_path, monkeypatch, caplog, is_installed
):
    # Matplotlib's STIX has this letter of Japanese, and its DejaVu Sans does not.
    fonts = [font_manager.findfont("STIXGeneral")] if is_installed else []
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: fonts)
    plate, axis = one_line("の")
    save(plate, tmp_path / "f.png", "real", 100, draw_caption=True)
    assert ("STIXGeneral" in axis.xaxis.label.get_fontfamily()) == is_installed
    assert ("no installed font has の" in caplog.text) != is_installed
