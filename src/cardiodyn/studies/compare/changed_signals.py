"""The controls that go back to the signals: another sampling rate, and shorter windows."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.predictions import Results
from cardiodyn.errors import InputError
from cardiodyn.features.cohort import record_families
from cardiodyn.features.names import DDE
from cardiodyn.pipelines.classifiers import Classifier
from cardiodyn.pipelines.dde_features import fit_candidates
from cardiodyn.pipelines.settings import SearchSettings
from cardiodyn.pipelines.stored_moments import temporary_moments
from cardiodyn.pipelines.winners import Winners, all_candidates
from cardiodyn.records.recording import Recording
from cardiodyn.records.windows import Tiling, join_windows, read_windows
from cardiodyn.studies.compare.design import families_in
from cardiodyn.studies.compare.experiments import compare_families, search_anew


def with_changed_signals(
    cohort: Cohort,
    open_tilings: Callable[[], Iterable[tuple[str, Tiling]]],
    change: Callable[[Tiling], Tiling],
    searched: Collection[str],
    dde: SearchSettings,
    classifiers: Mapping[str, Classifier],
    use_size: bool,
) -> Results:
    """The first task again, after a ``change`` to each record; nothing if that changes none.

    The DDE search is repeated on the records whose keys are ``searched``. A record that ``change``
    returns as it was keeps the features that the cohort has.
    """

    def tilings(keys: Container[str]) -> Iterator[tuple[str, Tiling]]:
        own = cohort.own_windows(open_tilings())
        return ((key, change(tiling)) for key, tiling in own if key in keys)

    changed = {key for key, one in cohort.own_windows(open_tilings()) if change(one) is not one}
    if not changed:
        return {}
    families = families_in(cohort)
    anew = join_windows(
        record_families(*one, families=families, use_size=use_size) for one in tilings(changed)
    )
    kept = ~np.isin(cohort.columns["key"], list(changed))
    windows = join_windows([{name: cohort.columns[name][kept] for name in anew}, anew])
    winners = {}
    if DDE in families:
        winners = _search(cohort, tilings(searched), dde)
        chosen, everyone = all_candidates(winners.values()), set(windows["key"].tolist())
        windows |= fit_candidates(tilings(everyone), chosen, dde["max_delay"], windows)
    return compare_families(cohort.with_windows(windows), cohort.tasks[:1], winners, classifiers)


def _search(
    cohort: Cohort, tilings: Iterable[tuple[str, Tiling]], dde: SearchSettings
) -> dict[str, Winners]:
    with temporary_moments(tilings, dde["max_delay"]) as moments:
        if not moments(["counts"])["counts"].any():
            raise InputError(
                "A control of the comparison has no usable window: each begins flat or missing. "
                "Give the cohort's rows a later start_s, or take the shortest length from "
                "compare.lengths_s."
            )
        return search_anew([moments], cohort, dde)


def shortened(tiling: Tiling, length_s: float) -> Tiling:
    """The start of each window, so that every length trains and tests on as many windows."""
    if (tiling.lengths_s <= length_s).all():
        return tiling
    return replace(tiling, lengths_s=np.minimum(tiling.lengths_s, length_s))


def passed_through(tiling: Tiling, fs_hz: float) -> Tiling:
    """The same windows, as if the record had been stored at no more than ``fs_hz``."""
    source = tiling.recording
    if source.fs_hz <= fs_hz:
        return tiling

    def read(start: int, stop: int) -> Floats:
        return next(read_windows(source, [start / fs_hz], (stop - start) / fs_hz, fs_hz)).signals

    n_samples = int(source.duration_s * fs_hz)
    stored = Recording(source.name, fs_hz, n_samples, source.leads, source.units, read)
    return replace(tiling, recording=stored)
