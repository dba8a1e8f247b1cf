"""Print why the pinned requirements do not serve this Python, or nothing if they do.

`make` runs this first, with whichever Python it is given, so it keeps to syntax that all can read.
"""

import platform
import sys

OLDEST, NEWEST = (3, 11), (3, 13)


def refusal(version, system, machine):
    if not OLDEST <= version <= NEWEST:
        return (
            "cardiodyn needs Python 3.11 to 3.13, and this is "
            + ".".join(map(str, version))
            + ". Name another, as in: make PYTHON=python3.13"
        )
    if system == "Darwin" and machine == "x86_64":
        return (
            "numba has no release for Intel Macs, or for an Intel Python on Apple silicon. "
            "See docs/install.md"
        )
    return ""


if __name__ == "__main__":
    sys.stdout.write(refusal(sys.version_info[:2], platform.system(), platform.machine()))
