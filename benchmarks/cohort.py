"""What a run on a cohort of twelve-lead ECGs costs: python benchmarks/cohort.py FOLDER PTBXL

PTBXL is the folder with ptbxl_database.csv. Its records at 100 Hz are run to their report as a
user's own files. `default` is 300 people, normal or not, with every default but the windows'
length. The others are so many records with their diagnosis, device, age, sex and folds; they run
`compare` alone, with no controls, test on fold 9, and leave fold 10 out.
"""

import argparse
import ast
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

# A record with several diagnoses gets the first of them here.
DIAGNOSES = ("MI", "CD", "HYP", "STTC", "NORM")
DEFAULT = {"windows": {"length_s": "whole"}}
LARGE = DEFAULT | {
    "studies": ["compare"],
    "compare": {"controls": False},
    "columns": {"site": "device", "covariates": ["age", "sex"], "fold": "strat_fold"},
    "validation": {"test_fold": 9, "left_out_folds": [10]},
}


def read_ptbxl(folder: Path) -> pd.DataFrame:
    table = pd.read_csv(folder / "ptbxl_database.csv")
    class_of = pd.read_csv(folder / "scp_statements.csv", index_col=0).diagnostic_class

    def diagnosis(codes: str) -> str:
        classes = {class_of[code] for code in ast.literal_eval(codes)}
        return next((name for name in DIAGNOSES if name in classes), "none")

    return table[["device", "age", "sex", "strat_fold"]].assign(
        file=[folder / name for name in table.filename_lr],
        subject=table.patient_id,
        label=table.scp_codes.map(diagnosis),
    )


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


def measure(
    study: Path, table: pd.DataFrame, settings: dict[str, Any], cores: int
) -> dict[str, float]:
    shutil.rmtree(study, ignore_errors=True)
    study.mkdir(parents=True)
    table.to_csv(study / "cohort.csv", index=False)
    (study / "settings.yaml").write_text(yaml.safe_dump(settings | {"cohort": "cohort.csv"}))
    command = [sys.executable, "-m", "cardiodyn", "run", "--directory", str(study)]
    command += ["--cores", str(cores), "--configfile", str(study / "settings.yaml")]
    dry_run_s, _, _ = timed([*command, "--dry-run"], study / "plan.log")
    elapsed_s, cpu_s, memory_mb = timed(command, study / "run.log")
    return {
        "records": len(table),
        "dry run (s)": dry_run_s,
        "elapsed (min)": elapsed_s / 60,
        "CPU (min)": cpu_s / 60,
        "CPU a record (s)": cpu_s / len(table),
        "largest job (MB)": memory_mb,
        "disk (MB)": sum(path.stat().st_size for path in study.rglob("*")) / 1e6,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("ptbxl", type=Path)
    parser.add_argument("--runs", nargs="+", default=["default", "2180", "21799"])
    parser.add_argument("--cores", type=int, default=2)
    options = parser.parse_args()
    whole, found = read_ptbxl(options.ptbxl.resolve()), {}
    for name in options.runs:
        if name == "default":
            table = whole[whole.strat_fold != 10].drop_duplicates("subject").head(300)
            label = table.label.where(table.label == "NORM", "abnormal")
            table, settings = table[["file", "subject"]].assign(label=label), DEFAULT
        else:
            table, settings = whole.sample(int(name), random_state=0), LARGE
        found[name] = measure(options.folder.resolve() / name, table, settings, options.cores)
    print(pd.DataFrame(found).round(2).to_string())


if __name__ == "__main__":
    main()
