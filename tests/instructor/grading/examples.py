"""A small nbgrader source with every kind of cell, and ways to fill in its student copy."""

import copy
import csv
import html
import json
from importlib.util import find_spec

import nbformat
from common import unavailable
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

SETUP = """\
from pathlib import Path
numbers = [float(line) for line in Path("data/numbers.txt").read_text().split()]

class Mistake(AssertionError):
    pass"""
HELPER = """\
def expect(actual, wanted):
    assert actual == wanted, f"wanted {wanted}\""""
TEST_MEAN = """\
assert mean([2, 2]) == 2
### BEGIN HIDDEN TESTS
if mean([1, 2, 6]) == 2:
    raise Mistake("You took the median.\\nSECRET: the mean is 3")
expect(mean(numbers), float(Path("expected.txt").read_text()))  # SECRET
### END HIDDEN TESTS"""
TEST_SPREAD = """\
assert spread([1, 4]) == 3, "the spread of 1 and 4 is 3"
### BEGIN HIDDEN TESTS
print("SECRET")
assert spread([5, -7, 0]) == 12, "SECRET"
### END HIDDEN TESTS"""
RIGHT = {
    "mean": "def mean(values):\n    return sum(values) / len(values)",
    "spread": "def spread(values):\n    return max(values) - min(values)",
    "why": "One large value pulls the mean.",
}


def require_nbgrader():
    for package in ("nbgrader", "psutil"):
        if not find_spec(package):
            unavailable(package)


def graded(cell, name, points=None, **flags):
    flags = {"grade": False, "solution": False, "locked": False} | flags
    cell.metadata.nbgrader = {"schema_version": 3, "grade_id": name, **flags}
    if points is not None:
        cell.metadata.nbgrader["points"] = points
    return cell


def answer_cell(name, signature, body):
    code = f"def {signature}:\n    ### BEGIN SOLUTION\n    {body}  # SECRET\n    ### END SOLUTION"
    return graded(new_code_cell(code, outputs=[new_output("stream", text="SECRET")]), name, solution=True)


def statement_cell(name, code):
    return graded(new_code_cell(f"### BEGIN SOLUTION\n{code}\n### END SOLUTION"), name, solution=True)


def checking_cell(name, code, points):
    return graded(new_code_cell(code), name, points, grade=True, locked=True)


def save_source(path, cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    return path


def write_source(folder):
    """Write an assignment of 2 + 3 tested points and 4 for a written answer, among files that must stay behind."""
    why = new_markdown_cell("SECRET ![](attachment:model.png)", attachments={"model.png": {"image/png": "SECRET"}})
    scheme = "Be brief.\n=== BEGIN MARK SCHEME ===\nSECRET rubric\n=== END MARK SCHEME ==="
    source = save_source(
        folder / "averages.ipynb",
        [
            new_markdown_cell("# Averages\nSee also other.ipynb."),
            graded(new_code_cell(SETUP), "setup", locked=True),
            new_code_cell(HELPER),
            answer_cell("mean", "mean(values)", "return sum(values) / len(values)"),
            checking_cell("test_mean", TEST_MEAN, 2),
            answer_cell("spread", "spread(values)", "return max(values) - min(values)"),
            checking_cell("test_spread", TEST_SPREAD, 3),
            new_markdown_cell("Why can a mean mislead?"),
            graded(why, "why", 4, grade=True, solution=True),
            graded(new_markdown_cell(scheme), "rubric", 0, task=True, locked=True),
        ],
    )
    (folder / "data").mkdir()
    (folder / "data" / "numbers.txt").write_text("7000 8554")
    (folder / "expected.txt").write_text("7777")
    for name in ("other.ipynb", "last_year.csv", "data/unused.txt"):
        (folder / name).write_text("SECRET")
    return source


def find(book, name):
    return next(cell for cell in book["cells"] if cell["metadata"].get("nbgrader", {}).get("grade_id") == name)


def filled(student_copy, **changes):
    """Return the student copy, given as text, with the right answers except for the changes."""
    book = json.loads(student_copy)
    for name, text in (RIGHT | changes).items():
        if text is not None:
            find(book, name)["source"] = text
    return book


def answered(source, texts, me=None):
    """Return the student copy with these texts in its code answers, in order. None leaves one as it is."""
    from pcalab_instructor.grading.source.assignment import load_assignment

    book = json.loads(load_assignment(source, []).student_copy)
    code = [cell for cell in book["cells"] if cell["cell_type"] == "code"]
    answers = [cell for cell in code if cell["metadata"].get("nbgrader", {}).get("solution")]
    for cell, text in zip(answers, texts, strict=False):
        cell["source"] = cell["source"] if text is None else text
    for cell in code:
        if me is not None and "".join(cell["source"]).startswith("me = "):
            cell["source"] = f"me = {me!r}"
    return book


def add_after(book, name, text, kind="code"):
    book["cells"].insert(book["cells"].index(find(book, name)) + 1, {"cell_type": kind, "source": text, "metadata": {}})
    return book


def duplicate(book, name, text=None):
    twin = copy.deepcopy(find(book, name))
    book["cells"].insert(book["cells"].index(find(book, name)) + 1, twin)
    twin["source"] = text or twin["source"]
    return book


def without(book, *names):
    for name in names:
        book["cells"].remove(find(book, name))
    return book


def hand_in(folder, files):
    for name, book in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(book if isinstance(book, str) else json.dumps(book), encoding="utf-8")
    return folder


def grade_class(source, books, folder, *options):
    """Grade these files, and return the rows of grades.csv by student."""
    from pcalab.cli import main

    assert (
        main(["grade", str(source), str(hand_in(folder / "class", books)), "--out", str(folder / "out"), *options]) == 0
    )
    return {row["student"]: row for row in read_csv(folder / "out" / "grades.csv")}


def page(folder, name):
    return html.unescape((folder / "out" / f"{name}.html").read_text(encoding="utf-8"))


def read_csv(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def snapshot(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
