"""The fifth of the Challenge's recordings that had no part in developing the features."""

import hashlib

# The Challenge holds these two recordings twice. Each copy goes wherever its earlier twin goes.
EARLIER_TWINS = {"A01176": "A00227", "A03123": "A02656"}
_PARTS = 5


def original_name(name: str) -> str:
    """The name of a duplicate's earlier twin, and any other recording's own."""
    return EARLIER_TWINS.get(name, name)


def is_set_aside(name: str) -> bool:
    """Whether a recording, named like ``A00001``, is set aside. Its name alone decides."""
    digest = hashlib.sha256(original_name(name).encode()).hexdigest()
    return int(digest, 16) % _PARTS == 0
