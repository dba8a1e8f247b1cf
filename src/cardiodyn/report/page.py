"""report.html: one page, with no script and nothing to fetch."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cardiodyn.data_labels import SIMULATED
from cardiodyn.evaluation.claims import MATCHES, REMAINS, VERDICTS
from cardiodyn.report.cells import MAX_ROWS
from cardiodyn.report.images import embed
from cardiodyn.report.outline import TABLE, Listings
from cardiodyn.report.provenance import Provenance, gather
from cardiodyn.report.scorecard import OUTCOMES, untried
from cardiodyn.report.sections import Section, read_section
from cardiodyn.report.templating import template

MAX_BYTES = 3_500_000
# The markup round a picture's data, which is not there yet when the text is measured.
_TAG_BYTES = 100


@dataclass(frozen=True)
class Run:
    """All that the page says. ``census`` is that of ``people.census``."""

    folder: Path
    census: dict[str, Any]
    sections: list[Section]
    provenance: Provenance


def read_run(folder: Path, listings: Listings, census: dict[str, Any]) -> Run:
    provenance = gather(folder, list(listings))
    recorded = {study for cohort in census["cohorts"] for study in cohort["studies"]}
    sections = []
    for study, listing in listings.items():
        data = listing.get("data", provenance.data if study in recorded else SIMULATED)
        sections.append(read_section(folder, study, listing, data))
    return Run(folder, census, sections, provenance)


def render(run: Run) -> str:
    """The page, with its pictures as good as fits in what the text leaves of ``MAX_BYTES``."""
    cards = [section.scorecard for section in run.sections if section.scorecard]
    page = template("page.html.jinja", untried=untried)
    totals = {outcome: sum(card.counts[outcome] for card in cards) for outcome in OUTCOMES}
    values = {
        **run.census,
        "sections": run.sections,
        "provenance": run.provenance,
        "demo": run.provenance.dataset == "demo",
        "totals": {outcome: n for outcome, n in totals.items() if n or outcome in VERDICTS},
        "matches": MATCHES,
        "remains": REMAINS,
        "max_rows": MAX_ROWS,
    }
    files = [e.item.file for s in run.sections for e in s.exhibits if e.item.kind != TABLE]
    text_bytes = len(page.render(values, pictures={}).encode()) + _TAG_BYTES * len(files)
    pictures = embed([run.folder / file for file in files], MAX_BYTES - text_bytes)
    return page.render(values, pictures=dict(zip(files, pictures, strict=True)))
