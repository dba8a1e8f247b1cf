"""The comparison's questions, each with its criterion in its wording, and its controls."""

from collections.abc import Iterator, Mapping

import pandas as pd

from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.evaluation.claims import (
    NEGLIGIBLE,
    Cases,
    Claim,
    Estimate,
    Finding,
    by_control,
    controlled,
    gains,
    open_question,
    prefaced,
    question_claim,
)
from cardiodyn.features.names import BASELINE, LEVEL, METHODS
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.records.cohort import FILE
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.compare.design import (
    ALL,
    CONTROL_NAMES,
    OTHER_PARTITIONS,
    PAPER_PIPELINE,
    PRIMARY,
    WINDOW,
    WITHOUT_AF,
    Pair,
    title,
)

_NAMES = {PRIMARY: "all families, logistic", PAPER_PIPELINE: "DDE, least squares"}


def claims(tables: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    """The main question comes first."""
    records, controls = tables["records"], tables["claim_controls"]
    data = _data(records, tables["scores"].iloc[0])
    differences = _all_classes(tables["differences"])
    yield from _against_hrv(differences[differences.classifier == LOGISTIC], controls, data)
    yield _against_level(differences, controls, data)
    yield _ensemble(tables["ensemble"], controls, data)
    yield _models(tables["models"], controls, data)
    yield _shuffles(tables["shuffled_labels"], data)
    yield from _common_rate(tables["common_rate"], controls, data)
    yield from _shortest(tables["window_length"], controls, data)
    yield _without_af(tables["af_rhythm"], records.label.nunique(), data)
    if COVARIATES not in set(tables["scores"].family):
        yield _confounding(records)


def sentences(scores: pd.DataFrame) -> list[str]:
    """The findings with which the report opens."""
    rows = _all_classes(scores).set_index(["classifier", "family"])
    kappas, joint = rows.kappa[LOGISTIC], rows.loc[LOGISTIC, ALL]
    if not {*METHODS, BASELINE} <= set(kappas.index):
        return [f"The chosen families together have a kappa of {Estimate.of(joint, 'kappa'):.2f}."]
    methods = kappas[list(METHODS)]
    return [
        f"On {joint.people:,} held-out people ({joint.task}), the five published methods have "
        f"kappas from {methods.min():.2f} ({title(methods.idxmin())}) to {methods.max():.2f} "
        f"({title(methods.idxmax())}), and plain heart-rate variability has "
        f"{kappas[BASELINE]:.2f}.",
        f"All families together have {Estimate.of(joint, 'kappa'):.2f}, and the raw offset and "
        f"gain of the leads, which mostly tell of the recorder, have {kappas[LEVEL]:.2f}; with "
        "boosting in place of logistic regression, those two are "
        f"{rows.kappa[BOOSTING, ALL]:.2f} and {rows.kappa[BOOSTING, LEVEL]:.2f}.",
    ]


def _data(records: pd.DataFrame, first: pd.Series) -> str:
    """Who was tested. PhysioNet's records also say which database each class is from."""
    tested = f"{first.windows:,} windows of {first.people:,} people"
    if (records.database == FILE).all():
        return f"{tested}: {first.task}"
    people = records.groupby(["label", "database"]).subject.nunique()
    sources = ", ".join(f"{label} ({n} from {database})" for (label, database), n in people.items())
    return f"{tested}: {sources}"


def _all_classes(table: pd.DataFrame) -> pd.DataFrame:
    """The rows per window in the task of all classes."""
    first_task = table.task == table.task.iloc[0]
    return table[first_task & (table.level == WINDOW)]


def _row(table: pd.DataFrame, pipeline: Pair) -> pd.Series:
    return table.set_index(["family", "classifier"]).loc[pipeline]


def _cases(
    real: Estimate,
    controls: pd.DataFrame,
    less: Pair,
    positive: str = PLANTED,
    negative: str = NOISE,
) -> Cases[Estimate]:
    """A difference in kappa, beside two controls' kappas ``less`` that of a pipeline."""
    known = {
        name: (CONTROL_NAMES[name], Estimate.of(_row(rows, less), "gain"))
        for name, rows in by_control(controls).items()
        if name in (positive, negative)
    }
    return Cases(real, known.get(positive), known.get(negative))


def _against_hrv(differences: pd.DataFrame, controls: pd.DataFrame, data: str) -> Iterator[Claim]:
    over_hrv = differences[differences.less == BASELINE].set_index("family")
    methods, hrv = over_hrv[over_hrv.index.isin(METHODS)], (BASELINE, LOGISTIC)
    wording = (
        "One of the five published methods beats plain heart-rate variability (kappa, logistic)"
    )
    if methods.empty:
        yield open_question(wording, "Does not apply: compare.families lacks them, or lacks hrv.")
        return
    passing = methods[methods.kappa_low > 0]
    best = (passing if len(passing) else methods).kappa.idxmax()
    yield _cases(Estimate.of(over_hrv.loc[best], "kappa"), controls, hrv).question(
        wording, gains, data, preface=f"the best is {title(best)}"
    )
    yield _cases(Estimate.of(over_hrv.loc[ALL], "kappa"), controls, hrv).question(
        "All families together beat plain heart-rate variability (kappa, logistic)", gains, data
    )


def _against_level(differences: pd.DataFrame, controls: pd.DataFrame, data: str) -> Claim:
    over_level = differences[differences.less == LEVEL]
    gain = {k: Estimate.of(_row(over_level, (ALL, k)), "kappa") for k in (LOGISTIC, BOOSTING)}
    both = [prefaced(kind, gains(estimate)) for kind, estimate in gain.items()]
    claim = question_claim(
        "All families together beat offset and gain (kappa, with logistic regression and boosting)",
        Finding(
            all(one.holds for one in both),
            "; ".join(one.evidence for one in both),
            undecided=all(one.holds or one.undecided for one in both),
        ),
        data,
    )
    return controlled(claim, *_cases(gain[BOOSTING], controls, (LEVEL, BOOSTING)).controls(gains))


def _ensemble(table: pd.DataFrame, controls: pd.DataFrame, data: str) -> Claim:
    wording = "An ensemble of DDEs beats the single winner (kappa, least squares)"
    if "note" in table:
        return open_question(wording, table.note.iloc[0])
    row = table.iloc[-1]
    cases = _cases(Estimate.of(row, "kappa_gain"), controls, PAPER_PIPELINE)
    return cases.question(wording, gains, data, preface=f"{row.members:g} members")


def _models(table: pd.DataFrame, controls: pd.DataFrame, data: str) -> Claim:
    def no_gain(gain: Estimate) -> Finding:
        return Finding(not gains(gain).holds, gains(gain).evidence)

    wording = "The DDE paper's 55 models suffice: the gain in kappa from all 69 is not above zero"
    if "note" in table:
        return open_question(wording, table.note.iloc[0])
    row = table.iloc[0]
    cases = _cases(Estimate.of(row, "gain"), controls, PAPER_PIPELINE, NOISE, negative=PLANTED)
    return cases.question(
        wording,
        no_gain,
        data,
        preface=f"an extra model wins {row.folds_won_by_extra} of {row.folds} folds",
    )


def _shuffles(table: pd.DataFrame, data: str) -> Claim:
    def near_zero(kappas: pd.Series) -> Finding:
        spread = f"by pipeline {kappas.min():+.3f} to {kappas.max():+.3f}"
        return Finding(abs(kappas.mean()) < NEGLIGIBLE, f"mean {kappas.mean():+.3f}; {spread}")

    wording = f"With shuffled labels, the mean held-out kappa is within {NEGLIGIBLE} of zero"
    if "note" in table:
        return open_question(wording, table.note.iloc[0])
    positive = "labels shuffled only after training", table.shuffled_after
    return Cases(table["mean"], positive, ("true labels", table.true_labels)).question(
        wording,
        near_zero,
        data,
        preface=f"{table.shuffles.iloc[0]} shuffles",
    )


def _kept(
    table: pd.DataFrame, condition: str, controls: pd.DataFrame, data: str
) -> Iterator[Claim]:
    def small_loss(change: Estimate) -> Finding:
        return Finding(change.low > -NEGLIGIBLE, f"change {change:+.3f}")

    for pipeline, name in _NAMES.items():
        if pipeline[0] not in set(table.family):
            continue
        change = Estimate.of(_row(table, pipeline), "change")
        yield _cases(change, controls, pipeline, positive=OTHER_PARTITIONS).question(
            f"If {condition}, kappa falls by less than {NEGLIGIBLE} over its whole interval "
            f"({name})",
            small_loss,
            data,
        )


def _common_rate(table: pd.DataFrame, controls: pd.DataFrame, data: str) -> Iterator[Claim]:
    if "note" in table:
        yield open_question("One sampling rate for all keeps the kappa", table.note.iloc[0])
    else:
        condition = f"every record passes through {table.rate_hz.iloc[0]:g} Hz"
        yield from _kept(table, condition, controls, data)


def _shortest(table: pd.DataFrame, controls: pd.DataFrame, data: str) -> Iterator[Claim]:
    if "note" in table:
        yield open_question("Shorter windows keep the kappa", table.note.iloc[0])
    elif table.length_s.nunique() == 1:
        why = "Does not apply: none of compare.lengths_s is below windows.length_s."
        yield open_question("Shorter windows keep the kappa", why)
    else:
        shortest_s = table.length_s.min()
        condition = f"windows are cut to {shortest_s:g} s"
        yield from _kept(table[table.length_s == shortest_s], condition, controls, data)


def _without_af(table: pd.DataFrame, n_classes: int, data: str) -> Claim:
    wording = (
        "AF patients' windows that show no AF are called AF more often than by chance "
        f"({_NAMES[PRIMARY]})"
    )
    if "note" in table:
        return open_question(wording, table.note.iloc[0])
    rows = table[table.rhythm == WITHOUT_AF]
    n_windows = rows.windows.iloc[0]
    if not n_windows:
        return open_question(wording, "Does not apply: every annotated window shows AF.")

    def above_chance(pipeline: Pair) -> Finding:
        recall = Estimate.of(_row(rows, pipeline), "recall")
        return Finding(recall.low > 1 / n_classes, f"recall {recall:.3f}")

    positive, negative = ((CONTROL_NAMES[name], (name, LOGISTIC)) for name in (PLANTED, NOISE))
    preface = f"{n_windows} windows, chance {1 / n_classes:.3f}"
    return Cases(PRIMARY, positive, negative).question(wording, above_chance, data, preface)


def _confounding(records: pd.DataFrame) -> Claim:
    claim = "The classifiers recognise the condition, and not the database, recorder or age group"
    if (records.groupby("database").label.nunique() == 1).all():
        why = "No database holds two classes, so class goes with recorder, leads and age group."
    else:
        why = "The setting `columns` names no covariates and no site."
    return open_question(claim, why)
