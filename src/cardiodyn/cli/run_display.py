"""Run Snakemake in a terminal, with a progress bar in place of its list of jobs.

Snakemake runs in this process, and only the step that executes jobs is wrapped. So dry runs,
``--unlock`` and the like print what they always do, and Snakemake's own log file stays whole.
"""

import io
import logging
import signal
import sys
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any, NoReturn

from snakemake import cli
from snakemake.api import DAGApi
from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from cardiodyn.cli.console import tell
from cardiodyn.cli.progress_bar import ProgressBar


def run_with_progress(arguments: list[str]) -> NoReturn:
    parse, execute = cli.parse_args, DAGApi.execute_workflow
    # Snakemake moves to the run's folder, but paths are shown from where the user is.
    here = Path.cwd()

    def parse_quietly(words: list[str]) -> Any:
        """Leave out the line that names the profiles, unless the arguments are refused."""
        said = io.StringIO()
        try:
            with redirect_stderr(said):
                return parse(words)
        except SystemExit:
            sys.stderr.write(said.getvalue())
            raise

    def execute_with_progress(api: Any, **settings: Any) -> None:
        workflow = api.workflow_api._workflow
        if _wants_plain_output(workflow.output_settings, settings):
            execute(api, **settings)
        else:
            _follow(lambda: execute(api, **settings), workflow, here)

    # Snakemake says this of each config file whenever there is a --config, before any job.
    logger.addFilter(lambda record: "is extended by additional config" not in str(record.msg))
    cli.parse_args = parse_quietly
    DAGApi.execute_workflow = execute_with_progress
    try:
        cli.main(arguments)
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    sys.exit(0)


def _wants_plain_output(output: Any, settings: dict[str, Any]) -> bool:
    """Whether no job will run, a job needs the terminal, or the user has chosen what to see."""
    return any(
        [
            settings["pseudo_executor"],
            settings["executor"] in ("dryrun", "touch"),
            settings["execution_settings"].debug,
            output.quiet,
            output.verbose,
            output.debug_dag,
            output.printshellcmds,
            output.log_handler_settings,
        ]
    )


def _follow(execute: Callable[[], None], workflow: Any, here: Path) -> None:
    """Execute the jobs under a bar, and end by saying where the log and the report are."""
    logs = workflow.logger_manager.get_logfile()
    log = Path(logs[0]) if logs else None
    (terminal,) = [handler for handler in logger.handlers if handler.name == "DefaultStreamHandler"]
    display = _Display(terminal, log)
    logger.removeHandler(terminal)
    logger.addHandler(display)
    usual_response = signal.signal(signal.SIGINT, display.interrupt)
    try:
        execute()
    except Exception:
        # Snakemake takes an interrupted run for one in which a job has failed.
        if not display.interrupted:
            raise
    finally:
        signal.signal(signal.SIGINT, usual_response)
        logger.removeHandler(display)
        logger.addHandler(terminal)
        if display.bar:
            display.bar.close()
            if log:
                tell(f"Full log: {_shown(log, here)}")
        if display.interrupted:
            tell("Interrupted. Finished work is kept: run the same command to carry on.")
            raise KeyboardInterrupt
    if not display.bar:
        tell("Nothing to be done: the results are up to date.")
    for job in workflow.dag.jobs:
        if job.rule.name == "report" and Path(job.output.page).exists():
            tell(f"Report: {_shown(Path(job.output.page), here)}")


def _shown(path: Path, here: Path) -> Path:
    path = path.resolve()
    return path.relative_to(here) if path.is_relative_to(here) else path


class _Display(logging.Handler):
    """Moves the bar by Snakemake's events, and passes on its warnings and errors."""

    def __init__(self, terminal: logging.Handler, log: Path | None) -> None:
        super().__init__()
        self.bar: ProgressBar | None = None
        self.interrupted = False
        self._terminal = terminal
        self._log = log
        self._n_done = 0
        self._n_jobs = 0
        self._study_of_running_job: dict[int, str] = {}

    def interrupt(self, *_: object) -> NoReturn:
        """Ctrl-C also reaches every job, whose tracebacks belong in the log only."""
        self.interrupted = True
        if self.bar:
            self.bar.muted = True
        raise KeyboardInterrupt

    def emit(self, record: logging.LogRecord) -> None:
        details = vars(record)
        match details.get("event"):
            case LogEvent.RUN_INFO if not self.bar:
                self._n_jobs = details["stats"]["total"]
                self.bar = ProgressBar(self._n_jobs, self._log)
            case LogEvent.JOB_INFO:
                self._study_of_running_job[details["jobid"]] = _study(details["log"])
            case LogEvent.JOB_FINISHED:
                self._study_of_running_job.pop(details["job_id"], None)
            case LogEvent.JOB_ERROR:
                self._study_of_running_job.pop(details["jobid"], None)
            case LogEvent.PROGRESS:
                self._n_done = details["done"]
                self._n_jobs = details["total"]
        if record.levelno >= logging.WARNING and not self.interrupted:
            write = self.bar.write if self.bar else tell
            write(self._terminal.format(record))
        if self.bar:
            studies = sorted(set(self._study_of_running_job.values()) - {""})
            self.bar.show(self._n_done, self._n_jobs, ", ".join(studies))


def _study(logs: list[str]) -> str:
    """A job's log is results/<dataset>/logs/<study>/..., or logs/report.log and the like."""
    if not logs:
        return ""
    return logs[0].partition("/logs/")[2].partition("/")[0].removesuffix(".log")
