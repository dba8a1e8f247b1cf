"""The parts of benchmarks/dde.py that run without Snakemake: kernel efficiency, and scaling."""

import timing  # isort: skip

import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from cardiodyn.dde import tallies, training
from cardiodyn.dde.blocks import delay_blocks
from cardiodyn.dde.correlations import correlate
from cardiodyn.dde.features import TABLE, equation_rows, solve_fits
from cardiodyn.dde.lanes import WIDTH, aligned
from cardiodyn.dde.models import model_numbers
from cardiodyn.dde.scoring import Scorer
from cardiodyn.evaluation.plan import make_plan
from cardiodyn.evaluation.splits import balanced_splits
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import tile
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.studies.dde.shard import search_shard
from cardiodyn.studies.dde.stored_moments import record_moments

PEOPLE, WINDOWS = 45, 65


def shares_of_peak() -> None:
    """Each kernel's arithmetic in a second, as a share of a large matrix product's."""
    rng = np.random.default_rng(0)
    matrix = rng.normal(size=(2000, 2000))
    peak = 2 * 2000**3 / timing.cpu_seconds(lambda: matrix @ matrix, 3)
    print(f"matrix product: {peak / 1e9:.0f} Gflop/s")

    n, classes = PEOPLE * WINDOWS, np.repeat(np.arange(3), PEOPLE // 3)
    roles = balanced_splits(classes, 60, 2 / 3, rng)
    scorer = Scorer(np.full(PEOPLE, WINDOWS), classes, roles, 8)
    table, x = aligned(len(TABLE), n, 2, WIDTH), rng.normal(size=75_000)
    table[:] = rng.normal(size=table.shape)
    scorer.features[scorer.places] = rng.normal(size=(n, 8, WIDTH))
    scorer.kappas()
    own = vars(scorer)
    features, people, grams, weights = (
        own[k] for k in ("features", "_people", "_grams", "_weights")
    )
    # Flops: 67 complex FFTs of 256 points with their products for every 206 samples; then, in each
    # of 8 lanes, 45 products a window; 4 systems of 9 unknowns and 1,350 sums a split; 4 outputs of
    # 8 features for each test window; and one 3 x 3 system for each window and lead.
    kernels = {
        "correlations": (partial(correlate, x, x, np.ones_like(x), 50), 67 * 10_752 * len(x) / 206),
        "Gram matrices": (partial(training.person_grams, features, people, grams), 8 * 80 * n),
        "training": (
            partial(
                training.train, grams, people, roles, own["_class_grams"], own["_system"], weights
            ),
            8 * 60 * (4 * 600 + 1350),
        ),
        "classifying": (
            partial(
                tallies.tally_outputs,
                features,
                people,
                roles,
                weights,
                own["_outputs"],
                own["_tallies"],
            ),
            8 * 60 * 64 * n / 3,
        ),
        "DDE solves": (
            partial(solve_fits, table, equation_rows((1, 4, 6)), scorer.places, features),
            8 * 40 * 2 * n,
        ),
    }
    for name, (work, flops) in kernels.items():
        rate = flops / timing.cpu_seconds(work, 20)
        print(f"{name}: {rate / 1e9:.0f} Gflop/s, {rate / peak:.0%} of that")


def scaling() -> None:
    """One record's moments stand in for everyone's, and a sample of the shards for them all."""
    for people, max_delay in ((PEOPLE, 50), (10 * PEOPLE, 50), (PEOPLE, 100)):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            print(fresh.submit(_sample, people, max_delay).result())


def _sample(people: int, max_delay: int) -> str:
    recording = simulate("af", 2, 300 * WINDOWS, 250, seed=0)[0]
    signals = recording.read_s()
    stored = replace(recording, read=lambda i, j: signals[:, i:j])
    settings = {"fs_hz": 250, "length_s": 300, "train_every_s": 300, "leads": None}
    tiling = tile(stored, [(0, stored.duration_s)], settings)
    moments_s = people * timing.cpu_seconds(lambda: record_moments(tiling, max_delay), 1)

    labels = {f"p{i}": "abc"[i % 3] for i in range(people)}
    validation = {"splits": 300, "train_share": 2 / 3, "outer_folds": 3, "inner_splits": 1}
    plan, n_blocks = make_plan(labels, validation, 0), len(delay_blocks(max_delay))
    with tempfile.TemporaryDirectory() as folder:
        write_arrays(path := Path(folder, "moments.npz"), **record_moments(tiling, max_delay))
        disk_gb = people * path.stat().st_size / 1e9
        records = {name: (name, partial(read_arrays, path)) for name in labels}
        search_shard(records, plan, [1], n_blocks - 1, n_blocks)
        # Enough blocks to fill the memory that a shard reads into.
        shards, start_s = (20 if people > PEOPLE else n_blocks // 32), time.process_time()
        search_shard(records, plan, model_numbers("paper"), 0, shards)
        search_s = (time.process_time() - start_s) * n_blocks / len(range(0, n_blocks, shards))
    memory_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return (
        f"{people} people, delays to {max_delay}: moments {moments_s:.0f} s, "
        f"search {search_s:.0f} s, a job {memory_gb:.2f} GB, disk {disk_gb:.1f} GB"
    )
