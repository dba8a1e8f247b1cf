"""`cardiodyn classify` on a simulated day of two leads, and on a tenth of it."""

import timing  # isort: skip

import sys
import tempfile
from pathlib import Path

from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_writer import write_wfdb

DAY_S = 86_400


def main(folder: Path) -> bool:
    print(timing.processor())
    for person, duration_s in ((2, DAY_S // 10), (4, DAY_S)):
        write_wfdb(folder, *simulate("af", person, duration_s, 250, seed=0), "Simulated")
    tenth, day = str(folder / "af02"), str(folder / "af04")
    # Once untimed, which may compile.
    short_s, _ = [timing.command("-m", "cardiodyn", "classify", tenth) for _ in range(2)][-1]
    day_s, day_mb = timing.command("-m", "cardiodyn", "classify", day)
    load_s, load_mb = timing.command("-c", f"import wfdb; wfdb.rdrecord({day!r})")
    print(f"a day: {day_s:.1f} s and {day_mb:.0f} MB (targets: 60 s and 1,000 MB)")
    print(f"against only loading it with wfdb: {day_s / load_s:.1f} times the time, ", end="")
    print(f"{day_mb / load_mb:.2f} times the memory")
    print(f"against a tenth of a day: {day_s / short_s:.1f} times the time (target: 10)")
    return day_s < 60 and day_mb < 1000 and day_s / short_s <= 10


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
