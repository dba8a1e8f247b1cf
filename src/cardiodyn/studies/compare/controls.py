"""The tables of the controls, in the first partition.

All but `models` are of the task with all classes, per window.
"""

import numpy as np
import pandas as pd

from cardiodyn.array_types import Arrays, Floats, Integers
from cardiodyn.dde.models import N_PAPER_MODELS
from cardiodyn.evaluation import resampled
from cardiodyn.evaluation.metrics import confusion, kappa
from cardiodyn.evaluation.resampled import summary
from cardiodyn.studies.compare.design import (
    AF_LABEL,
    BASELINE,
    BOOSTING,
    LEVEL,
    LOGISTIC,
    OTHER_PARTITIONS,
    PAPER_PIPELINE,
    PRIMARY,
    WITH_AF,
    WITHOUT_AF,
)
from cardiodyn.studies.compare.planted import NOISE, PLANTED
from cardiodyn.studies.compare.scoreboard import Scoreboard, summaries


def not_applicable(why: str) -> pd.DataFrame:
    """Stands in for a table that this cohort cannot fill."""
    return pd.DataFrame({"note": [f"Does not apply: {why}."]})


def claim_controls(board: Scoreboard) -> pd.DataFrame:
    """Kappas whose worth is known, less those of the pipelines that the claims compare with."""
    made_up = np.array([board.nested[PLANTED], board.nested[NOISE]])
    planted, noise = board.score(board.nested["person"], made_up)[:, 0]
    linear = ((BASELINE, LOGISTIC), PRIMARY, PAPER_PIPELINE)
    by_partition = {one: board.linear[:, board.pipelines.index(one), 0] for one in linear}
    by_partition[LEVEL, BOOSTING] = board.by_partition("boosted")[:, board.families.index(LEVEL), 0]
    rows = []
    for pipeline, (first, *others) in by_partition.items():
        kappas = {PLANTED: planted, NOISE: noise}
        if others:
            kappas[OTHER_PARTITIONS] = np.mean(others, axis=0)
        rows += [
            {"control": control, "kappa": own[0], "family": pipeline[0], "classifier": pipeline[1]}
            | summary("gain", own - first)
            for control, own in kappas.items()
        ]
    return pd.DataFrame(rows)


def shuffled_labels(board: Scoreboard, shuffled: Arrays) -> pd.DataFrame:
    classes, k = board.plan.classes, len(board.plan.labels)

    def kappas(person: Integers, outputs: Floats) -> list[Floats]:
        return [kappa(confusion(classes[person], own.argmax(axis=1), k)) for own in outputs]

    found = np.array(list(map(kappas, shuffled["person"], shuffled["outputs"])))
    after = np.mean([kappas(own, board.nested["outputs_0"]) for own in shuffled["person"]], axis=0)
    return pd.DataFrame(
        row
        | {"shuffles": len(own), "inner_splits": shuffled["n_inner"].item()}
        | {"mean": own.mean(), "sd": own.std(ddof=1), "lowest": own.min(), "highest": own.max()}
        | {"true_labels": true, "shuffled_after": unrelated}
        for row, own, true, unrelated in board.pipeline_rows(
            found.T, board.reference[:, 0, 0], after
        )
    )


def varied(board: Scoreboard, setting: str, runs: dict[float, Arrays]) -> pd.DataFrame:
    """The scores at each value of a setting, and the change in kappa from the main comparison."""
    rows = []
    for value, run in runs.items():
        scores = board.score(run["person"], run["outputs"])
        sizes = {"people": len(set(run["person"])), "windows": len(run["person"])}
        rows += [
            {setting: value} | row | sizes | summaries(own) | summary("change", own[0] - main[0])
            for row, own, main in board.pipeline_rows(scores, board.reference)
        ]
    return pd.DataFrame(rows)


def af_rhythm(board: Scoreboard) -> pd.DataFrame:
    labels = board.plan.labels.tolist()
    person, share = board.nested["person"], board.nested["af_share"]
    if AF_LABEL not in labels:
        return not_applicable(f"the cohort has no class named {AF_LABEL}")
    af = labels.index(AF_LABEL)
    targets = board.plan.classes[person]
    if np.isnan(share[targets == af]).all():
        return not_applicable(f"the records of class {AF_LABEL} have no rhythm annotations")
    made_up = [
        ({"family": name, "classifier": LOGISTIC}, board.nested[name]) for name in (PLANTED, NOISE)
    ]
    rows = []
    for group, shows in ((WITH_AF, share > 0), (WITHOUT_AF, share == 0)):
        own = shows & (targets == af)
        kept = own | (targets != af)
        sizes = {"people": len(set(person[own])), "windows": own.sum()}
        for row, outputs in [*board.pipeline_rows(board.nested["outputs_0"]), *made_up]:
            matrices = resampled.confusions(person[kept], targets[kept], outputs[kept], board.draws)
            recall = resampled.recalls(matrices)[:, af]
            kappas = np.where(np.isnan(recall), np.nan, kappa(matrices))
            rows.append(
                {"rhythm": group}
                | row
                | sizes
                | summary("recall", recall)
                | summary("kappa", kappas)
            )
    return pd.DataFrame(rows)


def models(board: Scoreboard, stored: Arrays) -> pd.DataFrame:
    rows = []
    for index, task in enumerate(board.tasks):
        few, many = board.score(board.nested["person"], stored[f"outputs_{index}"], index)[:, 0]
        winners = stored["winners"][1, index, :, 0]
        extra = winners[winners > N_PAPER_MODELS]
        rows.append(
            {"task": task.name, "kappa_55": few[0], "kappa_69": many[0]}
            | summary("gain", many - few)
            | {"folds": len(winners), "folds_won_by_extra": len(extra)}
            | {"extra_winners": ", ".join(f"model {model}" for model in np.unique(extra))}
        )
    return pd.DataFrame(rows)
