"""Does the permutation entropy of the ECG follow the filaments, and from how many electrodes?"""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.ordinal.entropy import sliding_entropy
from cardiodyn.studies.tissue.settings import EcgSettings, RunSettings
from cardiodyn.studies.tissue.time_series import chance, core_series, correlation
from cardiodyn.tissue.electrodes import FACES, pseudo_ecg, ring


def ring_experiment(
    saved: Arrays, block: RunSettings, ecg: EcgSettings, window_ms: float
) -> tuple[pd.DataFrame, Arrays]:
    """electrodes.tsv, and for its figure the time series of the first word."""
    size = [cells * block["dx"] for cells in block["shape"]]
    electrodes = ring(ecg["electrodes"], ecg["ring_radius"])
    signals = pseudo_ecg({face: saved[face] for face in FACES}, size, electrodes)
    frames = signals.shape[1]
    window = round(window_ms / block["frame_ms"])
    filaments = core_series(saved, frames, window)
    bits = [
        sliding_entropy(signals, length, lag, window_samples=window) for length, lag in ecg["words"]
    ]
    tables = [
        by_count(entropies, filaments).assign(length=length, lag=lag)
        for entropies, (length, lag) in zip(bits, ecg["words"], strict=True)
    ]
    table = pd.concat(tables).set_index(["length", "lag"]).reset_index()
    time_s = np.arange(frames) * block["frame_ms"] / 1000
    return table, {
        "time_s": time_s,
        "ecg": signals[0],
        "centre_s": time_s[: len(filaments)] + window_ms / 2000,
        "entropy": bits[0],
        "filaments": filaments,
    }


def by_count(entropies: Floats, filaments: Floats) -> pd.DataFrame:
    """r between the filaments and the mean entropy of equally spaced electrodes, by their number.

    A set of electrodes can be turned to several places on the ring. Each row is over all of them.
    """
    rows = []
    total = len(entropies)
    divisors = [n for n in range(1, total + 1) if total % n == 0]
    for count in divisors:
        means = entropies.reshape(count, total // count, -1).mean(axis=0)
        r = correlation(means, filaments)
        by_chance = np.mean([chance(mean, filaments) for mean in means])
        rows.append((count, r.mean(), r.min(), r.max(), by_chance))
    return pd.DataFrame(rows, columns=["electrodes", "r", "r_min", "r_max", "chance"])
