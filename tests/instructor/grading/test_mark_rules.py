"""The three rules of docs/grading.md, against a model that knows nothing of rows, keys, files or receipts."""

import copy
import random
from dataclasses import dataclass, field

import pytest
from common import some_in_full
from instructor.grading.marking_desk import Desk

STUDENTS = ("ann", "bo")
OLD = "an earlier version"


@dataclass(eq=False)
class Draft:
    """What a marker has done to one mark or comment, step by step: what was replaced, and by what."""

    place: tuple[str, str]
    steps: list[tuple[set, set]] = field(default_factory=list)


class Model:
    """A mark is (points, the version of the answer that it is for), and a comment is (line, None)."""

    def __init__(self):
        self.handed_in = dict.fromkeys(STUDENTS, 0)
        self.graded = dict(self.handed_in)
        self.absent, self.hidden = set(), set()
        self.sheet = {(student, kind): set() for student in STUDENTS for kind in ("mark", "comment")}
        self.taken = {}
        self.pages, self.drafts = {}, {}

    def reload(self, marker):
        self.pages[marker] = copy.deepcopy(self.sheet), dict(self.taken), dict(self.graded), set(self.hidden)

    def waiting(self, marker, place):
        draft = self.drafts.get((marker, place))
        return draft if draft and len(draft.steps) > self.pages[marker][1].get(draft, 0) else None

    def change(self, marker, place, value):
        sheet, _, versions, _ = self.pages[marker]
        draft = self.drafts[marker, place] = self.waiting(marker, place) or Draft(place)
        shown = draft.steps[0][0] if draft.steps and place[1] == "comment" else sheet[place]
        version = versions[place[0]] if place[1] == "mark" else None
        draft.steps.append((shown, set() if value is None else {(value, version)}))

    def shown_mark(self, marker, student):
        sheet, _, versions, _ = self.pages[marker]
        draft = self.waiting(marker, (student, "mark"))
        marks = draft.steps[-1][1] if draft else sheet[student, "mark"]
        return "".join(str(points) for points, version in marks if len(marks) == 1 and version == versions[student])

    def save(self, marker):
        return {draft: len(draft.steps) for place in self.sheet if (draft := self.waiting(marker, place))}

    def grade(self, files):
        counts = {draft: max(file.get(draft, 0) for file in files) for file in files for draft in file}
        fresh = {draft: count for draft, count in counts.items() if count > self.taken.get(draft, 0)}  # Rule 1
        for draft, count in fresh.items():  # Rule 2
            own = draft.steps[self.taken[draft] - 1][1] if draft in self.taken else set()
            replaced = draft.steps[count - 1][0] | own
            self.sheet[draft.place] -= replaced | {(value, OLD) for value, _ in replaced}
        for draft, count in fresh.items():
            self.sheet[draft.place] |= draft.steps[count - 1][1]
        self.taken |= fresh
        self.hidden = set(self.absent)
        for student in set(STUDENTS) - self.absent:  # Rule 3
            now = self.graded[student] = self.handed_in[student]
            marks = self.sheet[student, "mark"]
            self.sheet[student, "mark"] = {(points, now if (points, now) in marks else OLD) for points, _ in marks}

    def values(self, student, kind):
        return {value for value, _ in self.sheet[student, kind]}

    def expected(self, student):
        marks = self.sheet[student, "mark"]
        if student in self.absent:
            return "duplicate", None
        if len(marks) != 1:
            return "conflicting marks" if marks else "needs marking", 0
        [(points, version)] = marks
        return "recheck mark" if version == OLD else "graded", points


class Story:
    """Do each thing both to the real desk and to the model."""

    def __init__(self, folder, deno, seed):
        self.chance, self.model, self.files = random.Random(seed), Model(), []
        self.desk = Desk(folder, deno, {student: f"{student} 0" for student in STUDENTS})
        self.filed_as = {student: student for student in STUDENTS}
        self.markers = [self.desk.marker(), self.desk.marker()]
        for marker in self.markers:
            self.model.reload(marker)

    def on_page(self, marker, student):
        return next((row["student"] for row in marker.rows if row["student"].lower() == student), None)

    def mark(self, marker, student, kind="mark", values=(1, 2, 3, None)):
        if name := self.on_page(marker, student):
            value = self.chance.choice(values)
            marker.do(kind, name, value)
            self.model.change(marker, (student, kind), value)

    def comment(self, marker, student):
        self.mark(marker, student, "comment", ("Vague.", "=Good", "See, it", None))

    def slip_and_undo(self, marker, student):
        if name := self.on_page(marker, student):
            marker.do(*self.chance.choice([("mark", name, 4), ("mark", name, None), ("comment", name, "Oops")]))
            marker.do("undo")

    def save(self, marker, _):
        self.files.append((marker.save(), self.model.save(marker)))

    def reload(self, marker, _):
        marker.reload()
        self.model.reload(marker)

    def resubmit(self, _, student):
        if student not in self.model.absent:
            self.model.handed_in[student] += 1
            self.desk.hand_in(self.filed_as[student], f"{student} {self.model.handed_in[student]}")

    def rename(self, _, student):
        if student not in self.model.absent:
            self.desk.rename(self.filed_as[student], self.filed_as[student].swapcase())
            self.filed_as[student] = self.filed_as[student].swapcase()

    def duplicate(self, _, student):
        second = f"{self.filed_as[student]} (1)"
        if student in self.model.absent:
            self.desk.take_back(second)
        else:
            self.desk.hand_in(second, "Something else")
        self.model.absent ^= {student}

    def edit_sheet(self, _, student):
        if student not in self.model.hidden:
            points = self.chance.choice([1, 2, None])
            self.desk.edit_sheet(student, mark=str(points or ""), recheck="", comment="")
            self.model.sheet[student, "mark"] = {(points, self.model.graded[student])} if points else set()
            self.model.sheet[student, "comment"] = set()
            self.grade(None, None)

    def grade(self, *_):
        files = self.chance.sample(self.files, self.chance.randint(len(self.files) // 2, len(self.files)))
        paths = [path for path, _ in files]
        results = {name.lower(): result for name, result in self.desk.grade(*paths).items()}
        self.model.grade([drafts for _, drafts in files])
        for student in STUDENTS:
            rows = self.desk.rows(student)
            assert {int(row["mark"]) for row in rows if row["mark"]} == self.model.values(student, "mark")
            lines = {line for row in rows for line in row["comment"].removeprefix("'").splitlines()}
            assert lines == self.model.values(student, "comment")
            assert results[student] == self.model.expected(student)
        once = (self.desk.out / "marks.csv").read_bytes()
        self.desk.grade(*paths)
        assert (self.desk.out / "marks.csv").read_bytes() == once


WEIGHTS = {"mark": 8, "comment": 4, "save": 6, "reload": 4, "grade": 3}
WEIGHTS |= dict.fromkeys(["slip_and_undo", "resubmit", "rename", "duplicate", "edit_sheet"], 1)


@pytest.mark.parametrize("seed", some_in_full(range(40), 6))
def test_any_sequence_of_marking_ends_as_the_three_rules_say(seed, tmp_path, deno):
    story = Story(tmp_path, deno, seed)
    for action in [*story.chance.choices(list(WEIGHTS), list(WEIGHTS.values()), k=70), "grade"]:
        marker, student = story.chance.choice(story.markers), story.chance.choice(STUDENTS)
        print(action, story.markers.index(marker), student)
        getattr(story, action)(marker, student)
        if name := story.on_page(marker, student):
            assert marker.do("look", name)["mark"] == story.model.shown_mark(marker, student)
