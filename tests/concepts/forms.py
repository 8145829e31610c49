"""The concept test's questions, as read from its two sources."""

import ast
import re
from dataclasses import dataclass

import nbformat
from common import ROOT

SOURCES = {form: ROOT / f"notebooks/assignments/concepts_{form}.ipynb" for form in "ab"}
LETTERS = "abcd"


@dataclass(frozen=True)
class Question:
    name: str
    stem: str
    options: dict[str, str]  # The texts are empty where the options are the four panels of a picture.
    key: str
    beliefs: dict[str, str]
    pictures: dict[str, dict[str, str]]


def read_question(prose, test):
    text = re.sub(r"!\[.*\]\(.*\)", "", prose.source.partition("\n")[2])
    options = dict(re.findall(r"^- \*\*(\w)\.\*\* (.+)", text, flags=re.M)) or dict.fromkeys(LETTERS, "")
    [beliefs] = [ast.literal_eval(node) for node in ast.walk(ast.parse(test.source)) if isinstance(node, ast.Dict)]
    key = re.search(r'Choice\("(\w)"', test.source)[1]
    stem = text.partition("\n- **a.**")[0]
    return Question(test.metadata.nbgrader.grade_id, stem, options, key, beliefs, prose.get("attachments", {}))


def read_form(path):
    cells = nbformat.read(path, as_version=4).cells
    starts = [index for index, cell in enumerate(cells) if cell.source.startswith("## Question")]
    return [read_question(cells[start], cells[start + 2]) for start in starts]


FORMS = {form: read_form(path) for form, path in SOURCES.items()}
