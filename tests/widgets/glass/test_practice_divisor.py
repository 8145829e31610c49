"""Each practice problem keeps its own divisor, in real JupyterLab."""

import pytest
from common import unavailable
from exercises.pencil.student import GIVEN_BY_STEP, as_typed, work

from pcalab.exercises.pencil.problems import numbered_problem

try:
    from playwright.sync_api import expect
except ImportError:
    unavailable("playwright")

pytestmark = pytest.mark.full
RIGHT = "Right, in every cell."


def test_a_solved_problem_stays_right_after_another_divisor_and_a_reload(lab):
    lesson = lab.folder / "divisors.ipynb"
    lesson.write_bytes((lab.folder / "12_practice.ipynb").read_bytes())
    page = lab.run(lesson.name)
    grid = page.locator(".pcalab-practice")

    def press(name):
        grid.get_by_role("button", name=name, exact=True).click()

    def visit(number):
        grid.locator(".pcalab-number").fill(str(number))
        page.keyboard.press("Tab")
        expect(grid).to_contain_text(f"Problem {number}.")

    def solve(number, divisor, ddof):
        visit(number)
        press(divisor)
        expect(grid).to_contain_text(f"the divisor {divisor}.")
        tables = work(numbered_problem(number, ["covariance"]).X, ddof=ddof)
        for id, text in as_typed(tables, GIVEN_BY_STEP["covariance"]).items():
            grid.locator(f'[data-id="{id}"]').fill(text)
        press("Check")
        expect(grid).to_contain_text(RIGHT)

    def assert_both_are_right():
        for number, divisor in ((31, "n"), (32, "n − 1")):
            visit(number)
            expect(grid).to_contain_text(f"the divisor {divisor}.")
            expect(grid).to_contain_text(RIGHT)

    press("Covariance")
    solve(31, "n", 0)
    solve(32, "n − 1", 1)
    assert_both_are_right()

    page.evaluate("window.jupyterapp.shell.currentWidget.context.save()")
    page.close()
    page = lab.run(lesson.name)
    grid = page.locator(".pcalab-practice")
    assert_both_are_right()

    press("n")
    press("Check")
    expect(grid).to_contain_text("This problem asks for the divisor n")
