"""The paper's statements on its Figures 1 and 2, judged with one value for each person."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from scipy.stats import mannwhitneyu

from cardiodyn.evaluation.claims import (
    Cases,
    Claim,
    Finding,
)
from cardiodyn.studies.bispectrum import paper
from cardiodyn.studies.bispectrum.coupling import PLANTED_HZ
from cardiodyn.studies.bispectrum.design import AF, NORMAL
from cardiodyn.studies.bispectrum.tables import by_person

_SIGNIFICANCE = 0.05
# How far from the paper's "about 3 Hz" a peak may lie.
_ABOUT_HZ = 2
_PEAK = ["peak_f1_hz", "peak_f2_hz"]
# The positive controls put AF's median this far above the normal one. People's own scatter stays.
_PLANTED_RATIO = 1.25
# The databases differ in their units, so only unit variance lets their |B| be compared.
_HIGHER = {
    "magnitude_unit_variance": (
        "The bispectrum is higher in AF than in normal ECG (mean |B| at unit variance)"
    ),
    "spread": "Coupling is spread wider in AF (share of the triangle with 90% of |B|)",
    "bicoherence": "The ECG is more nonlinear in AF (mean squared bicoherence)",
}


def coupling_claims(used: pd.DataFrame, planted: pd.DataFrame, data: str) -> Iterator[Claim]:
    """``planted`` has the peaks of the ``used`` recordings with each coupling added to them."""
    people = by_person(used, list(_HIGHER))
    for measure, statement in _HIGHER.items():
        af, normal = people[AF][measure], people[NORMAL][measure]
        level = af * normal.median() / af.median()
        positive = f"AF scaled to {_PLANTED_RATIO} times the normal", _PLANTED_RATIO * level
        cases = Cases(af, positive, ("AF scaled to the normal", level))
        yield cases.statement(statement, "higher in AF", partial(_higher, normal), data)
    is_own = (planted["like"] == NORMAL) == (planted["label"] == NORMAL)
    where = f"{PLANTED_HZ[AF]} and {PLANTED_HZ[NORMAL]} Hz"
    peaks = Cases(
        used,
        (f"couplings planted at {where}, in AF and normal ECG", planted[is_own]),
        ("those couplings exchanged", planted[~is_own]),
    )
    about = (paper.NORMAL_PEAK_HZ - _ABOUT_HZ, paper.NORMAL_PEAK_HZ + _ABOUT_HZ)
    for group, stated, band in (
        (AF, "{} to {} Hz".format(*paper.AF_BAND_HZ), paper.AF_BAND_HZ),
        (NORMAL, f"about {paper.NORMAL_PEAK_HZ} Hz", about),
    ):
        wording = (
            f"Coupling in {group} ECG peaks with both frequencies from {band[0]} to {band[1]} Hz, "
            "and higher in AF than in normal ECG"
        )
        yield peaks.statement(wording, stated, partial(_peaks_within, group, band), data)


def _higher(normal: pd.Series, af: pd.Series) -> Finding:
    p_value = mannwhitneyu(af, normal, alternative="greater").pvalue
    medians = f"median AF {af.median():.3g}, normal {normal.median():.3g}"
    return Finding(p_value < _SIGNIFICANCE, f"{medians}; one-sided p = {p_value:.2g}")


def _peaks_within(group: str, band: tuple[int, int], recordings: pd.DataFrame) -> Finding:
    """The paper names the bands as a contrast, so the groups must also be in its order."""
    peaks = {name: own.median() for name, own in by_person(recordings, _PEAK).items()}
    holds = peaks[group].between(*band).all() and peaks[AF].sum() > peaks[NORMAL].sum()
    places = [f"({f1:g}, {f2:g}) Hz in {name}" for name, (f1, f2) in peaks.items()]
    return Finding(bool(holds), f"median peak at {' and '.join(places)}")
