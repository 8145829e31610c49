"""The files beside a notebook, and which of them its code names. The same folder may hold last year's grades."""

import ast
import os
import posixpath
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

JOINS_PATHS = ("Path", "PurePath", "join", "joinpath")


def files_below(folder: Path, barred: Collection[Path] = (), text: str = "") -> Iterator[str]:
    """Yield the relative path of each file that could be data, a picture or a module.

    A folder with a leading dot is searched only if the text names it. CoCalc pastes pictures into such a folder.
    """
    text = unquote(text)

    def is_barred(path: Path) -> bool:
        return any(map(path.resolve().is_relative_to, barred))

    def is_wanted_folder(path: Path) -> bool:
        is_hidden = path.name.startswith(".") and not re.search(rf"(?<!\w){re.escape(path.name)}(?!\w)", text)
        is_litter = path.name == "__pycache__" or (path / "pyvenv.cfg").is_file()
        return not (is_hidden or is_litter or is_barred(path))

    def is_wanted_file(path: Path) -> bool:
        is_notebook = ".ipynb" in (path.name + path.resolve().name).lower()
        return path.is_file() and not (path.name.startswith(".") or is_notebook or is_barred(path))

    visited = {folder.resolve()}  # Links may lead in a circle.
    for parent, folders, names in os.walk(folder, followlinks=True):
        here = Path(parent)
        folders[:] = [name for name in sorted(folders) if is_wanted_folder(here / name)]
        folders[:] = [name for name in folders if (here / name).resolve() not in visited]
        visited |= {(here / name).resolve() for name in folders}
        for name in sorted(names):
            if is_wanted_file(here / name):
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


def string_of(node: ast.AST, variables: dict[str, str]) -> str | None:
    """Return the string or path that an expression spells, or None if only running it would tell."""

    def joined(nodes: list[ast.expr], separator: str) -> str | None:
        parts = [string_of(each, variables) for each in nodes]
        if separator and parts[0] is None:
            del parts[0]  # the starting folder, as in Path.cwd() / "lakes.csv"
        known = [part for part in parts if part is not None]
        return separator.join(known) if known and known == parts else None

    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.Name(id=name):
            return variables.get(name)
        case ast.FormattedValue(value=value):
            return string_of(value, variables)
        case ast.JoinedStr(values=parts):
            return joined(parts, "")
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            return joined([left, right], "")
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return joined([left, right], "/")
        case ast.Call(func=ast.Name(id=name), args=[_, *_] as parts) if name in JOINS_PATHS:
            return joined(parts, "/")
        case ast.Call(func=ast.Attribute(value=start, attr=name), args=parts) if name in JOINS_PATHS:
            return joined([start, *parts], "/")
    return None


def strings_below(node: ast.AST, variables: dict[str, str]) -> Iterator[str]:
    """Yield each string in the code, with the parts of a path joined. It notes variables as it meets them."""
    if (text := string_of(node, variables)) is not None:
        yield text
        return
    for child in ast.iter_child_nodes(node):
        yield from strings_below(child, variables)
    match node:
        case (
            ast.Assign(targets=[ast.Name(id=name)], value=value)
            | ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value)
        ):
            if (text := string_of(value, variables)) is None:
                variables.pop(name, None)
            else:
                variables[name] = text


def strings_in(code: str, variables: dict[str, str]) -> list[str]:
    from IPython.core.inputtransformer2 import TransformerManager  # It is slow to import, and seldom needed.

    try:
        with warnings.catch_warnings(action="ignore"):  # such as the one about "data\lakes.csv"
            tree = ast.parse(TransformerManager().transform_cell(code))
        return list(strings_below(tree, variables))
    except (SyntaxError, ValueError, RecursionError):  # An exercise may have gaps for the learner to fill.
        return re.findall(r"""["']([^"'\n]*)["']""", code)


def named_in_code(cells: Iterable[str], names: Collection[str], *, mentions: bool = True) -> set[str]:
    """Return the files that these cells of code import, or name in full.

    With mentions, a name also counts in a comment, and inside a longer string.
    """
    found: set[str] = set()
    variables: dict[str, str] = {}
    for code in cells if names else []:
        found |= {name for name in names if is_imported(name, code)}
        texts = re.findall(r"^\s*[!%].*", code, re.MULTILINE)  # as in: !head lakes.csv
        for string in map(with_slashes, strings_in(code, variables)):
            if (path := posixpath.normpath(string)) in names:
                found |= {path} if is_spelled(path, string) else set()
            elif mentions:
                texts.append(string)
        if mentions:
            texts += map(with_slashes, re.findall("#.*", code))
        found |= {name for name in names for text in texts if is_spelled(name, text)}
    return found


def with_slashes(text: str) -> str:
    return re.sub(r"[\\/]+", "/", unquote(text))


def code_of(folder: Path, names: Collection[str]) -> list[str]:
    modules = sorted(name for name in names if name.endswith(".py"))
    return [(folder / name).read_text(encoding="utf-8", errors="replace") for name in modules]
