"""The practice grid of lesson 12."""

from typing import Any

import traitlets
from markupsafe import Markup

from pcalab.exercises.pencil.judging import Judgement, judge
from pcalab.exercises.pencil.parts import PARTS
from pcalab.exercises.pencil.problems import CHAIN, STEPS, Problem, numbered_problem
from pcalab.exercises.pencil.working.layout import table
from pcalab.exercises.pencil.working.numbers import NOISE, grid_of
from pcalab.safeguards.validation import is_whole
from pcalab.widgets.glass import GlassBox, grid

LABELS = {name: step.label for name, step in STEPS.items()} | {"chain": "The whole chain"}
SIGNS = {"right": " ✓", "carried": " →", "wrong": " ✗"}
LAST_NUMBER = 9999
IN_THE_BOX = {"sums": "C", "axis": "U", "f": "F"}
WHOLE_CHAIN = (
    "Do all the steps, from the counts to the scores on PC1. Use the divisor {divisor}. Write the larger eigenvalue "
    "first. The first axis is the eigenvector of that eigenvalue, rescaled to length 1. A flipped eigenvector is right "
    "too. You can press Check after each table."
)


def practice(step: str = "centering", number: int = 1) -> "Practice":
    """Open the practice grid at this step and problem."""
    if step not in LABELS:
        raise ValueError(f"step must be one of {', '.join(map(repr, LABELS))}, not {step!r}.")
    if not is_whole(number) or not 1 <= number <= LAST_NUMBER:
        raise ValueError(f"number must be a whole number from 1 to {LAST_NUMBER}, not {number!r}.")
    setting = {"step": step, "number": int(number), "ddof": 1, "typed": {}, "is_checked": False, "shows_working": False}
    setting["others"] = {}  # what was typed for the other problems
    return Practice(PracticeView(setting=setting, steps=list(LABELS.items()), last_number=LAST_NUMBER))


class PracticeView(grid.GridView):
    _esm = grid.script("practice.js")
    steps: Any = traitlets.List().tag(sync=True)
    last_number = traitlets.Int().tag(sync=True)


def problem_in(setting: dict[str, Any]) -> Problem:
    return numbered_problem(
        setting["number"], CHAIN if setting["step"] == "chain" else [setting["step"]], setting["ddof"]
    )


class Practice(grid.Grid):
    def answer(self, setting: dict[str, Any]) -> dict[str, Any]:
        problem = problem_in(setting)
        known, judgement = problem.solved(), judge(problem, setting["typed"])
        self.show_working(problem, setting["shows_working"], judgement)
        chain = WHOLE_CHAIN.format(divisor="n − 1" if problem.ddof else "n")
        parts = {key: PARTS[key] for key in problem.given + problem.asked}
        return {
            "setting": setting,
            "task": chain if setting["step"] == "chain" else problem.task(problem.steps[0]),
            "has_divisor": "C" in problem.asked,
            "tables": [table(key, part.title, part.rows, part.columns)._asdict() for key, part in parts.items()],
            "given": {
                each.id: each.text for key in problem.given for row in grid_of(key, known[key], NOISE) for each in row
            },
            "marks": judgement.marks if setting["is_checked"] else {},
            "remarks": [judgement.headline, *judgement.remarks] if setting["is_checked"] else [],
        }

    def show_working(self, problem: Problem, is_wanted: bool, judgement: Judgement) -> None:
        if is_wanted and len(self.children) == 2:
            key, _, place = min(judgement.marks, key=lambda cell: judgement.marks[cell] != "wrong").partition(".")
            box = GlassBox(problem.setting(problem.steps[-1]), opens_at=f"{IN_THE_BOX.get(key, key)}.{place}")
            self.children = (self.status, self.view, box)
        elif not is_wanted:
            self.children = (self.status, self.view)

    def still(self, picture: Markup) -> Markup:
        shown = self.view.shown
        signs = {id: SIGNS.get(mark, "") for id, mark in shown["marks"].items()}
        typed = {id: f"{text}{signs.get(id, '')}" for id, text in self.view.setting["typed"].items() if text}
        texts = typed | shown["given"]
        tables = [
            grid.still_table(title, rows, columns, [[texts.get(id, "?") for id in row] for row in ids])
            for title, rows, columns, ids in (each.values() for each in shown["tables"])
        ]
        return grid.tags("p", [f"Problem {self.view.setting['number']}. {shown['task']}"]) + grid.side_by_side(tables)
