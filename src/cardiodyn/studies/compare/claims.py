"""The comparison's goal, questions and controls, each with its criterion in its wording."""

from collections.abc import Iterator, Mapping

import pandas as pd

from cardiodyn.evaluation.claims import (
    Claim,
    Finding,
    held_out_claim,
    quoted,
    statement_claim,
    untestable_claim,
)
from cardiodyn.studies.compare.design import (
    BASELINE,
    DETECTOR_GOAL,
    LOGISTIC,
    NEGLIGIBLE,
    PAPER_PIPELINE,
    PRIMARY,
    WINDOW,
    WITHOUT_AF,
    title,
)
from cardiodyn.studies.dde import paper

_GOAL = paper.TABLE_IV[" vs ".join(paper.LABELS)].kappa
_NAMES = {PRIMARY: "all families, logistic", PAPER_PIPELINE: "DDE, least squares"}


def claims(tables: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    scores, records = _first_task(tables["scores"]), tables["records"]
    people = records.groupby(["label", "database"]).subject.nunique()
    sources = ", ".join(f"{label} ({n} from {database})" for (label, database), n in people.items())
    data = f"{records.windows.sum():,} windows of {records.subject.nunique()} people: {sources}"
    yield _goal(scores, tables["optimism"].published.notna().any(), data)
    yield from _against_baseline(_first_task(tables["differences"]), data)
    yield _shuffles(tables["shuffled_labels"], data)
    yield from _kept(tables["common_rate"], "rate_hz", "every record passes through {:g} Hz", data)
    yield from _shortest(tables["window_length"], data)
    yield _without_af(tables["af_rhythm"], records.label.nunique(), data)
    yield _models(tables["models"].iloc[0], data)
    yield _detector(tables["detector"], data)
    yield _confounding(records)


def _first_task(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table.task == table.task.iloc[0]) & (table.level == WINDOW)]


def _row(table: pd.DataFrame, pipeline: tuple[str, str]) -> pd.Series:
    return table.set_index(["family", "classifier"]).loc[pipeline]


def _goal(scores: pd.DataFrame, applies: bool, data: str) -> Claim:
    claim = f"Goal: nested three-class kappa reaches the DDE paper's {_GOAL} ({_NAMES[PRIMARY]})"
    if not applies:
        why = f"Does not apply: it needs the classes {', '.join(paper.LABELS)} at {paper.FS_HZ} Hz."
        return untestable_claim(claim, f"{_GOAL}", why)
    row = _row(scores, PRIMARY)
    data = f"{data}; the paper has {paper.DATA}, and scores its training people too"
    return held_out_claim(claim, row.kappa >= _GOAL, quoted(row, "kappa"), data, f"{_GOAL}")


def _against_baseline(differences: pd.DataFrame, data: str) -> Iterator[Claim]:
    rows = differences[(differences.less == BASELINE) & (differences.classifier == LOGISTIC)]
    for _, row in rows.iterrows():
        claim = f"{title(row.family)} beats plain HRV: the gain in kappa is above zero (logistic)"
        yield held_out_claim(
            claim, row.kappa_low > 0, quoted(row, "kappa", "gain", signed=True), data
        )


def _shuffles(table: pd.DataFrame, data: str) -> Claim:
    claim = f"Control: with shuffled labels, the mean nested kappa is within {NEGLIGIBLE} of zero"
    means = table["mean"]
    evidence = (
        f"mean {means.mean():+.3f} over {table.shuffles.iloc[0]} shuffles; "
        f"by pipeline {means.min():+.3f} to {means.max():+.3f}"
    )
    return held_out_claim(claim, abs(means.mean()) < NEGLIGIBLE, evidence, data)


def _kept(table: pd.DataFrame, setting: str, condition: str, data: str) -> Iterator[Claim]:
    for pipeline, name in _NAMES.items():
        row = _row(table, pipeline)
        claim = (
            f"Control: if {condition.format(row[setting])}, kappa falls by less than {NEGLIGIBLE} "
            f"over its whole interval ({name})"
        )
        yield held_out_claim(
            claim, row.change_low > -NEGLIGIBLE, quoted(row, "change", signed=True), data
        )


def _shortest(table: pd.DataFrame, data: str) -> Iterator[Claim]:
    if table.length_s.nunique() == 1:
        why = "Does not apply: none of compare.lengths_s is below windows.length_s."
        yield untestable_claim("Control: shorter windows keep the kappa", "", why)
    else:
        rows = table[table.length_s == table.length_s.min()]
        yield from _kept(rows, "length_s", "windows are cut to {:g} s", data)


def _without_af(table: pd.DataFrame, n_classes: int, data: str) -> Claim:
    claim = (
        "Control: AF patients' windows that show no AF are called AF more often than by chance "
        f"({_NAMES[PRIMARY]})"
    )
    if "note" in table:
        return untestable_claim(claim, "", table.note.iloc[0])
    row = _row(table[table.rhythm == WITHOUT_AF], PRIMARY)
    if not row.windows:
        return untestable_claim(claim, "", "Does not apply: every annotated window shows AF.")
    evidence = f"{quoted(row, 'recall')} of {row.windows} windows; chance {1 / n_classes:.3f}"
    return held_out_claim(claim, row.recall_low > 1 / n_classes, evidence, data)


def _models(row: pd.Series, data: str) -> Claim:
    claim = "The DDE paper's 55 models suffice: the gain in kappa from all 69 is not above zero"
    evidence = (
        f"{quoted(row, 'gain', signed=True)}; an extra model wins {row.folds_won_by_extra} of "
        f"{row.folds} folds"
    )
    return held_out_claim(claim, row.gain_low <= 0, evidence, data)


def _detector(table: pd.DataFrame, data: str) -> Claim:
    claim = f"The beat detector's sensitivity and precision both reach {DETECTOR_GOAL}"
    if "note" in table:
        return untestable_claim(claim, "", table.note.iloc[0])
    row = table.iloc[-1]
    evidence = (
        f"{row.sensitivity:.4f} and {row.precision:.4f}, on {row.annotated:,} annotated beats"
    )
    holds = row.sensitivity >= DETECTOR_GOAL and row.precision >= DETECTOR_GOAL
    return statement_claim(claim, "", Finding(holds, evidence), None, data=data)


def _confounding(records: pd.DataFrame) -> Claim:
    claim = "The classifiers recognise the condition, and not the database, recorder or age group"
    if (records.groupby("database").label.nunique() == 1).all():
        why = "No database holds two classes, so class goes with recorder, leads and age group."
    else:
        why = "A cohort table does not say whether its classes share recorders and ages."
    return untestable_claim(claim, "", why)
