"""Match recordings' leads by their names, and derive the limb leads that one lacks."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.records.formats.channels import only
from cardiodyn.records.recording import Recording

TWELVE_LEADS = ("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6")
# The weights of I and II in the other limb leads, after Einthoven and Goldberger.
_FROM_I_AND_II = {"iii": (-1, 1), "avr": (-0.5, -0.5), "avl": (1, -0.5), "avf": (-0.5, 1)}
# What a reader calls a lead that its file does not name.
_NUMBERED = re.compile(r"(signal|column)? ?\d*")


def are_named(leads: Sequence[str]) -> bool:
    """Whether each lead has a name of its own."""
    names = {name.casefold() for name in leads}
    return len(names) == len(leads) and not any(_NUMBERED.fullmatch(name) for name in names)


def can_give(wanted: Sequence[str], leads: Sequence[str]) -> bool:
    """Whether each wanted lead, in any letter case, is there just once or can be derived."""
    names = [name.casefold() for name in leads]
    if names.count("i") == names.count("ii") == 1:
        names += _FROM_I_AND_II.keys() - set(names)
    return all(names.count(name.casefold()) == 1 for name in wanted)


def with_leads(recording: Recording, wanted: Sequence[str]) -> Recording:
    """The recording with these leads in this order, for which `can_give` must hold."""
    names = [name.casefold() for name in recording.leads]
    if missing := [name for name in wanted if name.casefold() not in names]:
        recording = _with_derived(recording, missing, [names.index("i"), names.index("ii")])
        names += [name.casefold() for name in missing]
    return only(recording, [names.index(name.casefold()) for name in wanted])


def _with_derived(recording: Recording, missing: list[str], i_and_ii: list[int]) -> Recording:
    weights = np.array([_FROM_I_AND_II[name.casefold()] for name in missing])

    def read(start: int, stop: int) -> Floats:
        stored = recording.read(start, stop)
        return np.vstack([stored, weights @ stored[i_and_ii]])

    return replace(
        recording,
        leads=(*recording.leads, *missing),
        units=recording.units + (recording.units[i_and_ii[0]],) * len(missing),
        aliases=(),
        read=read,
        notes=(*recording.notes, f"Derived from leads I and II: {', '.join(missing)}."),
    )


def lacks(name: str, wanted: Sequence[str], leads: Sequence[str]) -> str:
    """The message for a recording that does not have the leads which windows.leads names."""
    return (
        f"{name}: has the leads {', '.join(leads)}, and windows.leads asks for "
        f"{', '.join(wanted)}. Change that setting, or leave the recording out."
    )
