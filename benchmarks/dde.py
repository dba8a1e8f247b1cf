"""The DDE workflow at the paper's scale, on simulated day-long records, against one fit at a time.

Each record is 65 simulated minutes of its own person, repeated for 21.5 h. Every window is read and
computed, whether or not it has come before. The records are served from FOLDER, which takes 4 GB
and keeps them for the next time, in the layout of one of PhysioNet's databases. The workflow thus
takes them for a real cohort, and its tables in FOLDER do not say that they are simulated.

To compare with another commit:

    mkdir OLD && git archive COMMIT | tar -x -C OLD
    python benchmarks/dde.py FOLDER --against OLD
"""

import timing  # isort: skip

import argparse
import os
import re
import resource
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import dde_kernels
import numpy as np
import pandas as pd
import yaml
from dde_kernels import PAPER

from cardiodyn.jobs.layout import ROOT
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_writer import write_wfdb

# 258 windows each, 65 of them to train on.
DURATION_S = 77_400
SIMULATED_S = 3900
# As in the paper.
RATES_HZ = {"nsr": 128, "af": 128, "chf": 250}
DATABASE = "nsrdb"
CHOICES = "results/own/dde/choices.tsv"
NOT_NESTED = f"validation={{outer_folds: {PAPER.outer_folds}, inner_splits: {PAPER.inner_splits}}}"
EXTRAS = ("cores", "ddalab", "kernels", "scale", "full")


def write_records(folder: Path) -> None:
    rows = ["database\trecord\tsubject\tlabel\tstop_s\n"]
    for condition, fs_hz in RATES_HZ.items():
        for person in range(15):
            name = write_record(folder / "records" / DATABASE / "1.0.0", condition, person, fs_hz)
            rows.append(f"{DATABASE}\t{name}\t{name}\t{condition.upper()}\t{DURATION_S}\n")
    (folder / "day-long.tsv").write_text("".join(rows))


def write_record(folder: Path, condition: str, person: int, fs_hz: int) -> str:
    recording, beats = simulate(condition, person, SIMULATED_S, fs_hz, seed=1)
    signals = recording.read_s()

    def read(start: int, stop: int) -> np.ndarray:
        return signals.take(np.arange(start, stop) % signals.shape[1], axis=1)

    repeated = replace(recording, n_samples=DURATION_S * fs_hz, read=read)
    write_wfdb(folder, repeated, beats, "Simulated by cardiodyn: not a real person.")
    return recording.name


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Workflow:
    """The code in ``checkout``, run in ``folder``, whose parent holds the records."""

    checkout: Path
    folder: Path

    def set_up(self) -> None:
        """Take the settings of `dataset=full`, and compile in a small run that is not timed."""
        defaults = yaml.safe_load((self.checkout / "config.yaml").read_text())
        settings = {name: defaults[name] for name in ("windows", "validation", "dde")}
        settings["studies"] = ["dde"]
        settings["cohort"] = str(self.folder.parent / "day-long.tsv")
        settings["source"] = settings["data_dir"] = str(self.folder.parent / "records")
        self.folder.mkdir(exist_ok=True)
        (self.folder / "full.yaml").write_text(yaml.safe_dump(settings))
        small = ("dde={max_delay: 2, shards: 1}", "windows={train_every_s: 86400}")
        self.afresh(2, CHOICES, "--config", NOT_NESTED, *small)

    def run(self, cores: int, *arguments: str) -> tuple[float, float]:
        """Wall and CPU time of a whole Snakemake run."""
        command = [sys.executable, "-m", "cardiodyn", "run", "--directory", str(self.folder)]
        command += ["--configfile", str(self.folder / "full.yaml"), "--cores", str(cores)]
        environment = os.environ | {"PYTHONPATH": str(self.checkout / "src")}
        wall_s = time.perf_counter()
        cpu_s = children_cpu_s()
        log = self.folder / "snakemake.log"
        with log.open("w") as file:
            done = subprocess.run([*command, *arguments], stdout=file, stderr=file, env=environment)
        if done.returncode:
            sys.exit(f"The workflow failed; see {log}.")
        return time.perf_counter() - wall_s, children_cpu_s() - cpu_s

    def afresh(self, cores: int, *arguments: str) -> tuple[float, float]:
        """Time a run that has the records fetched, but no result or log of the study."""
        for name in ("dde", "logs/dde"):
            shutil.rmtree(self.folder / "results/own" / name, ignore_errors=True)
        return self.run(cores, *arguments)

    def search(self, cores: int) -> tuple[float, float]:
        return self.afresh(cores, CHOICES, "--config", NOT_NESTED)

    def logged(self, files: str, pattern: str) -> list[float]:
        logs = [path.read_text() for path in self.folder.glob(f"results/own/logs/dde/{files}")]
        return [float(number) for log in logs for number in re.findall(pattern, log)]

    def work_s(self, files: str) -> float:
        """The CPU time that these jobs logged, which leaves out their start."""
        return sum(self.logged(files, r"after ([\d.]+) s of CPU"))

    def peak_mb(self) -> float:
        return max(self.logged("**/*.log", r"([\d.]+) MB of memory"))

    def footprint(self) -> str:
        n_bytes = sum(path.stat().st_size for path in self.folder.glob("results/own/dde/**/*"))
        return f"largest job: {self.peak_mb():.0f} MB; disk: {n_bytes / 1e6:.0f} MB"

    def measure(self) -> tuple[float, float]:
        """Time the search on two cores, and say where the time went."""
        wall_s, cpu_s = self.search(cores=2)
        moments_s = self.work_s("moments/**/*.log")
        search_s = self.work_s("search/*.log") + self.work_s("choose.log")
        print(f"{self.checkout}: {cpu_s:.0f} s of CPU, {wall_s:.0f} s on 2 cores")
        print(f"  reading and moments: {moments_s:.0f} s; search: {search_s:.0f} s")
        print(f"  overhead: {cpu_s - moments_s - search_s:.0f} s; {self.footprint()}", flush=True)
        return wall_s, cpu_s

    def choices(self) -> pd.DataFrame:
        table = pd.read_csv(self.folder / CHOICES, sep="\t", comment="#")
        return table[["task", "selection", "fold", "model", "delay_1", "delay_2", "score", "tied"]]


def ddalab_s(folder: Path) -> float:
    """One fit by ddalab, which is a program, so its start is included."""
    window = simulate("af", 2, 300, 250, seed=0)[0].read_s()[0]
    np.savetxt(folder / "x.txt", window)
    length = str(len(window) - 8 - 18)
    command = [Path(sys.executable).with_name("ddalab"), "run", "--file", folder / "x.txt"]
    command += ["--variants", "ST", "--delays", "12", "18", "--model", "1", "4", "6"]
    command += ["--order", "3", "--dm", "4", "--wl", length, "--ws", length, "--quiet"]
    before_s = children_cpu_s()
    for _ in range(10):
        subprocess.run(command, capture_output=True, check=True)
    return (children_cpu_s() - before_s) / 10


def main(folder: Path, against: Path | None, rounds: int, extras: list[str]) -> bool:
    print(f"{timing.processor()}; simulated records; {PAPER.n_fits:,} fits, 7 tasks, 300 splits")
    if not (folder / "day-long.tsv").exists():
        write_records(folder)
    ours = Workflow(ROOT, folder / "ours")
    theirs = Workflow(against.resolve(), folder / "theirs") if against else None
    workflows = [ours, theirs] if theirs else [ours]
    for workflow in workflows:
        workflow.set_up()
    # In turns, so that a change in the machine's speed falls on all sides.
    times_s, fits_s = [], []
    for _ in range(rounds):
        times_s.append([workflow.measure() for workflow in workflows])
        fits_s.append(dde_kernels.lstsq_s())
    walls_s, cpus_s = np.mean(times_s, axis=0).T
    wall_s, cpu_s, one_s = walls_s[0], cpus_s[0], float(np.mean(fits_s))
    print(f"one lstsq: {one_s * 1e3:.2f} ms")
    met = timing.report("the Snakemake run", cpu_s, "lstsq", one_s * PAPER.n_fits, 6000)
    met &= ours.peak_mb() < 2000
    if theirs:
        same = ours.choices().equals(theirs.choices())
        print(f"{cpus_s[1] / cpu_s:.2f} times as fast as {against}; the same choices: {same}")
        met &= same
    if "ddalab" in extras:
        timing.report("the Snakemake run", cpu_s, "ddalab", ddalab_s(folder) * PAPER.n_fits, 1)
    if "cores" in extras:
        alone_s, _ = ours.search(cores=1)
        print(f"on 1 core: {alone_s:.0f} s, so 2 cores are {alone_s / wall_s:.2f} times faster")
    if "kernels" in extras:
        dde_kernels.shares_of_peak()
    if "scale" in extras:
        dde_kernels.scaling()
    if "full" in extras:
        wall_s, cpu_s = ours.afresh(2, "dde")
        print(f"the whole study, full settings: {wall_s:.0f} s on 2 cores, {cpu_s:.0f} s of CPU")
        print(f"  {ours.footprint()}")
    return met


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--against", type=Path, metavar="OLD", help="another checkout to time")
    parser.add_argument("--rounds", type=int, default=1, help="take the mean of so many runs")
    parser.add_argument("--also", nargs="+", choices=EXTRAS, default=[], help="more measurements")
    options = parser.parse_args()
    sys.exit(not main(options.folder.resolve(), options.against, options.rounds, options.also))
