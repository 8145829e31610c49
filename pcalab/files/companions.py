"""The files beside a notebook, and which of them its text names. The same folder may hold last year's grades."""

import os
import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote


def files_below(folder: Path, barred: Collection[Path] = ()) -> Iterator[str]:
    """Yield the relative path of each file that could be data or a module."""

    def is_wanted(path: Path) -> bool:
        is_litter = path.name.startswith(".") or path.name == "__pycache__" or (path / "pyvenv.cfg").is_file()
        target = path.resolve()
        is_notebook = ".ipynb" in (path.name + target.name).lower()
        return not (is_litter or is_notebook or any(map(target.is_relative_to, barred)))

    visited = {folder.resolve()}  # Links may lead in a circle.
    for parent, folders, names in os.walk(folder, followlinks=True):
        here = Path(parent)
        folders[:] = [name for name in sorted(folders) if is_wanted(here / name)]
        folders[:] = [name for name in folders if (here / name).resolve() not in visited]
        visited |= {(here / name).resolve() for name in folders}
        for name in sorted(names):
            if (here / name).is_file() and is_wanted(here / name):
                yield (here / name).relative_to(folder).as_posix()


def is_spelled(name: str, text: str) -> bool:
    """Whether the text holds this whole path. A bare word, such as scores, is no file's name."""
    pattern = rf"(?<![\w./-])(\./)?{re.escape(name)}(?![\w/-]|\.\w)"
    return name in text and ("." in name or "/" in name) and bool(re.search(pattern, text))


@lru_cache(maxsize=16)
def imports_in(text: str) -> frozenset[str]:
    """Return the dotted names that the text may import. `from a import b` may import a.b."""
    found = set()
    for package, listed in re.findall(r"^\s*(?:from +([\w.]+) +)?import +(\([^)]*\)|.+)", text, re.MULTILINE):
        names = re.findall(r"(?:^|[,(])\s*([\w.]+)", listed)
        found |= {package, *(f"{package.rstrip('.')}.{name}" if package else name for name in names)}
    return frozenset(found)


def is_imported(name: str, text: str) -> bool:
    if not name.endswith(".py"):
        return False
    module = name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    return any(
        module.endswith("." + each.lstrip(".")) if each.startswith(".") else f"{each}.".startswith(f"{module}.")
        for each in imports_in(text)
    )


def named_in(text: str, names: Collection[str]) -> set[str]:
    """Return the files that the text imports or names in full, however it writes a path."""
    text = unquote(text)  # ![](my%20map.png)
    text = re.sub(r"""["']\)?\s*/\s*["']|\\+""", "/", text)  # Path("data") / "lakes.csv", and data\lakes.csv
    return {name for name in names if is_spelled(name, text) or is_imported(name, text)}


def code_of(folder: Path, names: Collection[str]) -> str:
    modules = sorted(name for name in names if name.endswith(".py"))
    return "\n".join((folder / name).read_text(encoding="utf-8", errors="replace") for name in modules)
