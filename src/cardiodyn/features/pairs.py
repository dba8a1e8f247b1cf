"""Features of two leads together, each as waveform.py takes it."""

from cardiodyn.array_types import Floats
from cardiodyn.dde import two_leads
from cardiodyn.dde.models import DEFAULT_DELAYS, DEFAULT_TERMS


def coupling(x: Floats, y: Floats) -> dict[str, float]:
    """One DDE's joint fit to two leads, and what it says of their coupling.

    The model was fixed before any score of these features was seen.
    """
    found = two_leads.coupling(x, y, DEFAULT_TERMS, DEFAULT_DELAYS)
    names = [f"joint_a{term}" for term in DEFAULT_TERMS]
    return dict(zip(names, found.joint.coefficients, strict=True)) | {
        "joint_error": float(found.joint.error),
        "ergodicity": float(found.ergodicity),
        "lead2_to_lead1": float(found.y_to_x),
        "lead1_to_lead2": float(found.x_to_y),
        "synchronisation": float(found.synchronisation),
    }
