"""The study's windows: the Challenge's whole recordings, and pieces of other databases'."""

from collections.abc import Iterable, Iterator

from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import WHOLE, Tiling, WindowSettings, tile

# The rate of the DDE's delays, and of every family of features.
FS_HZ = 250
_WHOLE: WindowSettings = {"fs_hz": FS_HZ, "length_s": WHOLE, "train_every_s": 1, "leads": 1}


def whole_recordings(recordings: Iterable[Recording]) -> Iterator[tuple[str, Tiling]]:
    for recording in recordings:
        yield recording.name, tile(recording, [(0, recording.duration_s)], _WHOLE)


def transfer_settings(window_s: float) -> WindowSettings:
    """Other databases give their first lead, as the Challenge has only one."""
    return {"fs_hz": FS_HZ, "length_s": window_s, "train_every_s": window_s, "leads": 1}
