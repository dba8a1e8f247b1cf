"""The readers of text, in the order in which they are tried.

A device's reader trusts the header by which it knows its file, and gives ``None`` for any other.
The reader that guesses comes last.
"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cardiodyn.records.formats.channels import Channels
from cardiodyn.records.formats.devices.apple_watch import read_apple_watch
from cardiodyn.records.formats.devices.bids_physio import read_bids_physio
from cardiodyn.records.formats.devices.biopac import read_biopac
from cardiodyn.records.formats.devices.empatica import read_empatica
from cardiodyn.records.formats.devices.labchart import read_labchart
from cardiodyn.records.formats.devices.one_cell import read_fitbit, read_withings
from cardiodyn.records.formats.devices.openbci import read_openbci
from cardiodyn.records.formats.devices.opensignals import read_opensignals
from cardiodyn.records.formats.devices.physiozoo import read_physiozoo
from cardiodyn.records.formats.devices.polar import read_polar_hrm, read_polar_ppi
from cardiodyn.records.formats.devices.rdann import read_rdann
from cardiodyn.records.formats.devices.shimmer import read_shimmer
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.text.beat_table import read_beat_table
from cardiodyn.records.formats.text.delimited import read_delimited
from cardiodyn.records.formats.text.head import Head, read_head

DEVICES: dict[str, Callable[[Head, Hints], Channels | FileBeats | None]] = {
    "beat-table": read_beat_table,
    "bids": read_bids_physio,
    "withings": read_withings,
    "fitbit": read_fitbit,
    "biopac": read_biopac,
    "labchart": read_labchart,
    "opensignals": read_opensignals,
    "openbci": read_openbci,
    "shimmer": read_shimmer,
    "physiozoo": read_physiozoo,
    "apple-watch": read_apple_watch,
    "polar-hrm": read_polar_hrm,
    "polar-ppi": read_polar_ppi,
    "empatica": read_empatica,
    "rdann": read_rdann,
}


def read_any_text(path: Path, hints: Hints, stored: Path) -> Channels | FileBeats:
    """``stored`` holds the text: the user's file ``path``, its unpacked copy, or a sheet."""
    head = read_head(path, stored, hints.skip_rows or 0)
    for name, read in DEVICES.items():
        if (content := read(head, hints)) is not None:
            notes = head.notes + content.notes
            if hints.time_column is not None:
                notes += ("--time-column is not used, as the device's header tells the times.",)
            return replace(content, reader=name, notes=notes)
    content = read_delimited(head, hints)
    return replace(content, reader="delimited", notes=head.notes + content.notes)
