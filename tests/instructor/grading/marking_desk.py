"""Marking with no kernel and no browser: the real sheet, record and pages, and the page's own logic under Deno."""

import contextlib
import html
import json
import os
import re
import secrets
import shutil
import subprocess
import sysconfig
from pathlib import Path

from common import unavailable
from instructor.grading.examples import filled, find, graded, hand_in, read_csv, require_nbgrader, save_source
from nbformat.v4 import new_markdown_cell

require_nbgrader()

from pcalab.files.text import to_csv  # noqa: E402
from pcalab_instructor.grading.collecting.enrolment import enrol  # noqa: E402
from pcalab_instructor.grading.collecting.roster import read_roster  # noqa: E402
from pcalab_instructor.grading.collecting.submissions import gather  # noqa: E402
from pcalab_instructor.grading.grade import Work, write_results  # noqa: E402
from pcalab_instructor.grading.reporting.outfolder import OutFolder  # noqa: E402
from pcalab_instructor.grading.running.limits import Limits  # noqa: E402
from pcalab_instructor.grading.running.messages import Outcome  # noqa: E402
from pcalab_instructor.grading.scoring.mark_files import read_mark_file  # noqa: E402
from pcalab_instructor.grading.scoring.tries import Run  # noqa: E402
from pcalab_instructor.grading.source.assignment import load_assignment  # noqa: E402

RUBRIC = "Why?\n\n| Marks | For |\n|---|---|\n| 1 | outliers |\n| 1 | skew |\n| 1 | an example |\n| 1 | a remedy |"


@contextlib.contextmanager
def started_deno():
    deno = shutil.which("deno", path=sysconfig.get_path("scripts")) or unavailable("deno")
    command = [deno, "run", "--no-check", "--no-remote", Path(__file__).with_name("browsers.js")]
    quiet = os.environ | {"DENO_NO_UPDATE_CHECK": "1"}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8", env=quiet
    ) as process:
        yield process


class Marker:
    """One browser, with the page open."""

    def __init__(self, deno, out, question="why", storage=None):
        self.deno, self.out, self.question, self.name = deno, out, question, secrets.token_hex(8)
        self.do("store", value=storage or {})
        self.reload()

    def do(self, action, student=None, value=None, question=None):
        request = {"browser": self.name, "action": action, "student": student, "value": value}
        print(json.dumps(request | {"question": question or self.question}), file=self.deno.stdin, flush=True)
        return json.loads(self.deno.stdout.readline())

    def reload(self):
        page = (self.out / "answers.html").read_text(encoding="utf-8")
        [about], self.rows = (
            [json.loads(html.unescape(text)) for text in re.findall(f'data-{name}="([^"]*)"', page)]
            for name in ("about", "row")
        )
        self.do("load", value={"about": about, "rows": self.rows})

    def save(self):
        path = self.out.parent / f"{secrets.token_hex(8)}.json"
        path.write_text(json.dumps(self.do("save"), indent=1))
        return path


class Desk:
    """A class that has answered one written question of 4 points."""

    def __init__(self, folder, deno, answers, prose=RUBRIC):
        self.folder, self.deno, self.out, self.roster = folder, deno, folder / "out", None
        self.set_question(prose)
        for student, text in answers.items():
            self.hand_in(student, text)
        self.grade()

    def set_question(self, prose):
        scheme = {"task": True, "locked": True} if "MARK SCHEME" in prose else {"locked": True}
        question = graded(new_markdown_cell(prose, id="prose"), "prose", 0 if "task" in scheme else None, **scheme)
        why = graded(new_markdown_cell("Because.", id="why"), "why", 4, grade=True, solution=True)
        cells = [why, question] if "task" in scheme else [question, why]
        self.assignment = load_assignment(save_source(self.folder / "quiz.ipynb", cells), [])

    def hand_in(self, student, text, picture=None):
        book = filled(self.assignment.student_copy, mean=None, spread=None, why=text)
        if picture:
            find(book, "why")["attachments"] = {"image.png": {"image/png": picture}}
        hand_in(self.folder / "class", {f"{student}.ipynb": book})

    def take_back(self, student):
        (self.folder / "class" / f"{student}.ipynb").unlink()

    def rename(self, old, new):
        (self.folder / "class" / f"{old}.ipynb").rename(self.folder / "class" / f"{new}.ipynb")

    def marker(self, **options):
        return Marker(self.deno, self.out, **options)

    def grade(self, *paths):
        """Return each student's status and score."""
        folder = OutFolder(self.out, self.assignment.name)
        files = [read_mark_file(path, self.assignment.name, folder.id) for path in paths]
        submissions, _ = gather(self.folder / "class", self.assignment, "files")
        roster = read_roster(self.roster, None, []) if self.roster else None
        submissions = enrol(roster, submissions) if roster else submissions
        runs = {each.student: Run([Outcome()] * len(each.cells), {}, False, []) for each in submissions if each.cells}
        results, _, self.remarks = write_results(
            Work(self.assignment, submissions, runs, roster, Limits()), files, folder, []
        )
        return {result.student: (result.status, result.score) for result in results}

    def rows(self, student):
        return [row for row in read_csv(self.out / "marks.csv") if row["student"].casefold() == student.casefold()]

    def edit_sheet(self, student, /, **cells):
        """Keep one of the student's rows, and type in it."""
        rows, own = read_csv(self.out / "marks.csv"), self.rows(student)
        edited = [row for row in rows if row not in own] + [own[0] | cells]
        (self.out / "marks.csv").write_bytes(to_csv([list(rows[0]), *(row.values() for row in edited)]))

    def page(self, name):
        return (self.out / f"{name}.html").read_text(encoding="utf-8")
