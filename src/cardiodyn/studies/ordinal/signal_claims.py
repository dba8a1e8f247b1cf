"""The lecture's statements on continuous signals: the ECG in fibrillation, and coupled systems."""

import pandas as pd

from cardiodyn.evaluation.claims import (
    Cases,
    Claim,
    Finding,
    after_a_look,
    controlled,
    prefaced,
    statement_claim,
    untestable_claim,
)
from cardiodyn.studies.ordinal.fibrillation import LAMINAR, N_SURROGATES, RECORDED, STEADY

# A share of runs.
RELIABLE = 0.95
_ROESSLER = "simulated Rössler systems, as in the lecture; the parameters are ours"
_HINDSIGHT = "the systems' settings were chosen"


def fluctuation_claim(table: pd.DataFrame) -> Claim:
    """People's ECG can neither confirm nor refute what the lecture shows of one rabbit heart."""
    counts = table.groupby("signal")["fluctuates"].sum()
    leads = (table["signal"] == RECORDED).sum()
    return untestable_claim(
        "The ECG's permutation entropy fluctuates during ventricular fibrillation",
        "shown in a rabbit heart",
        "The rabbit recordings are not available, and the lecture gives no size to compare with. "
        f"In {table['record'].nunique()} people it fluctuates more than in each of {N_SURROGATES} "
        f"steady surrogates in {counts[RECORDED]} of {leads} leads. Positive control: with "
        f"{LAMINAR}, {counts[LAMINAR]}. Negative control: with {STEADY}, {counts[STEADY]}.",
    )


def synchronisation_claim(table: pd.DataFrame) -> Claim:
    claim = "S shows the onset of phase synchronisation: it is higher in every locked run"
    published = "shown for increasing coupling"
    free = table[table["locked"] == 0]
    locked = table[table["locked"] == table["runs"]]
    if free.empty or locked.empty:
        return untestable_claim(claim, published, "The couplings tried do not span the onset.")

    def test(column: str) -> Finding:
        most, least = free[f"{column}_max"].max(), locked[f"{column}_min"].min()
        evidence = f"at most {most:.2g} in unlocked runs and at least {least:.2g} in locked ones"
        return Finding(most < least, evidence)

    unrelated = "the partner replaced by an unrelated system", "S_unrelated"
    planted = "a delayed copy as the partner in locked runs", "S_planted"
    found = after_a_look(statement_claim(claim, published, test("S"), data=_ROESSLER), _HINDSIGHT)
    return controlled(found, *Cases("S", planted, unrelated).controls(test))


def direction_claim(table: pd.DataFrame) -> Claim:
    claim = (
        "Symbolic transfer entropy finds the direction of a one-way coupling, in "
        f"{RELIABLE:.0%} of the runs that are not phase-locked"
    )
    published = "detects directionality"
    coupled, uncoupled = (
        rows.groupby("horizon").sum(numeric_only=True)
        for rows in (table[table["coupling"] > 0], table[table["coupling"] == 0])
    )
    if (coupled["runs"] == coupled["locked"]).any():
        return untestable_claim(claim, published, "Every coupled run is phase-locked.")

    def test(totals: pd.DataFrame) -> Finding:
        shares = totals["correct"] / (totals["runs"] - totals["locked"])
        listed = ", ".join(f"{share:.2f} at horizon {horizon}" for horizon, share in shares.items())
        return Finding(shares.min() >= RELIABLE, listed)

    data = _ROESSLER
    if (coupled["locked"] > 0).all():
        once_locked = coupled["correct_locked"] / coupled["locked"]
        data += f"; in locked runs the share is as low as {once_locked.min():.2f}"
    found = after_a_look(statement_claim(claim, published, test(coupled), data=data), _HINDSIGHT)
    copied = coupled.assign(correct=coupled["correct_copy"], locked=0)
    return controlled(
        found,
        positive=prefaced("with a delayed copy of the driver", test(copied)),
        negative=prefaced("without coupling", test(uncoupled)),
    )
