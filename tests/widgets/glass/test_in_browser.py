"""The glass box and the practice grid in real JupyterLab."""

import pytest
from common import unavailable
from exercises.pencil.student import GIVEN_BY_STEP, as_typed, work

from pcalab import datasets
from pcalab.exercises.pencil.problems import numbered_problem

try:
    from lab import KERNEL
    from playwright.sync_api import expect
    from widgets.journeys import run_cells
except ImportError:
    unavailable("playwright")

pytestmark = pytest.mark.full

PRACTICE = "from pcalab.widgets.practice import practice\npractice()"
RIGHT = "Right, in every cell."


def at(widget, id):
    return widget.locator(f'[data-id="{id}"]')


def marked(box, name):
    return box.locator(f".pcalab-board .pcalab-{name}")


def assert_fits_a_small_window(box):
    at(box, "F.4.1").click()
    box.evaluate("box => box.scrollIntoView()")
    for part in (box.locator(".pcalab-bar"), box.locator(".pcalab-board"), box.locator(".pcalab-lines")):
        expect(part).to_be_in_viewport(ratio=1)
    assert (
        box.locator(".pcalab-board").bounding_box()["y"] + box.locator(".pcalab-board").bounding_box()["height"] < 640
    )


def test_the_rounds_of_twws_fit_a_small_window(lab):
    box = lab.run("05_twws.ipynb", height=720).locator(".pcalab-glass")
    box.get_by_label("Finish this axis").click()
    box.get_by_label("Finish this axis").click()
    expect(box).to_contain_text("PC2, round 2 of 2")
    assert_fits_a_small_window(box)


def test_edit_switch_drag_paste_and_trace_a_score_back_to_the_counts(lab, tmp_path):
    page = lab.run("04_projection.ipynb", height=720)
    box, cells = page.locator(".pcalab-glass"), page.locator(".jp-Cell").count()
    assert_fits_a_small_window(box)
    at(box, "X.0.0").click()
    page.keyboard.type("1o")
    expect(box).to_contain_text("Row 1 of Daisies is not a number")
    expect(box.locator("td[data-id]")).to_have_count(0)
    page.keyboard.press("Backspace")
    page.keyboard.type("5")
    expect(at(box, "mean.0.0")).to_have_text("22")
    box.get_by_role("button", name="Undo").click()
    expect(at(box, "mean.0.0")).to_have_text("20")
    at(box, "X.0.0").click()
    page.keyboard.type("15\n29\n30\n37\n39\n")
    expect(at(box, "mean.0.0")).to_have_text("30")
    expect(marked(box, "changed")).to_have_count(6)
    box.get_by_role("button", name="Reset").click()
    expect(at(box, "mean.0.0")).to_have_text("20")
    box.get_by_role("button", name="n", exact=True).click()
    expect(marked(box, "changed")).to_have_text(["71.2", "38.4", "38.4", "48.8", "120", "100", "20"])

    gate = tmp_path / "gate"  # Choosing needs no kernel, so it works while the kernel is busy.
    wait = f"import os, time\nwhile not os.path.exists({str(gate)!r}): time.sleep(0.05)"
    page.evaluate(f"code => void {KERNEL}.requestExecute({{code}})", wait)
    at(box, "F.3.0").click()
    page.keyboard.press("ArrowDown")
    expect(box.locator(".pcalab-lines")).to_have_text("f₅₁ = 9 × 0.8 + 13 × 0.6 = 15")
    expect(marked(box, "source")).to_have_text(["9", "13", "0.8", "0.6"])
    for key in ("d", "d", "Enter", "Enter"):
        page.keyboard.press(key)
    expect(box.locator(".pcalab-lines")).to_have_text("y₅₁ = 29 − 20 = 9")
    box.locator(".pcalab-lines").get_by_text("29").click()
    expect(box.locator(".pcalab-trail")).to_have_text("f₅₁ ← y₅₁ ← x₅₁")
    expect(marked(box, "chosen").locator("input")).to_have_value("29")
    assert page.locator(".jp-Cell").count() == cells
    gate.touch()

    box.locator('[data-sample="4"]').drag_to(box.locator('[data-sample="3"]'), force=True)
    expect(at(box, "C.0.1")).to_have_text("12.48")
    paste = """(input, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }"""
    at(box, "X.0.0").evaluate(paste, "<i>a\tb\tc\n45\t59\t60\n27\t39\t76\n39\t29\t28\n9\t33\t36\n30\t40\t50\n")
    expect(at(box, "L.0.0")).to_have_text("352.8")
    expect(box.get_by_role("columnheader", name="<i>a").first).to_be_visible()
    box.get_by_label("Remove the column c").click()
    box.get_by_label("Add a row").click()
    for key in ("0", "Tab", "4"):
        page.keyboard.press(key)
    expect(at(box, "mean.0.1")).to_have_text("34")
    at(box, "X.0.0").evaluate(paste, "3,750\t181\n3,800\t186")
    box.locator(".pcalab-remarks button").last.click()
    expect(at(box, "mean.0.0")).to_have_text("3775")
    expect(box).to_contain_text("Pasted 2 rows")
    at(box, "X.0.0").evaluate(paste, "\t8\r\n")
    expect(at(box, "X.0.1")).to_have_value("8")
    expect(at(box, "X.0.0")).to_have_value("")


def test_a_practice_problem_is_solved_after_a_slip(lab):
    page = run_cells(lab, "practice.ipynb", PRACTICE)
    grid = page.locator(".pcalab-practice")
    grid.get_by_role("button", name="The whole chain").click()
    grid.get_by_label("Problem").fill("417")
    page.keyboard.press("Enter")
    expect(grid).to_contain_text("Problem 417.")
    X = datasets.pencil_table(417, short_weights=True)

    def fill(**slips):
        for id, text in as_typed(work(X, **slips), GIVEN_BY_STEP["chain"]).items():
            at(grid, id).fill(text)

    fill(C=lambda C, w: w["sums"] / 5)
    page.keyboard.press("Enter")
    expect(grid).to_contain_text("You divided by 5")
    expect(grid.locator('td[data-sign="→"]')).to_have_count(2)
    fill()
    expect(grid).to_contain_text("Changed since the last check")
    grid.get_by_role("button", name="Centering").click()
    expect(at(grid, "mean.0.0")).to_have_value("")
    at(grid, "mean.0.0").fill("8")
    grid.get_by_role("button", name="The whole chain").click()
    grid.get_by_role("button", name="n", exact=True).click()
    expect(at(grid, "C.0.0")).not_to_have_value("")
    grid.get_by_role("button", name="Centering").click()
    expect(at(grid, "mean.0.0")).to_have_value("8")
    grid.get_by_role("button", name="The whole chain").click()
    grid.get_by_role("button", name="n − 1").click()
    expect(at(grid, "C.0.0")).not_to_have_value("")
    grid.get_by_role("button", name="Check").click()
    expect(grid).to_contain_text(RIGHT)
    grid.get_by_role("button", name="Show the working").click()
    working = page.locator(".jp-OutputArea:has(.pcalab-practice) .pcalab-glass")
    expect(at(working, "X.4.1")).to_have_value(str(X[4, 1]))
    expect(marked(working, "chosen")).to_be_in_viewport()
    at(grid, "f.0.0").fill("99")
    expect(grid).not_to_contain_text(RIGHT)
    grid.get_by_role("button", name="New problem").click()
    expect(working).to_have_count(0)


def test_a_solved_problem_stays_right_after_another_divisor_and_a_reload(lab):
    page = run_cells(lab, "divisors.ipynb", PRACTICE)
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
    page = lab.run("divisors.ipynb")
    grid = page.locator(".pcalab-practice")
    assert_both_are_right()

    press("n")
    press("Check")
    expect(grid).to_contain_text("This problem asks for the divisor n")
