"""The calls that a Python user makes: ``read``, ``find_beats``, ``extract_features`` and
``label_rhythm``.

Messages are worded for the command line, and these put their own arguments in place of its options.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from cardiodyn.arguments import as_count, as_floats
from cardiodyn.errors import InputError, suggest
from cardiodyn.features.names import DDE
from cardiodyn.features.rhythm import WINDOW_S
from cardiodyn.models.rhythm import table_rows
from cardiodyn.recording_tables import (
    FEATURE_WINDOW_LIMITS_S,
    RHYTHM_WINDOW_LIMITS_S,
    beat_rows,
    checked_times,
    feature_rows,
    rhythm_calls,
)
from cardiodyn.records.files import Hints, open_array, open_ecg
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.text import beat_table
from cardiodyn.records.phases import Phase, phase, read_phases
from cardiodyn.records.recording import Recording

if TYPE_CHECKING:
    import pandas as pd

Source = str | os.PathLike[str] | Recording | FileBeats | ArrayLike

# Each reading option: the types that it may have, those in words, and how it becomes a hint.
_OPTIONS: dict[str, tuple[Any, str, Callable[[Any], Any]]] = {
    "fs_hz": (Real, "a number", float),
    "leads": (Iterable | Integral, "names, or numbers from 1", lambda x: _words("leads", x)),
    "unit": (str, "a name such as 'mV'", str),
    "decimal": (str, "'point' or 'comma'", str),
    "annotator": (str, "a suffix such as 'atr'", str),
    "skip_rows": (Integral, "a whole number", int),
    "time_column": (str | Integral, "a heading, a number from 1, or 'none'", str),
    "variable": (Iterable, "one or more names", lambda x: ",".join(_words("variable", x))),
    "sheet": (str | Integral, "a name, or a number from 1", str),
}
_ARGUMENT_OF_FLAG = {name.replace("_", "-"): name for name in _OPTIONS}
_ARGUMENT_OF_FLAG |= {"fs": "fs_hz", "phases": "phases"}
_ARGUMENT_OF_FLAG |= {name: f"{name}_s" for name in ("window", "start", "stop", "step")}
_OTHER_ARGUMENTS = ("families", "terms", "delays")
_FLAG = re.compile(rf"(?<!\S)--({'|'.join(_ARGUMENT_OF_FLAG)})\b")


def read(path: str | os.PathLike[str], **options: Any) -> Recording | FileBeats:
    """Open a recording in any format that the commands read.

    Parameters
    ----------
    path : str or Path
        A file, or a WFDB record.
    **options
        What the file does not say itself: ``fs_hz``, ``leads``, ``unit``, ``decimal``,
        ``annotator``, ``skip_rows``, ``time_column``, ``variable`` and ``sheet``. They are the
        commands' reading options, so leads, columns and sheets are named, or counted from 1.

    Returns
    -------
    recording
        ``.signals`` is (leads, samples), in mV where the unit is known, with NaN for a missing
        sample. It is read when first used, and is read-only. ``.fs_hz`` is the rate, ``.leads``
        names the ECG leads, and ``.notes`` says how the file was read. A file of beats or RR
        intervals gives ``.times_s``, ``.rr_s`` and ``.notes`` instead.

    Raises
    ------
    ValueError
        If the file cannot be read, holds no ECG, or needs an option that is missing or wrong.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     np.save(f"{folder}/ecg.npy", np.random.default_rng(0).normal(size=(2500, 2)))
    ...     recording = read(f"{folder}/ecg.npy", fs_hz=250, leads=[2])
    ...     recording.signals.shape, recording.fs_hz, recording.leads
    ((1, 2500), 250.0, ('signal 2',))
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is of type {type(path).__name__}. Give a str or a Path.")
    with _naming_arguments():
        return _open(path, options)


def find_beats(recording: Source, fs_hz: float | None = None, **options: Any) -> "pd.DataFrame":
    """The table of `cardiodyn beats`: a row for each beat, found in all ECG leads together.

    Parameters
    ----------
    recording : str, Path, recording or array_like
        As for :func:`extract_features`, but it must hold an ECG.
    fs_hz : float, optional
        The sampling rate of an array, or of a file that states none.
    **options
        Those of :func:`read`, for a file or an array.

    Returns
    -------
    DataFrame
        ``file``, ``time_s``, ``kind`` (N, S, V or Q), ``rr_s`` and ``confidence``, which
        docs/beats.md defines. It has no rows for noise. ``.attrs["notes"]`` says how the recording
        was read.

    Raises
    ------
    ValueError
        If an argument is wrong, or the recording is unreadable or holds no ECG.

    Examples
    --------
    A simulated minute, with a pulse every 0.8 s:

    >>> rng, since_s = np.random.default_rng(0), np.arange(15_000) / 250 % 0.8
    >>> x = np.exp(-(((since_s - 0.4) / 0.015) ** 2)) + rng.normal(0, 0.01, 15_000)
    >>> x += 0.3 * np.exp(-(((since_s - 0.65) / 0.05) ** 2))
    >>> find_beats(x, fs_hz=250)[["time_s", "kind", "rr_s"]].head(3).round(2)
       time_s kind  rr_s
    0     0.4    N   NaN
    1     1.2    N   0.8
    2     2.0    N   0.8
    """
    with _naming_arguments():
        content = _open(recording, {"fs_hz": fs_hz, **options})
        return _data_frame(*beat_rows(content)).reindex(columns=beat_table.COLUMNS)


def extract_features(
    recording: Source,
    fs_hz: float | None = None,
    *,
    families: str | Sequence[str] | None = None,
    window_s: float | None = None,
    terms: Sequence[int] = (1, 4, 6),
    delays: Sequence[int] = (12, 18),
    start_s: float | None = None,
    stop_s: float | None = None,
    step_s: float | None = None,
    phases: Any = None,
    **options: Any,
) -> "pd.DataFrame":
    """The table of `cardiodyn features`: a row for each window, with noise masked.

    Parameters
    ----------
    recording : str, Path, recording or array_like
        A file, what :func:`read` gives, or an array of (leads, samples) or (samples,). A
        DataFrame has a column for each lead. A file is worked through a window at a time.
    fs_hz : float, optional
        The sampling rate of an array, or of a file that states none.
    families : str or sequence of str, optional
        Some of those in docs/features.md. The default is all that the recording allows.
    window_s : float, optional
        From 5 to 3,600. The default is 300, or all of a shorter recording. What is left at the
        end is not used.
    terms, delays : sequence of int
        The model of the family ``dde``, as in :func:`cardiodyn.dde.fit`, at 250 Hz.
    start_s, stop_s : float, optional
        Use only this part. All times count from the start of the recording.
    step_s : float, optional
        From the start of one window to that of the next. The default is ``window_s``.
    phases : str, Path, DataFrame or sequence of (name, start, stop), optional
        In place of windows, a row for each of these, with its name in the column ``phase``. A
        file or a DataFrame has the columns ``name``, ``start`` and ``stop``.
    **options
        Those of :func:`read`, for a file or an array.

    Returns
    -------
    DataFrame
        ``file``, ``start_s``, ``stop_s``, ``flags``, ``n_beats``, and then each
        ``<family>_<feature>``, with NaN where it is undefined. ``.attrs["notes"]`` says how the
        recording was read.

    Raises
    ------
    ValueError
        If an argument is wrong, or the recording is unreadable or shorter than a window.

    Examples
    --------
    A simulated minute, with a pulse every 0.8 s:

    >>> rng, since_s = np.random.default_rng(0), np.arange(15_000) / 250 % 0.8
    >>> x = np.exp(-(((since_s - 0.4) / 0.015) ** 2)) + rng.normal(0, 0.01, 15_000)
    >>> x += 0.3 * np.exp(-(((since_s - 0.65) / 0.05) ** 2))
    >>> table = extract_features(x, fs_hz=250, families=["hrv"], window_s=20)
    >>> table[["start_s", "n_beats", "hrv_meanNN"]].round()
       start_s  n_beats  hrv_meanNN
    0      0.0       25       800.0
    1     20.0       25       800.0
    2     40.0       25       800.0
    """
    with _naming_arguments():
        chosen = chosen_families(families)
        named, notes = _phases(phases)
        limits_s = FEATURE_WINDOW_LIMITS_S
        times = checked_times(limits_s, window_s, start_s, stop_s, step_s, named)
        terms = [as_count("A term", term) for term in np.ravel(terms).tolist()]
        delays = [as_count("A delay", delay, least=0) for delay in np.ravel(delays).tolist()]
        content = _open(recording, {"fs_hz": fs_hz, **options})
        found = feature_rows(content, chosen, times, terms, delays)
        return _data_frame(found.rows, (*found.notes, *notes))


def label_rhythm(
    recording: Source,
    fs_hz: float | None = None,
    *,
    window_s: float = WINDOW_S,
    start_s: float | None = None,
    stop_s: float | None = None,
    **options: Any,
) -> "pd.DataFrame":
    """The table of `cardiodyn rhythm`: normal, AF, other or noisy for each window.

    This is a research tool, and its labels are no diagnosis. docs/rhythm-command.md says how far
    to trust them.

    Parameters
    ----------
    recording : str, Path, recording or array_like
        As for :func:`extract_features`. It must last 9 s or more.
    fs_hz : float, optional
        The sampling rate of an array, or of a file that states none.
    window_s : float
        From 10 to 60. What is left at the end is a window of its own, or joins the last.
    start_s, stop_s : float, optional
        Use only this part. All times count from the start of the recording.
    **options
        Those of :func:`read`, for a file or an array.

    Returns
    -------
    DataFrame
        ``file``, ``start_s``, ``stop_s``, ``label``, ``p_normal``, ``p_AF``, ``p_other``,
        ``p_noisy``, ``heart_rate_bpm``, ``lead``, ``flags`` and the ``reasons`` for `other`. A
        window that cannot be read has NaN for its probabilities and rate. ``.attrs["notes"]`` says
        how the recording was read.

    Raises
    ------
    ValueError
        If an argument is wrong, or the recording is unreadable or too short.

    Examples
    --------
    Simulated RR intervals, which are as irregular as in AF:

    >>> rr_ms = np.random.default_rng(0).uniform(400, 900, size=90)
    >>> label_rhythm(rr_ms, unit="ms")[["start_s", "label"]]
       start_s label
    0      0.0    AF
    1     30.0    AF
    """
    with _naming_arguments():
        times = checked_times(RHYTHM_WINDOW_LIMITS_S, window_s, start_s, stop_s)
        content = _open(recording, {"fs_hz": fs_hz, **options})
        return _data_frame(table_rows(rhythm_calls(content, times), content), content.notes)


def chosen_families(names: str | Sequence[str] | None) -> list[str] | None:
    """In the order of their columns. The DDE's come last, wherever it stands in the list."""
    # Imported here, as `cardiodyn rhythm` need not wait for the families' kernels.
    from cardiodyn.features.registry import find_families

    if names is None:
        return None
    families = find_families(name.strip().lower() for name in _words("families", names))
    return sorted((family.name for family in families), key=lambda name: name == DDE)


def _phases(given: Any) -> tuple[list[Phase], list[str]]:
    if given is None:
        return [], []
    if isinstance(given, str | os.PathLike):
        return read_phases(Path(given))
    try:
        rows = given[["name", "start", "stop"]].to_numpy() if hasattr(given, "columns") else given
        triples = [(name, start, stop) for name, start, stop in rows]
    except (KeyError, TypeError, ValueError):
        triples = []
    if not triples:
        raise InputError("phases lists none. Give a name, a start and a stop for each.")
    return [phase(f"phase {n}", *triple) for n, triple in enumerate(triples, start=1)], []


def _open(source: Source, options: dict[str, Any]) -> Recording | FileBeats:
    hints = _hints(options)
    if isinstance(source, Recording | FileBeats):
        if hints.fs_hz not in (None, source.fs_hz) or replace(hints, fs_hz=None) != Hints():
            given = ", ".join(name for name, value in options.items() if value is not None)
            raise InputError(f"{source.path}: is already open. Give {given} to cardiodyn.read.")
        return source
    if isinstance(source, str | os.PathLike):
        content = open_ecg(Path(source), hints)
    else:
        values, headings = as_floats("recording", source), getattr(source, "columns", ())
        if values.ndim not in (1, 2) or not values.size:
            raise InputError(
                f"recording has shape {values.shape}. Give a path, what cardiodyn.read gives, or "
                "an array of (leads, samples) or (samples,)."
            )
        content = open_array(values, [h if isinstance(h, str) else "" for h in headings], hints)
    return replace(content, notes=tuple(map(_with_arguments, content.notes)))


def _hints(options: dict[str, Any]) -> Hints:
    hints = {}
    for name, value in options.items():
        if name not in _OPTIONS:
            nearest = suggest(name, {*_ARGUMENT_OF_FLAG.values(), *_OTHER_ARGUMENTS} - {name})
            raise InputError(f"There is no argument '{name}' here. {nearest}")
        types, wanted, convert = _OPTIONS[name]
        if isinstance(value, types) and not isinstance(value, bool):
            hints[name] = convert(value)
        elif value is not None:
            raise InputError(f"{name} is {value!r}. Give {wanted}.")
    return Hints(**hints)


def _words(name: str, given: Any) -> tuple[str, ...]:
    """A list's items, or what stands between the commas of a text."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return tuple(str(given).split(","))
    if not (words := tuple(map(str, given))):
        raise InputError(f"{name} is empty. Name at least one, or leave it out.")
    return words


def _data_frame(rows: list[dict[str, Any]], notes: Sequence[str]) -> "pd.DataFrame":
    # Imported here, as the commands often do without it.
    import pandas as pd

    table = pd.DataFrame(rows)
    table.attrs["notes"] = tuple(map(_with_arguments, notes))
    return table


@contextmanager
def _naming_arguments() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(_with_arguments(str(error))) from error.__cause__


def _with_arguments(message: str) -> str:
    return _FLAG.sub(lambda found: f"`{_ARGUMENT_OF_FLAG[found[1]]}`", message)
