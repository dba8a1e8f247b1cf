"""The columns of a text file as channels or as one array, once a reader knows what they hold."""

import re
import tempfile
import weakref
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.clock import Clock
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.formats.text.layout import Layout, read_layout
from cardiodyn.records.formats.text.rows import Rows

_IN_MEMORY_BYTES = 1 << 26


def device_layout(rows: Head, decimal: str | None) -> Layout:
    """The layout below a device's header. A broken first row is an error there, and no title."""
    layout = read_layout(rows, decimal)
    above = takewhile(lambda line: re.match(r"\D*$|\W*#", line), layout.above)
    return replace(layout, above=list(above))


def table_channels(
    layout: Layout,
    channels: Mapping[int, Channel],
    fs_hz: float | None,
    clocks: Mapping[int, Clock] | None = None,
    clean: Callable[[str], str] | None = None,
) -> Channels:
    """``channels`` and ``clocks`` go by their columns. Each clock is given its column's values."""
    clocks = clocks or {}
    n_leads = len(channels)
    rows = _rows(layout, [*channels, *clocks], bool(clocks), clean)

    # Text cannot be entered in the middle, so its values wait in a temporary file without a name.
    store = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
    row_bytes = 8 * n_leads

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        store.seek(first * row_bytes)
        table = np.frombuffer(store.read((last - first) * row_bytes)).reshape(-1, n_leads)
        return [table[:, i] for i in indices]

    weakref.finalize(read, store.close)
    for block in rows:
        table = np.stack(block[:n_leads], axis=1, dtype=np.float64)
        table[~np.isfinite(table)] = np.nan
        store.write(table.tobytes())
        for clock, stamps in zip(clocks.values(), block[n_leads:], strict=True):
            clock.add(stamps)
    n_rows = store.tell() // row_bytes
    leads = list(channels.values())
    return Channels(layout.head.path, "text", fs_hz, n_rows, leads, read, notes=rows.notes)


def beat_table(
    layout: Layout,
    wanted: list[int],
    timed: bool = False,
    clean: Callable[[str], str] | None = None,
) -> tuple[Floats, tuple[str, ...]]:
    """Some columns of a file with a row for each beat, as (columns, beats), and notes."""
    rows = _rows(layout, wanted, timed, clean)
    blocks = [np.empty((len(wanted), 0))]
    count = 0
    for block in rows:
        blocks.append(np.array(block, dtype=np.float64))
        count += len(block[0])
        limits.refuse_above(layout.head.path, count, limits.MAX_BEATS, "beats or more")
    table = np.hstack(blocks)
    table[~np.isfinite(table)] = np.nan
    return table, rows.notes


def _rows(
    layout: Layout, wanted: list[int], timed: bool, clean: Callable[[str], str] | None
) -> Rows:
    if not wanted or min(wanted) < 0 or max(wanted) >= len(layout.kinds):
        raise mismatch(layout)
    return Rows(layout, wanted, timed, clean)


def mismatch(layout: Layout) -> InputError:
    """The error for rows that are not as a device's header describes them."""
    return InputError(
        f"{layout.head.path}: its rows have {len(layout.kinds)} columns, which does not fit its "
        f"header. Export it again, or read the rows alone with --skip-rows {layout.head.skipped} "
        "and --fs."
    )
