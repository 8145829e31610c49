"""The folder and the environment in which one submission runs."""

import contextlib
import os
import shutil
import site
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import matplotlib
import matplotlib.font_manager  # Builds the font list once, here, and not once for each student.

import pcalab
import pcalab_instructor

PACKAGE = Path(pcalab.__file__).parent
OUR_CODE = (PACKAGE, Path(pcalab_instructor.__file__).parent)
NEEDED_ON_WINDOWS = ("SYSTEMROOT", "WINDIR", "COMSPEC", "PATHEXT")
# One thread each, since submissions already run side by side.
THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


@contextlib.contextmanager
def scratch_folder(files: dict[str, bytes]) -> Iterator[Path]:
    """Yield a temporary folder holding `work`, with the data files, and an empty `home`."""
    with tempfile.TemporaryDirectory(prefix="pcalab-", ignore_cleanup_errors=True) as name:
        root = Path(name).resolve()
        (root / "work").mkdir()
        (root / "home").mkdir()
        # This is first on Python's path, so that neither `pip` nor `python -m pip` finds the real one.
        (root / "barred").mkdir()
        (root / "barred" / "pip.py").write_text("raise SystemExit('Nothing is installed during grading.')\n")
        for fonts in Path(matplotlib.get_cachedir()).glob("fontlist-*.json"):
            shutil.copyfile(fonts, root / "home" / fonts.name)
        for relative, content in files.items():
            path = root / "work" / relative
            path.parent.mkdir(parents=True, exist_ok=True)
            try:
                path.write_bytes(content)
            except OSError as error:
                raise OSError(f"Cannot write {path}: {error.strerror}. Make room, or set TMPDIR elsewhere.") from error
        yield root


def clean_environment(root: Path) -> dict[str, str]:
    """Return variables made from nothing, so that the instructor's tokens and settings stay behind."""
    search_path = [str(Path(sys.executable).parent), os.defpath]
    if sys.platform == "win32":  # Conda keeps numpy's libraries there.
        search_path.append(str(Path(sys.prefix, "Library", "bin")))
    clone = [PACKAGE.parent] if (PACKAGE.parent / "pyproject.toml").exists() else []  # The same pcalab as ours.
    return {
        **{name: os.environ[name] for name in NEEDED_ON_WINDOWS if name in os.environ},
        **dict.fromkeys(THREAD_COUNTS, "1"),
        **dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR"), str(root / "home")),
        "PATH": os.pathsep.join(search_path),
        "PYTHONUSERBASE": site.getuserbase(),  # Packages installed with --user.
        "PYTHONPATH": os.pathsep.join(map(str, [root / "barred", *clone])),
        "PYTHONUTF8": "1",
        "PYTHONHASHSEED": "0",
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "NBGRADER_EXECUTION": "autograde",
    }


def bytes_in(root: Path) -> int:
    total = 0
    for folder, _, names in os.walk(root):
        for name in names:
            with contextlib.suppress(OSError):  # The submission may delete it meanwhile.
                total += max(4096, os.lstat(os.path.join(folder, name)).st_size)  # Even an empty file takes room.
    return total
