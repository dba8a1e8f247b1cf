"""Each study's part of the report, read from its saved files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cardiodyn.data_labels import SIMULATED
from cardiodyn.evaluation.claims import OURS
from cardiodyn.report.cells import Grid, grid
from cardiodyn.report.images import read_caption
from cardiodyn.report.outline import FIGURE, TABLE, Item, items
from cardiodyn.report.scorecard import ANSWERS, Scorecard, scorecard
from cardiodyn.storage.tables import read_table

CLAIMS = "claims"
FINDINGS = "findings"


@dataclass(frozen=True)
class Exhibit:
    """A table or picture. Its ``caption`` ends by naming its data; ``grid`` has a table's cells."""

    item: Item
    caption: str
    simulated: bool
    grid: Grid | None = None


@dataclass(frozen=True)
class Section:
    """A study shows its ``findings`` and the figure that it ``leads_with``; the rest is folded.

    ``in_short`` is its main claim as the conclusions word it.
    """

    study: str
    title: str
    source: str
    summary: str
    exhibits: list[Exhibit]
    scorecard: Scorecard | None
    findings: list[dict[str, str]]
    leads_with: str
    in_short: str

    @property
    def is_ours(self) -> bool:
        """Whether the main claim, which is the scorecard's first, is a question of our own."""
        return self.scorecard is not None and self.scorecard.claims[0].whose == OURS

    @property
    def verdict(self) -> str:
        """That of the main claim, or the answer to our question."""
        verdict = self.findings[0]["verdict"]
        return ANSWERS[verdict] if self.is_ours else verdict


def read_section(results: Path, study: str, listing: dict[str, Any], data: str) -> Section:
    """``data`` labels the study's animations, whose files do not say what they show."""
    exhibits, claims, findings = [], None, []
    for item in items(study, listing):
        if item.kind == FIGURE:
            caption = read_caption(results / item.file)
            exhibits.append(Exhibit(item, caption, caption.endswith(f"Data: {SIMULATED}.")))
        elif item.kind != TABLE:
            exhibits.append(_labelled(item, [data]))
        elif item.name == CLAIMS:
            claims = scorecard(read_table(results / item.file))
            exhibits.append(_labelled(item, [data]))
        elif item.name == FINDINGS:
            findings = read_table(results / item.file).to_dict("records")
            exhibits.append(_labelled(item, [data]))
        else:
            cells = grid(read_table(results / item.file))
            # A table without rows does not say whose data it is of.
            exhibits.append(_labelled(item, cells.data or [data], cells))
    source, summary = listing.get("source", ""), listing.get("summary", "")
    return Section(
        study,
        listing["title"],
        source,
        summary,
        exhibits,
        claims,
        findings,
        listing.get("leads_with", ""),
        listing.get("in_short", ""),
    )


def _labelled(item: Item, data: list[str], cells: Grid | None = None) -> Exhibit:
    caption = f"{item.caption} Data: {'; '.join(data)}." if data else item.caption
    simulated = bool(data) and all(label.startswith(SIMULATED) for label in data)
    return Exhibit(item, caption.strip(), simulated, cells)
