"""The study's questions, each with its criterion in its wording. No paper asks them."""

from collections.abc import Iterator, Mapping

import pandas as pd

from cardiodyn.evaluation.claims import (
    Claim,
    held_out_claim,
    quoted,
    score_claim,
    untestable_claim,
)
from cardiodyn.studies.compare.design import NEGLIGIBLE
from cardiodyn.studies.rhythm.classes import AF_OR_NORMAL, TASKS
from cardiodyn.studies.rhythm.design import (
    ADDED,
    ALL_DATABASES,
    ALL_METHODS,
    BEST_ENTRY,
    CONVENTIONAL,
    FROM_OTHERS,
    LEVEL,
    METHODS,
    PRIMARY,
)
from cardiodyn.studies.rhythm.names import NO_FEATURES, title
from cardiodyn.studies.rhythm.scores import CROSS_VALIDATED, SET_ASIDE, SHUFFLED

_JUDGED = (*METHODS, CONVENTIONAL)
# A control's mean F1 may lie this far above that of the trivial baseline.
_CHANCE_MARGIN = 0.05


def claims(tables: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    scores = tables["scores"]
    trivial = scores[scores.features == NO_FEATURES].iloc[0]
    data = f"{trivial.recordings:,} recordings from one kind of recorder; people are not identified"
    differences = _boosted(tables["differences"]).set_index(["features", "less"])
    yield from _primary(tables["primary"].set_index("protocol"), trivial.mean_f1, data)
    yield from _alone(differences, data)
    yield from _added(differences, data)
    yield from _travels(_boosted(tables["transfer"]))
    yield _three_class(tables["three_class"].iloc[0])
    yield from _within_person(tables["within_person"])


def _boosted(table: pd.DataFrame) -> pd.DataFrame:
    return table[table.classifier == PRIMARY[1]]


def _primary(table: pd.DataFrame, trivial: float, data: str) -> Iterator[Claim]:
    yield score_claim(
        "The conventional features with boosting score about as the Challenge's best entry did "
        "(mean F1: cross-validated, and on the fifth set aside)",
        BEST_ENTRY,
        table.mean_f1[CROSS_VALIDATED],
        table.mean_f1[SET_ASIDE],
        chance=trivial,
        data=f"{data}; the entry was scored on a hidden test set, so the two compare only roughly",
    )
    shuffled = table.loc[SHUFFLED]
    yield held_out_claim(
        f"Control: with shuffled labels, their mean F1 is less than {_CHANCE_MARGIN} above that of "
        "calling everything normal",
        shuffled.mean_f1 < trivial + _CHANCE_MARGIN,
        f"{quoted(shuffled, 'mean_f1', 'mean F1')}; always normal {trivial:.3f}",
        data,
    )


def _alone(differences: pd.DataFrame, data: str) -> Iterator[Claim]:
    for features in METHODS:
        row = differences.loc[features, LEVEL]
        yield held_out_claim(
            f"{title(features)}: on one recorder, it tells AF from normal better than offset and "
            "gain do (ROC area)",
            row.af_area_low > 0,
            quoted(row, "af_area", "gain", signed=True),
            data,
        )
    row = differences.loc["hrv", ALL_METHODS]
    yield held_out_claim(
        f"{title(ALL_METHODS)} beat plain HRV (mean F1)",
        row.mean_f1_high < 0,
        quoted(row, "mean_f1", "HRV's lead", signed=True),
        data,
    )


def _added(differences: pd.DataFrame, data: str) -> Iterator[Claim]:
    # The positive control: the same test must see what the beats' shapes add to their timing.
    control = differences.loc[CONVENTIONAL, "irregularity"]
    yield held_out_claim(
        "Control: beat shape adds to irregularity (mean F1)",
        control.mean_f1_low > 0,
        quoted(control, "mean_f1", "gain", signed=True),
        data,
    )
    for features in ADDED:
        row = differences.loc[features, CONVENTIONAL]
        claim = f"{title(features)} beats the conventional features alone (mean F1)"
        if row.mean_f1_low > 0 or control.mean_f1_low > 0:
            evidence = quoted(row, "mean_f1", "gain", signed=True)
            yield held_out_claim(claim, row.mean_f1_low > 0, evidence, data)
        else:
            yield untestable_claim(claim, "", "The control above shows no gain either.")


def _travels(transfer: pd.DataFrame) -> Iterator[Claim]:
    pooled = (transfer.database == ALL_DATABASES) & (transfer.task == TASKS[AF_OR_NORMAL].name)
    rows = transfer[pooled].set_index("features")
    for features in _JUDGED:
        row = rows.loc[features]
        yield held_out_claim(
            f"{title(features)}: trained on the Challenge, it ranks AF above sinus rhythm in other "
            "databases (ROC area above 0.5)",
            row.area_low > 0.5,
            quoted(row, "area"),
            f"{row.af_windows:,} AF and {row.sinus_windows:,} sinus windows of {row.people} people",
        )


def _three_class(row: pd.Series) -> Claim:
    return held_out_claim(
        "The three-class DDE model tells AF from normal on the Challenge's recorder "
        f"(kappa above {NEGLIGIBLE})",
        row.af_kappa_low > NEGLIGIBLE,
        quoted(row, "af_kappa", "kappa"),
        f"{row.recordings:,} recordings; on its own databases it has a three-class kappa of "
        f"{row.kappa_at_home:.2f}",
    )


def _within_person(table: pd.DataFrame) -> Iterator[Claim]:
    wording = "{}: it tells AF from sinus rhythm within one held-out person (ROC area above 0.5)"
    for features in _JUDGED:
        claim = wording.format(title(features))
        if "note" in table:
            yield untestable_claim(claim, "", table.note.iloc[0])
            continue
        row = table[(table.features == features) & (table.trained_on == FROM_OTHERS)].iloc[0]
        data = f"{row.windows:,} windows of {row.people} people who have both rhythms"
        yield held_out_claim(claim, row.area_low > 0.5, quoted(row, "area"), data)
