"""The rhythm study's named pipeline, trained on the Challenge and on Holters with ectopy."""

from dataclasses import replace

import numpy as np

from cardiodyn.array_types import Arrays, Columns, Floats, Integers
from cardiodyn.beats.bands import FS_HZ
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.predictions import Predictions
from cardiodyn.comparison.validation import fit_on_everyone, validate
from cardiodyn.evaluation.plan import given_folds
from cardiodyn.evaluation.splits import TEST, TRAIN
from cardiodyn.features.rhythm import SHORTEST_S, WINDOW_S
from cardiodyn.models.labels import LABELS, NOISY, OTHER
from cardiodyn.models.model import Model
from cardiodyn.models.rhythm import label_for
from cardiodyn.pipelines.classifiers import Boosting
from cardiodyn.pipelines.families import Families
from cardiodyn.seeds import generator
from cardiodyn.studies.rhythm_model import scoring
from cardiodyn.studies.rhythm_model.measuring import ECG, columns

TRAINING_DATA = "2017 PhysioNet/CinC Challenge, with Holter windows of svdb and mitdb"


def train_model(
    kind: str, challenge: Cohort, ectopy: Arrays, others: Arrays, boosting: Boosting, n_draws: int
) -> Model:
    """Trained on the Challenge and the ``ectopy``, and tested on the ``others`` as it then is."""
    cohort, pipeline = _problem(kind, challenge, ectopy, boosting)
    trees = fit_on_everyone(pipeline, cohort, cohort.tasks[0]).classifier_.as_data()
    rng = generator(boosting.seed, "rhythm model", "intervals")
    refused, is_cut = challenge.columns[f"{kind}_refused"], challenge.columns["is_cut"]
    tested = out_of_fold(kind, challenge, ectopy, boosting)
    in_challenge = tested.rows < len(challenge.person)
    held_out = scoring.on_challenge(tested.where(in_challenge), refused, is_cut, n_draws, rng)
    held_out |= scoring.on_ectopy(ectopy, tested.called[~in_challenge], ectopy[f"{kind}_refused"])
    if kind == ECG:
        held_out["reading"] = scoring.of_the_reading(others)
    else:
        others = {name: values[others["has_beats"]] for name, values in others.items()}
    frozen = calls(kind, others, trees.probabilities(others[f"{kind}_features"]))
    held_out |= scoring.on_others(others, frozen, others[f"{kind}_refused"], n_draws, rng)
    return Model(
        labels=list(LABELS),
        fs_hz=FS_HZ,
        window_s=WINDOW_S,
        shortest_s=SHORTEST_S,
        n_leads=1,
        max_delay=1,
        terms=[],
        delays=[],
        families=["irregularity", "beat_shape"] if kind == ECG else ["irregularity"],
        trained_on={
            "data": TRAINING_DATA,
            "people": len(cohort.subjects),
            "windows": int(cohort.columns["trains"].sum()),
        },
        held_out=held_out,
        columns=columns(kind),
        predictor=trees,
    )


def out_of_fold(kind: str, challenge: Cohort, ectopy: Arrays, boosting: Boosting) -> Predictions:
    """The command's calls, in the rhythm study's folds. A recording and its cut are one person."""
    cohort, pipeline = _problem(kind, challenge, ectopy, boosting)
    found = validate(pipeline, cohort, cohort.tasks[0])
    return replace(found, called=calls(kind, cohort.columns, found.scores))


def calls(kind: str, windows: Columns, probabilities: Floats) -> Integers:
    """The index of the label that the command gives each window."""
    rows = zip(probabilities, windows[f"{kind}_refused"], windows[f"{kind}_instead"], strict=True)
    labels = [NOISY if refused else label_for(own, instead) for own, refused, instead in rows]
    return np.array([LABELS.index(label) for label in labels], dtype=np.int64)


def _problem(
    kind: str, challenge: Cohort, ectopy: Arrays, boosting: Boosting
) -> tuple[Cohort, Families]:
    """The Challenge's rows, and then those of the ``ectopy``, whose people keep their ``fold``.

    Windows that the quality check refuses never reach the model, so they do not train it.
    """
    subjects, first, person = np.unique(ectopy["subject"], return_index=True, return_inverse=True)
    n_folds = len(challenge.plan.outer)
    roles = np.where(ectopy["fold"][first] % n_folds == np.arange(n_folds)[:, None], TEST, TRAIN)
    strata = np.append(challenge.plan.strata, np.full(len(subjects), LABELS.index(OTHER)))
    plan = given_folds(strata, np.hstack([challenge.plan.outer, roles]))
    # A window without a label is still called in its fold, so it needs some class.
    classes = [LABELS.index(label or OTHER) for label in ectopy["label"]]
    columns = {
        name: np.concatenate([challenge.columns[name], ectopy[name]])
        for name in (f"{kind}_features", f"{kind}_refused", f"{kind}_instead")
    }
    is_taught = np.append(np.ones(len(challenge.person), dtype=bool), ectopy["label"] != "")
    cohort = Cohort(
        challenge.labels,
        np.append(challenge.subjects, subjects),
        plan,
        np.append(challenge.person, len(challenge.subjects) + person),
        np.append(challenge.classes, classes),
        columns | {"trains": is_taught & ~columns[f"{kind}_refused"]},
    )
    return cohort, Families([f"{kind}_features"], boosting)
