"""Stamp a wheel with the commit that it is built from, for provenance.json."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class StampCommit(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install asks git each time.
        if version == "editable":
            return
        module = runpy.run_path(f"{self.root}/src/cardiodyn/jobs/commit.py")
        if commit := module["commit"]():
            # It is deleted when the build ends.
            self.scratch = tempfile.TemporaryDirectory()
            stamp = Path(self.scratch.name, module["STAMP"].name)
            stamp.write_text(commit, encoding="utf-8")
            build_data["force_include"][str(stamp)] = f"cardiodyn/jobs/{stamp.name}"
