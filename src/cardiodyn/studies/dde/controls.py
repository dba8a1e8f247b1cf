"""Table IV again where the truth is known: with a planted difference, and with shuffled labels."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from cardiodyn.array_types import Arrays, Floats, Integers, Mask
from cardiodyn.dde.features import MAX_TERMS
from cardiodyn.dde.models import Candidate, model_numbers
from cardiodyn.evaluation.plan import Plan, shuffled
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.seeds import generator
from cardiodyn.studies.dde.names import LINEAR, PAPER, PLANTED, PLANTED_IN_NSR, SEARCH, SHUFFLED
from cardiodyn.studies.dde.selection import choices, chosen_candidates
from cardiodyn.studies.dde.settings import SearchSettings
from cardiodyn.studies.dde.shard import search_shard
from cardiodyn.studies.dde.stored_moments import Reader
from cardiodyn.studies.dde.table4 import Outcome, evaluate, nonlinear_gain, table4

# A control's ``table4``, ``choices`` and ``gain``, each with the columns ``control`` and ``run``.
Tables = dict[str, pd.DataFrame]

# How far a planted class stands out, in standard deviations of a feature.
_SHIFT = 5
# A control uses this many of the plan's splits of everyone, and a shuffle this many in each fold.
_SPLITS, _INNER_SPLITS = 30, 10


def with_planted_differences(
    found: list[Outcome],
    chosen: pd.DataFrame,
    features: Floats,
    person: Integers,
    trains: Mask,
    plan: Plan,
    draws: Integers,
) -> Tables:
    """The same candidates, after NSR has been moved along one feature, and then AF along another.

    ``found`` are the real outcomes. The linear models keep theirs, so the gain over them is that of
    a difference which only the whole search sees.
    """
    planted, classes = features.copy(), plan.classes[person]
    plan = replace(plan, splits=plan.splits[:_SPLITS])
    linear = [outcome for outcome in found if outcome.selection == LINEAR]
    parts = []
    # The first lead's first coefficient, and its error: every model has those.
    for name, moved, column in ((PLANTED_IN_NSR, 0, 0), (PLANTED, 1, MAX_TERMS)):
        planted[classes == moved, :, 0, column] += _SHIFT * features[:, :, 0, column].std(axis=0)
        outcomes = evaluate(chosen, planted, person, trains, plan, (PAPER, SEARCH))
        parts.append(_tables(outcomes + linear, chosen, draws, name, 1))
    return _stacked(parts)


def with_shuffled_labels(
    moments: Sequence[Reader],
    subject_of: Mapping[str, str],
    fit: Callable[[list[Candidate]], Arrays],
    plan: Plan,
    dde: SearchSettings,
    count: int,
    draws: Integers,
    seed: int,
) -> Tables:
    """The whole study, search included. ``fit`` gives some candidates' features in every window."""
    models, all_tasks = model_numbers(dde["models"]), tasks(plan.labels.tolist())
    plans, tables = [], []
    for run in range(count):
        plans.append(shuffled(plan, _INNER_SPLITS, generator(seed, "dde", "shuffle", run), _SPLITS))
        scores = search_shard(moments, subject_of, plans[-1], models, 0, 1)
        table = choices(scores, all_tasks, dde["criterion"], with_paper=True)
        tables.append(table[table.selection.isin([PAPER, SEARCH, LINEAR])])
    distinct = sorted(set(chosen_candidates(pd.concat(tables))))
    windows = fit(distinct)
    subjects = [subject_of[key] for key in windows["key"].tolist()]
    used = (windows["flag"] == "") & (plan.person(subjects) >= 0)
    parts = []
    for run, (own, chosen) in enumerate(zip(plans, tables, strict=True), start=1):
        places = [distinct.index(one) for one in sorted(set(chosen_candidates(chosen)))]
        features, person = windows["features"][:, places][used], own.person(subjects)[used]
        outcomes = evaluate(chosen, features, person, windows["trains"][used], own)
        parts.append(_tables(outcomes, chosen, draws, SHUFFLED, run))
    return _stacked(parts)


def not_needed() -> Tables:
    """Stands in for a control's tables where the paper's claims do not apply."""
    note = pd.DataFrame({"note": ["Does not apply: the paper's claims are not tested here."]})
    return dict.fromkeys(("table4", "choices", "gain"), note)


def _stacked(parts: list[Tables]) -> Tables:
    return {name: pd.concat(part[name] for part in parts) for name in parts[0]}


def _tables(
    outcomes: list[Outcome], chosen: pd.DataFrame, draws: Integers, control: str, run: int
) -> Tables:
    tables = {
        "table4": table4([one for one in outcomes if one.selection != LINEAR], draws),
        "choices": chosen.copy(),
        "gain": nonlinear_gain(outcomes, draws),
    }
    for table in tables.values():
        table.insert(0, "control", control)
        table.insert(1, "run", run)
    return tables
