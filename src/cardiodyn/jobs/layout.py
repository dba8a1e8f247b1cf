"""Where the workflow's own files are, in a checkout or an installed package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parents[1]
WORKFLOW = ROOT / "workflow"
PUBLISHED = Path("results/published")
REDRAWN = Path("results/redrawn")
