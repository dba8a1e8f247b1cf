"""Caption files for `snakemake --report`.

Snakemake does not tell a caption's template which of a job's files it describes, and a figure's
caption is known only once it is drawn. So each product gets a file of its own.
"""

import re
from collections.abc import Iterable
from pathlib import Path

from cardiodyn.report.outline import FIGURE, caption_file
from cardiodyn.report.sections import Section
from cardiodyn.storage.atomic import replacing


def write_captions(folder: Path, sections: Iterable[Section]) -> None:
    for exhibit in (exhibit for section in sections for exhibit in section.exhibits):
        item = exhibit.item
        # Backticks mark names in the studies' lists. A figure's caption may hold users' labels.
        caption = exhibit.caption if item.kind == FIGURE else exhibit.caption.replace("`", "")
        with replacing(folder / caption_file(item)) as temporary:
            temporary.write_text(f"{_literal(caption)}\n", encoding="utf-8")


def _literal(text: str) -> str:
    """Text that neither Jinja nor reStructuredText, which both read it, takes for markup."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
