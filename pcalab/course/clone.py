"""What git knows about the originals. Outside a clone, or without git, it knows nothing."""

import json
import subprocess
from pathlib import Path

from pcalab.course import lessons


def git(*arguments: str) -> bytes | None:
    try:
        done = subprocess.run(["git", *arguments], cwd=lessons.FOLDER, capture_output=True, stdin=subprocess.DEVNULL)
    except OSError:
        return None
    return None if done.returncode else done.stdout


def stored(revision: str, lesson: Path) -> bytes | None:
    return git("show", f"{revision}:./{lesson.name}")


def stashes() -> list[str]:
    return (git("stash", "list", "--format=%H") or b"").decode().split()


def untracked_files() -> list[str]:
    if stored("HEAD", Path(lessons.FIRST)) is None:
        return []
    return [name for name in (git("ls-files", "--others", "-z") or b"").decode(errors="replace").split("\0") if name]


def prose_of(content: bytes) -> list[str]:
    return [text for kind, text in lessons.written_cells(content) or [] if kind == "markdown"]


def was_only_used(content: bytes, committed: bytes) -> bool:
    """Whether a lesson has been run or answered since its commit. An author would have changed its prose too."""
    is_changed = content.replace(b"\r\n", b"\n") != committed
    return is_changed and prose_of(content) == prose_of(committed)


def is_free_of_answers(lesson: Path) -> bool:
    """Whether an original is certainly as published, so that a mere copy of it holds nobody's work."""
    content, committed = lesson.read_bytes(), stored("HEAD", lesson)
    if committed is not None:
        return lessons.fingerprint(content) == lessons.fingerprint(committed)
    try:
        # JupyterLab adds Python's version on saving, and the published lessons have none.
        return "version" not in json.loads(content)["metadata"]["language_info"]
    except (ValueError, LookupError, TypeError):
        return True
