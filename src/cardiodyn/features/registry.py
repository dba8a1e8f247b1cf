"""The families of features. The commands, the comparison, its figures and the docs follow this.

docs/contributing.md has the recipe for adding one.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum

from cardiodyn.beats.shape import beat_shape
from cardiodyn.errors import InputError, suggest
from cardiodyn.features import intervals, waveform, wide
from cardiodyn.features.names import BANK, MEDIAN_BEAT, WIDE_FAMILIES
from cardiodyn.hrv.irregularity import irregularity


class Needs(Enum):
    """What a family's function is given. One that takes a lead is called once for each lead."""

    # function(rr_s): the intervals in seconds, with NaN for an unknown one.
    INTERVALS = "RR intervals"
    # function(x): a lead at 250 Hz, upright and standardised, with NaN where it is missing.
    LEAD = "a lead"
    # function(x, samples): that lead, and the samples at which the beats lie.
    LEAD_AND_BEATS = "a lead and its beats"
    # function(x, terms, delays): a lead at 250 Hz with the sign that it was recorded with.
    LEAD_AND_MODEL = "a lead, and a DDE's terms and delays"
    # function(series): the beats' times, intervals and kinds, as a hrv.series.Series.
    SERIES = "a series of beats"
    # function(beats): how a lead shows the beats (beats.in_lead), or None if it shows none.
    BEATS_IN_LEAD = "the beats in a lead"
    # function(x, y): the first two leads, each as for LEAD. One lead has no such family.
    TWO_LEADS = "two leads"
    # function(leads, bank): all leads at 250 Hz as they were recorded, and a dde.bank.Bank.
    LEADS_AND_BANK = "all leads, and a bank of DDEs"
    # function(leads, series, use_size): those leads, and their beats as a hrv.series.Series.
    LEADS_AND_BEATS = "all leads and their beats"


@dataclass(frozen=True)
class Family:
    """``function`` gives the same names for any input, with NaN where a value is undefined."""

    name: str
    title: str
    needs: Needs
    function: Callable[..., dict[str, float]]

    def works_with(self, n_leads: int) -> bool:
        return n_leads >= 2 or self.needs is not Needs.TWO_LEADS


# In the order of the columns of `cardiodyn features`, so a new family goes last.
FAMILIES = [
    Family("ode", "ODE", Needs.LEAD_AND_BEATS, waveform.ode),
    Family("ordinal_rr", "Ordinal, RR", Needs.INTERVALS, intervals.ordinal_rr),
    Family("ordinal_ecg", "Ordinal, waveform", Needs.LEAD, waveform.ordinal_ecg),
    Family("bispectrum", "Bispectrum", Needs.LEAD, waveform.bispectrum),
    Family("wavelet", "Wavelet", Needs.LEAD, waveform.wavelet),
    Family("hrv", "HRV", Needs.SERIES, intervals.hrv),
    Family("dde", "DDE", Needs.LEAD_AND_MODEL, waveform.dde),
    Family("irregularity", "Irregularity", Needs.INTERVALS, irregularity),
    Family("beat_shape", "Beat shape and timing", Needs.BEATS_IN_LEAD, beat_shape),
    Family("coupling", "DDE coupling", Needs.TWO_LEADS, waveform.coupling),
    Family(BANK, "DDE bank", Needs.LEADS_AND_BANK, wide.dde_bank),
    Family(MEDIAN_BEAT, "Median beat", Needs.LEADS_AND_BEATS, wide.median_beat),
]


def family_names(n_leads: int = 2) -> list[str]:
    """The families that an ECG of so many leads can give."""
    return [family.name for family in FAMILIES if family.works_with(n_leads)]


def interval_family_names() -> list[str]:
    """The families that a file of RR intervals can give."""
    of_intervals = (Needs.INTERVALS, Needs.SERIES)
    return [family.name for family in FAMILIES if family.needs in of_intervals]


def fixed_family_names() -> list[str]:
    """The usual families that need no model. A DDE's terms and delays are chosen from a cohort."""
    fixed = [family.name for family in FAMILIES if family.needs is not Needs.LEAD_AND_MODEL]
    return [name for name in fixed if name not in WIDE_FAMILIES]


def find_families(names: Iterable[str]) -> list[Family]:
    """The families of these names, each once."""
    by_name = {family.name: family for family in FAMILIES}
    found = []
    for name in dict.fromkeys(names):
        if name not in by_name:
            raise InputError(f"There is no feature family '{name}'. {suggest(name, by_name)}")
        found.append(by_name[name])
    return found
