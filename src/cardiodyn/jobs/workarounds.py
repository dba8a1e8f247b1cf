"""Repairs to Snakemake 9.27, which workflow/rules/setup.smk applies before any rule is read.

Every method of Snakemake's that we replace is here, as no public interface does the same. So
pyproject.toml admits only the tested version. Each repair has a test in tests/workflow/.
"""

import shlex
import sys
import threading
from collections.abc import Collection
from pathlib import Path
from typing import Any

from snakemake.dag import DAG
from snakemake.logging import logger
from snakemake.scheduling.job_scheduler import JobScheduler
from snakemake.script import PythonScript
from snakemake.settings.enums import RerunTrigger
from snakemake_interface_executor_plugins.executors.real import RealExecutor

_WAKE_EVERY_S = 1


def quote_the_interpreter() -> None:
    """Let Python's path hold a space. Snakemake puts it into shell commands as it stands."""
    execute, format_job = PythonScript._execute_cmd, RealExecutor.format_job_exec

    def execute_quoted(script: Any, command: str, **values: Any) -> Any:
        return execute(script, command.replace("{py_exec}", "{py_exec:q}"), **values)

    def format_job_quoted(executor: Any, job: Any) -> str:
        return format_job(executor, job).replace(
            f"{sys.executable} -m snakemake", f"{shlex.quote(sys.executable)} -m snakemake"
        )

    PythonScript._execute_cmd = execute_quoted
    RealExecutor.format_job_exec = format_job_quoted


def keep_one_scheduler_timer() -> None:
    """Keep the limit on the rate of jobs from taking up a core.

    Whenever the scheduler wakes, it sets a timer to wake again when the limit may allow more jobs.
    Each finished job thus starts one more endless chain of timers, though one is enough.
    """
    timer_is_set = threading.Event()

    def wake_later(scheduler: Any, delay_s: float) -> None:
        def wake() -> None:
            timer_is_set.clear()
            scheduler._open_jobs.release()

        if not timer_is_set.is_set():
            timer_is_set.set()
            # Soon, as the one timer stands in for all that would have come due before it.
            timer = threading.Timer(min(delay_s, _WAKE_EVERY_S), wake)
            timer.daemon = True
            timer.start()

    JobScheduler._schedule_reevalutation = wake_later


def hold_back(rules: Collection[str], until: str) -> None:
    """Start no job of these rules while the run still has one of the rule ``until`` to finish.

    An input would order them too, but would redo them whenever ``until`` is redone. With
    ``ancient()`` round that input, Snakemake would overlook changes in their own settings.
    A workflow that uses ours as a module may put a prefix before the names.
    """
    ready_jobs = JobScheduler.open_jobs.fget

    def open_jobs(scheduler: Any) -> list[Any]:
        jobs = ready_jobs(scheduler)
        if any(job.name.endswith(until) for job in scheduler.workflow.dag.needrun_jobs()):
            return [job for job in jobs if not job.name.endswith(tuple(rules))]
        return jobs

    JobScheduler.open_jobs = property(open_jobs)


def redo_results_of_unknown_origin() -> None:
    """Make a result again if .snakemake/ does not say what it was made from.

    Snakemake would go by the files' times alone, and overlook any change of settings or code.
    """
    check_incomplete = DAG.check_incomplete

    async def check_origins_too(dag: Any) -> None:
        await check_incomplete(dag)
        workflow = dag.workflow
        # A job on a cluster has no say in this, and a user may ask for the times alone.
        if not workflow.is_main_process or RerunTrigger.PARAMS not in workflow.rerun_triggers:
            return
        unrecorded = [job for job in dag.jobs if not workflow.persistence.has_metadata(job)]
        results = {path for job in unrecorded for path in job.output if Path(path).exists()}
        if unknown := results - dag.forcefiles:
            dag.forcefiles.update(unknown)
            logger.warning(
                f"Note: .snakemake/ does not say what {min(unknown)} was made from. Such files "
                f"({len(unknown):,} here) count as out of date. To use them unchecked, add "
                "`--rerun-triggers mtime`."
            )

    DAG.check_incomplete = check_origins_too


def drop_earlier_metadata(workflow: Any) -> None:
    """Under ``--drop-metadata``, keep an earlier run's records from passing for this run's."""
    if not workflow.execution_settings.keep_metadata:
        for job in workflow.dag.needrun_jobs():
            workflow.persistence.cleanup(job)
