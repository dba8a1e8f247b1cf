"""Whose recordings a run read, counted from the cohort tables."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Any

from cardiodyn.jobs.cohorts import Cohort, CohortRegistry
from cardiodyn.records.cohort import Row


def census(registry: CohortRegistry, studies: Collection[str]) -> dict[str, Any]:
    """The databases and cohorts of ``studies``, as plain values that Snakemake can track."""
    cohorts = [cohort for study in studies for cohort in registry.cohorts if cohort.study == study]
    by_table = defaultdict(list)
    for cohort in cohorts:
        by_table[cohort.path].append(cohort)
    by_database = _grouped((row for c in cohorts for row in c.table), lambda row: row.database)
    return {
        "databases": [
            {
                "name": name,
                "title": registry.databases[name]["title"],
                "citation": registry.databases[name]["citation"],
                "version": registry.databases[name]["version"],
                **_counts(rows),
            }
            for name, rows in sorted(by_database.items())
            if name in registry.databases
        ],
        "cohorts": [_describe(uses) for uses in by_table.values()],
    }


def _describe(uses: list[Cohort]) -> dict[str, Any]:
    """One cohort table, which several studies may use."""
    table = uses[0].table
    needs = {
        "ECG": any(use.needs_signals for use in uses),
        "beat annotations": any(use.needs_beats for use in uses),
    }
    return {
        "name": uses[0].path.stem,
        "studies": list(dict.fromkeys(use.study for use in uses)),
        "reads": " and ".join(need for need, needed in needs.items() if needed),
        "length": _length(table),
        "classes": [
            {"label": label, "databases": sorted({row.database for row in rows}), **_counts(rows)}
            for label, rows in _grouped(table, lambda row: row.label).items()
        ],
        **_counts(table),
    }


def _grouped(rows: Iterable[Row], key: Callable[[Row], str]) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def _counts(rows: Collection[Row]) -> dict[str, int]:
    return {"people": len({row.subject for row in rows}), "records": len({row.key for row in rows})}


def _length(rows: Collection[Row]) -> str:
    spans_s = [row.stop_s - row.start_s for row in rows if row.stop_s is not None]
    if len(spans_s) == len(rows):
        total_s = sum(spans_s)
        return f"{total_s / 3600:.1f} h" if total_s >= 7200 else f"{total_s / 60:.3g} min"
    if spans_s or any(row.start_s for row in rows):
        return "parts of records"
    return "whole records"
