"""What a student typed into cells that are not theirs to edit. Those cells are restored, but this must not vanish."""

import ast
import difflib
import re

from pcalab_instructor.grading.rebuilding.scopes import bound_names, parsed
from pcalab_instructor.grading.source.source_cell import SourceCell


def added_code(origin: SourceCell, text: str, asked: set[str]) -> str:
    """Return new imports, answers typed into a test, and what leaves a given cell's names alone, on the same lines."""
    source = parsed(origin.text)
    known, taken = {ast.dump(node) for node in ast.walk(source)}, bound_names(source)
    lines = text.split("\n")
    kept = [""] * len(lines)
    for statement in parsed(text).body:
        is_import = isinstance(statement, ast.Import | ast.ImportFrom)
        names = bound_names(statement)
        is_own_definition = names and not names & taken and (origin.role != "test" or names <= asked)
        if ast.dump(statement) not in known and (is_import or is_own_definition):
            first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])]) - 1
            kept[first : statement.end_lineno] = lines[first : statement.end_lineno]
    return "\n".join(kept).rstrip()


def added_words(original: str, text: str) -> str:
    """Return what was typed into a question. A word or two in place of others is the instructor's own correction."""
    old, new = original.split(), text.split()
    found = []
    for _, old_from, old_to, new_from, new_to in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        removed, added = old[old_from:old_to], new[new_from:new_to]
        fills_a_blank = not re.search(r"[^\W_]", "".join(removed))
        if added != removed and added and (fills_a_blank or len(added) > 2):
            found.append(" ".join(added))
    return " … ".join(found)
