"""The DDE search against one lstsq for each fit, in about a minute.

    python benchmarks/dde_minute.py

It times a sample of the work on simulated ECG and scales it up. Starting Snakemake and its jobs is
left out; benchmarks/dde.py runs the whole workflow.
"""

import timing  # isort: skip

from dde_kernels import PAPER, SHORT, Cohort, lstsq_s, moments_s, search_s


def describe(cohort: Cohort) -> None:
    n_splits = cohort.splits + cohort.outer_folds * cohort.inner_splits
    print(
        f"\n{sum(cohort.class_sizes):,} people in {len(cohort.class_sizes)} classes, "
        f"{cohort.n_windows:,} windows of {cohort.window_s} s, {n_splits} splits: "
        f"{cohort.n_fits:,} fits"
    )
    reading_s = moments_s(cohort)
    scoring_s = search_s(cohort)
    first_task_s = search_s(cohort, first_task_only=True)
    one_s = lstsq_s(cohort.window_s)
    ratio = one_s * cohort.n_fits / (reading_s + scoring_s)
    print(f"  reading and moments: {reading_s:.0f} s")
    print(f"  the search: {scoring_s:.0f} s, or {first_task_s:.0f} s for the first task alone")
    print(f"  {ratio:,.0f} times faster than lstsq ({one_s * 1e3:.2f} ms) on {timing.processor()}")


if __name__ == "__main__":
    print("CPU time, scaled up from samples of simulated ECG.")
    describe(PAPER)
    describe(SHORT)
