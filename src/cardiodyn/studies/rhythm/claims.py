"""The study's questions, each with its criterion in its wording. No paper asks them.

Random numbers are the negative control. The positive one is mostly plain heart-rate variability,
which must see AF, as AF is an irregular rhythm by definition.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import product

import pandas as pd

from cardiodyn.comparison.planted import NOISE
from cardiodyn.evaluation.claims import (
    NEGLIGIBLE,
    OURS,
    Cases,
    Claim,
    Estimate,
    Finding,
    gains,
    open_question,
    score_claim,
)
from cardiodyn.features.names import BANK, BASELINE, DDE, LEVEL, METHODS
from cardiodyn.pipelines.names import LOGISTIC
from cardiodyn.studies.rhythm.design import (
    ADDED_NOISE,
    AF_OR_NORMAL,
    ALL_DATABASES,
    ALL_METHODS,
    BEST_ENTRY,
    CONVENTIONAL,
    CROSS_VALIDATED,
    EVERYTHING,
    FOUR_CLASSES,
    FROM_CHALLENGE,
    FROM_OTHERS,
    MADE_UP,
    NO_FEATURES,
    PRIMARY,
    SET_ASIDE,
    SHOWN_ADDED,
    SHUFFLED,
    SLOW_DDE,
    best_classifier,
    title,
)

_JUDGED = (*METHODS, CONVENTIONAL)
# A mean F1 that lies less than this above that of the trivial baseline counts as chance.
_CHANCE_MARGIN = 0.05
_CONTROL_NAMES = {
    BASELINE: "plain heart-rate variability",
    CONVENTIONAL: "the conventional features",
    DDE: "a DDE trained on this recorder",
    NOISE: "random numbers",
}


def claims(tables: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    """The main question comes first."""
    trivial = tables["scores"].set_index("features").loc[NO_FEATURES]
    data = f"{trivial.recordings:,} recordings from one kind of recorder; people are not identified"
    scores = _boosted(tables["scores"]).set_index("features")
    differences = _boosted(tables["differences"])
    yield from _alone(differences, data)
    yield from _added(tables["differences"], data)
    yield _beats_the_dde(SLOW_DDE, tables["differences"], data)
    yield _beats_the_dde(BANK, tables["differences"], data)
    yield _ensemble(tables["ensemble"], tables["differences"], data)
    primary = tables["primary"].set_index("protocol")
    yield _best_entry(primary, trivial.mean_f1, data)
    yield _shuffled(primary, scores, trivial.mean_f1, data)
    yield from _travels(_boosted(tables["transfer"]))
    yield _three_class(tables["three_class"].iloc[0], scores)
    yield from _within_person(tables["within_person"])


def sentences(tables: Mapping[str, pd.DataFrame]) -> list[str]:
    """Every number but the bank's is of boosting, on recordings or people that it never saw."""
    trivial = tables["scores"].set_index("features").loc[NO_FEATURES]
    scores, differences, transfer = (
        _boosted(table).set_index("features")
        for table in (tables["scores"], tables["differences"], tables["transfer"])
    )
    areas = scores.af_area[list(METHODS)]
    gain = Estimate.of(differences[differences.less == CONVENTIONAL].loc[EVERYTHING], "mean_f1")
    pooled = (transfer.database == ALL_DATABASES) & (transfer.task == FOUR_CLASSES.name)
    frozen = transfer[pooled].iloc[0]
    return [
        f"On {trivial.recordings:,} recordings from one recorder, the published methods tell AF "
        f"from normal rhythm with ROC areas from {areas.min():.2f} ({title(areas.idxmin())}) to "
        f"{areas.max():.2f} ({title(areas.idxmax())}). The DDE search gets {areas['dde']:.2f}, "
        f"offset and gain alone {scores.af_area[LEVEL]:.2f}, and plain heart-rate variability "
        f"{scores.af_area['hrv']:.3f}.",
        f"Among normal, AF, other and noisy, the five methods together reach a mean F1 of "
        f"{scores.mean_f1[ALL_METHODS]:.2f}, and conventional features of the beats' timing and "
        f"shape {scores.mean_f1[CONVENTIONAL]:.2f}. Calling everything normal gives "
        f"{trivial.mean_f1:.2f}. The intervals between beats largely define these labels.",
        f"One DDE has a mean F1 of {scores.mean_f1[DDE]:.2f}, and with delays ten times as long "
        f"{scores.mean_f1[SLOW_DDE]:.2f}. The bank of DDEs, with logistic regression, has "
        f"{tables['scores'].set_index('features').mean_f1[BANK]:.2f}.",
        f"Adding all five methods to the conventional features changes their score by {gain:+.3f}.",
        f"On {frozen.people} people of other databases, the frozen conventional classifier finds "
        f"{frozen.sensitivity:.1%} of the windows with AF, and calls {1 - frozen.specificity:.2%} "
        "of those in sinus rhythm AF.",
    ]


def _boosted(table: pd.DataFrame) -> pd.DataFrame:
    return table[table.classifier == PRIMARY[1]]


def _cases(real: Estimate, score: Callable[[str], Estimate], positive: str) -> Cases[Estimate]:
    """A score, beside the same ``score`` of another set of features and of random numbers."""
    known_true, known_false = ((_CONTROL_NAMES[name], score(name)) for name in (positive, NOISE))
    return Cases(real, known_true, known_false)


def _gain(differences: pd.DataFrame, score: str, less: str, features: str) -> Estimate:
    """How far ``features`` score above ``less``. The table has each pair one way round."""
    rows = differences.set_index(["features", "less"])
    if (features, less) in rows.index:
        return Estimate.of(rows.loc[features, less], score)
    loss = Estimate.of(rows.loc[less, features], score)
    return Estimate(-loss.value, -loss.high, -loss.low)


def _alone(differences: pd.DataFrame, data: str) -> Iterator[Claim]:
    over_hrv = partial(_gain, differences, "mean_f1", BASELINE)
    yield _cases(over_hrv(ALL_METHODS), over_hrv, CONVENTIONAL).question(
        "On one recorder, the five methods together beat plain heart-rate variability (mean F1)",
        gains,
        data,
    )
    over_level = partial(_gain, differences, "af_area", LEVEL)
    for features in METHODS:
        wording = (
            f"{title(features)}: on one recorder, it tells AF from normal better than offset and "
            "gain do (ROC area)"
        )
        yield _cases(over_level(features), over_level, BASELINE).question(wording, gains, data)


def _added(differences: pd.DataFrame, data: str) -> Iterator[Claim]:
    for features in SHOWN_ADDED:
        if features == ADDED_NOISE:
            continue
        classifier = best_classifier(features)
        gain = partial(_gain, differences[differences.classifier == classifier], "mean_f1")
        # The same test must see what the beats' shapes add to their timing.
        positive = "beat shape added to irregularity", gain("irregularity", CONVENTIONAL)
        negative = "random numbers added", gain(CONVENTIONAL, ADDED_NOISE)
        wording = f"{title(features)} beats the conventional features alone (mean F1, {classifier})"
        yield Cases(gain(CONVENTIONAL, features), positive, negative).question(wording, gains, data)


def _beats_the_dde(features: str, differences: pd.DataFrame, data: str) -> Claim:
    classifier = best_classifier(features)
    over_dde = partial(_gain, differences[differences.classifier == classifier], "mean_f1", DDE)
    wording = f"{title(features)} beats the DDE of the paper's search (mean F1, {classifier})"
    return _cases(over_dde(features), over_dde, BASELINE).question(wording, gains, data)


def _ensemble(table: pd.DataFrame, differences: pd.DataFrame, data: str) -> Claim:
    wording = "An ensemble of DDEs tells AF from normal better than the winner (ROC area, logistic)"
    if "note" in table:
        return open_question(wording, table.note.iloc[0])
    row = table.iloc[-1]
    over_dde = partial(_gain, differences[differences.classifier == LOGISTIC], "af_area", DDE)
    cases = _cases(Estimate.of(row, "af_area_gain"), over_dde, BASELINE)
    return cases.question(wording, gains, data, preface=f"{row.members:g} members")


def _best_entry(table: pd.DataFrame, trivial: float, data: str) -> Claim:
    def judged(protocols: tuple[str, str]) -> Claim:
        first, second = (_score(table, "mean_f1", protocol) for protocol in protocols)
        return score_claim(
            "The conventional features with boosting score about as the Challenge's best entry did "
            "(mean F1: cross-validated, and on the fifth set aside)",
            BEST_ENTRY,
            first,
            second,
            chance=trivial,
            data=f"{data}; the entry had a hidden test set, so the two compare only roughly",
        )

    positive = "made-up features that show the class", (MADE_UP, MADE_UP)
    negative = "shuffled labels", (SHUFFLED, SHUFFLED)
    claim = Cases((CROSS_VALIDATED, SET_ASIDE), positive, negative).claim(judged)
    # The entry's score is our yardstick. Its authors said nothing of our features.
    return replace(claim, whose=OURS)


def _shuffled(primary: pd.DataFrame, scores: pd.DataFrame, trivial: float, data: str) -> Claim:
    def at_chance(row: pd.Series) -> Finding:
        score = Estimate.of(row, "mean_f1")
        return Finding(score.value < trivial + _CHANCE_MARGIN, f"mean F1 {score:.3f}")

    positive = _CONTROL_NAMES[NOISE], scores.loc[NOISE]
    negative = "true labels", primary.loc[CROSS_VALIDATED]
    return Cases(primary.loc[SHUFFLED], positive, negative).question(
        f"With shuffled labels, their mean F1 is less than {_CHANCE_MARGIN} above that of calling "
        "everything normal",
        at_chance,
        data,
        preface=f"always normal {trivial:.3f}",
    )


def _score(table: pd.DataFrame, column: str, row: str) -> Estimate:
    return Estimate.of(table.loc[row], column)


def _above_half(wording: str, table: pd.DataFrame, features: str, data: str) -> Claim:
    def test(score: Estimate) -> Finding:
        return Finding(score.low > 0.5, f"area {score:.3f}")

    area = partial(_score, table.set_index("features"), "area")
    return _cases(area(features), area, BASELINE).question(wording, test, data)


def _travels(transfer: pd.DataFrame) -> Iterator[Claim]:
    pooled = (transfer.database == ALL_DATABASES) & (transfer.task == AF_OR_NORMAL.name)
    row = transfer[pooled].iloc[0]
    data = f"{row.af_windows:,} AF and {row.sinus_windows:,} sinus windows of {row.people} people"
    for features in _JUDGED:
        wording = (
            f"{title(features)}: frozen after training on the Challenge, it ranks AF above sinus "
            "rhythm in other databases (ROC area above 0.5)"
        )
        yield _above_half(wording, transfer[pooled], features, data)


def _three_class(row: pd.Series, scores: pd.DataFrame) -> Claim:
    def above_chance(kappa: Estimate) -> Finding:
        return Finding(kappa.low > NEGLIGIBLE, f"kappa {kappa:.3f}")

    return _cases(Estimate.of(row, "af_kappa"), partial(_score, scores, "af_kappa"), DDE).question(
        "The frozen three-class DDE model tells AF from normal on the Challenge's recorder "
        f"(kappa above {NEGLIGIBLE})",
        above_chance,
        f"{row.recordings:,} recordings; on its own databases it has a three-class kappa of "
        f"{row.kappa_at_home:.2f}",
    )


def _within_person(table: pd.DataFrame) -> Iterator[Claim]:
    for source, features in product((FROM_OTHERS, FROM_CHALLENGE), _JUDGED):
        wording = (
            f"{title(features)}: trained on {source}, it tells AF from sinus rhythm within one "
            "held-out person (ROC area above 0.5)"
        )
        if "note" in table:
            yield open_question(wording, table.note.iloc[0])
            continue
        rows = table[table.trained_on == source]
        sizes = rows.iloc[0]
        data = f"{sizes.windows:,} windows of {sizes.people} people who have both rhythms"
        yield _above_half(wording, rows, features, data)
