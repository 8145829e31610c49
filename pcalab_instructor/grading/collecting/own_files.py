"""Find the modules and data that a student handed in beside the notebook, under the names that the code uses."""

import ast
import contextlib
import re
from collections.abc import Callable, Mapping
from pathlib import PurePosixPath

from pcalab_instructor.grading import Ungradable
from pcalab_instructor.grading.rebuilding.scopes import parsed

RELATIVE_PATH = re.compile(r"(\w[\w .-]*/)*\w[\w .-]*\.\w{1,5}")


def names_wanted(code: str) -> set[str]:
    found = set(re.findall(r"""(?:["']|%run )(?:\./)?([^"'\n]{1,100})""", code))
    for node in ast.walk(parsed(code)):
        modules = [alias.name for alias in node.names] if isinstance(node, ast.Import | ast.ImportFrom) else []
        if isinstance(node, ast.ImportFrom):
            modules = [str(node.module), *(f"{node.module}.{name}" for name in modules)]
        found |= {module.replace(".", "/") + ".py" for module in modules}
    return set(filter(RELATIVE_PATH.fullmatch, found))


def is_copy_of(name: str, path: PurePosixPath) -> bool:
    """A platform puts its own fields in front, and numbers a second upload: ashann_101_5002_my_pca-1.py"""
    stem, suffix = re.escape(PurePosixPath(name).stem), re.escape(PurePosixPath(name).suffix)
    return bool(re.fullmatch(rf"(.*(\d_|_file_| - ))?{stem}(-\d+| ?\(\d+\))?{suffix}", path.name))


def files_used_by(cells: list[str], readers: Mapping[PurePosixPath, Callable[[], bytes]]) -> dict[str, bytes]:
    found: dict[str, bytes] = {}
    waiting = sorted(name for code in cells for name in names_wanted(code)) if readers else []
    for name in waiting:
        copies = [path for path in readers if is_copy_of(name, path)]
        if copies and name not in found:
            with contextlib.suppress(Ungradable):  # The import then fails, and the marker hears of it.
                found[name] = readers[max(copies, key=lambda path: (path.match(name), path))]()
                waiting += sorted(names_wanted(found[name].decode(errors="replace"))) if name.endswith(".py") else []
    return found
