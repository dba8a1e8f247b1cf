"""Put a claim's own test to data on which the answer is known."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import pandas as pd

from cardiodyn.evaluation.claims import NOT_TESTABLE, Claim
from cardiodyn.evaluation.control_runs import ControlRun, with_control_runs

# Tables by name. "<name>_controls" has the columns of "<name>", for each control in turn.
Tables = Mapping[str, pd.DataFrame]
_SIMULATIONS = {
    "sheet": "a Fenton-Karma sheet",
    "block": "an isotropic Fenton-Karma block",
    "bueno_orovio": "a Bueno-Orovio sheet with a slowed upstroke",
}


def stacked(controls: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One table, whose column ``control`` says in words what each row was measured on."""
    return pd.concat(table.assign(control=words) for words, table in controls.items())


def judged(
    judge: Callable[[pd.DataFrame], Claim],
    real: pd.DataFrame,
    controls: pd.DataFrame,
    *,
    positive: str,
    negative: str,
) -> Claim:
    """``judge``'s claim on the real table. It must pass on one control, and fail on the other."""
    true, false = (
        ControlRun(words, judge(controls[controls["control"] == words]))
        for words in (positive, negative)
    )
    return with_control_runs(judge(real), true, false)


def from_runs(claim: Claim, chaos: pd.DataFrame, *runs: str) -> Claim:
    """Name the runs behind a claim. One that is not lasting chaos decides nothing."""
    lasting = chaos.set_index("run")["lasting"]
    for run in runs:
        if not lasting[run]:
            why = f"The simulated {run} run is not lasting chaos; see chaos.tsv."
            return replace(claim, verdict=NOT_TESTABLE, data=why)
    tissues = " and ".join(_SIMULATIONS[run] for run in runs)
    data = f"{claim.data} All is simulated: {tissues}, with our own settings."
    return replace(claim, data=data.strip())
