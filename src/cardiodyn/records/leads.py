"""Match the leads of several recordings by their names."""

import re
from collections.abc import Sequence

# What a reader calls a lead that its file does not name.
_NUMBERED = re.compile(r"(signal|column)? ?\d*")


def are_named(leads: Sequence[str]) -> bool:
    """Whether each lead has a name of its own."""
    names = {name.casefold() for name in leads}
    return len(names) == len(leads) and not any(_NUMBERED.fullmatch(name) for name in names)


def places_of(wanted: Sequence[str], leads: Sequence[str]) -> list[int] | None:
    """Where each wanted lead is, in any letter case; ``None`` unless each is there just once."""
    names = [name.casefold() for name in leads]
    if any(names.count(name.casefold()) != 1 for name in wanted):
        return None
    return [names.index(name.casefold()) for name in wanted]


def lacks(name: str, wanted: Sequence[str], leads: Sequence[str]) -> str:
    """The message for a recording that does not have the leads which windows.leads names."""
    return (
        f"{name}: has the leads {', '.join(leads)}, and windows.leads asks for "
        f"{', '.join(wanted)}. Change that setting, or leave the recording out."
    )
