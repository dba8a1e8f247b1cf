"""What we add to Snakemake's messages or change in them, through Python's own logging."""

import logging
import re
import sys
from functools import cache
from pathlib import Path

from snakemake.logging import logger

from cardiodyn.jobs.job import full_disk_message
from cardiodyn.jobs.layout import PUBLISHED, REDRAWN, WORKFLOW

_already_said: set[str] = set()


@cache
def announce_report(page: str) -> list[str]:
    """Say where the report is. As an input of its rule, this runs only if a target needs it."""
    logger.info(f"This run's report is {page}", extra={"report": Path(page).absolute()})
    return []


@cache
def announce_plan(plan: str) -> list[str]:
    """Say what the run will do. As a warning, it shows beside the progress bar too."""
    if plan:
        logger.warning(plan)
    return []


def hint_at_missing_rules(results: str) -> None:
    """Add the likely remedy to Snakemake's "No rule to produce". ``results`` is the run's."""

    def add_hint(record: logging.LogRecord) -> bool:
        if found := re.search(r"No rule to produce (.+) \(if you use", str(record.msg)):
            record.msg = f"Error: no rule makes {found[1]}. {_hint(Path(found[1]), results)}"
        return True

    logger.addFilter(add_hint)


def _hint(target: Path, results: str) -> str:
    place = target.resolve()
    if place.is_relative_to(PUBLISHED.resolve()):
        redrawn = REDRAWN / place.relative_to(PUBLISHED.resolve())
        return f"To draw a published figure, ask for {redrawn}."
    for folder in (Path(results), REDRAWN):
        if place.is_relative_to(folder.resolve()):
            known = folder / place.relative_to(folder.resolve())
            if known != target:
                return f"Snakemake knows a file by one path only: ask for {known}."
            return "Check its name; each study's files are listed in workflow/report/."
    for dataset in (path.stem for path in WORKFLOW.glob("datasets/*.yaml")):
        if place.is_relative_to(Path("results", dataset).resolve()):
            setting = "cohort=YOUR_TABLE" if dataset == "own" else f"dataset={dataset}"
            return f"This run writes to {results}/. Add `--config {setting}` after the target."
    return (
        f"This run writes to {results}/; for another folder, set `results_dir`. "
        "`--list-target-rules` describes the targets."
    )


def name_a_full_disk() -> None:
    """Give one ``Error:`` line, and no traceback, when Snakemake cannot write a file of its own."""
    # Or each line that finds no room in the log would print a traceback.
    logging.raiseExceptions = False
    logger.addFilter(_reword_full_disk)


def _reword_full_disk(record: logging.LogRecord) -> bool:
    if "exception" not in vars(record):
        return True
    # Snakemake logs an exception while it handles it.
    message = full_disk_message(sys.exception(), str(Path(".snakemake").absolute()))
    if message in _already_said:
        return False
    if message:
        _already_said.add(message)
        record.msg = message
    return True
