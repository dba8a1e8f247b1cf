"""The DDE search's parts, timed on samples without Snakemake. dde.py and dde_minute.py use them."""

import timing  # isort: skip

import cProfile
import pstats
import tempfile
import time
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from cardiodyn.dde.blocks import BlockMoments, block_moments, delay_blocks
from cardiodyn.dde.derivative import AVERAGED, prepare
from cardiodyn.dde.kernels.correlations import Correlator
from cardiodyn.dde.kernels.lanes import WIDTH
from cardiodyn.dde.models import MODELS, POWERS, candidates, model_numbers
from cardiodyn.dde.search import Search
from cardiodyn.evaluation.plan import make_plan
from cardiodyn.pipelines.stored_moments import StoredMoments, batch_moments
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_files import open_wfdb
from cardiodyn.records.wfdb_writer import write_wfdb
from cardiodyn.records.windows import tile
from cardiodyn.storage.arrays import read_arrays, write_array_stream

FS_HZ = 250
MAX_DELAY = 50
PAPER_MODELS = model_numbers("paper")
N_CANDIDATES = len(candidates(PAPER_MODELS, MAX_DELAY))
# A block costs the same whatever its delays, so a sample needs only a few.
_SAMPLED_DELAYS = 7


@dataclass(frozen=True)
class Cohort:
    """The size of a study. ``rates_hz`` are those of its files, in their proportions."""

    class_sizes: tuple[int, ...]
    windows_each: int
    n_leads: int
    window_s: int
    rates_hz: tuple[int, ...]
    splits: int
    outer_folds: int
    inner_splits: int

    @property
    def n_windows(self) -> int:
        return sum(self.class_sizes) * self.windows_each

    @property
    def n_fits(self) -> int:
        return self.n_windows * self.n_leads * N_CANDIDATES


# The paper has no nested validation, so that is cut to the least that the config allows.
PAPER = Cohort((15, 15, 15), 65, 2, 300, (128, 128, 250), 300, 3, 1)
# The classes and the mean length of the Challenge 2017 recordings.
SHORT = Cohort((5076, 758, 2415, 279), 1, 1, 32, (300,), 3, 5, 3)


def lstsq_s(window_s: float = 300) -> float:
    """The mean time of lstsq alone over random candidates, with their columns already made."""
    x, d = prepare(simulate("af", 2, window_s, FS_HZ, seed=0)[0].read_s()[0], AVERAGED)
    times = []
    for model, *delays in np.random.default_rng(0).choice(candidates(PAPER_MODELS, MAX_DELAY), 200):
        x1, x2 = (x[MAX_DELAY - delay : -delay] for delay in delays)
        design = np.column_stack([x1 ** POWERS[t][0] * x2 ** POWERS[t][1] for t in MODELS[model]])
        times.append(timing.cpu_seconds(partial(np.linalg.lstsq, design, d[MAX_DELAY:]), repeats=2))
    return float(np.mean(times))


def moments_s(cohort: Cohort, max_delay: int = MAX_DELAY) -> float:
    """Reading, resampling, the moments, storing them and reading them back, from a sample."""
    n_sampled = 10 * 3600 // cohort.window_s // len(cohort.rates_hz)
    settings = {
        "fs_hz": FS_HZ,
        "length_s": cohort.window_s,
        "train_every_s": cohort.window_s,
        "leads": cohort.n_leads,
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tilings = {}
        for person, fs_hz in enumerate(cohort.rates_hz):
            recording, beats = simulate("nsr", person, 2 * cohort.window_s, fs_hz, seed=0)
            write_wfdb(folder, recording, beats, "Simulated.")
            spans_s = [(0, 2 * cohort.window_s)] * (n_sampled // 2)
            tilings[recording.name] = tile(open_wfdb(folder / recording.name), spans_s, settings)

        def work() -> None:
            write_array_stream(folder / "moments.npz", batch_moments(tilings.items(), max_delay))
            reader = partial(read_arrays, folder / "moments.npz")
            stored = StoredMoments([reader], lambda keys, _: np.zeros(len(keys), dtype=int), 1)
            for _ in stored.blocks(range(len(delay_blocks(max_delay)))):
                pass

        n_windows = sum(len(tiling.starts_s) for tiling in tilings.values())
        return timing.cpu_seconds(work, 1) * cohort.n_windows / n_windows


def search_s(cohort: Cohort, first_task_only: bool = False, max_delay: int = MAX_DELAY) -> float:
    """The whole search, from two of its blocks of delays."""
    search, moments = _search(cohort, PAPER_MODELS, first_task_only)
    blocks = delay_blocks(_SAMPLED_DELAYS)
    # The last block has the few models with one delay, of every size, so it compiles the kernels.
    search.score(blocks[-1], moments.joint[-1])
    start_s = time.process_time()
    n_scored = sum(len(search.score(blocks[b], moments.joint[b]).candidates) for b in range(2))
    return (time.process_time() - start_s) * len(candidates(PAPER_MODELS, max_delay)) / n_scored


def _search(
    cohort: Cohort, models: list[int], first_task_only: bool
) -> tuple[Search, BlockMoments]:
    classes = np.repeat(np.arange(len(cohort.class_sizes)), cohort.class_sizes)
    validation = {name: getattr(cohort, name) for name in ("splits", "outer_folds", "inner_splits")}
    plan = make_plan(classes, validation | {"train_share": 2 / 3}, 0)
    moments = _sampled_moments(cohort.n_windows, cohort.n_leads)
    counts = np.full(len(classes), cohort.windows_each)
    search = Search(models, moments.single, counts, classes, plan.rounds, first_task_only)
    return search, moments


@cache
def _sampled_moments(n_windows: int, n_leads: int) -> BlockMoments:
    """Of 45 simulated people's windows of 2 s, as the search does not feel a window's length."""
    each = -(-n_windows // 45)
    windows = []
    for condition in ("nsr", "af", "chf"):
        for person in range(15):
            signals = simulate(condition, person, 2 * each, FS_HZ, seed=0)[0].read_s()
            windows += np.split(signals[:n_leads], each, axis=1)
    return block_moments(windows[:n_windows], n_leads, _SAMPLED_DELAYS)


def shares_of_peak() -> None:
    """Each kernel's arithmetic in a second, as a share of a large matrix product's."""
    rng = np.random.default_rng(0)
    peak = {}
    for precision in ("double", "single"):
        matrix = rng.normal(size=(1500, 1500)).astype(precision)
        peak[precision] = 2 * 1500**3 / timing.cpu_seconds(partial(np.matmul, matrix, matrix), 3)
        print(f"matrix product in {precision} precision: {peak[precision] / 1e9:.0f} Gflop/s")

    # Model 32 has three terms, and is scored with its delays in both orders.
    search, moments = _search(PAPER, [32], first_task_only=False)
    score = partial(search.score, delay_blocks(_SAMPLED_DELAYS)[0], moments.joint[0])
    x = rng.normal(size=75_000)
    correlate = partial(Correlator(MAX_DELAY).correlate, x, x, np.array([[MAX_DELAY, len(x)]]))
    score()
    correlate()
    repeats = 20
    with cProfile.Profile(time.process_time) as profile:
        for _ in range(repeats):
            score()
            correlate()
    spent_s = {name: row[3] for (_, _, name), row in pstats.Stats(profile).stats.items()}

    lanes = 2 * WIDTH
    n = PAPER.n_windows
    flops = {
        # 33 complex FFTs of 256 points and 61 products of spectra, for every 206 samples.
        "correlate": (33 * 8704 + 61 * 2048) * len(x) / 206,
        # One 3 x 3 system for each window and lead.
        "solve_fits": lanes * 40 * 2 * n,
        # 36 products and 44 sums for each window.
        "cell_grams": lanes * 80 * n,
        # 4 systems of 9 unknowns and 1,350 sums for each split.
        "train": lanes * PAPER.splits * (4 * 600 + 1350),
        # 4 outputs of 8 features for each test window.
        "screen": lanes * PAPER.splits * 64 * n / 3,
    }
    for name, count in flops.items():
        precision = "single" if name == "screen" else "double"
        rate = count * repeats / spent_s[name]
        print(f"{name}: {rate / 1e9:.0f} Gflop/s, {rate / peak[precision]:.0%} of {precision}")


def scaling() -> None:
    larger = replace(PAPER, class_sizes=(150, 150, 150))
    for cohort, max_delay in ((PAPER, MAX_DELAY), (larger, MAX_DELAY), (PAPER, 2 * MAX_DELAY)):
        print(
            f"{sum(cohort.class_sizes)} people, delays to {max_delay}: "
            f"reading and moments {moments_s(cohort, max_delay):.0f} s, "
            f"search {search_s(cohort, max_delay=max_delay):.0f} s"
        )
