"""Which of PTB-XL's classes have enough people, and the columns that the cohort table then has."""

import pandas as pd

from cardiodyn.errors import InputError
from cardiodyn.evaluation.splits import MIN_PEOPLE
from cardiodyn.records.cohort_columns import USUAL_COLUMNS, ColumnSettings
from cardiodyn.records.ptbxl import CLASSES
from cardiodyn.studies.ptbxl.design import TEST_FOLD, TUNING_FOLD

_PARTS = {"training": "folds 1 to 8", "tuning": "fold 9", "test": "fold 10"}


def classes_table(records: pd.DataFrame) -> pd.DataFrame:
    """Each class's records in each part, and why it is ``left_out``, if it is."""
    part_of = records.fold.astype(str).map({TUNING_FOLD: "tuning", TEST_FOLD: "test"})
    rows = []
    for label, meaning in CLASSES.items():
        row, reasons = {"label": label, "meaning": meaning}, []
        for part, folds in _PARTS.items():
            own = records[part_of.fillna("training") == part]
            row[f"{part}_records"] = own[label].sum()
            n_with, n_without = (own.subject[has].nunique() for has in (own[label], ~own[label]))
            if min(n_with, n_without) < MIN_PEOPLE:
                reasons.append(
                    f"{n_with} people of {folds} have it and {n_without} do not, and each side "
                    f"needs {MIN_PEOPLE}"
                )
        rows.append(row | {"left_out": "; ".join(reasons)})
    return pd.DataFrame(rows)


def column_settings(classes: pd.DataFrame) -> ColumnSettings:
    """How to read the cohort table, with the classes that are not left out."""
    labels = classes.label[classes.left_out == ""].tolist()
    if not labels:
        raise InputError(
            f"config: ptbxl.last_record leaves no class enough people. Of {classes.label[0]}, "
            f"{classes.left_out[0]}. Raise it to 200 or more."
        )
    return USUAL_COLUMNS | {
        "label": labels,
        "site": "device",
        "covariates": ["age", "sex"],
        "fold": "fold",
    }
