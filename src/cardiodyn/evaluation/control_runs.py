"""Controls that repeat a claim's whole judgement on data whose truth is known."""

from dataclasses import dataclass

from cardiodyn.evaluation.claims import REPRODUCED, WEAKER, Claim, Finding, controlled


@dataclass(frozen=True)
class ControlRun:
    """What the control's data are, such as "shuffled labels", and the claim as judged on them."""

    name: str
    claim: Claim

    @property
    def evidence(self) -> str:
        held_out = f" (held out: {self.claim.held_out})" if self.claim.held_out else ""
        return f"with {self.name}, {self.claim.reproduced or 'undefined'}{held_out}"


def with_control_runs(claim: Claim, positive: ControlRun, negative: ControlRun) -> Claim:
    """The positive control must be reproduced in full, and the negative one not even in part."""
    return controlled(
        claim,
        positive=Finding(positive.claim.verdict == REPRODUCED, positive.evidence),
        negative=Finding(negative.claim.verdict in (REPRODUCED, WEAKER), negative.evidence),
    )
