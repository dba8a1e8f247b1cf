"""Share records out among jobs, so that the number of jobs follows the work."""

import hashlib
from collections.abc import Mapping

# Opening and describing a record takes as long as this much more of its signal would.
RECORD_OVERHEAD_S = 600

Batches = dict[str, list[str]]


def make_batches(durations_s: Mapping[str, float], hours: float) -> Batches:
    """Sorted keys of records by the batch's name. A batch holds at most ``hours``, or one record.

    A batch that is too long is halved by the next bit of its keys' hashes, and named for the bits
    so far. Adding or removing a record thus leaves all other batches as they were.
    """
    bits = {key: f"{int(_digest([key]), 16):0256b}" for key in durations_s}
    batches, waiting = {}, [("", sorted(durations_s))]
    while waiting:
        prefix, keys = waiting.pop()
        work_s = sum(durations_s[key] + RECORD_OVERHEAD_S for key in keys)
        if len(keys) > 1 and work_s > 3600 * hours:
            for bit in "01":
                waiting.append((prefix + bit, [k for k in keys if bits[k][len(prefix)] == bit]))
        elif keys:
            batches[f"b{prefix}"] = keys
    return dict(sorted(batches.items()))


def slice_batches(batches: Batches, at_least: int) -> Batches:
    """Each batch cut into equally many slices, named ``<batch>-<slice>``, for more jobs."""
    n_slices = -(-at_least // len(batches))
    return {
        f"{name}-{index}": keys[index::n_slices]
        for name, keys in batches.items()
        for index in range(min(n_slices, len(keys)))
    }


def content_name(keys: list[str]) -> str:
    """A name that only these records have, whichever cohort asks for them."""
    return _digest(keys)[:12]


def _digest(keys: list[str]) -> str:
    return hashlib.sha256("\0".join(keys).encode()).hexdigest()
