"""The DDE search at the paper's scale, on simulated day-long records, against one fit at a time.

    python benchmarks/dde.py FOLDER [search] [cores] [kernels] [scale] [full]

FOLDER takes 4 GB, and keeps the records for the next time. With no part named, all of them run.
"""

import timing  # isort: skip

import re
import resource
import subprocess
import sys
import time
from pathlib import Path

import dde_kernels
import numpy as np
import yaml

from cardiodyn.dde.derivative import prepare
from cardiodyn.dde.models import MODELS, POWERS, candidates, model_numbers
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.records.simulate import simulate

# As in the paper, two classes of three are at 128 Hz, which the simulator gives to odd numbers.
FIRST_NUMBERS = {"nsr": 1, "af": 1, "chf": 2}
RECORDS = [f"{c}{first + 2 * i:02d}" for c, first in FIRST_NUMBERS.items() for i in range(15)]
# 257 windows each, 65 of them to train on.
DURATION_S, N_FITS = 77_400, 45 * 65 * 2 * 106_925
SEARCH = "results/demo/dde/choices.tsv"
# The paper has no nested validation, so it is cut to the least that the config allows.
NOT_NESTED = ("--config", "validation={outer_folds: 3, inner_splits: 1}")


def set_up(folder: Path) -> None:
    """Simulated records, with the settings that `dataset=full` has."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = [f"simulated\t{name}\t{name}\t{name[:-2].upper()}\n" for name in RECORDS]
    (folder / "day-long.tsv").write_text("database\trecord\tsubject\tlabel\n" + "".join(rows))
    full = read_yaml(ROOT / "config.yaml")
    settings = {name: full[name] for name in ("windows", "validation", "dde")}
    settings |= {"cohort": "day-long.tsv", "simulation": {"duration_s": DURATION_S}}
    (folder / "full.yaml").write_text(yaml.safe_dump(settings | {"studies": ["dde"]}))
    run(folder, 2, *(f"results/demo/data/simulated/{name}.signals.json" for name in RECORDS))


def run(folder: Path, cores: int, *arguments: str) -> tuple[float, float]:
    """Wall and CPU time of a whole Snakemake run."""
    command = [sys.executable, "-m", "cardiodyn", "run", "--directory", str(folder)]
    command += ["--configfile", str(folder / "full.yaml"), "--cores", str(cores), *arguments]
    wall_s, cpu_s = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    with (folder / "snakemake.log").open("w") as log:
        subprocess.run(command, stdout=log, stderr=log, check=True)
    return time.perf_counter() - wall_s, sum(
        resource.getrusage(resource.RUSAGE_CHILDREN)[:2]
    ) - cpu_s


def search(folder: Path, cores: int) -> tuple[float, float]:
    # One job of each kind first, so that compiling is not timed.
    small = ("dde={max_delay: 2, shards: 1}", "windows={train_every_s: 86400}")
    if not (folder / SEARCH).exists():
        run(folder, 2, SEARCH, *NOT_NESTED, *small)
    return run(folder, cores, SEARCH, "--forcerun", "dde_moments", *NOT_NESTED)


def work_s(folder: Path, pattern: str) -> float:
    """The CPU time that these jobs logged, which leaves out their start."""
    logs = [path.read_text() for path in folder.glob(f"results/demo/logs/dde/{pattern}")]
    return sum(float(s) for log in logs for s in re.findall(r"after ([\d.]+) s of CPU", log))


def peak_mb(folder: Path) -> float:
    """The most memory that any job logged."""
    logs = [path.read_text() for path in folder.glob("results/demo/logs/dde/**/*.log")]
    return max(float(mb) for log in logs for mb in re.findall(r"([\d.]+) MB of memory", log))


def lstsq_s(window: np.ndarray) -> float:
    """The mean time of lstsq alone over random candidates, with their columns already made."""
    x, d = prepare(window)
    tried = candidates(model_numbers("paper"), 50)
    times = []
    for model, *delays in np.random.default_rng(0).choice(tried, 200):
        x1, x2 = (x[50 - delay : -delay] for delay in delays)
        design = np.column_stack([x1 ** POWERS[t][0] * x2 ** POWERS[t][1] for t in MODELS[model]])
        times.append(timing.cpu_seconds(lambda a=design: np.linalg.lstsq(a, d[50:]), repeats=2))
    return float(np.mean(times))


def ddalab_s(window: np.ndarray, folder: Path) -> float:
    """One fit by ddalab, which is a program, so its start is included."""
    np.savetxt(folder / "x.txt", window)
    length = str(len(window) - 8 - 18)
    command = [Path(sys.executable).with_name("ddalab"), "run", "--file", folder / "x.txt"]
    command += [
        "--variants",
        "ST",
        "--delays",
        "12",
        "18",
        "--model",
        "1",
        "4",
        "6",
        "--order",
        "3",
    ]
    command += ["--dm", "4", "--wl", length, "--ws", length, "--quiet"]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    for _ in range(10):
        subprocess.run(command, capture_output=True, check=True)
    return (sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before) / 10


def disk_mb(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.glob("results/demo/dde/**/*")) / 1e6


def main(folder: Path, parts: list[str]) -> bool:
    print(f"{timing.processor()}; simulated records; {N_FITS:,} fits, 7 tasks, 300 splits")
    met = True
    if {"search", "cores", "full"} & set(parts):
        set_up(folder)
    if {"search", "cores"} & set(parts):
        wall_s, cpu_s = search(folder, cores=2)
        window = simulate("af", 2, 300, 250, seed=0)[0].read_s()[0]
        one_s, moments_s = lstsq_s(window), work_s(folder, "moments/*/*.log")
        inside_s = moments_s + work_s(folder, "search/*.log") + work_s(folder, "choose.log")
        print(f"one lstsq: {one_s * 1e3:.2f} ms; wall time on 2 cores: {wall_s:.0f} s")
        met = timing.report("the Snakemake run", cpu_s, "lstsq", one_s * N_FITS, 6000)
        timing.report("the work inside its jobs", inside_s, "lstsq", one_s * N_FITS, 10_000)
        timing.report("the Snakemake run", cpu_s, "ddalab", ddalab_s(window, folder) * N_FITS, 1)
        print(f"reading and moments: {moments_s:.0f} s; overhead: {1 - inside_s / cpu_s:.0%}")
        print(f"largest job: {peak_mb(folder):.0f} MB; disk: {disk_mb(folder):.0f} MB")
        met &= peak_mb(folder) < 2000
    if "cores" in parts:
        alone_s = search(folder, cores=1)[0]
        print(f"on 1 core: {alone_s:.0f} s, so 2 cores are {alone_s / wall_s:.2f} times faster")
    if "kernels" in parts:
        dde_kernels.shares_of_peak()
    if "scale" in parts:
        dde_kernels.scaling()
    if "full" in parts:
        wall_s, cpu_s = run(folder, 2, "dde", "--forcerun", "dde_moments")
        print(f"the whole study, full settings: {wall_s:.0f} s on 2 cores, {cpu_s:.0f} s of CPU")
        print(f"largest job: {peak_mb(folder):.0f} MB; disk: {disk_mb(folder):.0f} MB")
    return met


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    every = ["search", "cores", "kernels", "scale", "full"]
    sys.exit(not main(Path(sys.argv[1]).resolve(), sys.argv[2:] or every))
