"""What the lines above a text file's data say: the columns' names and units, and the rate.

Those lines may name the patient, so nothing from them is kept but what is recognised.
"""

import re
from dataclasses import dataclass

from cardiodyn.records.formats.names import (
    has_word,
    is_channel_word,
    known_unit,
    named_ecg,
    printable,
    words,
)
from cardiodyn.records.formats.text.cells import BLANKS, kind, split

TIME = r"t|\w*time|time\w*|stamp|ts|elapsed|\w*zeit|zeit\w*|temps|tiempo|tempo|tijd|date|datum"
COUNT = r"samples?|index|idx|count|counter|n|no|nr|num|number|n?seq|frame|row|unnamed|packet"
INTERVAL = r"rr\w?|rr(int|data|ms)\w*|nni?|ibis?|ppi|intervall?s?"
BEAT = r"beats?|r?peaks?|qrs"
_FILLER = (
    r"ch|chan|channel|kanal|sig|signal|col|column|values?|wert|data|raw|filtered|voltage|spannung"
    r"|amplitude|sensor|phone|ad[cu]|average|in|[a-z]"
)
_PERSONAL = (
    r"\w*name|nom|nombre|nome|naam|patient\w*|paciente|subject|participant|proband\w*|\w*birth\w*"
    r"|born|dob|geb\w*|naissance|nacimiento"
)
_RATE_KEY = (
    r"sampl\w*[ _-]*(rate|freq\w*)|\bs?fs\b|\bsrate|messrate|abtast\w+|[ée]chantillonnage|muestreo"
    r"|campionamento|^\W*(rate|frequency)"
)
_RATE = re.compile(r"(\d+(?: \d{3})?)(?:[.,](\d+))?(e[-+]?\d\d?)?\W*(k?)", re.IGNORECASE)
_UNIT_KEY = "units?|einheit|unite|unidad|unita|eenheid|enhet"
_LEAD_KEY = "lead|ableitung|derivation|derivacion|derivazione|afleiding"


@dataclass(frozen=True)
class Heading:
    """``name`` is fit to show. ``label`` may hold anything, and serves only to tell the role."""

    name: str = ""
    unit: str | None = None
    label: str = ""


def is_setting(line: str) -> bool:
    """Whether a line gives the rate, the unit, the lead or the patient, as key and value."""
    if not re.search(r"[^\W\d_]{2}", line):
        return False
    return bool(stated_rate([line]) or _value([line], f"{_UNIT_KEY}|{_LEAD_KEY}|{_PERSONAL}"))


def stated_lead(lines: list[str]) -> str:
    return _value(lines, _LEAD_KEY)


def stated_rate(lines: list[str]) -> float | None:
    for line in lines:
        key = re.search(_RATE_KEY, line, re.IGNORECASE)
        if key and not has_word(line, r"\w*filter\w*|notch|mains"):
            found = _RATE.match(re.sub(r"^(\W|_|hz|in|is)*", "", line[key.end() :], flags=re.I))
        else:
            # A watch spells the unit out, in whatever language it writes the key.
            found = re.search(rf"{_RATE.pattern}hertz", line, re.IGNORECASE)
        if found:
            whole, fraction, exponent, kilo = found.groups("")
            rate_hz = float(f"{whole.replace(' ', '')}.{fraction}{exponent}")
            # No ECG is sampled at 1.024 Hz, so that mark groups thousands.
            is_grouped = rate_hz < 20 and len(fraction) == 3 and not exponent
            return 1000 * rate_hz if kilo or is_grouped else rate_hz
    return None


def read_headings(above: list[str], separator: str, width: int) -> list[Heading]:
    """A heading for each column, from the last line that has a cell for each and no number."""
    rows = [
        cells
        for line in above
        if not is_setting(line) and (cells := _cells(line, separator, width))
    ]
    units: list[str | None] = [known_unit(_value(above, _UNIT_KEY))] * width
    if rows and _are_units(rows[-1]) and (len(rows) > 1 or width == 1):
        units = [cell.strip("()[]- ").rstrip("?") or None for cell in rows.pop()]
    if width == 1 and (lead := stated_lead(above)):
        rows.append([lead])
    if not rows:
        return [Heading(unit=unit) for unit in units]
    shown = is_header(rows[-1])
    headings = []
    for cell, unit_below in zip(rows[-1], units, strict=True):
        name, unit = _name_and_unit(printable(cell), shown)
        headings.append(Heading(name if shown else "", unit_below or unit, name))
    return headings


def _value(lines: list[str], key: str) -> str:
    for line in lines:
        cells = [cell for part in re.split(r"[,;:=\t|]", line) if (cell := part.strip(' "#'))]
        if len(cells) < 2 or not (cells[0].isalpha() and has_word(cells[0], key)):
            continue
        # Columns may be named "subject" or "lead" too.
        names_columns = has_word(cells[1], f"{TIME}|{INTERVAL}|ecg|ekg|values?|signal")
        if not names_columns and (len(cells) == 2 or known_unit(cells[1]) or named_ecg(cells[1])):
            return cells[1]
    return ""


def _cells(line: str, separator: str, width: int) -> list[str]:
    # A rule of dashes under the headings must not replace them.
    if not re.search(r"\w", line):
        return []
    line = re.sub(r"^\s*(#+|%|//)\s*(?=\w)", "", line)
    cells = split(line, separator)
    if separator == BLANKS and len(cells) != width:
        wide = re.split(r"\s{2,}|\t", line.strip())
        cells = wide if len(wide) == width else re.findall(r"\S+(?: [(\[]\S+)?", line)
    if width == 1:
        cells = [cells[0].rstrip(",; ")] if cells else []
    while len(cells) > width and not cells[-1]:
        cells.pop()
    # A title, padded by a spreadsheet, fills the first cell alone.
    filled = any(cells[1:]) if width > 1 else any(cells)
    worded = not any(kind(cell) in ("number", "stamp") for cell in cells[:1])
    return cells if len(cells) == width and filled and worded else []


def _are_units(cells: list[str]) -> bool:
    return any(known_unit(cell) for cell in cells) and not any(
        has_word(cell, f"{TIME}|{INTERVAL}|ecg|ekg|lead") and not known_unit(cell) for cell in cells
    )


def _is_known(word: str) -> bool:
    pattern = "|".join([TIME, COUNT, INTERVAL, BEAT, _FILLER])
    return bool(re.fullmatch(pattern, word)) or is_channel_word(word)


def is_header(cells: list[str]) -> bool:
    """Whether a line is surely a header, and not a title or a name that happens to fit."""
    if any(re.search(r"\d{4}|\d[./-]\d+[./-]\d", cell) for cell in cells):
        return False
    known = [bool(words(cell)) and all(map(_is_known, words(cell))) for cell in cells]
    if len(cells) == 1 or has_word(cells[0], _PERSONAL):
        return all(known[1:] or known)
    # People's names have capitals.
    plain = all(re.fullmatch(r"[a-z_]*|\w*\d", cell) for cell in cells)
    return plain or any(known) or any(_name_and_unit(cell, False)[1] for cell in cells)


def _name_and_unit(cell: str, trusted: bool) -> tuple[str, str | None]:
    if bracketed := re.fullmatch(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", cell):
        name, inside = bracketed.groups()
        if unit := known_unit(inside):
            return name, unit
        if trusted and re.fullmatch(r"%|°C|bpm|m?g|m/s.*|ohm|[k]?pa|cmh2o", inside, re.IGNORECASE):
            return name, inside
    elif suffixed := re.fullmatch(r"(.+?)(?: in |[ _/]+)([^ _/]+)", cell):
        # Lead V is a chest lead, not a lead in volts.
        is_chest_lead = suffixed[2] in "Vv" and not has_word(suffixed[1], "voltage|spannung")
        if (unit := known_unit(suffixed[2])) and not is_chest_lead:
            return suffixed[1], unit
    return cell, known_unit(cell) if cell not in ("V", "v") else None
