"""What we add to Snakemake's messages or change in them, through Python's own logging."""

import logging
import sys
from functools import cache
from pathlib import Path

from snakemake.logging import logger

from cardiodyn.jobs.job import full_disk_message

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
