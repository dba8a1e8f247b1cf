"""Look over a cohort before the heavy work: who gives no window, and whether the leads agree."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cardiodyn.errors import InputError
from cardiodyn.evaluation.splits import MIN_PEOPLE
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import log
from cardiodyn.jobs.own_files import why_unusable
from cardiodyn.records.cohort import Row
from cardiodyn.records.cohort_table import people_by_class
from cardiodyn.records.leads import are_named
from cardiodyn.records.windows import Span, Tiling, WindowSettings

_SHOWN = 5
_NO_WINDOW = "None of this person's training windows is usable: each is flat or mostly missing."


@dataclass(frozen=True)
class Screened:
    """The ``rows`` of those who take part, and a table of what is ``left_out``.

    ``leads`` are the names that all the records share, or else empty ones. ``notes`` is empty, or
    says that the leads are matched by position.
    """

    rows: list[Row]
    left_out: pd.DataFrame
    leads: list[str]
    notes: list[str]


def screen(
    records: Records,
    rows: Sequence[Row],
    questions: Sequence[str],
    settings: WindowSettings,
    max_share: float,
) -> Screened:
    """A person takes part if they have a usable training window.

    The run stops if over ``max_share`` of the files give no window, or a class has too few people.
    """
    spans: dict[str, list[Span]] = defaultdict(list)
    for row in rows:
        spans[row.key].append((row.start_s, row.stop_s))
    causes = _unusable_files(records, spans, settings, max_share)
    names = {key: _name(records, key) for key in spans}
    leads, usable = {}, set()
    for key, tiling in records.tilings(spans, settings):
        leads[names[key]] = tiling.recording.leads[: tiling.n_leads]
        usable |= {(key, span) for span in spans[key] if _can_train(tiling, span)}
    require_equal_leads({name: len(own) for name, own in leads.items()})

    training = [row for row in rows if (row.key, (row.start_s, row.stop_s)) in usable]
    require_enough_people(rows, training, questions)
    people = {row.subject for row in training}
    if lost := sorted({row.subject for row in rows} - people):
        others = f" and {len(lost) - _SHOWN:,} more" if len(lost) > _SHOWN else ""
        named = ", ".join(lost[:_SHOWN])
        log.warning("Left out, for want of a usable training window: %s%s", named, others)
    left_out = [
        (Path(names[row.key]).name, row.subject, row.label, causes.get(row.key, _NO_WINDOW))
        for row in rows
        if row.key in causes or row.subject not in people
    ]
    table = pd.DataFrame(left_out, columns=["file", "subject", "label", "cause"])
    kept = [row for row in rows if row.subject in people and row.key not in causes]
    n_reordered = sum("matched" in (records.own_file(key) or {}) for key in spans)
    return Screened(kept, table.drop_duplicates(), *_shared_leads(leads, n_reordered))


def require_equal_leads(n_leads: Mapping[str, int]) -> None:
    """``n_leads`` gives each record's number of leads, by its name."""
    example_of = {n: name for name, n in n_leads.items()}
    if len(example_of) > 1:
        examples = ", ".join(f"{name} has {n}" for n, name in sorted(example_of.items()))
        raise InputError(
            f"The records differ in their number of leads ({examples}). Use the first of each with "
            f"`--config windows='{{leads: {min(example_of)}}}'`, or list the names of some there."
        )


def require_enough_people(
    rows: Sequence[Row], usable: Sequence[Row], questions: Sequence[str] = ()
) -> None:
    """Refuse a cohort in which a class of the ``rows`` has too few people among the ``usable``."""
    people = people_by_class(usable, questions)
    for label in sorted(people_by_class(rows, questions)):
        if (count := len(people.get(label, ()))) < MIN_PEOPLE:
            raise InputError(
                f"Class '{label}' has {count} people with a usable training window, and needs "
                f"{MIN_PEOPLE}. Add people, or shorten windows.length_s if records are short."
            )


def _name(records: Records, key: str) -> str:
    file = records.own_file(key)
    return key if file is None else file["record"]


def _can_train(tiling: Tiling, span: Span) -> bool:
    start_s, stop_s = span
    within = (tiling.starts_s >= start_s) & (tiling.starts_s < (stop_s or float("inf")))
    return any(not window.flag for window in tiling.only(within).read(training_only=True))


def _shared_leads(
    leads: Mapping[str, Sequence[str]], n_reordered: int
) -> tuple[list[str], list[str]]:
    """The leads' names if all the records agree on them; otherwise empty names, and a note."""
    kinds = {tuple(name.casefold() for name in own): own for own in leads.values()}
    first, *others = kinds.values()
    if are_named(first) and not others:
        return list(first), []
    if others:
        examples = "; ".join(", ".join(own) for own in (first, others[0]))
        note = f"The records name their leads differently ({examples}), so leads go by position."
        if n_reordered:
            note += f" First, {n_reordered:,} that have another's leads are put in its order."
    else:
        note = "The records give their leads no distinct names, so leads go by position."
    return [""] * len(first), [note] if others or len(first) > 1 else []


def _unusable_files(
    records: Records, spans: Mapping[str, list[Span]], settings: WindowSettings, max_share: float
) -> dict[str, str]:
    """Why each of a user's files that gives no window does not, by its key."""
    causes, short_causes = [], {}
    files_by_note = defaultdict(list)
    for key, own in spans.items():
        file = records.own_file(key)
        if file is None:
            continue
        path = Path(file["record"])
        if cause := why_unusable(file, own, settings):
            causes.append(cause)
            log.info("left out: %s", cause)
            # The table goes into the report, which shows nobody's folders.
            short = cause.removeprefix(f"{path}: ").replace(str(path), path.name)
            short_causes[key] = short.replace(f"{path.parent}/", "") if path.parent.name else short
            continue
        for note in file["notes"]:
            log.info("%s: %s", path, note)
            files_by_note[note].append(path)

    summary = f"{len(causes):,} of the cohort's {len(spans):,} files give no window"
    examples = "".join(f"\n  {cause}" for cause in causes[:_SHOWN])
    if len(causes) > max_share * len(spans):
        raise InputError(
            f"{summary}, and max_left_out_share allows {max_share:.0%}. Mend them, or raise that "
            f"setting. This job's log has every cause; the first are:{examples}"
        )
    if causes:
        log.warning("Warning: %s, and are left out; see left_out.tsv.%s", summary, examples)
    for note, paths in list(files_by_note.items())[:_SHOWN]:
        others = f" and {len(paths) - 1:,} more" if len(paths) > 1 else ""
        log.warning("%s%s: %s", paths[0], others, note)
    if len(files_by_note) > _SHOWN:
        log.warning("%d more kinds of note are in screen.log.", len(files_by_note) - _SHOWN)
    return short_causes
