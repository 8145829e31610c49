"""What git knows about the originals. Outside a clone, or without git, it knows nothing. Nothing here writes to it."""

import os
import subprocess
from pathlib import Path

from pcalab.course import lessons


def git(*arguments: str, **variables: str) -> bytes | None:
    # On a shared server the clone is another user's. Its code is what is running, so it is trusted already.
    trust = f"safe.directory={lessons.FOLDER.resolve().parent.as_posix()}"
    command = ["git", "--no-optional-locks", "-c", trust, *arguments]
    try:
        done = subprocess.run(
            command, cwd=lessons.FOLDER.parent, env=os.environ | variables, capture_output=True, input=b""
        )
    except OSError:
        return None
    return None if done.returncode else done.stdout


def listed(*arguments: str) -> list[str]:
    return [name for name in os.fsdecode(git(*arguments) or b"").split("\0") if name]


def exists() -> bool:
    return not lessons.are_installed() and bool(git("ls-tree", "HEAD", f"{lessons.FOLDER.name}/"))


def stored(revision: str, lesson: Path) -> bytes | None:
    return git("show", f"{revision}:./{lessons.FOLDER.name}/{lesson.name}")


def stashes() -> list[str]:
    return (git("stash", "list", "--format=%H") or b"").decode().split()


def is_merging() -> bool:
    return git("rev-parse", "--verify", "--quiet", "MERGE_HEAD") is not None


def untracked_files() -> list[str]:
    """Return their names within the lessons' folder, those that git ignores included."""
    names = listed("ls-files", "--others", "-z", lessons.FOLDER.name) if exists() else []
    return [name.partition("/")[2] for name in names]


def uncommitted(*folders: str) -> list[str]:
    """Return the files in these folders of the course that are changed, new or deleted since the last commit."""
    entries = listed("status", "--porcelain", "--no-renames", "--untracked-files=all", "-z", "--", *folders)
    course = os.fsdecode(git("rev-parse", "--show-prefix") or b"").rstrip("\n")
    return sorted({entry[3:].removeprefix(course) for entry in entries})


def check_out(scratch: Path) -> Path:
    """Write the last commit's files into scratch, and return the course's folder there."""
    index = str(scratch / "index")  # so that the clone's own stays as it is
    for command in (["read-tree", "HEAD"], ["checkout-index", "--all", f"--prefix={scratch.as_posix()}/commit/"]):
        if git(*command, GIT_INDEX_FILE=index) is None:
            raise OSError(f"git could not write the last commit into {scratch}. Make room there, or run git fsck.")
    return scratch / "commit" / os.fsdecode(git("rev-parse", "--show-prefix") or b"").rstrip("\n")
