"""The paragraph on the method that a paper can quote, from the settings of the run."""

import numpy as np

from cardiodyn import __version__
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.features.names import DDE, WIDE_FAMILIES
from cardiodyn.studies.compare.answers import in_words, known_besides
from cardiodyn.studies.compare.design import ALL, features_of, title


def method(cohort: Cohort, fs_hz: float, n_draws: int, search_people: int | None) -> str:
    """``search_people`` is the setting of that name."""
    families = features_of(ALL, cohort).split("+")
    titles = [title(name).removesuffix(" (baseline)") for name in families]
    n_leads, n_people = len(cohort.leads), len(set(cohort.person.tolist()))
    leads = "one lead" if n_leads == 1 else f"{n_leads} leads"
    if all(cohort.leads):
        leads += f" ({', '.join(cohort.leads)})"
    words = [
        f"We analysed {len(cohort.person):,} windows of ECG from {n_people:,} people with "
        f"cardiodyn {__version__}. The windows had {leads} and a median length of "
        f"{np.median(cohort.columns['length_s']):.4g} s, and were resampled to {fs_hz:g} Hz. Beats "
        "were found automatically, and noisy stretches were masked. Each window was described by "
        f"these families of features: {'; '.join(titles)}. The main classifier, "
        "fixed in advance, was logistic regression on all of them, with an L2 penalty, equal "
        "weight for each class, and the features turned into normal scores by rank.",
        _folds(cohort),
    ]
    if DDE in families:
        words.append(
            "The delay differential equation (DDE) was one of those choices, by the exhaustive "
            "search of Lainscsek and Sejnowski (Chaos 23:023132, 2013)."
        )
        if search_people is not None and search_people < len(cohort.subjects):
            words.append(
                f"That search used a random {search_people:,} of the people, and in each fold only "
                "those of them who were not tested."
            )
    if wide := [title(n) for n in WIDE_FAMILIES if n in cohort.columns and n not in families]:
        words.append(
            f"The classifier was also trained on each of these families alone: {'; '.join(wide)}."
        )
    if known := known_besides(cohort):
        words.append(
            f"The same classifier was trained on {in_words(known)} alone, and on those with each "
            "family, where they bore a hundredth of the penalty."
        )
    if cohort.by_site:
        words.append(f"Each of {len(cohort.by_site.names)} sites was also held out in turn.")
    words.append(
        f"95% intervals are from {n_draws:,} resamples of whole people, with the classifiers held "
        "fixed, and are not corrected for their number."
    )
    return " ".join(words)


def _folds(cohort: Cohort) -> str:
    plan = cohort.plan
    tested = f"each of {len(plan.names)} folds was tested in turn"
    if len(plan.names) == 1:
        tested = f"fold {plan.names[0]} was the only one tested"
    chosen = "on splits of the training people alone"
    if plan.only_choose is not None:
        chosen = "on a further fold, which was neither tested nor trained on in the end"
    return (
        f"All of a person's windows stayed in one fold, and {tested}. Scaling was learned from "
        f"the training people, and every choice was made {chosen}."
    )
