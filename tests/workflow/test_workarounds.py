"""setup.smk and the profiles, under small workflows that start in a second."""

import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from snakemake.cli import parse_args
from snakemake.scheduling.job_scheduler import JobScheduler

from cardiodyn.jobs.layout import ROOT, WORKFLOW
from cardiodyn.jobs.workarounds import keep_one_scheduler_timer
from cardiodyn.storage.tables import write_table

pytestmark = pytest.mark.slow


@pytest.fixture
def snakemake(tmp_path):
    def run(rules, *arguments, python=sys.executable):
        setup = str(WORKFLOW / "rules/setup.smk")
        (tmp_path / "Snakefile").write_text(f"include: {setup!r}\n{rules}")
        shutil.copytree(ROOT / "profiles", tmp_path / "profiles", dirs_exist_ok=True)
        command = [python, "-m", "snakemake", "--cores", "4", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    return run


def test_jobs_run_from_a_python_whose_path_has_a_space(snakemake, tmp_path):
    (tmp_path / "my venv").symlink_to(sys.prefix)
    python = tmp_path / "my venv/bin" / Path(sys.executable).name
    (tmp_path / "job.py").write_text("import sys; open('a', 'w').write(sys.executable)")
    # For a shadow rule, Snakemake starts itself again, as it does on a cluster.
    snakemake("rule a:\n output: 'a'\n shadow: 'minimal'\n script: 'job.py'", python=python)
    assert (tmp_path / "a").read_text() == str(python)


@pytest.mark.parametrize(
    ("arguments", "granted"),
    [
        (["--resources", "mem_mb=8000"], "4 8000"),
        (["--resources", "downloads=1"], "1 9000"),
        (["--profile", "mine"], "4 7000"),
    ],
)
def test_the_limit_on_downloads_joins_the_users_limits(snakemake, tmp_path, arguments, granted):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/profile.yaml").write_text("resources: {mem_mb: 7000}")
    rule = """rule a:
    output: 'a'
    resources: downloads=9, mem_mb=9000
    shell: 'echo {resources.downloads} {resources.mem_mb} > a'
    """
    snakemake(rule, *arguments)
    assert (tmp_path / "a").read_text().strip() == granted


def test_a_limit_on_the_rate_of_jobs_holds(snakemake, tmp_path):
    rules = """
import time
def note_the_time(wildcards):
    return time.time()
rule a:
    output: '{n}.job'
    params: note_the_time
    shell: 'echo {params} > {output}'
"""
    snakemake(rules, "1.job", "2.job", "3.job", "--max-jobs-per-timespan", "1/1s")
    started = sorted(float(path.read_text()) for path in tmp_path.glob("*.job"))
    assert started[2] - started[0] > 1.5


def test_many_finished_jobs_leave_one_timer(monkeypatch):
    # So that the original is put back afterwards.
    monkeypatch.setattr(JobScheduler, "_schedule_reevalutation", None)
    keep_one_scheduler_timer()
    scheduler = SimpleNamespace(_open_jobs=threading.Semaphore(0))
    for _ in range(2):
        for _ in range(20):
            JobScheduler._schedule_reevalutation(scheduler, 60)
        assert scheduler._open_jobs.acquire(timeout=30)
        time.sleep(0.1)
        assert not scheduler._open_jobs.acquire(blocking=False)


SEEDED = """
rule all:
    input: 'a.txt', 'b.txt'
rule seeded:
    output: '{name}.txt'
    params: config['seed']
    shell: 'echo {params} > {output}'
"""


def test_only_a_result_of_unknown_origin_is_made_again(snakemake, tmp_path):
    def seeds():
        return [(tmp_path / name).read_text().strip() for name in ("a.txt", "b.txt")]

    snakemake(SEEDED, "a.txt", "--config", "seed=1")
    (tmp_path / "a.txt").write_text("recorded")
    (tmp_path / "b.txt").write_text("copied")
    said = snakemake(SEEDED, "--rerun-triggers", "mtime", "--config", "seed=1")
    assert "Nothing to be done" in said
    assert "what b.txt was made from" in snakemake(SEEDED, "--config", "seed=1")
    assert seeds() == ["recorded", "1"]

    # The records of the first seed must not vouch for what the second has made.
    snakemake(SEEDED, "--drop-metadata", "--config", "seed=2")
    snakemake(SEEDED, "--config", "seed=1")
    assert seeds() == ["1", "1"]


def test_deleting_all_output_takes_the_row_counts_too(snakemake, tmp_path):
    for name in ("made.tsv", "other.tsv"):
        write_table(tmp_path / "results" / name, pd.DataFrame({"a": [1]}), "simulated")
    snakemake("rule a:\n output: 'results/made.tsv'\n shell: 'false'", "--delete-all-output")
    left = {path.name for path in (tmp_path / "results").iterdir()}
    assert left == {"other.tsv", ".other.tsv.rows"}


@pytest.mark.parametrize("name", ["slurm", "cluster-generic"])
def test_a_cluster_profile_has_the_shared_settings_even_when_copied(tmp_path, name):
    shutil.copytree(WORKFLOW / "profiles" / name, tmp_path / "copy")
    profile = tmp_path / "copy/profile.yaml"
    profile.write_text(profile.read_text().replace("# default-resources", "default-resources"))
    _, options = parse_args(["--profile", str(profile.parent)])
    assert (options.executor, options.jobs, options.retries) == (name, 50, 2)
    assert options.groups == {"figure": "figure"}
    assert ("slurm_account" in (options.default_resources or {})) == (name == "slurm")
