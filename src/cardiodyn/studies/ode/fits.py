"""How the fits went: convergence, distance from the beats, and one equation for each class."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats, Mask
from cardiodyn.ode.dynamics import eigenvalues, is_stable, trajectory
from cardiodyn.ode.estimate import fit
from cardiodyn.studies.ode.features import Lead
from cardiodyn.studies.ode.paper import CLASSES
from cardiodyn.studies.ode.settings import FittingSettings, ReadingSettings

CURVES = ("spline", "constant", "varying")


def convergence(beats: pd.DataFrame) -> pd.DataFrame:
    """By record, the beats that were flagged, and the progress of the iteration on the others."""
    table = beats.groupby("key", sort=False).agg(lead=("lead", "first"), beats=("usable", "size"))
    table["flagged"] = (~beats["usable"]).groupby(beats["key"]).sum()
    usable = beats[beats["usable"]].groupby("key")
    for kind in ("constant", "varying"):
        table[f"unconverged_{kind}"] = usable.size() - usable[f"converged_{kind}"].sum()
        table[f"median_rounds_{kind}"] = usable[f"rounds_{kind}"].median()
        table[f"most_rounds_{kind}"] = usable[f"rounds_{kind}"].max()
        table[f"median_lambda_{kind}_s3"] = usable[f"smoothing_{kind}"].median()
    return table


def curves(beat: Floats, fs_hz: float, fitting: FittingSettings) -> dict[str, Floats]:
    """What Figures 1 and 2 show of one beat, with the coefficients behind it."""
    constant = fit([beat], fs_hz, **fitting)
    varying = fit([beat], fs_hz, varying=True, **fitting)
    return {
        "observed": beat,
        "spline": constant.smooth[0],
        "constant": trajectory(beat, fs_hz, constant.w0[0], constant.w1[0]),
        "varying": trajectory(beat, fs_hz, varying.w0[0], varying.w1[0]),
        "w0": constant.w0[0],
        "w1": constant.w1[0],
        "w0_curve": varying.w0[0],
        "w1_curve": varying.w1[0],
    }


def class_beats(
    leads: list[Lead], reading: ReadingSettings, usable: Mask
) -> Iterator[tuple[str, Floats]]:
    """The usable beats of each class in one record, whose rows are ``leads``."""
    beats = np.concatenate([lead.complexes(reading) for lead in leads])
    abnormal = np.concatenate([lead.abnormal for lead in leads])
    for index, name in enumerate(CLASSES):
        yield name, beats[usable & (abnormal == index)]


def class_fits(
    leads: Iterable[Lead],
    beats: pd.DataFrame,
    reading: ReadingSettings,
    fitting: FittingSettings,
    n_traced: int,
) -> pd.DataFrame:
    """By record and class, the pooled equation, and how near single beats' own curves come.

    An error is the root mean square of curve less beat, as a share of the beat's own; the table
    has its median over ``n_traced`` beats spread evenly through the record.
    """
    records: dict[str, list[Lead]] = {}
    for lead in leads:
        records.setdefault(lead.row.key, []).append(lead)
    rows = []
    for key, parts in records.items():
        usable = beats.loc[beats["key"] == key, "usable"].to_numpy()
        fs_hz = parts[0].fs_hz
        for name, chosen in class_beats(parts, reading, usable):
            if len(chosen):
                equation = _pooled_equation(chosen, fs_hz, fitting)
                errors = median_errors(chosen, fs_hz, fitting, n_traced)
                rows.append({"key": key, "label": name, "beats": len(chosen), **equation, **errors})
    return pd.DataFrame(rows).set_index("key")


def _pooled_equation(beats: Floats, fs_hz: float, fitting: FittingSettings) -> dict[str, object]:
    pooled = fit(beats, fs_hz, pooled=True, **fitting)
    w0, w1 = pooled.w0[0], pooled.w1[0]
    root = eigenvalues(w0, w1)[0]
    return {
        "w0": w0,
        "w1": w1,
        "eigenvalue_real": root.real,
        "eigenvalue_imaginary": root.imag,
        "stable": is_stable(w0, w1),
        "rounds": pooled.rounds[0],
        "converged": pooled.converged[0],
    }


def median_errors(
    beats: Floats, fs_hz: float, fitting: FittingSettings, n_traced: int
) -> dict[str, float]:
    traced = np.unique(np.linspace(0, len(beats) - 1, n_traced).astype(np.int64))
    medians = np.median([_errors(beat, fs_hz, fitting) for beat in beats[traced]], axis=0)
    errors = {f"error_{curve}": median for curve, median in zip(CURVES, medians, strict=True)}
    return {"traced": len(traced), **errors}


def _errors(beat: Floats, fs_hz: float, fitting: FittingSettings) -> list[float]:
    drawn = curves(beat, fs_hz, fitting)
    return [float(np.linalg.norm(drawn[name] - beat) / np.linalg.norm(beat)) for name in CURVES]
