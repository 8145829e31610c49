"""Which names a cell sets and reads, and so whose each name is when a test runs."""

import ast
import symtable
from functools import cache

from IPython.core.inputtransformer2 import TransformerManager

from pcalab_instructor.grading.running.messages import Scope
from pcalab_instructor.grading.source.source_cell import SourceCell


@cache
def parsed(code: str) -> ast.Module:
    """Return the cell as Python, or as nothing if it has a syntax error. The body of a cell magic counts as code."""
    first, _, rest = code.partition("\n")
    code = f"\n{rest}" if first.startswith("%%") else code
    for attempt in (lambda: code, lambda: TransformerManager().transform_cell(code)):
        try:
            return ast.parse(attempt())
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
    return ast.Module([], [])


@cache
def tables(node: ast.AST) -> list[symtable.SymbolTable]:
    """Return the symbols of the top level, and then those of every function."""
    try:
        found = [symtable.symtable(ast.unparse(node), "cell", "exec")]
    except (SyntaxError, RecursionError):
        return []
    for table in found:
        found += table.get_children()
    return found


def bound_names(node: ast.AST) -> set[str]:
    return {
        symbol.get_name()
        for table in tables(node)
        for symbol in table.get_symbols()
        if (symbol.is_assigned() or symbol.is_imported()) and (table.get_name() == "top" or symbol.is_declared_global())
    }


def names_in(node: ast.AST) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def changed_names(node: ast.AST) -> set[str]:
    """Return the names that top-level code may change in place. A student may as well bind them anew."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
        return set()
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        return names_in(node.value)
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call) and ast.unparse(node.value.func) != "print":
        return names_in(node) - ({node.value.func.id} if isinstance(node.value.func, ast.Name) else set())
    return {name for child in ast.iter_child_nodes(node) for name in changed_names(child)}


def answered_names(code: str) -> set[str]:
    return bound_names(parsed(code)) | changed_names(parsed(code))


def globals_read(node: ast.AST) -> set[str]:
    symbols = [symbol for table in tables(node) for symbol in table.get_symbols()]
    return {symbol.get_name() for symbol in symbols if symbol.is_referenced() and symbol.is_global()}


def globals_of_functions(node: ast.AST) -> set[str]:
    inner = [table for table in tables(node) if table.get_name() != "top"]
    return {symbol.get_name() for table in inner for symbol in table.get_symbols() if symbol.is_global()}


def imported_names(node: ast.Module) -> set[str]:
    return {name for each in node.body if isinstance(each, ast.Import | ast.ImportFrom) for name in bound_names(each)}


def scopes_of(cells: list[SourceCell]) -> dict[SourceCell, Scope]:
    """A name belongs to whichever cell of the source set it last: an answer, a test or a given cell."""
    found: dict[SourceCell, Scope] = {}
    asked: set[str] = set()
    shared: set[str] = set()
    given_imports: set[str] = set()
    for cell in (cell for cell in cells if cell.kind == "code"):
        tree = parsed(cell.text)
        bound = bound_names(tree)
        if cell.role == "staff":  # What it sets is for the tests alone.
            found[cell] = Scope("test", asked=sorted(asked))
            continue
        if cell.role == "test":
            visible = bound_names(parsed(cell.released_text))
            found[cell] = Scope("test", sorted(visible), sorted(asked), sorted(shared))
            asked -= bound - shared
            continue
        shared |= globals_of_functions(tree)
        if cell.role == "answer":
            asked |= answered_names(cell.text) - given_imports
        else:
            given_imports |= imported_names(tree)
            found[cell] = Scope("given", sorted(bound | {"*"} if "import *" in cell.text else bound))
            asked -= bound
            asked |= {"me"} if cell.asks_for_a_name else set()
            declared = [each.names for each in ast.walk(tree) if isinstance(each, ast.Global)]
            asked |= {name for names in declared for name in names}  # A given function keeps these up to date.
    return found
