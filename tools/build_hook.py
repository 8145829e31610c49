"""Put the lessons and data into the wheel. From a clone they are the last commit's, so no typed answer gets in."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def committed(root: Path, scratch: Path) -> Path | None:
    variables = os.environ | {"GIT_INDEX_FILE": str(scratch / "index")}
    commands = [["read-tree", "HEAD"], ["checkout-index", "--all", f"--prefix={scratch.as_posix()}/commit/"]]
    try:
        for command in commands if (root / ".git").exists() else []:
            subprocess.run(["git", *command], cwd=root, env=variables, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return scratch / "commit" if (scratch / "commit" / "notebooks").is_dir() else None


class Lessons(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            return
        root, scratch = Path(self.root), Path(self.scratch.name)
        course = committed(root, scratch) or root
        for path in [*course.glob("data/**/*"), *course.glob("notebooks/**/*")]:
            name = path.relative_to(course)
            # Another folder with a leading dot may hold a lesson's pictures.
            is_litter = name.name.startswith(".") or {".ipynb_checkpoints", "__pycache__"} & set(name.parts)
            if path.is_file() and not is_litter and not name.is_relative_to("notebooks/assignments"):
                build_data["force_include"][str(path)] = f"pcalab/{name.as_posix()}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
