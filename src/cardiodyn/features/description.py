"""The features of one window of ECG, or of one series of RR intervals."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.beats.bands import split_into_bands
from cardiodyn.beats.faults import without_faults
from cardiodyn.beats.in_lead import LeadBeats, beats_in_lead
from cardiodyn.beats.polarity import points_down, tips
from cardiodyn.dde.bank import Bank
from cardiodyn.features.registry import (
    Family,
    Needs,
    find_families,
    fixed_family_names,
    interval_family_names,
)
from cardiodyn.features.route import EcgWindow, Lead, standardised
from cardiodyn.features.waveform import FS_HZ, SHORTEST_S
from cardiodyn.features.wide import usual_bank
from cardiodyn.hrv.series import Series
from cardiodyn.signals.resampling import resample

NO_BEATS = "no beats found"

Features = dict[str, dict[str, float]]


@dataclass(frozen=True)
class Description:
    """``features`` is {family: {name: value}}, with NaN where a value is undefined.

    The names depend only on the families and the number of leads. ``flags`` gives short reasons to
    doubt the window. ``beats_s`` are the times of the beats, from the start of the window.
    ``leads`` are as the families of the waveform got them.
    """

    features: Features
    beats_s: Floats
    flags: tuple[str, ...]
    leads: Sequence[Floats] = ()

    @property
    def n_beats(self) -> int:
        return len(self.beats_s)

    @property
    def columns(self) -> dict[str, float]:
        """The features by the names that tables and models give them."""
        return {
            f"{family}_{name}": value
            for family, features in self.features.items()
            for name, value in features.items()
        }


def describe(
    window: EcgWindow,
    families: Iterable[str] | None = None,
    terms: Sequence[int] = (1, 4, 6),
    delays: Sequence[int] = (12, 18),
    use_size: bool = True,
    bank: Bank | None = None,
) -> Description:
    """Describe one window, with its noise masked.

    The default is every usual family that needs no model. Those get the leads at 250 Hz, upright
    and standardised, so none of their features depends on a lead's gain, offset or sign. A
    waveform's features are named ``lead1_...``, ``lead2_...``. A family of two leads takes the
    first two, and is left out if there is only one.

    The wide families get the leads in mV, and scale each if ``use_size`` is false. A stored model
    brings its own ``bank``.
    """
    named = find_families(fixed_family_names() if families is None else families)
    wanted = [family for family in named if family.works_with(len(window.signals))]
    beats = window.beats
    masked, flags = [], []
    for number, lead in enumerate(window.leads, start=1):
        x, faults = _masked_and_upright(lead)
        masked.append(x)
        flags += [f"lead {number} {fault}" for fault in faults]
    if not len(beats.times_s):
        flags.append(NO_BEATS)
    padding = np.full(max(0, SHORTEST_S * FS_HZ - len(masked[0])), np.nan)
    upright = [np.append(standardised(x), padding) for x in masked]

    features = {}
    for family in wanted:
        if family.needs in (Needs.INTERVALS, Needs.SERIES):
            features[family.name] = _of_series(family, beats)
        elif family.needs is Needs.LEAD:
            features[family.name] = _of_each_lead(family, upright)
        elif family.needs is Needs.LEAD_AND_BEATS:
            is_noise = np.array([[lead.is_mostly_noise] for lead in window.leads])
            with_beats = np.where(is_noise, np.nan, upright)
            samples = tips(masked[window.found.clearest_first[0]], beats.times_s)
            features[family.name] = _of_each_lead(family, with_beats, samples)
        elif family.needs is Needs.BEATS_IN_LEAD:
            features[family.name] = _of_each_lead(family, map(_beats_in, window.leads, masked))
        elif family.needs is Needs.TWO_LEADS:
            features[family.name] = family.function(*upright[:2])
        elif family.needs is Needs.LEADS_AND_BANK:
            own = bank or usual_bank(len(window.signals), use_size)
            features[family.name] = family.function(_as_recorded(window, window.mended), own)
        elif family.needs is Needs.LEADS_AND_BEATS:
            leads = _as_recorded(window, window.mended)
            features[family.name] = family.function(leads, beats, use_size)
        else:
            leads = _as_recorded(window, window.signals)
            features[family.name] = _of_each_lead(family, leads, terms, delays)
    return Description(features, beats.times_s, (*flags, *window.flags), upright)


def describe_series(series: Series, families: Iterable[str] | None = None) -> Description:
    """Describe beats that come without an ECG."""
    wanted = find_families(interval_family_names() if families is None else families)
    features = {family.name: _of_series(family, series) for family in wanted}
    known = np.isfinite(series.known_rr_s)
    if not known.any():
        return Description(features, np.empty(0), (NO_BEATS,))
    return Description(features, series.times_s, () if known.all() else ("has gaps",))


def _as_recorded(window: EcgWindow, signals: Floats) -> Floats:
    """A window's ``signals`` at FS_HZ, with NaN where they are masked."""
    resampled = resample(signals, window.fs_hz, FS_HZ)
    return np.where([lead.masked for lead in window.leads], np.nan, resampled)


def _masked_and_upright(lead: Lead) -> tuple[Floats, list[str]]:
    """The lead with NaN where it is flat, missing or masked, and its faults in words."""
    x, faults = without_faults(lead.x, FS_HZ)
    x[lead.masked] = np.nan
    if points_down(x):
        return -x, [*faults, "inverted"]
    return x, faults


def _beats_in(lead: Lead, masked: Floats) -> LeadBeats | None:
    if lead.is_mostly_noise or not np.isfinite(masked).any():
        return None
    if np.array_equal(np.isfinite(masked), np.isfinite(lead.x)):
        return lead.beats
    return beats_in_lead(split_into_bands(masked), lead.found)


def _of_series(family: Family, series: Series) -> dict[str, float]:
    found = family.function(series if family.needs is Needs.SERIES else series.known_rr_s)
    return {name: float(value) for name, value in found.items()}


def _of_each_lead(family: Family, leads: Iterable[object], *arguments: object) -> dict[str, float]:
    return {
        f"lead{number}_{name}": float(value)
        for number, x in enumerate(leads, start=1)
        for name, value in family.function(x, *arguments).items()
    }
