"""The model that a run on a user's cohort leaves, besides the DDE's own."""

from cardiodyn.array_types import Integers
from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.performance import model_scores
from cardiodyn.comparison.validation import fit_on_everyone, validate
from cardiodyn.evaluation.tasks import Task
from cardiodyn.features.cohort import column_names
from cardiodyn.features.names import BANK, DDE, is_chosen_dde
from cardiodyn.features.wide import usual_bank
from cardiodyn.models.model import Model, dde_columns, typical_window_s
from cardiodyn.pipelines.best_of import BestOf
from cardiodyn.pipelines.classifiers import Boosting
from cardiodyn.pipelines.settings import LogisticSettings
from cardiodyn.pipelines.winners import Winners, candidate_in


def final_model(
    cohort: Cohort,
    task: Task,
    winners: Winners | None,
    logistic: LogisticSettings,
    boosting: Boosting,
    draws: Integers,
    fs_hz: float,
    max_delay: int,
    use_size: bool,
    data: str,
) -> Model:
    """The pipeline that everyone's splits choose, trained on everyone."""
    n_leads = len(cohort.leads)
    columns = column_names(cohort.columns, n_leads, use_size)
    pipeline = BestOf(list(columns), winners, logistic, boosting)
    fitted = fit_on_everyone(pipeline, cohort, task)
    families = [DDE if is_chosen_dde(name) else name for name in fitted.best_.families_]
    terms, delays = [], []
    if DDE in families:
        winner = candidate_in(fitted.choices_)
        terms, delays = list(winner.terms), list(winner.delays)
        columns[DDE] = dde_columns(terms, n_leads)
    lengths_s = cohort.columns["length_s"]
    return Model(
        labels=list(task.sides),
        fs_hz=fs_hz,
        window_s=typical_window_s(lengths_s),
        shortest_s=min(float(lengths_s.min()), typical_window_s(lengths_s)),
        n_leads=n_leads,
        max_delay=max_delay,
        terms=terms,
        delays=delays,
        families=families,
        trained_on={
            "data": data,
            "people": len(cohort.subjects),
            "windows": int(cohort.columns["trains"].sum()),
        },
        held_out=model_scores(
            validate(pipeline, cohort, task), draws, "nested with the pipeline's choice"
        ),
        columns=[name for family in families for name in columns[family]],
        predictor=fitted.best_.classifier_.as_data(),
        leads=[name for name in cohort.leads if name],
        use_size=use_size,
        bank=usual_bank(n_leads, use_size) if BANK in families else None,
    )
