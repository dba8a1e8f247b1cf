"""Cell updates per second of both models, against finitewave in its own environment.

python -m venv ../finitewave
../finitewave/bin/pip install --requirement envs/requirements-finitewave.txt
python benchmarks/tissue.py ../finitewave/bin/python
"""

from timing import cpu_seconds, processor, report  # isort: skip

import math
import shutil
import subprocess
import sys

STEPS = 100
TARGET = 5
AS_PEER = "--as-peer"
# The model, its shape, and dx, dt and D.
CASES = [
    ("fenton_karma", (256, 256), (0.025, 0.1, 0.001)),
    ("fenton_karma", (48, 48, 48), (0.05, 0.25, 0.001)),
    ("bueno_orovio", (256, 256), (1.0, 0.1, 0.2)),
]


def ours(name: str, shape: tuple[int, ...], grid: tuple[float, float, float]) -> float:
    from cardiodyn.tissue.medium import Medium
    from cardiodyn.tissue.parameters import MODELS

    tissue = Medium(MODELS[name], shape, *grid)
    tissue.fields[0, : shape[0] // 2] = 1
    return cpu_seconds(lambda: tissue.advance(STEPS * tissue.dt_ms), repeats=3)


def peer(name: str, shape: tuple[int, ...], grid: tuple[float, float, float]) -> float:
    """With its own cell constants and double precision. Its outermost cells are not tissue."""
    import finitewave

    model = finitewave.FentonKarma() if name == "fenton_karma" else finitewave.BuenoOrovio()
    model.cardiac_tissue = finitewave.CardiacTissue([cells + 2 for cells in shape])
    model.dr, model.dt, model.D_model = grid
    model.prog_bar = False
    model.initialize()
    model.u[: shape[0] // 2] = 1

    def advance() -> None:
        model.t = 0
        model.step = 0
        model.t_max = (STEPS - 0.5) * model.dt
        model.run(initialize=False, num_of_threads=1)

    seconds = cpu_seconds(advance, repeats=3)
    return seconds * STEPS / model.step


def main() -> int:
    if sys.argv[1:] == [AS_PEER]:
        print(*(peer(*case) for case in CASES))
        return 0
    if len(sys.argv) != 2 or not shutil.which(sys.argv[1]):
        sys.exit(__doc__)
    done = subprocess.run([sys.argv[1], __file__, AS_PEER], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"finitewave did not run under {sys.argv[1]}.\n\n{__doc__}")
    print(f"{processor()}, one thread, {STEPS} steps")
    met = []
    for case, peer_s in zip(CASES, map(float, done.stdout.split()[-len(CASES) :]), strict=True):
        ours_s = ours(*case)
        millions = STEPS * math.prod(case[1]) / 1e6
        rates = f"{millions / ours_s:,.0f} against {millions / peer_s:,.0f} million updates/s"
        met.append(report(f"{case[0]} {case[1]}, {rates}", ours_s, "finitewave", peer_s, TARGET))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
