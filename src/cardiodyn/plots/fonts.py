"""Fonts for users' labels in scripts that Matplotlib's own font lacks, such as Chinese."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text


@contextmanager
def with_every_letter(figure: Figure) -> Iterator[None]:
    """Draw within this. Installed fonts fill the gaps in ours, and a warning names what is left."""
    texts = figure.findobj(Text)
    letters = {letter for text in texts for letter in text.get_text() if letter.isprintable()}
    missing = letters - _letters_in(font_manager.findfont(font_manager.FontProperties()), letters)
    for path in sorted(font_manager.findSystemFonts()) if missing else []:
        # Matplotlib cannot read some fonts, such as those of coloured emoji.
        with suppress(OSError, RuntimeError):
            if found := _letters_in(path, missing):
                font_manager.fontManager.addfont(path)
                for text in texts:
                    text.set_fontfamily(
                        [*text.get_fontfamily(), font_manager.get_font(path).family_name]
                    )
                missing -= found
    if missing:
        logging.getLogger("cardiodyn").warning(
            "Warning: no installed font has %s, so a figure shows boxes. Install one that has, "
            "such as Noto Sans CJK for Chinese, Japanese and Korean, and draw the figure again.",
            " ".join(sorted(missing)[:10]),
        )
    with ignoring_missing_letters():
        yield


@contextmanager
def ignoring_missing_letters() -> Iterator[None]:
    """Matplotlib warns of each letter whenever it measures or draws it."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield


def _letters_in(font_file: str, letters: set[str]) -> set[str]:
    font = font_manager.get_font(font_file)
    return {letter for letter in letters if font.get_char_index(ord(letter))}
