"""Every split of some people that a study uses."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from annotated_types import Interval
from numpy.typing import NDArray
from typing_extensions import TypedDict

from cardiodyn.array_types import Integers, Mask
from cardiodyn.errors import InputError
from cardiodyn.evaluation.bootstrap import draws_of_people
from cardiodyn.evaluation.splits import (
    MIN_PEOPLE,
    TEST,
    TRAIN,
    UNUSED,
    Roles,
    balanced_splits,
    inner_splits,
    stratified_folds,
)
from cardiodyn.seeds import generator
from cardiodyn.setting_types import Share

# At most so many sites are held out.
_MOST_SITES = 12


class SplitSettings(TypedDict):
    """How a cohort's people are split."""

    splits: Annotated[int, Interval(ge=1, le=10_000)]
    train_share: Share
    outer_folds: Annotated[int, Interval(ge=3, le=50)]
    inner_splits: Annotated[int, Interval(ge=1, le=10_000)]


class ValidationSettings(SplitSettings):
    """How they are split and resampled."""

    bootstrap: Annotated[int, Interval(ge=100, le=100_000)]


class CohortValidationSettings(ValidationSettings):
    """The config's ``validation`` section, which may name folds of the cohort table."""

    test_fold: int | str | None
    tuning_fold: int | str | None
    left_out_folds: list[int | str]


@dataclass(frozen=True)
class Plan:
    """``outer`` (folds, people) says whom each fold trains on and tests.

    A fold makes its choices on its ``inner`` splits (folds, splits, people), and a final model on
    the ``splits`` of everyone (splits, people). ``strata`` gives each person's group, such as their
    class, which splits and resamples keep in proportion. ``names`` are the folds'. Those who
    ``only_choose`` help to make a fold's choices, but it does not train on them in the end.
    """

    strata: Integers
    splits: Roles
    outer: Roles
    inner: Roles
    names: Sequence[str] = ()
    only_choose: Mask | None = None

    @property
    def rounds(self) -> list[Roles]:
        """The sets of splits to choose on: everyone's, if there are any, then each fold's."""
        return [roles for roles in (self.splits, *self.inner) if len(roles)]

    def draws(self, count: int, rng: np.random.Generator) -> Integers:
        """How often each person counts: everyone once, and then in each of so many resamples."""
        return draws_of_people(self.strata, count, rng)

    def fewer(self, n_splits: int, n_inner: int | None = None) -> "Plan":
        """With the first of the splits of everyone, and of those within each fold."""
        return replace(self, splits=self.splits[:n_splits], inner=self.inner[:, :n_inner])


def make_plan(
    strata: Integers,
    validation: Mapping[str, Any],
    seed: int,
    partition: int = 1,
    folds: NDArray[np.str_] | None = None,
) -> Plan:
    """Folds that test everyone once. Each ``partition`` deals the people into other folds.

    ``validation`` holds SplitSettings. ``folds`` gives each person's fold if that is fixed, and
    ``validation`` may then name a ``test_fold`` and a ``tuning_fold``.
    """
    if len(strata) < MIN_PEOPLE:
        raise InputError(f"Splitting needs {MIN_PEOPLE} people or more.")
    identity = () if partition == 1 else (partition,)
    test, tuning = validation.get("test_fold"), validation.get("tuning_fold")
    if folds is None:
        n_folds = min(validation["outer_folds"], len(strata))
        names = [str(number + 1) for number in range(n_folds)]
        outer = stratified_folds(strata, n_folds, generator(seed, "outer folds", *identity))
    else:
        others = sorted(set(folds.tolist()) - {tuning}, key=lambda name: (len(name), name))
        names = others if test is None else [test]
        outer = _testing([folds == name for name in names])
        if tuning is not None:
            return _with_tuning_fold(strata, outer, names, folds == tuning)
    share, n_inner = validation["train_share"], validation["inner_splits"]
    inner = [
        inner_splits(strata, fold, n_inner, share, generator(seed, "inner", number, *identity))
        for number, fold in enumerate(outer)
    ]
    splits = balanced_splits(strata, validation["splits"], share, generator(seed, "splits"))
    return Plan(strata, splits, outer, np.array(inner), names)


def sites_held_out(
    strata: Integers,
    person: Integers,
    site: NDArray[np.str_],
    validation: Mapping[str, Any],
    seed: int,
) -> Plan | None:
    """A fold for each of the largest sites, from each row's ``person`` and ``site``.

    It trains on those who have no row there, and chooses on a tenth as many splits as other folds.
    Gives ``None`` if no site leaves enough people.
    """
    people = {name: np.unique(person[site == name]) for name in sorted(set(site.tolist()) - {""})}
    most = len(strata) - MIN_PEOPLE
    names = [name for name, own in people.items() if MIN_PEOPLE <= len(own) <= most]
    names = sorted(names, key=lambda name: -len(people[name]))[:_MOST_SITES]
    if not names:
        return None
    outer = _testing([np.isin(np.arange(len(strata)), people[name]) for name in names])
    share, n_inner = validation["train_share"], math.ceil(validation["inner_splits"] / 10)
    inner = [
        inner_splits(strata, fold, n_inner, share, generator(seed, "site", number))
        for number, fold in enumerate(outer)
    ]
    return Plan(strata, outer[:0], outer, np.array(inner), names)


def given_folds(strata: Integers, folds: Roles) -> Plan:
    """Any folds, as (folds, people), for a pipeline that has nothing left to choose."""
    no_splits = np.zeros((len(folds), 0, len(strata)), dtype=np.int8)
    return Plan(strata, folds[:0], folds, no_splits)


def _testing(tested: list[Mask]) -> Roles:
    return np.where(tested, TEST, TRAIN).astype(np.int8)


def _with_tuning_fold(strata: Integers, outer: Roles, names: list[str], tuning: Mask) -> Plan:
    """Every choice is made on one split, which tests the ``tuning`` people."""
    split = _testing([tuning])
    inner = np.where(outer == TEST, UNUSED, split).astype(np.int8)
    return Plan(strata, split, outer, inner[:, None], names, tuning)
