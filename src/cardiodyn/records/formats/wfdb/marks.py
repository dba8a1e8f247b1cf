"""The marks in a WFDB annotation file, in the MIT format of WFDB's manual page annot(5).

``wfdb.rdann`` is not used. It never returns from a file that opens with a ``## `` note which it
does not know, and it takes some names of folders for URLs. The tests show both, and compare all
else with it.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Integers
from cardiodyn.errors import InputError
from cardiodyn.records.beats import BEAT_SYMBOLS
from cardiodyn.records.formats.limits import MAX_WHOLE_BYTES, refuse_above

# A file is a series of 16-bit words. The upper 6 bits are a code. For a mark, the lower 10 are the
# samples since the last one.
_STEP_BITS = 10
_STEP_MASK = 0x3FF
_N_CODES = 64
_NO_MARK = 0
_COMMENT = 22
# Codes from _SKIP on are not marks. _SKIP is followed by a 32-bit step, and _TEXT by the text of
# the mark before it. The codes between them set fields that we do not use.
_SKIP = 59
_TEXT = 63
_END = b"\0\0"
_BEAT_CODES = dict(enumerate("NLRaVFJASEj/Q", start=1))
_BEAT_CODES |= {25: "B", 30: "?", 34: "e", 35: "n", 38: "f", 41: "r"}

_RATE = re.compile(r"## time resolution: (\d+\.?\d*)")
_DEFINITION = re.compile(r"(\d+) (\S+)")


@dataclass(frozen=True)
class Marks:
    """A file's beats, the sample and text of each mark with a text, and its own rate if any."""

    beat_samples: Integers
    beat_symbols: NDArray[np.str_]
    texts: list[tuple[int, str]]
    fs_hz: float | None


def read_marks(path: Path) -> Marks:
    try:
        refuse_above(path, path.stat().st_size, MAX_WHOLE_BYTES, "bytes")
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    try:
        samples, codes, text_by_mark = _decode(raw)
    except ValueError:
        raise InputError(
            f"{path}: not a whole WFDB annotation file. Replace it with a sound copy."
        ) from None
    # Comments at sample 0 describe the file, and not the recording.
    preamble, texts = [], []
    for mark, text in text_by_mark.items():
        if codes[mark] == _COMMENT and samples[mark] == 0:
            preamble.append(text.rstrip("\0"))
        elif codes[mark] != _NO_MARK:
            texts.append((int(samples[mark]), text))
    symbol_by_code = _beat_symbols(preamble)
    is_beat = (symbol_by_code != "")[codes]
    rates_hz = [float(found[1]) for text in preamble if (found := _RATE.match(text))]
    fs_hz = rates_hz[0] if rates_hz else None
    return Marks(samples[is_beat], symbol_by_code[codes[is_beat]], texts, fs_hz)


def _decode(raw: bytes) -> tuple[Integers, NDArray[np.uint16], dict[int, str]]:
    """Each mark's sample and code, and the texts by their marks' positions."""
    if len(raw) % 2 or not raw.endswith(_END):
        raise ValueError("the file is cut short")
    words = np.frombuffer(raw, "<u2")[:-1]
    codes = words >> _STEP_BITS
    is_mark = codes < _SKIP
    steps = np.where(is_mark, words & _STEP_MASK, 0).astype(np.int64)
    text_by_word = {}
    next_word = 0
    for word in np.flatnonzero((codes == _SKIP) | (codes == _TEXT)).tolist():
        # The bytes of a step or a text may look like these codes.
        if word < next_word:
            continue
        is_skip = codes[word] == _SKIP
        n_bytes = 4 if is_skip else raw[2 * word]
        content = raw[2 * word + 2 : 2 * word + 2 + n_bytes]
        next_word = word + 1 + (n_bytes + 1) // 2
        if next_word > len(words):
            raise ValueError("a step or a text runs past the end")
        is_mark[word + 1 : next_word] = False
        steps[word + 1 : next_word] = 0
        if is_skip:
            high, low = content[:2], content[2:]
            steps[word] = int.from_bytes(low + high, "little", signed=True)
        else:
            text_by_word[word] = content.decode("latin-1")
    marks = np.flatnonzero(is_mark)
    owners = (np.searchsorted(marks, list(text_by_word)) - 1).tolist()
    if -1 in owners:
        raise ValueError("a text comes before any mark")
    texts = dict(zip(owners, text_by_word.values(), strict=True))
    return np.cumsum(steps)[marks], codes[marks], texts


def _beat_symbols(preamble: list[str]) -> NDArray[np.str_]:
    """The symbol of each code, or "" where it is no beat. A file may define codes of its own."""
    symbols = dict(_BEAT_CODES)
    is_defining = False
    for text in preamble:
        if text.startswith("## "):
            is_defining = text == "## annotation type definitions"
        elif is_defining and (found := _DEFINITION.match(text)):
            symbols[int(found[1])] = found[2]
    beats = {code: symbol for code, symbol in symbols.items() if symbol in BEAT_SYMBOLS}
    return np.array([beats.get(code, "") for code in range(_N_CODES)])
