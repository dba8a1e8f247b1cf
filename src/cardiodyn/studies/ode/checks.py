"""What the schema cannot check, refused before any job starts."""

from typing import Any

from cardiodyn.errors import InputError, suggest
from cardiodyn.records.cohort_table import CohortTable


def check_settings(settings: dict[str, Any], cohort: CohortTable) -> None:
    if len({row.subject for row in cohort.table}) < 2:
        raise InputError(f"{cohort.path}: has one person, so nobody can be held out. Add another.")
    record = settings["examples"]["record"]
    if record not in cohort.keys:
        raise InputError(
            f"config: ode.examples.record is '{record}', which {cohort.path} does not list. "
            f"{suggest(record, cohort.keys)}"
        )
    for reading in [settings["reading"], *settings["alternatives"]]:
        band_hz = reading.get("band_hz")
        if band_hz and band_hz[0] >= band_hz[1]:
            raise InputError(f"config: ode has a band_hz of {band_hz}. Give the lower edge first.")
