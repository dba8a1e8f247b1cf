"""Run Snakemake in a terminal, with a progress bar in place of its list of jobs.

The bar follows the events that Snakemake logs for its logger plugins. A plugin would get them late,
in a thread of its own, when the first jobs already hold the terminal; a filter gets them at once.
``--unlock`` and the like print what they always do, and Snakemake's own log file stays whole.
"""

import argparse
import io
import logging
import sys
from contextlib import redirect_stderr
from pathlib import Path
from typing import NoReturn

from snakemake import cli
from snakemake.exceptions import print_exception
from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from cardiodyn.cli.console import tell
from cardiodyn.cli.progress_bar import ProgressBar

# Snakemake says this before the run starts.
_NEEDLESS = "Assuming unrestricted shared filesystem"


def run_with_progress(arguments: list[str]) -> NoReturn:
    """Run Snakemake with these arguments, and end by saying where the log and the report are."""
    display = _Display()
    logger.addFilter(lambda record: _NEEDLESS not in str(record.msg))
    try:
        parser, options = _parse_quietly(arguments)
        if not _wants_plain_output(options):
            logger.addFilter(display.follow)
        succeeded = cli.args_to_api(options, parser)
    except Exception as error:
        print_exception(error)
        succeeded = False
    finally:
        display.close()
    if succeeded:
        display.sum_up()
    sys.exit(0 if succeeded else 1)


def _parse_quietly(arguments: list[str]) -> tuple[argparse.ArgumentParser, argparse.Namespace]:
    """Leave out the line that names the profiles, unless the arguments are refused."""
    try:
        with redirect_stderr(io.StringIO()) as said:
            return cli.parse_args(arguments)
    except SystemExit:
        sys.stderr.write(said.getvalue())
        raise


def _wants_plain_output(options: argparse.Namespace) -> bool:
    """Whether no job will run, a job needs the terminal, or the user has chosen what to see."""
    flags = "dryrun", "touch", "debug", "quiet", "verbose", "debug_dag", "printshellcmds", "logger"
    return options.executor in ("dryrun", "touch") or any(vars(options)[flag] for flag in flags)


class _Display:
    """Moves the bar by Snakemake's events, and passes on its warnings and errors."""

    def __init__(self) -> None:
        self._bar: ProgressBar | None = None
        self._terminal: logging.Handler | None = None
        self._log: Path | None = None
        self._report: Path | None = None
        self._study_of_running_job: dict[int, str] = {}

    def follow(self, record: logging.LogRecord) -> bool:
        """A filter that lets every record pass."""
        details = vars(record)
        self._report = details.get("report", self._report)
        match details.get("event"):
            case LogEvent.WORKFLOW_STARTED:
                self._take_over_the_terminal()
            case LogEvent.RUN_INFO if not self._bar:
                self._bar = ProgressBar(details["stats"]["total"], self._log)
            case LogEvent.JOB_INFO:
                self._study_of_running_job[details["jobid"]] = _study(details["log"])
            case LogEvent.JOB_FINISHED:
                self._study_of_running_job.pop(details["job_id"], None)
            case LogEvent.JOB_ERROR:
                self._study_of_running_job.pop(details["jobid"], None)
            case LogEvent.PROGRESS if self._bar:
                # This event's total would include the jobs that `--until` has taken out.
                self._bar.count(details["done"])
        if self._bar:
            self._bar.describe(", ".join(sorted(set(self._study_of_running_job.values()) - {""})))
        return True

    def close(self) -> None:
        if self._bar:
            self._bar.close()
            if self._log:
                tell(f"Full log: {_shown(self._log)}")

    def sum_up(self) -> None:
        if not self._terminal:
            return
        if not self._bar:
            tell("Nothing to be done: the results are up to date.")
        if self._report and self._report.exists():
            tell(f"Report: {_shown(self._report)}")

    def _take_over_the_terminal(self) -> None:
        for handler in logger.handlers:
            if isinstance(handler, logging.FileHandler):
                self._log = Path(handler.baseFilename)
            else:
                self._terminal = handler
                handler.addFilter(self._show_faults_only)

    def _show_faults_only(self, record: logging.LogRecord) -> bool:
        if self._terminal and record.levelno >= logging.WARNING:
            write = self._bar.write if self._bar else tell
            write(self._terminal.format(record))
        return False


def _shown(path: Path) -> Path:
    path = path.resolve()
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _study(logs: list[str]) -> str:
    """A job's log is <results>/logs/<study>/..., or logs/report.log and the like."""
    if not logs:
        return ""
    return logs[0].rpartition("/logs/")[2].partition("/")[0].removesuffix(".log")
