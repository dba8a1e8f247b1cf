"""AMI, false nearest neighbours and one surrogate against neurokit2, on 20,000 samples.

Run `python benchmarks/wavelet.py`. The signal is simulated ECG.
"""

from timing import cpu_seconds, processor, report  # isort: skip

import neurokit2
import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.records.simulate import simulate
from cardiodyn.wavelet.dimension import false_neighbours
from cardiodyn.wavelet.information import mutual_information
from cardiodyn.wavelet.surrogates import surrogate

SAMPLES, LAGS, DIMENSIONS, DELAY, BINS, ITERATIONS, TARGET = 20_000, 100, 10, 10, 32, 100, 3


def compare(x: Floats) -> list[bool]:
    def peer_information() -> list[float]:
        # Its plain histogram estimate, which is ours and its quickest.
        pairs = ((x[:-lag], x[lag:]) for lag in range(1, LAGS + 1))
        return [neurokit2.mutual_information(a, b, method="shannon", bins=BINS) for a, b in pairs]

    jobs = {
        f"AMI, lags 1-{LAGS}": (lambda: mutual_information(x, LAGS, BINS), peer_information, 9),
        f"FNN, dimensions 1-{DIMENSIONS}": (
            lambda: false_neighbours(x, DELAY, DIMENSIONS),
            lambda: neurokit2.complexity_dimension(x, DELAY, DIMENSIONS, method="fnn"),
            1,
        ),
        f"Surrogate, {ITERATIONS} iterations": (
            lambda: surrogate(x, np.random.default_rng(0), 0.0, ITERATIONS),
            lambda: neurokit2.signal_surrogate(x, "IAAFT", random_state=0, max_iter=ITERATIONS),
            15,
        ),
    }
    return [
        report(what, cpu_seconds(ours, repeats), "neurokit2", cpu_seconds(peer, repeats), TARGET)
        for what, (ours, peer, repeats) in jobs.items()
    ]


if __name__ == "__main__":
    print(f"{SAMPLES:,} samples of simulated ECG, one thread of {processor()}")
    recording, _ = simulate("nsr", 1, duration_s=200, fs_hz=128, seed=1)
    raise SystemExit(not all(compare(recording.read(0, SAMPLES)[0])))
