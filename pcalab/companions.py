"""Find the files beside a notebook that it uses.

Only files that the notebook names are taken: the same folder may well hold last year's grades.
"""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath


def with_modules(folder: Path, text: str, barred: list[Path]) -> str:
    """Append the local modules that text imports, since they can open files and import others in turn."""
    seen: set[str] = set()
    while new := {name for name in used_files(folder, text, barred) if name.endswith(".py")} - seen:
        seen |= new
        text += "".join("\n" + (folder / name).read_text(encoding="utf-8", errors="replace") for name in new)
    return text


def used_files(folder: Path, text: str, barred: list[Path]) -> Iterator[str]:
    for entry in folder.iterdir():
        is_whole = entry.is_dir() and (is_imported(entry.name, text) or is_folder_named(entry.name, text))
        if entry.is_dir() and not is_whole and f"{entry.name}/" not in text:
            continue
        for path in entry.rglob("*") if entry.is_dir() else [entry]:
            name = path.relative_to(folder).as_posix()
            if is_data(name) and (is_whole or is_named(name, text)) and path.is_file():
                target = path.resolve()
                if target.suffix != ".ipynb" and not any(map(target.is_relative_to, barred)):
                    yield name


def is_data(name: str) -> bool:
    return ".ipynb" not in name.lower() and not re.search(r"(^|/)(\.|__pycache__)", name)


def is_folder_named(name: str, text: str) -> bool:
    return bool(re.search(rf"""["'](\./)?{re.escape(name)}/?["']""", text))


def is_imported(module: str, text: str) -> bool:
    return bool(re.search(rf"^\s*(from|import(\s+[\w. ]+,)*)\s*\b{re.escape(module)}\b", text, re.MULTILINE))


def is_spelled(name: str, text: str) -> bool:
    return bool(re.search(rf"(?<![\w.-]){re.escape(PurePosixPath(name).name)}(?![\w-]|\.\w)", text))


def is_named(name: str, text: str) -> bool:
    path = PurePosixPath(name)
    if path.suffix == ".py" and is_imported(path.stem, text):
        return True
    if is_spelled(name, text):
        return True
    # Names put together at run time: f"site_{n}.csv", "data/*.csv", or "wine" with f"{name}.csv".
    for literal in re.findall(r"""["'](?:\./)?([\w./-]*[{*][^"'\s]*)["']""", text):
        pattern = re.sub(r"\{.*?\}", "*", literal)
        is_specific = not pattern.startswith("*") or (path.suffix and is_folder_named(path.stem, text))
        if is_specific and ("." in pattern or "/" in pattern) and fnmatchcase(name, pattern):
            return True
    return False
