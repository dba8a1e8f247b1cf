"""Who takes part in a comparison, as the arrays from which ``make_cohort`` builds it."""

from collections.abc import Sequence

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.comparison.cohort import label_order
from cardiodyn.evaluation.tasks import LEFT_OUT, NO, YES
from cardiodyn.records.cohort import Row
from cardiodyn.records.cohort_columns import ColumnSettings

_SIDES = {True: YES, False: NO, None: LEFT_OUT}


def people_arrays(
    rows: Sequence[Row], columns: ColumnSettings, first_labels: Sequence[str] = ()
) -> Arrays:
    """An entry for each row in ``key``, ``subject``, ``label`` and ``start_s``; and the ``labels``.

    If the table has them, so also in ``site``, ``fold``, ``covariate_cells`` (rows, covariates) and
    ``answers`` (rows, questions), with their ``covariate_names`` and ``questions``.
    """
    names = ["key", "subject", "label", "start_s"]
    names += [
        name for name, given in (("site", columns["site"]), ("fold", columns["fold"])) if given
    ]
    arrays = {name: np.array([getattr(row, name) for row in rows]) for name in names}
    arrays["labels"] = np.array(label_order(arrays["label"].tolist(), first_labels))
    if columns["covariates"]:
        arrays["covariate_names"] = np.array(columns["covariates"])
        arrays["covariate_cells"] = np.array([row.covariates for row in rows])
    if not isinstance(columns["label"], str):
        arrays["questions"] = np.array(columns["label"])
        arrays["answers"] = np.array([[_SIDES[answer] for answer in row.answers] for row in rows])
    return arrays
