"""What a run on a user's cohort will do and cost, from its table and one of its files."""

from dataclasses import dataclass

from cardiodyn.jobs.cohorts import Cohort, Table
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.design import searched_records
from cardiodyn.jobs.own_files import register
from cardiodyn.records.cohort import FileRow, Row
from cardiodyn.records.cohort_table import labels_by_person
from cardiodyn.records.windows import cut_span

# A larger file would delay every start of the workflow.
_MOST_BYTES = 50e6
# For one lead of one window: the search's sums at a pair of delays, and the features.
_PAIR_BYTES, _FEATURE_BYTES = 150, 3500
# The seconds of CPU that the features take for one lead: for a window, and for each of its seconds.
_WINDOW_COST_S, _SECOND_COST_S = 0.015, 0.0003


@dataclass(frozen=True)
class Example:
    """What one file suggests of them all. ``n_leads`` are those that the run will use."""

    n_leads: int
    seconds_a_byte: float


def example_of(table: Table, config: Config) -> Example | None:
    """From the first of the table's examples that is small and sound, if there is one."""
    wanted = config["windows"]["leads"]
    for key, file in table.examples().items():
        n_bytes = sum(size for size, _ in file["state"])
        if n_bytes < _MOST_BYTES and "leads" in (entry := register({key: file}, {})[key]):
            n_leads = len(wanted) if isinstance(wanted, list) else wanted or len(entry["leads"])
            return Example(n_leads, entry["duration_s"] / n_bytes)
    return None


def size_of(table: Table, example: Example | None) -> float:
    """The people that a cohort counts as. The search's cost grows with the square of the leads."""
    n_leads = max(example.n_leads, 2) if example else 2
    return len(labels_by_person(table.rows)) * (n_leads / 2) ** 2


def forecast(cohort: Cohort, example: Example | None, config: Config) -> str:
    """A few lines for the terminal."""
    compare, dde = config["compare"], config["dde"]
    lines = [f"The cohort has {cohort.n_people:,} people and {len(cohort.keys):,} records."]
    searched = searched_records(cohort.table, config)
    if "dde" not in config["studies"] and "dde" not in (compare["families"] or ["dde"]):
        searched = set()
    if example:
        lines[0] += f" {_sizes(cohort, searched, config, example)}"
    if searched and len(searched) < len(cohort.keys):
        lines.append(f"The DDE is chosen on {dde['search_people']:,} of the people.")
    families = ", ".join(compare["families"] or ["all"])
    controls = "on" if compare["controls"] else "off"
    lines.append(
        f"Studies: {', '.join(config['studies'])}. Families: {families}. Controls: {controls}."
    )
    lines.append(
        "Quicker: studies=[compare], compare.controls=false, fewer compare.families or "
        "windows.leads, one validation.test_fold, a lower dde.search_people or dde.max_delay."
    )
    return "\n".join(lines)


def _sizes(cohort: Cohort, searched: set[str], config: Config, example: Example) -> str:
    n_leads, byte_s = example.n_leads, example.seconds_a_byte
    n_windows = n_searched = 0
    total_s = 0.0
    for row in cohort.table:
        for _, length_s, trains in cut_span(row.start_s, _stop_s(row, byte_s), config["windows"]):
            n_windows += 1
            total_s += length_s
            if trains and row.key in searched:
                n_searched += 1
    n_pairs = config["dde"]["max_delay"] * (config["dde"]["max_delay"] + 1) / 2
    disk_gb = n_leads * (n_searched * n_pairs * _PAIR_BYTES + n_windows * _FEATURE_BYTES) / 1e9
    cpu_min = n_leads * (n_windows * _WINDOW_COST_S + total_s * _SECOND_COST_S) / 60
    return (
        f"Judged by one file, they give about {n_windows:,} windows of {n_leads} "
        f"{'lead' if n_leads == 1 else 'leads'}, and need about {max(disk_gb, 0.1):.1f} GB of "
        f"disk. All families take roughly {max(cpu_min, 1):,.0f} min of CPU, and the rest of the "
        "run a few times that."
    )


def _stop_s(row: Row, byte_s: float) -> float:
    assert isinstance(row, FileRow)
    # Rounded, as headers differ by a few bytes.
    return row.stop_s or round(byte_s * sum(part.stat().st_size for part in row.parts))
