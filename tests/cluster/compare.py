"""Fail unless a run on a cluster has made the same tables as a local one, timings apart."""

import argparse
import sys
from pathlib import Path

from cardiodyn.jobs.listings import read_listing
from cardiodyn.jobs.settings import study_names
from cardiodyn.storage.tables import read_table


def tables(results):
    found = {}
    for study in study_names():
        for path in (results / study).glob("*.tsv"):
            timings = read_listing(study)["tables"].get(path.stem, {}).get("unverified", [])
            found[f"{study}/{path.name}"] = read_table(path).drop(columns=timings)
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("local", type=Path, help="a folder such as results/demo")
    parser.add_argument("cluster", type=Path, help="the same folder of the other run")
    parser.add_argument("--part", action="store_true", help="the cluster made only some tables")
    options = parser.parse_args()
    local, cluster = tables(options.local), tables(options.cluster)
    if not cluster:
        sys.exit(f"{options.cluster} has no tables")
    unmatched = cluster.keys() - local.keys()
    if not options.part:
        unmatched |= local.keys() - cluster.keys()
    if unmatched:
        sys.exit(f"Only one of the runs has {sorted(unmatched)}")
    different = [name for name, table in cluster.items() if not table.equals(local[name])]
    if different:
        sys.exit(f"{options.cluster} differs from the local run in {different}")
    print(f"{options.cluster} has {len(cluster)} of the {len(local)} local tables, all identical")


if __name__ == "__main__":
    main()
