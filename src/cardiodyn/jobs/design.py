"""What a run does with the config's cohort, as far as that is known before any job starts."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from cardiodyn.errors import InputError
from cardiodyn.evaluation.splits import MIN_PEOPLE
from cardiodyn.jobs.config_type import Config
from cardiodyn.records.cohort import Row, fold_name
from cardiodyn.records.cohort_columns import listed, questions_of
from cardiodyn.records.cohort_table import CohortTable, labels_by_person, people_by_class


def without_left_out_folds(rows: Sequence[Row], config: Config) -> tuple[Row, ...]:
    """The rows that take part. The settings that name folds are checked against the table."""
    validation, present = config["validation"], sorted({row.fold for row in rows})
    named = [("test_fold", validation["test_fold"]), ("tuning_fold", validation["tuning_fold"])]
    named += [("left_out_folds", fold) for fold in validation["left_out_folds"]]
    setting_of: dict[str, str] = {}
    for setting, fold in ((s, fold_name(fold)) for s, fold in named if fold is not None):
        if config["columns"]["fold"] is None:
            raise InputError(
                f"config: validation.{setting} names a fold, but the cohort has none. Name the "
                "table's column of folds in columns.fold."
            )
        if fold not in present:
            raise InputError(
                f"config: validation.{setting} names fold '{fold}', which the cohort does not "
                f"have. Give one of {listed(present)}."
            )
        if setting_of.setdefault(fold, setting) != setting:
            raise InputError(
                f"config: fold '{fold}' is in both validation.{setting_of[fold]} and "
                f"validation.{setting}. Keep it in one."
            )
    kept = tuple(row for row in rows if setting_of.get(row.fold) != "left_out_folds")
    if not kept:
        raise InputError("config: validation.left_out_folds holds every fold. Keep two or more.")
    return kept


def check_design(cohort: CohortTable, config: Config) -> None:
    """Refuse a cohort whose classes cannot all be trained on and tested."""
    questions = questions_of(config["columns"])
    cohort.require_people(MIN_PEOPLE, "to test on one and select on two", questions)
    if config["columns"]["fold"] is None:
        return
    test, tuning = _fold(config["validation"]["test_fold"]), _tuning_fold(config)
    fold_of = {row.subject: row.fold for row in cohort.table}
    tested = [test] if test else sorted(set(fold_of.values()) - {tuning})
    if len(tested) > 50:
        raise InputError(f"{cohort.path}: has {len(tested):,} folds, and may have 50. Join some.")
    for label, people in people_by_class(cohort.table, questions).items():
        folds = [fold_of[subject] for subject in people]
        for fold in tested:
            if len(folds) - folds.count(fold) - folds.count(tuning or "") < MIN_PEOPLE - 1:
                raise InputError(
                    f"{cohort.path}: with fold '{fold}' held out, fewer than {MIN_PEOPLE - 1} "
                    f"people of class '{label}' are left to train on. Spread it over more folds."
                )
        if not set(folds) & set(tested):
            raise InputError(
                f"{cohort.path}: no fold that is tested has anyone of class '{label}'. Test on "
                "another fold, or leave the class out."
            )


def why_not_the_papers_way(rows: Sequence[Row], config: Config) -> str:
    """Why the DDE paper's protocol cannot take this design, or nothing if it can."""
    if questions_of(config["columns"]):
        return "takes one column of classes"
    if any(len(labels) > 1 for labels in labels_by_person(rows).values()):
        return "takes one class for each person"
    if keeps_a_fold_apart(config):
        return "trains and tests on everyone, and keeps no fold apart"
    return ""


def keeps_a_fold_apart(config: Config) -> bool:
    return any(config["validation"][name] is not None for name in ("test_fold", "tuning_fold"))


def searched_records(rows: Sequence[Row], config: Config) -> set[str]:
    """The keys of the records on which DDEs are chosen: those of up to dde.search_people people."""
    most, share = config["dde"]["search_people"], config["validation"]["train_share"]
    people = searched_people(rows, most, _tuning_fold(config), share, config["seed"])
    return {row.key for row in rows if row.subject in people}


def searched_people(
    rows: Sequence[Row], most: int | None, tuning_fold: str | None, train_share: float, seed: int
) -> set[str]:
    """A random part of the people. A fold to choose on gets the share that a split would test."""
    labels = labels_by_person(rows)
    if most is None or len(labels) <= most:
        return set(labels)
    tuning = {row.subject for row in rows if row.fold == tuning_fold}
    n_tuning = min(len(tuning), round(most * (1 - train_share)))
    people = _sample(tuning, labels, n_tuning, seed)
    return people | _sample(labels.keys() - tuning, labels, most - n_tuning, seed)


def model_files(config: Config) -> list[str]:
    """Each main task's stored model, within the comparison's folder and without its suffix."""
    files: list[str] = []
    for number, name in enumerate(questions_of(config["columns"]), start=1):
        file = "models/" + re.sub(r"[^\w-]+", "_", name)[:60]
        files.append(f"{file}.{number}" if file.casefold() in map(str.casefold, files) else file)
    return files or ["model"]


def _sample(people: Iterable[str], labels: dict[str, list[str]], count: int, seed: int) -> set[str]:
    """A random part of each class in proportion, but first a few people of every class."""
    groups = defaultdict(list)
    for subject in sorted(people, key=lambda name: _lot(name, seed)):
        groups[min(labels[subject])].append(subject)
    turns = {
        subject: (place >= 2 * MIN_PEOPLE, place / len(group), subject)
        for group in groups.values()
        for place, subject in enumerate(group)
    }
    return set(sorted(turns, key=turns.__getitem__)[:count])


def _lot(subject: str, seed: int) -> bytes:
    return hashlib.sha256(f"{seed} {subject}".encode()).digest()


def _tuning_fold(config: Config) -> str | None:
    return _fold(config["validation"]["tuning_fold"])


def _fold(setting: int | str | None) -> str | None:
    return None if setting is None else fold_name(setting)
