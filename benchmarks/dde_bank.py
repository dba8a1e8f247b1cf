"""The DDE bank against aeon's MiniRocket on PTB-XL: speed, and macro ROC area on fold 9.

    python -m venv ../aeon
    ../aeon/bin/pip install --requirement envs/requirements-aeon.txt
    python benchmarks/dde_bank.py PTB-XL ../aeon/bin/python

PTB-XL is the folder with ptbxl_database.csv and records100. Both transforms get the twelve leads in
mV, and both classifiers also get each lead's gain. Each is a ridge regression, trained on folds 1
to 8, whose scaling of the features and whose penalty are chosen on fold 9 from the same grid.
Fold 10 is read only for --store, which writes MiniRocket's scores there, and the time of each
family of features, to the two files in workflow/ that the study `ptbxl` reads.
"""

from timing import cpu_seconds, processor, report  # isort: skip

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import cho_factor, cho_solve
from sklearn.metrics import roc_auc_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import QuantileTransformer, StandardScaler

TARGET = 25
AS_PEER = "--as-peer"
CLASSES = ["NORM", "MI", "STTC", "CD", "HYP"]
WORKFLOW = Path(__file__).parents[1] / "workflow"
FS_HZ, N_LEADS = 100, 12
N_TIMED = 500
# For features of unit variance.
PENALTIES = (1e3, 3e3, 1e4, 3e4, 1e5, 3e5)
# A row of a fit: three products make the terms, and ten products and sums the normal equations.
FLOPS_PER_ROW = 23


def millivolts(folder: Path, table: pd.DataFrame) -> np.ndarray:
    """Every record of PTB-XL holds microvolts in 16 bits."""
    records = [np.fromfile(folder / f"{name}.dat", "<i2") for name in table.file]
    microvolts = np.reshape(records, (len(table), -1, N_LEADS)).transpose(0, 2, 1)
    return np.ascontiguousarray(microvolts) / np.float32(1000)


def peer(work: Path, speed_only: bool) -> None:
    """Store the features, and print the time for N_TIMED records."""
    from aeon.transformations.collection.convolution_based import MiniRocket

    windows, train = np.load(work / "windows.npy"), np.load(work / "train.npy")
    rocket = MiniRocket(n_kernels=10_000, n_jobs=1, random_state=0).fit(windows[train])
    if not speed_only:
        np.save(work / "features.npy", rocket.transform(windows))
    print(cpu_seconds(lambda: rocket.transform(windows[:N_TIMED]), repeats=3))


def best_ridge(name: str, features: np.ndarray, table: pd.DataFrame) -> np.ndarray:
    """Every record's scores, under the scaling and the penalty that do best on fold 9."""
    train, tune = (table.fold <= 8).to_numpy(), (table.fold == 9).to_numpy()
    labels = table[CLASSES].to_numpy(np.float32)
    by_quantiles = make_pipeline(
        QuantileTransformer(n_quantiles=100, subsample=None), StandardScaler(copy=False)
    )
    trials = []
    for scaling, scaler in (("standardised", StandardScaler()), ("by quantiles", by_quantiles)):
        # A flat lead gives NaN, which becomes the mean.
        scaled = np.nan_to_num(scaler.fit(features[train]).transform(features), copy=False)
        design = scaled[train]
        gram, products = design.T @ design, design.T @ labels[train]
        for penalty in PENALTIES:
            penalised = gram + np.diag(np.full(len(gram), penalty, gram.dtype))
            weights = cho_solve(cho_factor(penalised, overwrite_a=True), products)
            scores = scaled @ weights + labels[train].mean(axis=0)
            trials.append((roc_auc_score(labels[tune], scores[tune]), scaling, penalty, scores))
    area, scaling, penalty, scores = max(trials, key=lambda trial: trial[0])
    print(
        f"{name}, {features.shape[1]:,} features {scaling}, penalty {penalty:,.0f}: "
        f"macro ROC area {area:.4f} on fold 9"
    )
    return scores


def print_share_of_peak(windows: np.ndarray, whole_s: float) -> None:
    """The fits' arithmetic, against a matrix product in single precision."""
    from cardiodyn.dde.bank import bank_features, draw_bank
    from cardiodyn.dde.kernels.bank_fits import STEP

    square = np.ones((2000, 2000), np.float32)
    peak = 2 * len(square) ** 3 / cpu_seconds(lambda: square @ square)
    bank = draw_bank(N_LEADS, np.random.default_rng(0))
    n_rows = sum(windows.shape[2] - sum(dde.reach()) for dde in bank.ddes) / STEP
    flops = FLOPS_PER_ROW * n_rows * len(windows)
    # A few DDEs need all the filters and views, and little else.
    few = bank.first(30)
    fits_s = whole_s - cpu_seconds(lambda: bank_features(few, windows, FS_HZ))
    print(f"matrix product in single precision: {peak / 1e9:.0f} Gflop/s")
    share = 1 - len(few.ddes) / len(bank.ddes)
    for name, rate in (("whole transform", flops / whole_s), ("fits", share * flops / fits_s)):
        print(f"{name}: {rate / 1e9:.0f} Gflop/s, {rate / peak:.0%} of that")


def times(windows: np.ndarray, minirocket_s: float) -> pd.DataFrame:
    """CPU ms a record. A family's are its own, and those of finding the beats if it needs them."""
    from cardiodyn.dde.bank import bank_features
    from cardiodyn.features.description import describe
    from cardiodyn.features.names import BANK
    from cardiodyn.features.registry import FAMILIES, Needs
    from cardiodyn.features.route import Route
    from cardiodyn.features.wide import usual_bank
    from cardiodyn.records.recording import Recording
    from cardiodyn.studies.ptbxl.design import MINIROCKET, SIZES

    def with_beats(leads: np.ndarray) -> object:
        names, units = ("",) * N_LEADS, ("mV",) * N_LEADS
        recording = Recording("", FS_HZ, leads.shape[1], names, units, lambda a, b: leads[:, a:b])
        return Route(recording).window(0, recording.duration_s)

    def each_ms(function: Callable[[Any], object], items: Sequence[Any]) -> float:
        return 1000 * cpu_seconds(lambda: list(map(function, items)), 3) / len(items)

    rows = [(MINIROCKET[0], np.nan, 1000 * minirocket_s / len(windows))]
    for size in SIZES:
        fit = partial(bank_features, usual_bank(N_LEADS).first(size), windows, FS_HZ)
        rows.append((BANK, size, 1000 * cpu_seconds(fit, 3) / len(windows)))
    few = windows[:40].astype(np.float64)
    found, beats_ms = list(map(with_beats, few)), each_ms(with_beats, few)
    shared_ms = each_ms(partial(describe, families=[]), found)
    for family in FAMILIES:
        if family.name != BANK:
            own_ms = each_ms(partial(describe, families=[family.name]), found) - shared_ms
            is_beatless = family.needs in (Needs.LEAD, Needs.LEAD_AND_MODEL, Needs.TWO_LEADS)
            rows.append((family.name, np.nan, own_ms + (0 if is_beatless else beats_ms)))
    return pd.DataFrame(rows, columns=["features", "ddes", "cpu_ms"]).set_index("features")


def main() -> int:
    if sys.argv[1:2] == [AS_PEER]:
        peer(Path(sys.argv[2]), speed_only=sys.argv[3] == "True")
        return 0
    from cardiodyn.estimators import DDEBank
    from cardiodyn.records.ptbxl import labelled_records

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="PTB-XL's folder")
    parser.add_argument("python", help="a Python that has aeon")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--speed-only", action="store_true", help="train no classifier")
    choice.add_argument("--store", action="store_true", help="write the study's two files")
    options = parser.parse_args()
    if not (options.folder / "ptbxl_database.csv").exists() or not shutil.which(options.python):
        parser.error("give PTB-XL's folder, and then a Python that has aeon")

    table = labelled_records(options.folder)
    table = table if options.store else table[table.fold != 10]
    table = table[:N_TIMED] if options.speed_only else table
    windows = millivolts(options.folder, table)
    timed = windows[:N_TIMED]
    with tempfile.TemporaryDirectory() as work:
        np.save(Path(work, "windows.npy"), windows)
        np.save(Path(work, "train.npy"), table.fold <= 8)
        command = [options.python, __file__, AS_PEER, work, str(options.speed_only)]
        done = subprocess.run(command, stdout=subprocess.PIPE)
        if done.returncode:
            sys.exit(f"aeon did not run under {options.python}.\n\n{__doc__}")
        rocket = None if options.speed_only else np.load(Path(work, "features.npy"))

    bank = DDEBank(FS_HZ, random_state=0).fit(windows)
    ours_s, peer_s = cpu_seconds(lambda: bank.transform(timed), 3), float(done.stdout.split()[-1])
    print(f"{processor()}, one thread")
    met = report(f"DDEBank, {len(timed)} records", ours_s, "MiniRocket", peer_s, TARGET)
    print_share_of_peak(timed, ours_s)
    if rocket is not None:
        features = bank.transform(windows)
        best_ridge("DDEBank", features, table)
        rocket = np.hstack([features[:, :N_LEADS], rocket], dtype=np.float32)
        scores = pd.DataFrame(best_ridge("MiniRocket", rocket, table), table.index, CLASSES)
        if options.store:
            stored = {"minirocket": scores[table.fold == 10], "times": times(timed, peer_s)}
            for name, own in stored.items():
                own.to_csv(WORKFLOW / f"ptbxl-{name}.tsv", sep="\t", float_format="%.4g")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
