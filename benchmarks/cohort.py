"""How a run on an own cohort grows with its size: python benchmarks/cohort.py FOLDER CHALLENGE

CHALLENGE is a folder with training2017.zip and REFERENCE-v3.csv of the 2017 PhysioNet/CinC
Challenge. Its first 850 recordings, and then all 8,528, are run to their report as a user's files,
with one window for each and otherwise the default settings.
"""

import argparse
import csv
import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pandas as pd

# These recordings repeat earlier ones, so they are of the same people.
TWINS = {"A01176": "A00227", "A03123": "A02656"}
LABELS = {"N": "normal", "A": "AF", "O": "other", "~": "noisy"}


def write_cohort(folder: Path, challenge: Path, n_files: int) -> Path:
    with (challenge / "REFERENCE-v3.csv").open() as file:
        labels = dict(list(csv.reader(file))[:n_files])
    (folder / "files").mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(challenge / "training2017.zip") as archive:
        for member in archive.namelist():
            target = folder / "files" / Path(member).name
            if target.stem in labels and not target.exists():
                target.write_bytes(archive.read(member))
    rows = [f"files/{n}.hea\t{TWINS.get(n, n)}\t{LABELS[label]}\n" for n, label in labels.items()]
    table = folder / f"{n_files}.tsv"
    table.write_text("file\tsubject\tlabel\n" + "".join(rows))
    return table


def timed(command: list[str], log: Path) -> tuple[float, float, float]:
    """Elapsed and CPU seconds of a command with its children, and their largest memory in MB."""
    started_s = time.perf_counter()
    with log.open("w") as output:
        process = subprocess.Popen(command, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"The run failed; see {log}.")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    memory_mb = usage.ru_maxrss * bytes_per_unit / 1e6
    return time.perf_counter() - started_s, usage.ru_utime + usage.ru_stime, memory_mb


def measure(table: Path, cores: int) -> dict[str, float]:
    study = table.with_suffix("")
    shutil.rmtree(study, ignore_errors=True)
    command = [sys.executable, "-m", "cardiodyn", "run", "--directory", str(study)]
    command += ["--cores", str(cores), "--config", f"cohort={table}", "windows={length_s: whole}"]
    plan = table.with_suffix(".plan.log")
    dry_run_s, _, _ = timed([*command, "--dry-run"], plan)
    elapsed_s, cpu_s, memory_mb = timed(command, table.with_suffix(".log"))
    results = study / "results/own"
    return {
        "dry run (s)": dry_run_s,
        "jobs": int(re.findall(r"^total +(\d+)", plan.read_text(), re.MULTILINE)[-1]),
        "elapsed (s)": elapsed_s,
        "CPU (s)": cpu_s,
        "largest job (MB)": memory_mb,
        "disk (MB)": sum(path.stat().st_size for path in results.rglob("*")) / 1e6,
        "report (MB)": (results / "report.html").stat().st_size / 1e6,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("challenge", type=Path)
    parser.add_argument("--files", type=int, nargs="+", default=[850, 8528])
    parser.add_argument("--cores", type=int, default=2)
    options = parser.parse_args()
    folder = options.folder.resolve()
    found = pd.DataFrame(
        {
            n_files: measure(write_cohort(folder, options.challenge, n_files), options.cores)
            for n_files in options.files
        }
    )
    found["ratio"] = found[options.files[-1]] / found[options.files[0]]
    print(f"Files, with a ratio of {options.files[-1] / options.files[0]:.1f}:")
    print(found.round(1).to_string())


if __name__ == "__main__":
    main()
