"""The first task's result under other readings of what the paper leaves open."""

from collections.abc import Callable, Collection, Iterable

import pandas as pd

from cardiodyn.array_types import Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.dde.derivative import STENCILS
from cardiodyn.dde.models import model_numbers
from cardiodyn.pipelines.dde_features import fit_candidates
from cardiodyn.pipelines.dde_search import search_cohort
from cardiodyn.pipelines.settings import SearchSettings
from cardiodyn.pipelines.stored_moments import temporary_moments
from cardiodyn.records.windows import Tiling
from cardiodyn.studies.dde.names import PAPER, SEARCH
from cardiodyn.studies.dde.protocols import evaluate
from cardiodyn.studies.dde.selection import choices, chosen_candidates
from cardiodyn.studies.dde.settings import ReadingChanges
from cardiodyn.studies.dde.table4 import table4

_SHOWN = "^(task|selection|equation|kappa_(paper_way|after_selection|held_out|nested_(low|high)))$"


def under_a_reading(
    cohort: Cohort,
    open_tilings: Callable[[], Iterable[tuple[str, Tiling]]],
    searched: Collection[str],
    dde: SearchSettings,
    changes: ReadingChanges,
    with_paper: bool,
    draws: Integers,
) -> pd.DataFrame:
    """Table IV's rows for the first task. The search is repeated on the ``searched`` records."""
    stencil = STENCILS[changes.get("derivative", "averaged")]
    max_delay = changes.get("max_delay", dde["max_delay"])
    tilings = (own for own in open_tilings() if own[0] in searched)
    with temporary_moments(tilings, max_delay, stencil) as moments:
        models, rounds = model_numbers(dde["models"]), cohort.plan.rounds
        scores = search_cohort([moments], cohort, rounds, models, first_task_only=True)
    criterion = changes.get("criterion", dde["criterion"])
    chosen = choices(scores, cohort.tasks[:1], criterion, with_paper)
    chosen = chosen[chosen.selection.isin([PAPER, SEARCH])]
    fitted = fit_candidates(open_tilings(), chosen_candidates(chosen), max_delay, stencil=stencil)
    return table4(evaluate(chosen, cohort.with_windows(fitted)), draws)


def sensitivity_table(
    tables: list[pd.DataFrame], alternatives: list[ReadingChanges]
) -> pd.DataFrame:
    """``tables`` are the study's own Table IV, and then that of each of the ``alternatives``."""
    names = [", ".join(f"{name} {value}" for name, value in own.items()) for own in alternatives]
    parts = []
    for reading, table in zip(["ours", *names], tables, strict=True):
        rows = table[(table.task == table.task.iloc[0]) & table.selection.isin([PAPER, SEARCH])]
        parts.append(rows.filter(regex=_SHOWN).assign(reading=reading))
    return pd.concat(parts).set_index("reading").reset_index()
