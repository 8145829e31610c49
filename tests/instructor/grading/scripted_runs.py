"""Score a notebook with no kernel: the test says how each cell ends."""

# ruff: noqa: E402

import json
from pathlib import Path
from types import SimpleNamespace

from instructor.grading.examples import filled, require_nbgrader

require_nbgrader()

from pcalab_instructor.grading.collecting.submissions import Submission
from pcalab_instructor.grading.rebuilding.rebuild import rebuild
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.messages import Fault, Outcome
from pcalab_instructor.grading.scoring import gradebook
from pcalab_instructor.grading.scoring.marks import COLUMNS, MarkSheet
from pcalab_instructor.grading.scoring.tries import run_submission


def mistake(credit=0, is_known=True):
    return Outcome(error=Fault("Mistake", "You took the median.", True, [], credit=credit, is_known=is_known))


CRASH = Outcome(error=Fault("AssertionError", "", False, []))


def graded(assignment, first=None, second=None, marks=(), book=None, is_late=False):
    """Return Ann's result. first and second say how cells end at each try, by grade id. The others pass."""

    def run_or_recall(cells, saved):
        endings = (second if saved.parent.name == "second" else first) or {}
        return [endings.get(cell.origin and cell.origin.name, Outcome()) for cell in cells], False

    cells = rebuild(assignment, json.dumps(book or filled(assignment.student_copy)).encode())
    run = run_submission(assignment, cells, SimpleNamespace(run_or_recall=run_or_recall, limits=Limits()), Path("ann"))
    return assessed(assignment, Submission("ann", [], cells, is_late=is_late), run, marks)


def assessed(assignment, submission, run, marks):
    blank = dict.fromkeys(COLUMNS, "")
    sheet = MarkSheet(rows=[blank | {"student": "ann", "question": name, "mark": mark} for name, mark in marks])
    gradebook.address(sheet, assignment, [submission], {})
    result = gradebook.assess(assignment, submission, run, sheet, Limits())
    return gradebook.account_for_orphans([result], sheet)[0]
