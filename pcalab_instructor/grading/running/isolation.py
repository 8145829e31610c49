"""Run a worker under bubblewrap: no network, a read-only Python, and no other files than its own folder."""

import shutil
import site
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.running.scratch import OUR_CODE, PACKAGE, clean_environment, scratch_folder

SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib64"]
SYSTEM += [f"/etc/{name}" for name in ("alternatives", "fonts", "ld.so.cache", "localtime", "passwd", "matplotlibrc")]
ISOLATED = "Submissions are isolated by bubblewrap: no network, and none of your files."
NOT_ISOLATED = "Submissions are NOT isolated: they run with your rights, and can change your files and use the network."


@dataclass(frozen=True)
class Sandbox:
    program: str
    hidden: tuple[Path, ...]  # These are covered even if they lie among the readable files.

    def around(self, command: list[str], root: Path, *also_writable: Path) -> list[str]:
        options = ["--unshare-all", "--die-with-parent", "--cap-drop", "ALL", "--proc", "/proc", "--dev", "/dev"]
        options += ["--bind", str(root / "home"), "/tmp"]
        readable = readable_paths()
        for path in readable:
            options += ["--ro-bind", str(path), str(path)]
        for secret in self.hidden:
            for path in readable:
                if secret.exists() and secret.is_relative_to(path.resolve()):
                    place = str(path / secret.relative_to(path.resolve()))
                    cover = (
                        ["--tmpfs", place, "--remount-ro", place]
                        if secret.is_dir()
                        else ["--ro-bind", "/dev/null", place]
                    )
                    options += cover
        for folder in (root, *also_writable):
            options += ["--bind", str(folder), str(folder)]
        options += ["--remount-ro", "/", "--chdir", str(root / "work")]
        return [self.program, *options, *command]


def readable_paths() -> list[Path]:
    """The system, this Python and our two packages. Never a whole prefix or clone, which may hold the course too."""
    prefixes = dict.fromkeys(Path(prefix) for prefix in (sys.base_prefix, sys.prefix))
    python = [prefix / part for prefix in prefixes for part in ("bin", "lib", "lib64", "share", "pyvenv.cfg")]
    python += [Path(site.getusersitepackages())] if site.ENABLE_USER_SITE else []
    found: list[Path] = []
    for path in [
        *map(Path, SYSTEM),
        *python,
        *OUR_CODE,
        *([] if (PACKAGE / "data").is_dir() else [PACKAGE.parent / "data"]),
    ]:
        if path.exists() and not any(path.is_relative_to(earlier) for earlier in found):
            found.append(path)
    return found


def choose_sandbox(hidden: list[Path], is_wanted: bool) -> tuple[Sandbox | None, str]:
    """Return the sandbox if it is wanted and works here. If it does not work, say why."""
    if not is_wanted:
        return None, ""
    if sys.platform != "linux":
        return None, "that takes Linux, with bubblewrap"
    if not (program := shutil.which("bwrap")):
        return None, "bubblewrap is not installed (on Debian or Ubuntu: sudo apt install bubblewrap)"
    sandbox = Sandbox(program, tuple(path.resolve() for path in hidden))
    obstacle = obstacle_to(sandbox)
    return None if obstacle else sandbox, obstacle


def obstacle_to(sandbox: Sandbox) -> str:
    """Start Python in the sandbox. Return what went wrong, if anything."""
    with scratch_folder({}) as root:
        trial = sandbox.around([sys.executable, "-P", "-c", "import IPython, pcalab"], root)
        done = subprocess.run(
            trial, env=clean_environment(root), capture_output=True, text=True, stdin=subprocess.DEVNULL
        )
    return f"bubblewrap does not work ({''.join(done.stderr.splitlines()[-1:])})" if done.returncode else ""


def sandbox_for_submissions(hidden: list[Path], is_wanted: bool) -> Sandbox | None:
    sandbox, obstacle = choose_sandbox(hidden, is_wanted)
    if obstacle:
        raise ClassroomError(
            f"Nothing was run. Submissions cannot be isolated on this machine: {obstacle}.\n"
            "A student's code would have your rights, and could read, change or delete your files, even by accident.\n"
            "Grade on Linux with bubblewrap, or add --no-isolation to take that risk."
        )
    return sandbox
