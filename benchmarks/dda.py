"""Time courses and coupling against ddalab, on 30 min of two simulated leads.

ddalab is a program, so its time includes its start, reading a text file and writing JSON. Ours is
given three ways: the calls alone, with the samples in memory and the kernels loaded; the calls with
reading the same text file and saving the results as .npz; and all that in a new Python process.
ddalab's time at its longest step is an upper bound on its start and its reading.
"""

import timing  # isort: skip

import json
import os
import resource
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from cardiodyn import dde

FS_HZ, DURATION_S, WINDOW, STEPS, TARGET = 250, 1800, 1000, (100, 10), 20
# Its window counts only the rows, without the derivative's 8 samples and the larger delay.
N_ROWS = WINDOW - 8 - 18
DDALAB_MODEL = f"--delays 12 18 --model 1 4 6 --order 3 --dm 4 --wl {N_ROWS}"
JOBS = {
    "single fits": "--variants ST",
    "with coupling": "--variants ST CT CD DE --ct-pairs 0,1 --cd-pairs 0,1 1,0",
}


def compute(job: str, leads: np.ndarray, step: int) -> dict[str, np.ndarray]:
    courses = [dde.sliding(x, WINDOW, step) for x in leads]
    found = {
        "ST coefficients": np.array([course.coefficients for course in courses]),
        "ST errors": np.array([course.error for course in courses]),
    }
    if job == "with coupling":
        pair = dde.coupling(*leads, window_samples=WINDOW, step_samples=step)
        found["CT coefficients"] = np.array([pair.joint.coefficients])
        found["CT errors"] = np.array([pair.joint.error])
        found["CD"] = np.array([pair.y_to_x, pair.x_to_y])
        found["DE"] = np.array([pair.ergodicity])
    return found


def from_file(job: str, file: Path, step: int) -> None:
    np.savez(file.with_suffix(".npz"), **compute(job, np.loadtxt(file).T, step))


def program_s(command: list[str | Path]) -> float:
    """The CPU time of one run, on one thread."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, env=os.environ | {"RAYON_NUM_THREADS": "1"})
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def ddalab_s(job: str, file: Path, step: int) -> float:
    options = f"{JOBS[job]} {DDALAB_MODEL} --ws {step} --quiet --compact".split()
    ddalab = Path(sys.executable).with_name("ddalab")
    return program_s([ddalab, "run", "--file", file, "-o", file.with_suffix(".json"), *options])


def agrees(ours: dict[str, np.ndarray], document: Path) -> bool:
    """Print how the results differ, as a share of each quantity's largest value."""
    theirs = {}
    for variant in json.loads(document.read_text())["variants"]:
        name = variant["id"]
        # Its derivative lacks the factor 1/2, which cancels only in the ratio DE.
        if name in ("ST", "CT"):
            coefficients = np.transpose(variant["coefficient_matrices"], (1, 2, 0))
            theirs[f"{name} coefficients"] = coefficients / 2
            theirs[f"{name} errors"] = np.array(variant["fit_error_matrix"]) / 2
        else:
            theirs[name] = np.array(variant["matrix"]) / (1 if name == "DE" else 2)
    shares_apart = []
    for name, values in ours.items():
        differences = np.abs(values - theirs[name]) / np.abs(values).max()
        apart = ~(differences <= 1e-7)
        print(
            f"  {name}: {apart.sum()} of {apart.size:,} differ by over 1e-7, "
            f"at most by {differences.max():.1g}",
            flush=True,
        )
        shares_apart.append(apart.mean())
    # In a few windows ddalab's CD falls short of the least-squares value; see docs/dda.md.
    return max(shares_apart) < 0.01


def main(file: Path) -> bool:
    # Here, so that the process that is timed does not load the simulator.
    from cardiodyn.records.simulate import simulate

    print(f"{timing.processor()}, one thread; {DURATION_S} s of two simulated leads at {FS_HZ} Hz")
    np.savetxt(file, simulate("af", 2, DURATION_S, FS_HZ, seed=1)[0].read_s().T, fmt="%.6f")
    leads = np.loadtxt(file).T.copy()
    print(f"ddalab's single fits at step {N_ROWS}: {ddalab_s('single fits', file, N_ROWS):.2f} s")
    met = True
    for job in JOBS:
        for step in STEPS:
            theirs_s = ddalab_s(job, file, step)
            ours_s = timing.cpu_seconds(partial(compute, job, leads, step))
            met &= timing.report(f"{job}, step {step}", ours_s, "ddalab", theirs_s, TARGET)
            files_s = timing.cpu_seconds(partial(from_file, job, file, step), repeats=2)
            process_s = program_s([sys.executable, __file__, job, file, str(step)])
            print(f"  with reading and writing: {files_s:.3f} s ({theirs_s / files_s:.1f} times)")
            print(f"  as a new process: {process_s:.2f} s ({theirs_s / process_s:.1f} times)")
            met &= agrees(compute(job, leads, step), file.with_suffix(".json"))
    for window in (1000, 10_000, 100_000):
        seconds = timing.cpu_seconds(partial(dde.sliding, leads[0], window, 100))
        print(f"one lead, step 100, windows of {window:,} samples: {1e3 * seconds:.1f} ms")
    return met


if __name__ == "__main__":
    if len(sys.argv) > 1:
        from_file(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
    else:
        with tempfile.TemporaryDirectory() as folder:
            sys.exit(not main(Path(folder) / "leads.txt"))
