"""Compare the cameras' time series, and the same with stand-ins whose answer is known."""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.studies.tissue.camera import NPS, SMOOTHED, Measured
from cardiodyn.studies.tissue.controls import stacked
from cardiodyn.studies.tissue.time_series import chance, correlation

# The controls, in the words of claims.tsv.
COUNTED = "the smoothed film's NPS in place of each entropy"
BACKWARDS = "the entropies run backwards in time"
UNTIED = "ties broken at random"
ROUNDED = "the films rounded, so that most words hold a tie"


def entropies_table(clean: dict[str, Measured]) -> pd.DataFrame:
    """How each view's entropies follow its NPS."""
    return pd.DataFrame(
        {"view": view, "measure": measure.name, "lx": measure.lx}
        | _agreement(entropy, measured[NPS])
        for view, measured in clean.items()
        for measure, entropy in measured.items()
        if not measure.is_count
    )


def entropies_controls(clean: dict[str, Measured]) -> pd.DataFrame:
    counted = {view: _counted(measured) for view, measured in clean.items()}
    backwards = {view: _backwards(measured) for view, measured in clean.items()}
    return stacked({COUNTED: entropies_table(counted), BACKWARDS: entropies_table(backwards)})


def order_table(plain: dict[str, Measured], reordered: dict[str, Measured]) -> pd.DataFrame:
    """The most that reversing its words moves each entropy, in any window."""
    return pd.DataFrame(
        {
            "view": view,
            "measure": measure.name,
            "lx": measure.lx,
            "reordered_bits": np.abs(entropy - plain[view][measure]).max(),
        }
        for view, measured in reordered.items()
        for measure, entropy in measured.items()
    )


def noise_table(by_level: dict[float, Measured], filaments: Floats, shown_lx: int) -> pd.DataFrame:
    """How each measure under noise follows its own noise-free series, and NFIL."""
    rows = []
    for measure, clean in by_level[0.0].items():
        for level, noisy in by_level.items():
            agreement = _agreement(noisy[measure], clean)
            row = {
                "measure": measure.name,
                "lx": measure.lx,
                "shown": measure.is_count or measure.lx == shown_lx,
                "noise": level,
                "mean": noisy[measure].mean(),
                "r_clean": agreement.pop("r"),
                "r_nfil": correlation(noisy[measure], filaments),
            }
            rows.append(row | agreement)
    return pd.DataFrame(rows)


def noise_controls(
    by_level: dict[float, Measured], filaments: Floats, shown_lx: int
) -> pd.DataFrame:
    counted = {level: _counted(measured) for level, measured in by_level.items()}
    backwards = {level: _backwards(measured) for level, measured in by_level.items()}
    backwards[0.0] = by_level[0.0]
    return stacked(
        {
            COUNTED: noise_table(counted, filaments, shown_lx),
            BACKWARDS: noise_table(backwards, filaments, shown_lx),
        }
    )


def _agreement(a: Floats, b: Floats) -> dict[str, float]:
    first, second = map(correlation, np.array_split(a, 2), np.array_split(b, 2))
    return {
        "r": correlation(a, b),
        "chance": chance(a, b),
        "r_first_half": first,
        "r_second_half": second,
    }


def _counted(measured: Measured) -> Measured:
    """Each entropy is replaced by a measure that is known to follow NPS, and to resist noise."""
    return {
        measure: values if measure.is_count else measured[SMOOTHED]
        for measure, values in measured.items()
    }


def _backwards(measured: Measured) -> Measured:
    """Each entropy keeps its values and its spectrum, and loses its relation to the waves."""
    return {
        measure: values if measure.is_count else values[::-1]
        for measure, values in measured.items()
    }
