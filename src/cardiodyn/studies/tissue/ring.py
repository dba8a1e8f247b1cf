"""Does the permutation entropy of the ECG follow the filaments, and from how many electrodes?"""

from typing import Any

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.ordinal.entropy import sliding_entropy
from cardiodyn.studies.tissue.time_series import chance, core_course, correlation
from cardiodyn.tissue.electrodes import FACES, pseudo_ecg, ring


def ring_experiment(
    saved: Arrays, block: dict[str, Any], ecg: dict[str, Any], window_ms: float
) -> tuple[pd.DataFrame, Arrays]:
    """electrodes.tsv, and for its figure the courses under the first word."""
    size = [cells * block["dx"] for cells in block["shape"]]
    electrodes = ring(ecg["electrodes"], ecg["ring_radius"])
    signals = pseudo_ecg({face: saved[face] for face in FACES}, size, electrodes)
    frames, window = signals.shape[1], round(window_ms / block["frame_ms"])
    filaments = core_course(saved, frames, window)
    bits = [sliding_entropy(signals, *word, window_samples=window) for word in ecg["words"]]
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
    """r for each number of equally spaced electrodes that the ring holds, over all their turns."""
    rows, total = [], len(entropies)
    for count in (n for n in range(1, total + 1) if total % n == 0):
        means = entropies.reshape(count, total // count, -1).mean(axis=0)
        r = correlation(means, filaments)
        by_chance = np.mean([chance(mean, filaments) for mean in means])
        rows.append((count, r.mean(), r.min(), r.max(), by_chance))
    return pd.DataFrame(rows, columns=["electrodes", "r", "r_min", "r_max", "chance"])
