"""What the report covers, as the Snakefile needs to know it before any job has run."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TEMPLATES = Path(__file__).with_name("templates")
TABLE, FIGURE, ANIMATION = "Table", "Figure", "Animation"
_KINDS = {
    "figures": (FIGURE, "figures/{}.png"),
    "animations": (ANIMATION, "{}.gif"),
    "tables": (TABLE, "{}.tsv"),
}

# The content of each study's workflow/report/<study>.yaml, by study.
Listings = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Item:
    """A table, figure or animation. A figure's caption is in its file, and empty here."""

    study: str
    kind: str
    name: str
    file: str
    title: str
    caption: str


def items(study: str, listing: dict[str, Any]) -> list[Item]:
    """A study's products in the order of the page. Each ``file`` starts at the run's folder."""
    return [
        Item(
            study,
            kind,
            name,
            f"{study}/{pattern.format(name)}",
            entry.get("title", name.replace("_", " ").capitalize()),
            entry.get("caption", ""),
        )
        for key, (kind, pattern) in _KINDS.items()
        for name, entry in listing.get(key, {}).items()
    ]


def caption_file(item: Item) -> str:
    return f"{item.file}.rst"


def marks(results: str, listings: Listings) -> dict[str, dict[str, Any]]:
    """The arguments of Snakemake's ``report()`` for each product, by its path."""
    captions = Path(results, "captions").absolute()
    return {
        f"{results}/{item.file}": {
            "caption": str(captions / caption_file(item)),
            # Snakemake makes each category a link target, which a colon would end.
            "category": listing["title"].replace(":", ","),
            "subcategory": f"{item.kind}s",
            "labels": {item.kind: item.title},
        }
        for study, listing in listings.items()
        for item in items(study, listing)
    }


def wording(listings: Listings) -> str:
    """A digest of the page's own words and look, so that it is rebuilt when they change."""
    texts = [path.read_text(encoding="utf-8") for path in sorted(TEMPLATES.glob("[!.]*"))]
    return hashlib.sha256(json.dumps([listings, texts]).encode()).hexdigest()[:16]
