"""What `cardiodyn run` shows in a terminal, for a small workflow laid out as the real one is."""

import os
import pty
import re
import select
import signal
import subprocess
import sys
import termios
from contextlib import suppress

import pytest

from cardiodyn.jobs.layout import WORKFLOW

pytestmark = pytest.mark.slow

SNAKEFILE = f"""
from cardiodyn.jobs.snakemake_log import announce_report

include: {str(WORKFLOW / "rules/setup.smk")!r}

rule report:
    input: "results/demo/dde/table", lambda _: announce_report("results/demo/report.html")
    output: page=touch("results/demo/report.html")
    log: "results/demo/logs/report.log"

rule table:
    output: touch("results/demo/dde/table")
    log: "results/demo/logs/dde/search/1.log"
    script: "job.py"
"""


@pytest.fixture
def in_terminal(tmp_path):
    """Run a job's code, or with None the last one's; give the exit status and what was shown."""

    def run(job, *arguments, interrupt_at=None):
        (tmp_path / "Snakefile").write_text(SNAKEFILE)
        if job is not None:
            (tmp_path / "job.py").write_text(f"import sys, time\n{job}")
        command = [sys.executable, "-m", "cardiodyn", "run", "--directory", "my study"]
        screen, terminal = pty.openpty()
        termios.tcsetwinsize(terminal, (24, 100))
        process = subprocess.Popen(
            [*command, "--snakefile", "Snakefile", "--scheduler", "greedy", *arguments],
            cwd=tmp_path,
            env=os.environ | {"TERM": "xterm"},
            stdout=terminal,
            stderr=terminal,
            start_new_session=True,
        )
        os.close(terminal)
        shown = b""
        # Linux ends a terminal's output with an error, and macOS with an empty read.
        with suppress(OSError):
            while select.select([screen], [], [], 120)[0] and (more := os.read(screen, 4096)):
                shown += more
                if interrupt_at and interrupt_at.encode() in shown:
                    os.killpg(process.pid, signal.SIGINT)
                    interrupt_at = None
        os.close(screen)
        return process.wait(timeout=10), shown.decode()

    return run


def lines_left(shown):
    """The lines that stay on the screen, as each carriage return starts its line again."""
    return [line.rpartition("\r")[2].rstrip() for line in shown.split("\r\n")[:-1]]


def test_a_run_shows_one_bar_what_jobs_print_and_where_the_report_is(in_terminal, tmp_path):
    status, shown = in_terminal("print('a warning', file=sys.stderr); print('no end', end='')")
    assert status == 0
    assert re.search(r"0 of 2 jobs, \S+  dde", shown)
    warning, unfinished, bar, log, report = lines_left(shown)
    assert (warning, unfinished) == ("a warning", "no end")
    assert re.match(r"100%.* 2 of 2 jobs", bar)
    assert report == "Report: my study/results/demo/report.html"
    logged = (tmp_path / log.removeprefix("Full log: ")).read_text()
    assert "localrule table:" in logged
    assert "a warning\n" in logged

    _, shown = in_terminal(None)
    assert lines_left(shown) == ["Nothing to be done: the results are up to date.", report]


def test_the_bar_counts_only_the_jobs_up_to_until(in_terminal):
    _, shown = in_terminal("pass", "--until", "table")
    assert re.match(r"100%.* 1 of 1 jobs", lines_left(shown)[0])


def test_an_error_is_shown_in_full(in_terminal):
    status, shown = in_terminal("sys.exit('Error: a cause\\nand a remedy')")
    assert status == 1
    assert {"Error: a cause", "and a remedy", "Error in rule table:"} <= set(lines_left(shown))
    assert "Full log: " in shown
    assert "Report: " not in shown


def test_ctrl_c_ends_a_run_without_a_traceback_or_a_lock(in_terminal, tmp_path):
    status, shown = in_terminal("print('begun', flush=True); time.sleep(100)", interrupt_at="begun")
    assert status == 130
    assert lines_left(shown)[-1].startswith("Interrupted")
    assert "Traceback" not in shown
    assert not list(tmp_path.glob("my study/.snakemake/locks/*"))


HALF_DONE = """
import subprocess, time
from cardiodyn.jobs.job import run
from cardiodyn.storage.atomic import replacing

def main(job):
    with replacing(job.output[0]) as temporary:
        temporary.write_text("half")
        subprocess.Popen(["sleep", "100"])
        print("begun", flush=True)
        time.sleep(100)

run(main)
"""


@pytest.mark.parametrize(
    ("send", "number"), [(os.kill, signal.SIGTERM), (os.killpg, signal.SIGINT)]
)
def test_a_signal_to_a_piped_run_leaves_no_process_or_partial_file(tmp_path, send, number):
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    (tmp_path / "job.py").write_text(HALF_DONE)
    command = [sys.executable, "-m", "cardiodyn", "run", "--snakefile", "Snakefile"]
    with subprocess.Popen(
        [*command, "--scheduler", "greedy", "--config", "dataset=demo"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        assert process.stdout.readline() == "begun\n"
        send(process.pid, number)
        # The pipes end only when every process that has inherited them is gone.
        _, said = process.communicate(timeout=30)
    assert process.returncode == 128 + number
    assert said.splitlines()[-1].startswith("Interrupted")
    assert not re.search("Traceback|Error", said)
    assert not list(tmp_path.glob("results/demo/dde/*"))
    assert not list(tmp_path.glob(".snakemake/locks/*"))


@pytest.mark.parametrize(
    ("option", "expected"),
    [("--dry-run", "Job stats:"), ("--unlock", "Unlocked"), ("--no-such", "unrecognized")],
)
def test_what_runs_no_job_shows_snakemakes_own_output(in_terminal, option, expected):
    _, shown = in_terminal("", option)
    assert expected in shown
    assert "%|" not in shown
