"""When to ask a server again, and when to give up on it."""

import random
import threading
import time

_FIRST_WAIT_S = 1.0
_LONGEST_WAIT_S = 60.0
# Waits are stretched by up to this factor, so that jobs that failed together do not retry together.
_JITTER = 1.25


class Availability:
    """What all files and threads have learned about one source.

    A server that has never answered gets ``attempts`` tries, so that a machine without a network
    fails quickly. One that has answered is waited for until it has sent nothing for ``outage_s``.
    """

    def __init__(self, attempts: int, outage_s: float) -> None:
        self.outage_s = outage_s
        self.has_answered = False
        self._attempts = attempts
        self._failures = 0
        self._failing_since_s: float | None = None
        self._ready_at_s = time.monotonic()
        self._lock = threading.Lock()

    def wait_s(self) -> float:
        """How long the source is still to be left alone."""
        return max(0.0, self._ready_at_s - time.monotonic())

    def wait(self) -> None:
        # Another thread may be told to wait longer while this one sleeps.
        while wait_s := self.wait_s():
            time.sleep(wait_s)

    def note_bytes(self) -> None:
        """Bytes are arriving, so there is no outage, even if further connections are refused."""
        with self._lock:
            self._failing_since_s = None

    def note_success(self) -> None:
        with self._lock:
            self._failures = 0
            self._failing_since_s = None

    def note_failure(self, retry_after_s: float) -> bool:
        """Put off the next request. Gives whether one is worth making."""
        if retry_after_s > self.outage_s:
            return False
        with self._lock:
            now_s = time.monotonic()
            if self._failing_since_s is None:
                self._failing_since_s = now_s
            # Threads that meet the same failure count it once.
            if now_s >= self._ready_at_s:
                self._failures += 1
            patience_s = self.outage_s if self.has_answered else 0.0
            if self._failures >= self._attempts and now_s - self._failing_since_s >= patience_s:
                return False
            doublings = min(self._failures - 1, 10)
            backoff_s = min(_FIRST_WAIT_S * 2**doublings, _LONGEST_WAIT_S)
            wait_s = max(backoff_s, retry_after_s) * random.uniform(1, _JITTER)
            self._ready_at_s = max(self._ready_at_s, now_s + wait_s)
            return True
