"""One progress bar at the foot of the terminal, with whatever is printed kept above it."""

import os
import select
import sys
import threading
from contextlib import suppress
from pathlib import Path

from tqdm import tqdm

# With no estimate of the time left, as one job takes a second and the next an hour.
_FORMAT = "{percentage:3.0f}%|{bar:20}| {n} of {total} jobs, {elapsed}  {desc}"
_REDRAW_S = 1.0
_OUTPUTS = (1, 2)


class ProgressBar:
    """Until it is closed, all that this process and its children print passes through it.

    Jobs inherit the terminal, and would otherwise write into the middle of the bar.
    """

    def __init__(self, n_jobs: int, log: Path | None) -> None:
        self._log = log
        self._originals = {output: os.dup(output) for output in _OUTPUTS}
        self._terminal = os.fdopen(
            os.dup(2), "w", buffering=1, encoding=sys.stderr.encoding, errors="backslashreplace"
        )
        self._bar = tqdm(total=n_jobs, file=self._terminal, bar_format=_FORMAT, dynamic_ncols=True)
        sys.stdout.flush()
        reading_end, writing_end = os.pipe()
        for output in _OUTPUTS:
            os.dup2(writing_end, output)
        os.close(writing_end)
        self._relay = threading.Thread(target=self._relay_lines, args=[reading_end], daemon=True)
        self._relay.start()

    def count(self, n_done: int) -> None:
        self._bar.n = n_done

    def describe(self, doing: str) -> None:
        self._bar.set_description_str(doing)

    def write(self, message: str) -> None:
        with tqdm.external_write_mode(file=self._terminal):
            print(message, file=self._terminal)

    def close(self) -> None:
        sys.stdout.flush()
        for output, original in self._originals.items():
            os.dup2(original, output)
            os.close(original)
        # The pipe has now ended, unless a job has outlived the run.
        self._relay.join(timeout=2 * _REDRAW_S)
        self._bar.close()

    def _relay_lines(self, pipe: int) -> None:
        unfinished = b""
        while True:
            readable, _, _ = select.select([pipe], [], [], _REDRAW_S)
            if not readable:
                self._bar.refresh()
                continue
            received = os.read(pipe, 65536)
            if not received:
                break
            lines, newline, unfinished = (unfinished + received).rpartition(b"\n")
            if newline:
                self._pass_on(lines)
        if unfinished:
            self._pass_on(unfinished)
        os.close(pipe)

    def _pass_on(self, lines: bytes) -> None:
        # Jobs would block on the pipe if a full disk or a closed terminal ended this thread.
        with suppress(OSError):
            self.write(lines.decode(errors="backslashreplace"))
        with suppress(OSError):
            if self._log:
                with self._log.open("ab") as log:
                    log.write(lines + b"\n")
