"""Find answers that are the same as each other, or as the model answer. That is a fact, and no accusation."""

import ast
import builtins
import copy
import re
from dataclasses import dataclass

from pcalab_instructor.grading.rebuilding.scopes import parsed
from pcalab_instructor.grading.scoring.gradebook import Result
from pcalab_instructor.grading.source.assignment import Assignment, questions_of

FEWEST_WORDS = 12
FEWEST_NODES = 70  # About five lines. Shorter code is often written alike by chance.
SHARED_PHRASES = 0.8
Key = frozenset[object]


@dataclass(frozen=True)
class Likeness:
    question: str
    students: list[str]
    is_the_model: bool


def phrases(text: str) -> Key:
    words = re.findall(r"\w+", text.casefold())
    return frozenset(zip(words, words[1:], words[2:], strict=False) if len(words) >= FEWEST_WORDS else ())


class Anonymous(ast.NodeTransformer):
    """Drops what a copier changes most easily: names, docstrings and annotations."""

    def __init__(self) -> None:
        self.numbers: dict[str, str] = {}

    def numbered(self, name: str) -> str:
        return name if hasattr(builtins, name) else self.numbers.setdefault(name, str(len(self.numbers)))

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Name(self.numbered(node.id), node.ctx)

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(self.numbered(node.arg))

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.name, node.returns = "", None
        return self.generic_visit(node)

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)


def structure(code: str) -> Key:
    """Each function, and the rest of the code, if it is long enough to be unusual."""
    statements = copy.deepcopy(parsed(code)).body
    rest = ast.Module([each for each in statements if not isinstance(each, ast.FunctionDef)], [])
    parts = [Anonymous().visit(part) for part in (rest, *(each for each in statements if each not in rest.body))]
    return frozenset(ast.dump(part) for part in parts if len(list(ast.walk(part))) >= FEWEST_NODES)


def are_alike(a: Key, b: Key, is_code: bool) -> bool:
    return bool(a & b) and (is_code or len(a & b) >= SHARED_PHRASES * max(len(a), len(b)))


def group(question: str, model: Key, keys: dict[str, Key], largest: int, is_code: bool = False) -> list[Likeness]:
    groups: list[tuple[Key, list[str]]] = [(model, [])]
    for student, key in keys.items():
        for first, members in groups:
            if are_alike(first, key, is_code):
                members.append(student)
                break
        else:
            groups.append((key, [student]))
    found = [Likeness(question, groups[0][1], is_the_model=True)] if groups[0][1] else []
    return found + [Likeness(question, members, False) for _, members in groups[1:] if 2 <= len(members) <= largest]


def likenesses(assignment: Assignment, results: list[Result]) -> list[Likeness]:
    found = []
    for cell in (each for each in assignment.questions if each.is_marked_by_hand and each.kind != "code"):
        texts = {each.student: each.answers[cell.name].everything for each in results if cell.name in each.answers}
        found += group(cell.name, phrases(cell.text), {who: phrases(text) for who, text in texts.items()}, len(results))
    for question in questions_of(assignment):
        name, model = question.tests[0].name, "\n".join(answer.text for answer in question.answers)
        codes = {each.student: structure(each.code[name]) for each in results if name in each.code}
        # Code that much of the class shares is the usual answer.
        found += group(name, structure(model), codes, largest=max(3, len(results) // 5), is_code=True)
    return found
