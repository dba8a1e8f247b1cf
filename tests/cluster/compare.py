"""compare.py LOCAL WHOLE PART: the last two runs' tables must equal the first's, timings apart."""

import sys
from pathlib import Path

from cardiodyn.jobs.listings import read_listing
from cardiodyn.storage.tables import read_table


def tables(run):
    found = {}
    for path in Path(run).glob("results/demo/*/*.tsv"):
        timings = read_listing(path.parent.name)["tables"].get(path.stem, {}).get("unverified", [])
        found[path.parent.name, path.name] = read_table(path).drop(columns=timings)
    return found


local, whole, part = map(tables, sys.argv[1:])
assert local.keys() == whole.keys() >= part.keys() != set(), "some tables are missing"
for name, run in zip(sys.argv[2:], (whole, part), strict=True):
    different = [key for key, table in run.items() if not table.equals(local[key])]
    assert not different, f"{name} differs from the local run in {different}"
    print(f"{name}: {len(run)} tables are identical to the local run's")
