"""The live site, under a sub-path and with every other host blocked. PCALAB_PYODIDE names a Pyodide folder."""

import json
import os
import zipfile
from pathlib import Path

import pytest
from common import ROOT, unavailable
from instructor.grading.examples import grade_class

from pcalab import cli

if not os.environ.get("PCALAB_PYODIDE"):
    pytest.skip("PCALAB_PYODIDE is not set", allow_module_level=True)
try:
    from live import NOTEBOOK, cells_of, open_lesson, run_all, serving
    from live_lessons import faults_in
    from playwright.sync_api import expect
    from widgets.journeys import run_as, survey_to_report_and_back
except ImportError:
    unavailable("playwright")

pytestmark = pytest.mark.full


@pytest.fixture(scope="module")
def folder(tmp_path_factory, working_tree):
    folder = tmp_path_factory.mktemp("host") / "course"
    assert cli.main(["export", "--out", str(folder), "--live", "--pyodide", os.environ["PCALAB_PYODIDE"]]) == 0
    return folder


@pytest.fixture(scope="module")
def site(folder):
    expect.set_options(timeout=90_000)
    with serving(folder.parent) as served:
        yield served


@pytest.fixture
def page(site):
    with site.visitor(height=720) as visitor:
        asked = []
        visitor.on("request", lambda request: asked.append(request.url))
        yield visitor.new_page()
    assert not [url for url in asked if not url.startswith((site.url, "blob:", "data:"))]


def run_lesson(page, folder, name):
    run_all(page)
    assert not faults_in(cells_of(page), json.loads((folder / "live/files" / name).read_bytes())["cells"])


def answer(page, landmark, code):
    run_as(page.locator(".jp-CodeCell", has_text=landmark).first, code)


def test_the_site_holds_no_assignment_and_no_advice_for_an_installation(folder):
    assert {path.name for path in (folder / "live/files").iterdir()} == {
        path.name for path in ROOT.glob("notebooks/*.ipynb")
    }
    [package] = (folder / "live/pcalab").glob("pcalab-*.zip")
    assert not [name for name in zipfile.ZipFile(package).namelist() if name.endswith(".ipynb") or "instructor" in name]
    for start in (folder / "live/files/00_start.ipynb", folder / "index.html"):
        text = start.read_text(encoding="utf-8")
        assert "lives in this browser" in text and "start.py" not in text and "Interrupt" not in text


def test_a_lesson_runs_and_its_answer_outlives_a_reload_and_a_new_edition(page, site, folder):
    page.goto(f"{site.url}/course/02_covariance.html")
    page.get_by_role("link", name="Open this lesson live").click()
    expect(page.get_by_role("heading", name="Each sample gives evidence")).to_be_visible()
    expect(page.locator("#pcalab-bar")).to_contain_text("Python is loading")
    expect(page.locator("#pcalab-bar")).to_contain_text("saved in this browser")
    run_lesson(page, folder, "02_covariance.ipynb")
    cloud = page.locator(".jp-CodeCell", has_text="widgets.cloud_shape()")
    cloud.scroll_into_view_if_needed()
    numbers = cloud.locator(".pcalab-numbers").text_content()
    cloud.locator(".noUi-handle").first.press("ArrowRight")
    expect(cloud.locator(".pcalab-numbers")).not_to_have_text(numbers)

    landmark = 'check("covariance", covariance)'
    for body, words in [("while True: pass", "still running"), ("return Y.T @ Y / (len(Y) - ddof)", "Right, on all")]:
        answer(page, landmark, f"def covariance(Y, ddof):\n    {body}\n{landmark}")
        expect(page.locator(".jp-CodeCell", has_text=landmark)).to_contain_text(words)
    page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty")
    published = folder / "live/files/02_covariance.ipynb"
    published.write_text(published.read_text(encoding="utf-8").replace("Each sample gives", "NEW"), encoding="utf-8")
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    open_lesson(page, f"{site.url}/course/live", "02_covariance.ipynb")
    expect(page.get_by_role("heading", name="Each sample gives evidence")).to_be_attached()
    kept = json.dumps(cells_of(page))
    assert "return Y.T @ Y / (len(Y) - ddof)" in kept and "widget-view" not in kept


def test_work_that_a_release_kept_in_the_browser_opens(site):
    kept = json.loads((ROOT / "tests/released/format_2/browser.json").read_bytes())
    with site.browser.new_context(storage_state={"origins": [kept | {"origin": site.url}]}) as visitor:
        visitor.set_default_timeout(90_000)
        page = visitor.new_page()
        open_lesson(page, f"{site.url}/course/live", "01_centering.ipynb")
        assert 'return X - X.mean(axis=0)\n\n\ncheck("center"' in "".join(cell["source"] for cell in cells_of(page))


# One save starts when another has written the file but not yet returned, as on a slow device.
OVERLAPPING_SAVES = """async () => {
    const { contents } = window.jupyterapp.serviceManager, { context } = window.jupyterapp.shell.currentWidget;
    const pause = () => new Promise((resolve) => setTimeout(resolve, 700));
    const save = contents.save;
    await context.save();
    await pause();
    const second = new Promise((resolve) => {
        contents.save = async (...given) => {
            contents.save = save;
            const written = await contents.save(...given);
            resolve(context.save());
            await pause();
            return written;
        };
    });
    await Promise.all([context.save(), second]);
    await pause();
    window.areSaved = true;
}"""


def test_a_file_is_said_to_have_changed_only_when_another_window_changed_it(page, site):
    open_lesson(page, f"{site.url}/course/live", "00_start.ipynb")
    page.evaluate(f"void ({OVERLAPPING_SAVES})()")
    page.wait_for_function("window.areSaved || document.querySelector('.jp-Dialog')")
    expect(page.get_by_role("dialog")).to_have_count(0, timeout=1)
    theirs = f"{{type: 'notebook', format: 'json', content: {NOTEBOOK}.context.model.toJSON()}}"
    page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty")
    page.wait_for_timeout(700)
    page.evaluate(f"window.jupyterapp.serviceManager.contents.save('00_start.ipynb', {theirs})")
    page.evaluate(f"void {NOTEBOOK}.context.save()")
    expect(page.get_by_role("dialog")).to_contain_text("has changed on disk")


def test_lesson_05_runs_and_a_handout_done_here_can_be_graded(page, site, folder, tmp_path):
    open_lesson(page, f"{site.url}/course/live", "05_twws.ipynb")
    run_lesson(page, folder, "05_twws.ipynb")
    box = page.locator(".pcalab-glass")
    box.get_by_label("Finish this axis").click()
    expect(box.locator('[data-id="L.0.0"]')).to_have_text("125")

    source = ROOT / "notebooks/assignments/template.ipynb"
    assert cli.main(["assign", str(source), "--out", str(tmp_path)]) == 0
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload Files").click()
    chooser.value.set_files(tmp_path / source.name)
    page.locator(".jp-DirListing-item", has_text=source.name).dblclick()
    answer(page, "def total_variance(X):", "def total_variance(X):\n    return X.var(axis=0, ddof=1).sum()")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download this file").click()
    book = json.loads(Path(download.value.path()).read_bytes())
    assert grade_class(source, {"ann.ipynb": book}, tmp_path)["ann"]["score"] == "2"


def test_the_workbench_takes_a_workbook_to_one_download_and_back(page, site, folder, tmp_path):
    open_lesson(page, f"{site.url}/course/live", "11_your_data.ipynb")
    run_lesson(page, folder, "11_your_data.ipynb")
    survey_to_report_and_back(page, tmp_path)
