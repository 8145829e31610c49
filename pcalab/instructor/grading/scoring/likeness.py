"""Find answers that are the same as each other, or as the model answer. That is a fact, and no accusation."""

import ast
import re
from dataclasses import dataclass

from pcalab.instructor.grading.rebuilding.scopes import parsed
from pcalab.instructor.grading.scoring.gradebook import Result
from pcalab.instructor.grading.source.assignment import Assignment, questions_of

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


def structure(code: str) -> Key:
    """The code without its comments and spacing, if it is long enough to be unusual."""
    tree = parsed(code)
    return frozenset([ast.dump(tree)] if sum(1 for _ in ast.walk(tree)) >= FEWEST_NODES else ())


def are_alike(a: Key, b: Key) -> bool:
    return bool(a and b) and len(a & b) >= SHARED_PHRASES * max(len(a), len(b))


def group(question: str, model: Key, keys: dict[str, Key], largest: int) -> list[Likeness]:
    groups: list[tuple[Key, list[str]]] = [(model, [])]
    for student, key in keys.items():
        for first, members in groups:
            if are_alike(first, key):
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
        found += group(name, structure(model), codes, largest=max(3, len(results) // 5))
    return found
