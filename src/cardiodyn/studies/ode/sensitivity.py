"""The study's conclusions again, under other readings of the filter and the beat window."""

import pandas as pd

from cardiodyn.studies.ode.classify import classify
from cardiodyn.studies.ode.features import Lead, beat_table, usable_beats
from cardiodyn.studies.ode.paper import CLASSES, CLASSIFIERS
from cardiodyn.studies.ode.scores import PROTOCOLS, advantage, record_scores
from cardiodyn.studies.ode.settings import ClassifierSettings, FittingSettings, ReadingSettings
from cardiodyn.studies.ode.stability import stability, stable_share


def sensitivity(
    leads: list[Lead],
    readings: list[ReadingSettings],
    fitting: FittingSettings,
    classifiers: ClassifierSettings,
    seed: int,
) -> list[dict[str, object]]:
    """A row for each reading, from all beats and with the study's own splits."""
    rows = []
    for reading in readings:
        beats = usable_beats(beat_table(leads, reading, fitting, seed))
        rows.append(reading_row(reading, beats, classify(beats, classifiers, seed)))
    return rows


def reading_row(
    reading: ReadingSettings, beats: pd.DataFrame, counts: pd.DataFrame
) -> dict[str, object]:
    return _describe(reading) | _dynamics(beats) | _accuracies(counts)


def _describe(reading: ReadingSettings) -> dict[str, object]:
    low_hz, high_hz = reading["band_hz"]
    before_s, after_s = reading["window_s"]
    design: dict[str, object] = {"order": reading["order"], "low_hz": low_hz, "high_hz": high_hz}
    if reading["filter"] not in ("zero-phase", "causal"):
        # Only the Butterworth filters have an order and a band to choose.
        design = dict.fromkeys(design, None)
    return {"filter": reading["filter"], **design, "before_s": before_s, "after_s": after_s}


def _dynamics(beats: pd.DataFrame) -> dict[str, object]:
    table = stability(beats)
    row = {"unconverged": (~beats["converged_constant"] | ~beats["converged_varying"]).mean()}
    for abnormal, name in enumerate(CLASSES):
        row[f"w0_{name}"] = beats.loc[beats["abnormal"] == abnormal, "w0"].median()
        row[f"stable_{name}"] = stable_share(table, name)
    return row | {f"records_{p}": (table["pattern"] == p).sum() for p in ("holds", "reversed")}


def _accuracies(counts: pd.DataFrame) -> dict[str, object]:
    row = {}
    for protocol in PROTOCOLS:
        scores = record_scores(counts, protocol)
        for name in (*CLASSIFIERS, "majority"):
            row[f"{protocol}_{name}"] = scores[f"accuracy_{name}"].mean()
        row[f"{protocol}_p_ode_above_nn"] = advantage(scores, "nn")[1]
    return row
