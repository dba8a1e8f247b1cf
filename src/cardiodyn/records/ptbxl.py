"""PTB-XL's two tables, as a cohort table with a yes-or-no column for each diagnostic class."""

import ast
from pathlib import Path

import pandas as pd

from cardiodyn.errors import InputError

RELEASE = "ptb-xl/1.0.3"
DATABASE, STATEMENTS = "ptbxl_database.csv", "scp_statements.csv"
CLASSES = {
    "NORM": "normal",
    "MI": "myocardial infarction",
    "STTC": "changes of ST or T",
    "CD": "conduction disturbance",
    "HYP": "hypertrophy",
}


def labelled_records(folder: Path, last_record: int | None = None) -> pd.DataFrame:
    """The records at 100 Hz that have a class, by number, with ``file`` starting at ``folder``.

    As in the published benchmark, a record has the class of each of its statements, however likely.
    """
    try:
        records = pd.read_csv(folder / DATABASE, index_col="ecg_id").loc[:last_record]
        class_of = pd.read_csv(folder / STATEMENTS, index_col=0).diagnostic_class.to_dict()
        found = [{class_of[code] for code in ast.literal_eval(own)} for own in records.scp_codes]
    except (AttributeError, KeyError, OSError, SyntaxError, ValueError) as error:
        raise InputError(
            f"{folder}: {DATABASE} or {STATEMENTS} is missing or damaged ({error}). Delete both, "
            "and run again with `--forcerun ptbxl_fetch`."
        ) from error
    table = pd.DataFrame({"file": records.filename_lr, "subject": records.patient_id.astype(int)})
    table = table.assign(**{name: [name in own for own in found] for name in CLASSES})
    table = table.join(records[["device", "age", "sex"]]).assign(fold=records.strat_fold)
    return table[table[list(CLASSES)].any(axis=1)]
