"""The ordinal study's figures."""

from cardiodyn.plots.ordinal.accuracy import lecture_tables, transfer
from cardiodyn.plots.ordinal.people import pairs, patterns, ties
from cardiodyn.plots.ordinal.signals import onset, portraits, roessler, vf_onsets

__all__ = [
    "lecture_tables",
    "onset",
    "pairs",
    "patterns",
    "portraits",
    "roessler",
    "ties",
    "transfer",
    "vf_onsets",
]
