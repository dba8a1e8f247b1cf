"""The git commit of the code that is running. The wheel's build reads this file too."""

import subprocess
from pathlib import Path

_CODE = ("Snakefile", "config.yaml", "scripts", "src", "workflow")
# The build writes it, as an installed package has no git.
STAMP = Path(__file__).with_name("commit.txt")


def commit() -> str | None:
    """The commit's hash, which ends in ``-modified`` if the code was edited since."""
    if STAMP.exists():
        return STAMP.read_text(encoding="utf-8")
    project = Path(__file__).resolve().parents[3]
    # The folder is named, or git would take that of any project that holds a copy of ours.
    git = ["git", "-C", str(project), "--git-dir", ".git", "--no-optional-locks"]
    try:
        head = subprocess.check_output([*git, "rev-parse", "HEAD"], stderr=subprocess.DEVNULL)
        edits = subprocess.check_output([*git, "status", "--porcelain", "--", *_CODE])
    except (OSError, subprocess.CalledProcessError):
        return None
    return head.decode().strip() + ("-modified" if edits else "")
