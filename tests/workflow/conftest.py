import os
import re
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import pytest
import yaml

from cardiodyn.jobs.layout import ROOT

# Two classes of three people, with labels that a spreadsheet, a page or a figure could misread.
LABELS = {"nsr": "=1+1 <b>", "chf": "$x^$ {é}"}
SMALL = {
    "cohort": "my cohort.tsv",
    "studies": ["dde"],
    "simulation": {"duration_s": 60},
    "windows": {"length_s": 10, "train_every_s": 20},
    "validation": {"splits": 6, "outer_folds": 3, "inner_splits": 4},
    "dde": {"max_delay": 6, "shards": 2, "alternatives": []},
    "figures": {"dpi": 40},
}


@dataclass
class Workspace:
    """A folder in which `cardiodyn run` is called as a user would call it."""

    folder: Path
    arguments: tuple = ()
    environment: dict = field(default_factory=dict)

    def command(self, *arguments, cores=2):
        run = [sys.executable, "-m", "cardiodyn", "run", "--directory", str(self.folder)]
        return [*run, *self.arguments, "--cores", str(cores), *arguments]

    def run(self, *arguments, cores=2, fails=False, **options):
        done = subprocess.run(
            self.command(*arguments, cores=cores),
            env=os.environ | self.environment,
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=900,
            **options,
        )
        assert bool(done.returncode) == fails, done.stdout[-6000:]
        assert "Traceback" not in done.stdout, done.stdout[-6000:]
        return done.stdout

    def kill_when(self, condition, *arguments):
        """Start a run on one core and, once the condition holds, end it as a power cut would."""
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        command = self.command(*arguments, cores=1)
        with subprocess.Popen(command, cwd=self.folder, start_new_session=True, **quiet) as process:
            while not condition():
                assert process.poll() is None, "the run ended before it could be killed"
                time.sleep(0.002)
            os.killpg(process.pid, signal.SIGKILL)
        self.run("--unlock")

    def planned(self, *arguments):
        """How many jobs of each rule a run would start."""
        summary = self.run(*arguments, "--dry-run").rpartition("Job stats:")[2].split("total")[0]
        return {rule: int(n) for rule, n in re.findall(r"^(\w+) +(\d+)$", summary, re.MULTILINE)}

    def tables(self):
        return {path.name: path.read_bytes() for path in self.folder.glob("results/*/dde/*.tsv")}

    def copy(self, folder):
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        return Workspace(folder, self.arguments)


@pytest.fixture
def empty(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def project(tmp_path):
    """A copy of the code, to change. A run uses it if its `src` is on the PYTHONPATH."""
    folder = tmp_path / "project"
    for name in ("src", "scripts", "workflow", "envs", "profiles"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "config.yaml"):
        shutil.copy2(ROOT / name, folder)
    return folder


@pytest.fixture(scope="session")
def finished_small_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small run")
    (folder / "small.yaml").write_text(yaml.safe_dump(SMALL))
    rows = [f"simulated\t{c}0{i}\t{c}{i}\t{LABELS[c]}\n" for c in LABELS for i in (2, 4, 6)]
    (folder / "my cohort.tsv").write_text("database\trecord\tsubject\tlabel\n" + "".join(rows))
    workspace = Workspace(folder, ("--configfile", "small.yaml"))
    workspace.run()
    return workspace


@pytest.fixture
def small(finished_small_run, tmp_path):
    """A private copy of a finished small run."""
    return finished_small_run.copy(tmp_path / "run")
