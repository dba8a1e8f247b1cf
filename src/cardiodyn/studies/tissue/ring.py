"""Does the permutation entropy of the ECG follow the filaments, and from how many electrodes?"""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats
from cardiodyn.ordinal.entropy import sliding_entropy
from cardiodyn.seeds import generator
from cardiodyn.studies.tissue.controls import Tables, stacked
from cardiodyn.studies.tissue.settings import EcgSettings, RunSettings
from cardiodyn.studies.tissue.time_series import chance, core_series, correlation, standardised
from cardiodyn.tissue.electrodes import FACES, pseudo_ecg, ring

# The controls, in the words of claims.tsv.
PLANTED = "NFIL added to each electrode's entropy, once that is shifted in time"
BACKWARDS = "the entropies run backwards in time"
ALIKE = "every electrode given the ring's mean entropy"
SHUFFLED = "the counts shuffled in time"
LULL = "shuffled counts with a planted lull"


def ring_experiment(
    saved: Arrays, block: RunSettings, ecg: EcgSettings, window_ms: float, seed: int
) -> tuple[Tables, Arrays]:
    """electrodes.tsv, NFIL's range, their controls, and the first word's time series."""
    size = [cells * block["dx"] for cells in block["shape"]]
    electrodes = ring(ecg["electrodes"], ecg["ring_radius"])
    signals = pseudo_ecg({face: saved[face] for face in FACES}, size, electrodes)
    frames = signals.shape[1]
    window = round(window_ms / block["frame_ms"])
    filaments = core_series(saved, frames, window)
    bits = [
        sliding_entropy(signals, length, lag, window_samples=window) for length, lag in ecg["words"]
    ]
    by_word = [
        by_count(entropies, filaments).assign(length=length, lag=lag)
        for entropies, (length, lag) in zip(bits, ecg["words"], strict=True)
    ]
    rng = generator(seed, "tissue", "ring")
    length, lag = ecg["words"][0]
    tables = {
        "electrodes": pd.concat(by_word).set_index(["length", "lag"]).reset_index(),
        "electrodes_controls": ring_controls(bits[0], filaments, rng).assign(
            length=length, lag=lag
        ),
        "laminar": _range(filaments),
        "laminar_controls": laminar_controls(saved, frames, window, rng),
    }
    time_s = np.arange(frames) * block["frame_ms"] / 1000
    return tables, {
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


def ring_controls(entropies: Floats, filaments: Floats, rng: np.random.Generator) -> pd.DataFrame:
    # Shifted at random, each electrode's own entropy is noise with a realistic spectrum.
    noise = np.array([np.roll(bits, rng.integers(len(bits))) for bits in entropies])
    controls = {
        PLANTED: standardised(filaments) + standardised(noise),
        BACKWARDS: entropies[:, ::-1],
        ALIKE: np.broadcast_to(entropies.mean(axis=0), entropies.shape),
    }
    return stacked({words: by_count(bits, filaments) for words, bits in controls.items()})


def laminar_controls(
    saved: Arrays, frames: int, window: int, rng: np.random.Generator
) -> pd.DataFrame:
    """Shuffled counts have no phases. In the lull, they are quartered for two windows."""
    shuffled = rng.permutation(saved["cores"])
    lull = np.where(saved["counted"] < 2 * window, shuffled / 4, shuffled)
    return stacked(
        {
            words: _range(core_series(saved | {"cores": cores}, frames, window))
            for words, cores in ((SHUFFLED, shuffled), (LULL, lull))
        }
    )


def _range(filaments: Floats) -> pd.DataFrame:
    return pd.DataFrame([np.quantile(filaments, [0, 0.5, 1])], columns=["least", "median", "most"])
