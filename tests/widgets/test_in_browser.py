"""The lessons in real JupyterLab, in headless Chromium."""

import json
import re

import pandas as pd
import pytest
from common import A_VECTORS, A, unavailable
from numpy.testing import assert_allclose

from pcalab.course.copying import Record, copy_into

try:
    from lab import KERNEL, KERNEL_IDLE
    from playwright.sync_api import expect
    from widgets.journeys import choose_file, run_as, run_cells, survey_to_report_and_back, write_cells
except ImportError:
    unavailable("playwright")

pytestmark = pytest.mark.full

SHADOW = "from pcalab.widgets import start\nstart.shadow()"
WORKBENCH = "from pcalab.widgets import your_data\nyour_data.workbench()"


def pixels(widget):
    return widget.locator(".marks").inner_html()


def test_slider_drag_and_keyboard_change_the_picture_and_the_saved_lesson_reopens_with_stills(lab):
    lesson = "02_covariance.ipynb"
    page = lab.run(lesson)
    widgets = page.locator(".jp-CodeCell:has(.pcalab-picture)")
    expect(widgets).to_have_count(3)
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    expect(page.locator(".jp-OutputArea img:not([alt])")).to_have_count(0)

    cloud = widgets.nth(1)
    before, numbers = pixels(cloud), cloud.locator(".pcalab-numbers").text_content()
    cloud.locator(".noUi-handle").first.press("ArrowRight")
    expect(cloud.locator(".pcalab-numbers")).not_to_have_text(numbers)
    assert pixels(cloud) != before

    rectangles = widgets.first
    before = pixels(rectangles)
    expect(rectangles).to_contain_text("192.0 ÷ 4 = 48.0")
    # Quadrat 5 lands on quadrat 4, at (27, 9).
    handles = rectangles.locator(".pcalab-handle")
    handles.nth(4).drag_to(handles.nth(3), force=True)
    expect(rectangles).to_contain_text("62.4 ÷ 4 = 15.6")
    assert pixels(rectangles) != before

    handles.nth(4).press("ArrowUp")
    expect(rectangles).to_contain_text("69.8 ÷ 4")
    rectangles.get_by_role("button", name="Reset").press("Enter")
    expect(rectangles).to_contain_text("192.0 ÷ 4 = 48.0")

    handles.nth(4).drag_to(handles.nth(3), force=True)
    expect(rectangles).to_contain_text("62.4 ÷ 4")
    expect(handles.nth(4)).to_be_focused()
    saved_text(lab, page, lesson)
    page.keyboard.press("Shift+Enter")
    expect(rectangles).to_contain_text("192.0 ÷ 4")
    page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    expect(rectangles).to_contain_text("Run this cell again")
    page.close()

    page = lab.open(lesson)
    expect(page.get_by_text("A still picture. For the controls, run this cell again")).to_have_count(4)
    expect(page.get_by_text("model not found")).to_have_count(0)


def saved_text(lab, page, name):
    with page.expect_response(lambda reply: reply.request.method == "PUT" and name in reply.url):
        page.keyboard.press("ControlOrMeta+s")
    return (lab.folder / name).read_text(encoding="utf-8")


def test_frames_are_drawn_only_along_the_control_at_hand_and_shown_without_the_kernel(lab, tmp_path):
    page = run_cells(lab, "shares.ipynb", "from pcalab.widgets import decomposition\ndecomposition.shares()")
    widget = page.locator(".pcalab-widget")
    expect(widget).to_contain_text("81.0%")
    patient = "import pcalab.widgets.machinery.explorer as e; e.SLOWEST_AHEAD = 1000"  # Draw ahead on any machine.
    page.evaluate(f"code => {KERNEL}.requestExecute({{code}}).done.then(() => null)", patient)
    count = "(_, {msg}) => asked.push(...(msg.content.data?.content?.settings ?? []))"
    page.evaluate(f"window.asked = []; void {KERNEL}.anyMessage.connect({count})")
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)
    assert page.evaluate("asked") == []
    widget.locator(".noUi-handle").focus()
    page.wait_for_function("asked.some(([correlation]) => correlation === -1)")
    asked_so_far = None
    while asked_so_far != (asked_so_far := page.evaluate("asked.length")):
        page.evaluate(f"{KERNEL}.requestExecute({{code: ''}}).done.then(() => null)")  # It waits behind the frames.
        page.wait_for_timeout(300)
    asked = page.evaluate("asked.splice(0)")
    assert {asked[0][0], asked[1][0]} == {0.5, 0.7} and {tuple(each[1:]) for each in asked} == {(False, 0)}

    wait = f"import os, time\nwhile not os.path.exists({str(tmp_path / 'gate')!r}): time.sleep(0.05)"
    page.evaluate(f"code => void {KERNEL}.requestExecute({{code}})", wait)
    for _ in range(6):
        page.keyboard.press("ArrowLeft")
    expect(widget).to_contain_text("12.00  8.00")
    assert page.evaluate("asked") == []
    (tmp_path / "gate").touch()
    assert "Correlation: 0;" in saved_text(lab, page, "shares.ipynb")


def test_the_widget_has_the_keys(lab):
    source = "from pcalab.widgets import decomposition\ndecomposition.turn_a_line()"
    page = run_cells(lab, "keys.ipynb", source, "# ArrowDown must not come here.")
    cell, count = page.locator(".jp-CodeCell").first, page.locator(".jp-Cell").count()
    for target in (".widget-toggle-button", "[type=checkbox]", ".pcalab-reset", ".pcalab-numbers"):
        cell.locator(target).last.click()
        for key in ("ArrowDown", "d", "d"):
            page.keyboard.press(key)
        expect(cell).to_have_class(re.compile("jp-mod-active"))
        assert page.locator(".jp-Cell").count() == count


def test_typed_work_comes_back_after_a_run_and_a_reload_and_is_in_the_saved_still(lab):
    page = lab.run("12_practice.ipynb")

    def cells():
        return [page.locator(f".pcalab-{name} input[data-id]").first for name in ("practice", "glass")]

    for cell, text in zip(cells(), ("-123", "77"), strict=True):
        cell.fill(text)
        cell.evaluate("cell => cell.dataset.old = 1")
        page.keyboard.press("Shift+Enter")
        expect(cell).not_to_have_attribute("data-old", "1")
        expect(cell).to_have_value(text)
    cells()[0].fill("-456")
    page.locator(".pcalab-number").fill("2")
    page.keyboard.press("Tab")
    expect(cells()[0]).to_have_value("")
    cells()[0].fill("-789")
    saved = saved_text(lab, page, "12_practice.ipynb")
    assert "<td>-789</td>" in saved and "<td>77</td>" in saved

    page = lab.run("12_practice.ipynb")  # with a new kernel
    expect(cells()[0]).to_have_value("-789")
    expect(cells()[1]).to_have_value("77")
    page.locator(".pcalab-number").fill("1")
    page.keyboard.press("Tab")
    expect(cells()[0]).to_have_value("-456")


def test_a_restart_or_a_crash_dims_a_widget_until_its_cell_is_run_again(lab):
    page = run_cells(lab, "restarted.ipynb", SHADOW, WORKBENCH)

    def expect_both(opacity, notices):
        for place in (0, 1):
            widget = page.locator(".pcalab-widget").nth(place)
            expect(widget.locator(".pcalab-view, .widget-html-content").last).to_have_css("opacity", opacity)
            expect(widget.get_by_text("Run this cell again")).to_have_count(notices)

    expect_both("1", 0)
    for ending in ("restart()", "requestExecute({code: 'import os; os._exit(1)'})"):
        page.evaluate(f"void {KERNEL}.{ending}")
        expect_both("0.3", 1)
        page.wait_for_function(KERNEL_IDLE)
        page.evaluate("void window.jupyterapp.commands.execute('notebook:run-all-cells')")
        expect_both("1", 0)


def test_a_widget_says_that_it_is_working_until_its_numbers_are_current(lab, tmp_path):
    page = run_cells(lab, "working.ipynb", SHADOW)
    widget, gate = page.locator(".pcalab-widget"), tmp_path / "gate"
    expect(widget.locator(".pcalab-view")).to_have_css("opacity", "1")
    wait = f"import os, time\nwhile not os.path.exists({str(gate)!r}): time.sleep(0.05)"
    page.evaluate(f"code => void {KERNEL}.requestExecute({{code}})", wait)
    widget.locator(".noUi-handle").press("ArrowRight")
    expect(widget).to_contain_text("Working")
    expect(widget.locator(".pcalab-view")).to_have_css("opacity", "0.35")
    gate.touch()
    expect(widget).to_contain_text("0.961")
    expect(widget.locator(".pcalab-view")).to_have_css("opacity", "1")
    expect(widget).not_to_contain_text("Working")


def test_reset_stops_play_and_shift_enter_leaves_the_controls_in_sight(lab):
    page = lab.run("04_projection.ipynb", height=640)
    cell = page.locator(".jp-CodeCell", has_text="widgets.turning_cloud(")
    expect(cell.locator(".pcalab-picture")).to_be_visible()
    cell.locator(".cm-content").click()
    page.keyboard.press("Shift+Enter")
    page.wait_for_timeout(2000)
    expect(cell.locator(".pcalab-controls")).to_be_in_viewport(ratio=1)
    for turn in range(4):
        cell.locator(".widget-play button").first.click()
        expect(cell.locator(".widget-readout")).not_to_have_text("0")
        page.wait_for_timeout(37 * turn)
        cell.get_by_role("button", name="Reset").click()
        page.wait_for_timeout(700)
        expect(cell.locator(".widget-readout")).to_have_text("0")
        expect(cell).to_contain_text("89.0  48.0")


def test_an_uploaded_european_file_is_corrected_and_read_again(lab, tmp_path):
    # The checking table in tenths, and a sixth row with a gap.
    cells = [[f"{value / 10:.1f}".replace(".", ",") for value in row] for row in A]
    rows = [";".join([name, *row]) for name, row in zip("ÄBCDE", cells, strict=True)]
    right, file = "\r\n".join(["site;pH;depth;salt", *rows, "F;1,5;;2,5"]), tmp_path / "ponds.csv"
    page = run_cells(lab, "own.ipynb", WORKBENCH)
    bench = page.locator(".pcalab-workbench")
    expect(bench).to_contain_text("342 samples")
    for text, button, words in [
        (right.replace("4,5", "45"), "Upload", "settings were reset"),
        (right, "Read again", "with changes"),
        (right, "Upload", "unchanged"),
    ]:
        file.write_text(text, encoding="cp1252")
        choose_file(bench, button, file)
        expect(bench).to_contain_text(words)
        if words == "settings were reset":
            bench.get_by_role("button", name="The samples are in rows").click()
        expect(bench.locator(".pcalab-picture")).to_be_visible()
    expect(bench).to_contain_text('Left out: 1 sample ("F")')
    bench.get_by_label("Folder").fill("ponds")
    bench.get_by_role("button", name="Save").dblclick()
    expect(bench).to_contain_text("Saved in ponds")
    saved = pd.read_csv(lab.folder / "ponds/scores.csv", index_col=0)
    assert list(saved.index) == list("ÄBCDE")
    assert_allclose(saved, (A - [30, 40, 50]) @ A_VECTORS / 10, atol=1e-9)
    for words in ("unchanged", "with changes"):
        bench.get_by_label("Path (Upload)").fill(str(file))
        page.keyboard.press("Enter")
        expect(bench).not_to_contain_text("Saved in")
        expect(bench).to_contain_text(words)
        file.write_text(right.replace("4,5", "4,6"), encoding="cp1252")
    assert not (lab.folder / "ponds-2").exists()
    (tmp_path / "other.csv").write_text(right.replace("Ä", "Zed"))
    bench.get_by_label("Path (Upload)").fill(str(tmp_path / "other.csv"))
    bench.get_by_role("button", name="Read again").first.click()
    bench.get_by_role("button", name="The samples are in rows").click()
    expect(bench).to_contain_text("5 samples (Zed, B, C, …)")
    [output] = json.loads(saved_text(lab, page, "own.ipynb"))["cells"][0]["outputs"]
    still = "".join(output["data"]["text/html"])
    assert "Zed, B, C" in still and "penguins" not in still


def test_a_workbook_reaches_a_saved_biplot_that_reopens_after_a_restart(lab, tmp_path):
    page = lab.run("11_your_data.ipynb", height=720)
    survey_to_report_and_back(page, tmp_path)
    page.set_viewport_size({"width": 1024, "height": 720})
    bench = page.locator(".pcalab-workbench")
    bench.evaluate("bench => bench.scrollIntoView()")
    expect(bench.locator(".pcalab-picture")).to_be_in_viewport(ratio=0.95)


def test_exercises_are_answered_wrongly_and_then_rightly(lab):
    page = lab.run("01_centering.ipynb")
    cell = page.locator(".jp-CodeCell", has_text='check("predict_shift"')
    run_as(cell, 'letter = c  # mine\ncheck("predict_shift", letter)')
    expect(cell).to_contain_text('Write it as "c"')

    cell = page.locator(".jp-CodeCell", has_text='check("center", center)')
    expect(cell).to_contain_text("Not attempted yet")
    for body, words in [
        ("X - mean_of(X)", "Line 1, in center"),
        ("X - X.mean()", "one grand mean"),
        ("X - X.mean(axis=0)", "Right, on all"),
    ]:
        run_as(cell, f'def center(X): return {body}\ncheck("center", center)')
        expect(cell).to_contain_text(words)
    solution = cell.get_by_text("one mean per column")
    expect(solution).to_be_hidden()
    cell.get_by_text("Worked solution").click()
    expect(solution).to_be_visible()


def test_an_old_edition_says_that_there_is_a_new_one_and_its_file_does_not(lab):
    old = lab.folder / "06_scaling.ipynb"
    old.write_bytes(old.read_bytes().replace(b"C_mm = [[...", b"C_mm = [[400"))
    record = Record.read(lab.folder)
    record.editions[old.name] = "an earlier one"
    record.write(lab.folder)
    copy_into(lab.folder)
    page = lab.open(old.name)
    expect(page.get_by_role("link", name="06_scaling.new.ipynb")).to_be_visible()
    page.evaluate("window.jupyterapp.shell.currentWidget.context.save()")
    assert b"new edition" not in old.read_bytes() and b"[[400" in old.read_bytes()
    expect(lab.open("06_scaling.new.ipynb").get_by_text("has a new edition")).to_have_count(0)


def test_in_notebook_7_the_widget_has_the_keys_and_typed_work_is_kept(lab):
    write_cells(lab, "seven.ipynb", "from pcalab.widgets import practice, start\nstart.shadow()", "practice.practice()")
    with lab.browser.new_page() as page:
        page.goto(f"{lab.url}/notebooks/seven.ipynb?token={lab.token}")
        expect(page.locator(".jp-Notebook-ExecutionIndicator")).to_have_attribute("data-status", "idle", timeout=60_000)
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_text("Run All Cells", exact=True).click()
        typed, cells = page.locator(".pcalab-practice input[data-id]").first, page.locator(".jp-Cell")
        typed.fill("-123")
        typed.evaluate("input => input.dataset.old = 1")
        page.keyboard.press("Shift+Enter")
        expect(typed).not_to_have_attribute("data-old", "1")
        expect(typed).to_have_value("-123")
        expect(page.locator(".pcalab-unkept").filter(visible=True)).to_have_count(0)

        count, angle = cells.count(), page.locator(".widget-readout").first
        page.locator(".noUi-handle").first.click()
        before = angle.text_content()
        for key in ("d", "d", "ArrowRight"):
            page.keyboard.press(key)
        expect(angle).not_to_have_text(before)
        assert cells.count() == count
        saved = saved_text(lab, page, "seven.ipynb")
        assert "<td>-123</td>" in saved and "widget-view" not in saved

        for key in ("Escape", "d", "d"):
            page.keyboard.press(key)
        expect(cells).to_have_count(count - 1)


def test_where_there_is_no_notebook_a_widget_says_that_typed_work_is_not_kept(lab):
    page = lab.open("00_start.ipynb")
    in_console = """async code => {
        const panel = await jupyterapp.commands.execute("console:create", {kernelPreference: {name: "python3"}});
        await panel.sessionContext.ready;
        await panel.console.inject(code);
    }"""
    page.evaluate(
        in_console, "from pcalab.widgets import practice, start; display(start.shadow(), practice.practice())"
    )
    slider, grid = page.locator(".pcalab-widget").first, page.locator(".pcalab-widget:has(.pcalab-practice)")
    expect(grid.get_by_text("is not saved with the notebook")).to_be_visible()
    expect(slider.locator(".pcalab-numbers")).to_be_visible()
    expect(slider).not_to_contain_text("is not saved")


def test_a_busy_kernel_gets_one_request_for_a_still_and_only_after_the_frame(lab, tmp_path):
    page = run_cells(lab, "busy.ipynb", SHADOW)
    expect(page.locator(".pcalab-numbers")).to_contain_text("0.966")
    note = "(_, {msg, direction}) => direction === 'send' && sent.push(msg.content.data?.content)"
    page.evaluate(f"window.sent = []; void {KERNEL}.anyMessage.connect({note})")
    wait = f"import os, time\nwhile not os.path.exists({str(tmp_path / 'gate')!r}): time.sleep(0.05)"
    page.evaluate(f"code => void {KERNEL}.requestExecute({{code}})", wait)
    for _ in range(3):
        page.locator(".noUi-handle").press("ArrowRight")
        page.wait_for_timeout(1200)
    assert "still" not in page.evaluate("sent")
    (tmp_path / "gate").touch()
    page.wait_for_function("sent.includes('still')")
    page.wait_for_function(KERNEL_IDLE)

    (tmp_path / "gate").unlink()
    page.evaluate(f"code => {{ {KERNEL}.requestExecute({{code}}); sent.length = 0; }}", wait)
    for key in ("ArrowLeft", "ArrowRight") * 2:  # Whether or not the browser has these frames, no requests pile up.
        page.locator(".noUi-handle").press(key)
        page.wait_for_timeout(1200)
    assert page.evaluate("sent").count("still") <= 1
    (tmp_path / "gate").touch()
    for _ in range(20):
        if "Angle (°): 18." in saved_text(lab, page, "busy.ipynb"):
            return
    pytest.fail("the still never caught up")


def test_a_widget_whose_script_is_late_says_so(lab):
    cases = [("stage.Stage", 2500), ("shell.Status", 2500), ("shell.Status", 1e9)]
    late = [
        f"""from pcalab.widgets import start
from pcalab.widgets.machinery import shell, stage
from unittest.mock import patch
with patch.object({part}, "_esm", "await new Promise((go) => setTimeout(go, {delay}));" + str({part}._esm)):
    widget = start.shadow()
widget"""
        for part, delay in cases
    ]
    page = run_cells(lab, "late.ipynb", *late)
    expect(page.get_by_text("This widget did not start in time")).to_have_count(2)
    notice = "getComputedStyle([...document.querySelectorAll('.pcalab-status')].at(-1), '::after')"
    page.wait_for_function(f"{notice}.opacity === '1' && {notice}.content.includes('has not started')")


def test_the_dark_theme_inverts_no_picture_in_which_colour_carries_a_value(lab):
    source = "from pcalab.widgets import reconstruction, start\ndisplay(start.shadow(), reconstruction.digit())"
    page = run_cells(lab, "dark.ipynb", source)
    page.evaluate("document.body.dataset.jpThemeLight = 'false'")
    try:
        lines, images = page.locator(".pcalab-picture svg").first, page.locator(".pcalab-picture svg:has(image)")
        expect(lines).to_have_css("filter", re.compile("invert"))
        expect(images).to_have_css("filter", "none")
        expect(images.locator("image").first).to_have_css("filter", "none")
    finally:
        page.evaluate("document.body.dataset.jpThemeLight = 'true'")
