"""The live site, under a sub-path and with every other host blocked. PCALAB_PYODIDE names a Pyodide folder."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from unittest.mock import patch

import nbformat
import pytest
from common import ROOT, unavailable
from instructor.grading.examples import answered, grade_class, hand_in
from instructor.grading.right_answers import RIGHT

from pcalab import cli
from pcalab_instructor.export.tags import NUMBER

if not os.environ.get("PCALAB_PYODIDE"):
    unavailable("a Pyodide folder, named in PCALAB_PYODIDE,")
try:
    from lab import KERNEL, QUIET, find_chromium
    from live import NOTEBOOK, ONLY_LOOPBACK, Files, cells_of, open_lesson, run_all, serving
    from live_lessons import faults_in, printed
    from playwright.sync_api import expect
    from widgets.journeys import run_as, survey_to_report_and_back
except ImportError:
    unavailable("playwright")

pytestmark = pytest.mark.full

LESSON = "01_centering.ipynb"
RESCUED = "01_centering (rescued 1).ipynb"
NO_PYTHON = "window.Worker = class extends EventTarget { postMessage() {} terminate() {} }"
CONTENTS = "window.jupyterapp.serviceManager.contents"


def with_stored_outputs(books, _):
    """Stands in for the export's run of the lessons, which takes minutes."""
    for stem, book in books.items():
        stored = nbformat.read(ROOT / f"notebooks/{stem}.ipynb", as_version=4).cells
        for cell in book.cells:
            if cell.cell_type == "code":
                cell.outputs = stored[cell.metadata[NUMBER] - 1].outputs
    return books


def export_to(folder):
    return ["export", "--out", str(folder), "--live", "--pyodide", os.environ["PCALAB_PYODIDE"]]


@pytest.fixture(scope="module")
def folder(tmp_path_factory, working_tree):
    folder = tmp_path_factory.mktemp("host") / "course"
    with patch("pcalab_instructor.export.record_all", with_stored_outputs):
        assert cli.main(export_to(folder)) == 0
        yield folder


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
    assert not [url for url in asked if not url.startswith((site.url, "blob:", "data:", "attachment:"))]


@pytest.fixture
def without_python(page):
    """Most of a page's time goes to starting Python, which saving does not need."""
    page.context.add_init_script(NO_PYTHON)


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
    text = (folder / "live/files/00_start.ipynb").read_text(encoding="utf-8")
    assert "lives in this browser" in text and "start.py" not in text and "Interrupt" not in text


def test_a_lesson_runs_and_its_answer_outlives_a_reload(page, site, folder):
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
    page.add_init_script(NO_PYTHON)
    open_only(page, site, "02_covariance.ipynb")
    kept = json.dumps(cells_of(page))
    assert "return Y.T @ Y / (len(Y) - ddof)" in kept and "widget-view" not in kept


def returning_visitor(site, kept):
    """A browser that holds what a release kept in it."""
    visitor = site.browser.new_context(storage_state={"origins": [kept | {"origin": site.url}]})
    visitor.set_default_timeout(90_000)
    visitor.add_init_script(NO_PYTHON)
    return visitor


def test_work_that_format_2_kept_in_the_browser_opens(site):
    kept = json.loads((ROOT / "tests/released/format_2/browser.json").read_bytes())
    with returning_visitor(site, kept) as visitor:
        page = visitor.new_page()
        open_only(page, site, LESSON)
        assert 'return X - X.mean(axis=0)\n\n\ncheck("center"' in "".join(cell["source"] for cell in cells_of(page))
        assert "\\n," not in json.dumps(cells_of(page))


def open_only(page, site, lesson):
    """Open a lesson, without waiting for Python."""
    page.goto(f"{site.url}/course/live/notebooks/index.html?path={lesson}")
    expect(page.get_by_role("button", name="Download this file")).to_be_visible()


def type_in(page, landmark, text):
    page.evaluate(
        f"""landmark => {{
            const {{ content }} = {NOTEBOOK};
            const hasIt = cell => cell.model.sharedModel.source.includes(landmark);
            content.activeCellIndex = content.widgets.findIndex(hasIt);
            return content.scrollToItem(content.activeCellIndex);
        }}""",
        landmark,
    )
    page.locator(".jp-CodeCell .cm-line", has_text=landmark).first.click()
    page.keyboard.press("End")
    page.keyboard.insert_text(f"  # {text}")


def stored(page, path):
    """Read past the page's own `get`, which would store a draft first."""
    get = f"path => Object.getPrototypeOf({CONTENTS}).get.call({CONTENTS}, path, {{content: true}})"
    return json.dumps(page.evaluate(get, path)["content"])


def wait_until_stored(page, text):
    """A tab's draft, whose key has two lines, is removed once it is stored."""
    page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty && !Object.keys(localStorage).join().includes('\\n')")
    assert text in stored(page, page.evaluate(f"{NOTEBOOK}.context.path"))


def upload(page, path):
    page.locator("#pcalab-bar input").set_input_files(path)


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download this file").click()
    return Path(download.value.path()).read_bytes()


def test_each_link_opens_its_own_lesson_alone_and_at_a_phones_width(page, site):
    page.set_viewport_size({"width": 390, "height": 800})
    open_only(page, site, "00_start.ipynb")
    page.goto(f"{site.url}/course/live/lab/index.html?path=02_covariance.ipynb")
    page.wait_for_function(f"{KERNEL}?.status === 'idle'")
    assert page.evaluate(f"{NOTEBOOK}.context.path") == "02_covariance.ipynb"
    assert page.evaluate("[...window.jupyterapp.serviceManager.sessions.running()].length") == len(page.workers) == 1
    assert page.locator(".jp-MarkdownOutput").first.bounding_box()["width"] > 290
    expect(page.locator(".jp-OutputArea-output").first).to_have_text(re.compile(r"^\[\[-15[^,]*$"))
    page.add_init_script(NO_PYTHON)
    page.evaluate(f"{NOTEBOOK}.content.scrollToItem({NOTEBOOK}.content.widgets.length - 1)")
    page.get_by_role("link", name="03 · Decomposition").click()
    page.wait_for_url(re.compile("path=03_decomposition.ipynb"))
    expect(page.get_by_role("button", name="Download this file")).to_be_visible()
    assert len(page.context.pages) == 1
    page.go_back()
    expect(page.get_by_role("heading", name="02 · Covariance")).to_be_attached()


def test_what_was_typed_a_moment_ago_outlives_leaving_and_gets_no_older_output(page, site, without_python):
    page.on("dialog", lambda dialog: dialog.accept())
    open_only(page, site, LESSON)
    type_in(page, "ponds_centered =", "LINK")
    page.get_by_role("link", name="Reading pages").click()
    page.wait_for_url("**/course/01_centering.html")
    open_only(page, site, LESSON)
    before = cells_of(page)
    hold_back_saves(page)
    type_in(page, 'check("center", center)', "RELOAD")
    page.reload()
    expect(page.get_by_role("button", name="Download this file")).to_be_visible()
    wait_until_stored(page, "# RELOAD")
    assert comments_in(page) == ["LINK", "RELOAD"]
    for old, new in zip(before, cells_of(page), strict=True):
        if "# RELOAD" in new["source"]:
            assert old["outputs"] and not new["outputs"]
        else:
            assert new == old


def hold_back_saves(page):
    """What is typed from now on stays unsaved, as it does for a moment after each key."""
    page.evaluate(f"void ({NOTEBOOK}.context.save = () => new Promise(() => {{}}))")


def second_tab(page):
    other = page.context.new_page()
    other.goto(page.url)
    expect(other.get_by_role("dialog")).to_contain_text("open in another tab")
    return other


def take_over(page):
    page.get_by_role("button", name="Continue in this tab").click()
    expect(page.locator("#pcalab-cover")).to_be_hidden()
    expect(page.get_by_role("button", name="Download this file")).to_be_visible()


def comments_in(page):
    return re.findall(r"  # ([A-Z]{3,})$", "\n".join(cell["source"] for cell in cells_of(page)), flags=re.M)


def copies(page):
    listing = page.evaluate(f"{CONTENTS}.get('', {{content: true}})")["content"]
    return [file["name"] for file in listing if "(" in file["name"]]


def test_a_lesson_is_taken_over_and_back_with_all_that_was_typed(page, site, without_python):
    open_only(page, site, LESSON)
    other = second_tab(page)
    expect(other.get_by_text("ponds_centered")).to_have_count(0)
    hold_back_saves(page)
    type_in(page, "ponds_centered =", "FIRST")
    cell_count = page.evaluate(
        f"({NOTEBOOK}.context.model.sharedModel.deleteCell(0), {NOTEBOOK}.context.model.cells.length)"
    )
    take_over(other)
    expect(page.get_by_role("dialog")).to_contain_text("has moved to another tab")
    expect(page.locator("#pcalab-bar")).to_contain_text("not saving")
    for key in ("Escape", "Escape"):
        page.keyboard.press(key)
    expect(page.get_by_role("dialog")).to_be_visible()
    assert (comments_in(other), len(cells_of(other))) == (["FIRST"], cell_count)

    hold_back_saves(other)
    type_in(other, "def center(X)", "SECOND")
    take_over(page)
    expect(other.get_by_role("dialog")).to_contain_text("has moved to another tab")
    assert (comments_in(page), len(cells_of(page)), copies(page)) == (["FIRST", "SECOND"], cell_count, [])


# A tab that freezes inside a transaction blocks the browser's database, and the second tab can then only say so.
FREEZE_BETWEEN_TRANSACTIONS = """{
    const [begin, open] = [IDBDatabase.prototype.transaction, new Set()];
    IDBDatabase.prototype.transaction = function (...options) {
        const transaction = begin.apply(this, options);
        open.add(transaction);
        for (const end of ["complete", "abort"]) transaction.addEventListener(end, () => open.delete(transaction));
        return transaction;
    };
    window.freeze = () => void setTimeout(() => { if (open.size) freeze(); else debugger; });
}"""


def freeze(page, debugger):
    pauses = []
    debugger.on("Debugger.paused", lambda pause: pauses.append(pause))
    debugger.send("Debugger.enable")
    page.evaluate("freeze()")
    while not pauses:
        page.wait_for_timeout(50)


@pytest.mark.parametrize("ending", ["goes back", "closes", "freezes"])
def test_a_second_tab_gets_what_the_first_had_no_time_to_save(page, site, without_python, ending):
    page.add_init_script(FREEZE_BETWEEN_TRANSACTIONS)
    page.goto(f"{site.url}/course/index.html")
    open_only(page, site, LESSON)
    other = second_tab(page)
    hold_back_saves(page)
    type_in(page, "ponds_centered =", "FIRST")
    debugger = page.context.new_cdp_session(page)
    if ending == "goes back":
        page.go_back()
    elif ending == "closes":
        page.close()
    else:
        freeze(page, debugger)
    take_over(other)
    type_in(other, "def center(X)", "SECOND")
    wait_until_stored(other, "SECOND")
    if ending == "goes back":
        page.go_forward()
    elif ending == "freezes":
        debugger.send("Debugger.disable")
    if ending != "closes":
        expect(page.get_by_role("button", name="Continue in this tab")).to_be_visible()
    assert [stored(other, LESSON).count(f"# {text}") for text in ("FIRST", "SECOND")] == [1, 1]
    assert not copies(other)


def test_work_too_large_for_a_draft_outlives_a_takeover(page, site, without_python):
    open_only(page, site, LESSON)
    other = second_tab(page)
    hold_back_saves(page)
    page.evaluate(f"{NOTEBOOK}.context.model.cells.get(1).setMetadata('pcalab', {{upload: 'LARGE'.repeat(1.2e6)}})")
    assert page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")
    take_over(other)
    expect(page.get_by_role("button", name="Continue in this tab")).to_be_visible()
    assert "LARGELARGE" in stored(page, LESSON)


def test_without_locks_a_tab_that_is_behind_keeps_its_work_beside_the_lesson(page, site, without_python):
    page.context.add_init_script("delete Navigator.prototype.locks; delete Navigator.prototype.storage")
    other = page.context.new_page()
    for tab in (page, other):
        open_only(tab, site, LESSON)
    type_in(page, "ponds_centered =", "FIRST")
    wait_until_stored(page, "FIRST")
    type_in(other, "def center(X)", "SECOND")
    expect(other.get_by_role("dialog")).to_contain_text(RESCUED)
    expect(other.locator("#pcalab-bar")).to_contain_text("not saving")
    assert "# SECOND" in stored(other, RESCUED) and copies(other) == [RESCUED]
    take_over(other)
    assert comments_in(other) == ["FIRST"]


def test_the_bar_says_saved_exactly_when_the_work_is_stored(page, site):
    status = page.locator("#pcalab-bar [role=status]")
    open_lesson(page, f"{site.url}/course/live", LESSON)
    expect(status).to_contain_text("is saved")
    page.evaluate(
        f"""() => {{
            const save = {CONTENTS}.save.bind({CONTENTS});
            const gate = new Promise(resolve => (window.openGate = resolve));
            {CONTENTS}.save = (...file) => ((window.isWriting = true), gate.then(() => save(...file)));
        }}"""
    )
    type_in(page, "ponds_centered =", "SLOW")
    assert status.text_content() == "Saving…"
    page.wait_for_function("window.isWriting")
    type_in(page, "def center(X)", "MEANWHILE")
    assert status.text_content() == "Saving…"
    page.evaluate("openGate()")
    expect(status).to_contain_text("is saved")
    assert all(f"# {text}" in stored(page, LESSON) for text in ("SLOW", "MEANWHILE"))

    page.evaluate(f"void ({CONTENTS}.save = () => Promise.reject(Error('disk full')))")
    type_in(page, "ponds_centered =", "UNSAVED")
    expect(status).to_contain_text("NOT saved (disk full)")
    assert b"UNSAVED" in downloaded(page)
    page.evaluate(f"delete {CONTENTS}.save")
    expect(status).to_contain_text("is saved")
    assert "UNSAVED" in stored(page, LESSON)


@pytest.mark.parametrize("has_changed_since", [False, True])
def test_a_draft_of_format_3_is_taken_in(site, has_changed_since):
    text = (ROOT / "tests/released/format_3/browser.json").read_text(encoding="utf-8")
    kept = json.loads(text)
    [draft] = [json.loads(item["value"]) for item in kept["localStorage"] if item["name"].endswith(LESSON)]
    if has_changed_since:
        kept["indexedDB"] = json.loads(text.replace("stored in time", "from another tab"))["indexedDB"]
    with returning_visitor(site, kept) as visitor:
        page = visitor.new_page()
        open_only(page, site, LESSON)
        taken_in = json.loads(stored(page, RESCUED))["cells"] if has_changed_since else cells_of(page)
        assert [(cell["id"], cell["source"]) for cell in taken_in] == [
            (cell["id"], cell["source"]) for cell in draft["cells"]
        ]
        assert "left as a draft" in json.dumps(taken_in) and "stored in time" in json.dumps(taken_in)
        assert copies(page) == [RESCUED] * has_changed_since
        if has_changed_since:
            assert "from another tab" in json.dumps(cells_of(page))
            expect(page.locator("#pcalab-bar")).to_contain_text(RESCUED)


def test_a_stamp_of_format_3_lets_an_untouched_lesson_follow_a_new_edition(site, folder):
    kept = json.loads((ROOT / "tests/released/format_3/browser.json").read_bytes())
    published = folder / "live/files/06_scaling.ipynb"
    published.write_bytes(published.read_bytes().replace(b"# 06", b"# NEWER 06"))
    with returning_visitor(site, kept) as visitor:
        page = visitor.new_page()
        open_only(page, site, "06_scaling.ipynb")
        assert "NEWER 06" in cells_of(page)[0]["source"]


def test_my_files_downloads_the_last_thing_typed_and_no_upload_replaces_it(page, site, folder, without_python):
    open_only(page, site, LESSON)
    hold_back_saves(page)
    files = page.context.new_page()
    files.goto(f"{site.url}/course/live/tree/index.html")
    type_in(page, "ponds_centered =", "LAST")
    files.locator(".jp-DirListing-item", has_text=LESSON).click(button="right")
    with files.expect_download() as download:
        files.get_by_role("menuitem", name="Download", exact=True).click()
    assert b"# LAST" in Path(download.value.path()).read_bytes()

    expect(files.get_by_text("Upload", exact=True).filter(visible=True)).to_have_count(1)
    drop = """([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        const event = new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true});
        document.querySelector(".jp-DirListing-content").dispatchEvent(event);
    }"""
    files.evaluate(drop, [LESSON, (folder / "live/files" / LESSON).read_text(encoding="utf-8")])
    with files.expect_navigation():
        files.get_by_role("button", name="The copy in this browser").click()
    assert "# LAST" in stored(page, LESSON) and copies(page) == ["01_centering (upload 1).ipynb"]


def test_a_new_name_loses_no_work_and_outlives_a_reload_and_save_as_leaves_no_empty_tab(page, site, without_python):
    def give_name(command, name):
        page.get_by_role("menuitem", name="File", exact=True).click()
        page.get_by_role("menuitem", name=command).click()
        page.locator(".jp-Dialog input").first.fill(name)
        page.keyboard.press("Enter")

    open_only(page, site, LESSON)
    other = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("# OTHER")])
    page.evaluate(f"content => {CONTENTS}.save('other.ipynb', {{type: 'notebook', format: 'json', content}})", other)
    give_name("Rename", "other.ipynb")
    expect(page.locator(".jp-Dialog")).to_contain_text("already a notebook called other.ipynb")
    page.get_by_role("button", name="Close").click()
    assert "# OTHER" in stored(page, "other.ipynb")

    give_name("Rename", "my work.ipynb")
    page.wait_for_url("**/index.html?path=my%20work.ipynb")
    type_in(page, "ponds_centered =", "RENAMED")
    page.reload()
    expect(page.get_by_role("button", name="Download this file")).to_be_visible()
    give_name("Save Notebook As", "spare.ipynb")
    expect(page.locator(".jp-DirListing-item", has_text="spare.ipynb")).to_be_visible()
    assert all("# RENAMED" in stored(page, name) for name in ("my work.ipynb", "spare.ipynb"))


def test_a_lesson_that_comes_back_from_another_device_is_chosen_and_the_other_copy_is_kept(
    page, site, folder, tmp_path, without_python
):
    blank = (folder / "live/files" / LESSON).read_text(encoding="utf-8")

    def bring(name, comment):
        (tmp_path / name).write_text(blank.replace("def center(X):", f"def center(X):  # {comment}"), encoding="utf-8")
        upload(page, tmp_path / name)

    def opened():
        expect(page.get_by_role("button", name="Download this file")).to_be_visible()
        return page.evaluate(f"{NOTEBOOK}.context.path"), comments_in(page)

    open_only(page, site, LESSON)
    with page.expect_navigation():
        bring("01_centering (1).ipynb", "HOME")
    assert opened() == (LESSON, ["HOME"])
    bring(LESSON, "CANCELLED")
    expect(page.get_by_role("dialog")).to_contain_text(f"Which copy of {LESSON}")
    page.keyboard.press("Escape")
    assert not copies(page)

    type_in(page, "ponds_centered =", "HERE")
    bring(LESSON, "LAB")
    with page.expect_navigation():
        page.get_by_role("button", name="The uploaded copy").click()
    earlier = "01_centering (before upload 1).ipynb"
    assert opened() == (LESSON, ["LAB"]) and copies(page) == [earlier]
    expect(page.locator("#pcalab-bar")).to_contain_text(earlier)
    assert "# HERE" in stored(page, earlier) and "# HOME" in stored(page, earlier)


def test_a_link_to_a_notebook_of_another_device_says_so_and_takes_its_upload(page, site, folder, without_python):
    page.goto(f"{site.url}/course/live/notebooks/index.html?path=my <b>work.ipynb")
    cover = page.locator("#pcalab-cover")
    expect(cover).to_contain_text("not in this browser")
    expect(cover).to_contain_text("my <b>work.ipynb")
    expect(page.locator("#pcalab-bar [role=status]")).to_be_empty()
    file = {"name": "my <b>work.ipynb", "mimeType": "", "buffer": (folder / "live/files" / LESSON).read_bytes()}
    with page.expect_file_chooser() as chooser:
        cover.get_by_role("button", name="Upload").click()
    chooser.value.set_files(file)
    expect(page.get_by_role("heading", name="01 · Centering")).to_be_visible()
    expect(cover).to_be_hidden()


def test_a_damaged_notebook_is_refused_and_data_are_kept_byte_for_byte(page, site, folder, tmp_path, without_python):
    blank = (folder / "live/files" / LESSON).read_text(encoding="utf-8")
    open_only(page, site, LESSON)
    (tmp_path / "cut.ipynb").write_text(blank[:100], encoding="utf-8")
    upload(page, tmp_path / "cut.ipynb")
    expect(page.locator("#pcalab-bar")).to_contain_text("is damaged")

    for given, name, encoding in (("a.csv", "a.csv", "cp1252"), ("50%.csv", "50_.csv", "utf-8-sig")):
        content = "région;n\r\nx;1\r\n".encode(encoding)
        (tmp_path / given).write_bytes(content)
        upload(page, tmp_path / given)
        expect(page.locator("#pcalab-bar")).to_contain_text(f"{name} is now")
        page.goto(f"{site.url}/course/live/lab/index.html?path={name}")
        assert downloaded(page) == downloaded(page) == content


def test_a_new_edition_replaces_only_a_lesson_without_work(page, site, folder, without_python):
    open_only(page, site, "06_scaling.ipynb")
    page.evaluate(f"{NOTEBOOK}.context.save()")  # as the kernel's start makes it do
    published = folder / "live/files/06_scaling.ipynb"
    published.write_bytes(published.read_bytes().replace(b"Count the leaves", b"SECOND"))
    open_only(page, site, "06_scaling.ipynb")
    expect(page.get_by_role("heading", name="SECOND")).to_be_attached()
    type_in(page, "C_mm =", "WORK")
    wait_until_stored(page, "WORK")
    open_only(page, site, "06_scaling.ipynb")
    expect(page.get_by_role("button", name="Open the new edition")).to_be_hidden()
    published.write_bytes(published.read_bytes().replace(b"SECOND", b"THIRD"))
    open_only(page, site, "06_scaling.ipynb")
    page.get_by_role("button", name="Open the new edition").click()
    expect(page.get_by_role("heading", name="THIRD")).to_be_attached()
    assert "WORK" in stored(page, "06_scaling.ipynb") and "WORK" not in json.dumps(cells_of(page))


def test_a_start_that_fails_says_why_and_can_be_tried_again(page, site, folder, monkeypatch):
    def send_as_bytes(patch, ending):
        """Send this kind of file as nginx sends a kind that it does not know."""
        patch.setitem(Files.extensions_map, ending, "application/octet-stream")

    status, again = page.locator("#pcalab-bar [role=status]"), page.get_by_role("button", name="Try again")
    with monkeypatch.context() as patch:
        send_as_bytes(patch, ".js")
        page.goto(f"{site.url}/course/live/notebooks/index.html?path=00_start.ipynb")
        expect(page.get_by_role("alert")).to_contain_text("sends .js files as application/octet-stream")
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")

    wasm = folder / "live/pyodide/pyodide.asm.wasm"
    with monkeypatch.context() as patch:
        send_as_bytes(patch, ".mjs")
        wasm.rename(wasm.with_suffix(".away"))
        try:
            open_only(page, site, "00_start.ipynb")
            expect(status).to_contain_text("did not send pyodide.asm.wasm (error 404)")
        finally:
            wasm.with_suffix(".away").rename(wasm)
        again.click()
        expect(status).to_contain_text("sends pyodide.asm.mjs as application/octet-stream")
    again.click()
    expect(status).to_contain_text("is saved")


def test_only_a_failure_of_this_pages_own_python_is_reported(page, site, without_python):
    fail = "age => new BroadcastChannel('pcalab-python').postMessage({startedAt: performance.timeOrigin - age})"
    status = page.locator("#pcalab-bar [role=status]")
    open_only(page, site, "00_start.ipynb")
    page.evaluate(fail, 1000)
    page.wait_for_timeout(1500)
    assert "Python is loading" in status.inner_text()
    page.evaluate(fail, -1000)
    expect(status).to_contain_text("could not be loaded")


def test_settings_that_were_cached_from_an_earlier_export_are_not_used(page, site, folder, without_python):
    listing, settings = folder / "live/api/contents/all.json", folder / "live/jupyter-lite.json"
    now = {path: path.read_bytes() for path in (listing, settings)}
    try:
        listing.write_bytes(now[listing].replace(b"01_centering", b"01_earlier"))
        settings.write_bytes(now[settings].replace(b"boot.js", b"boot.mjs"))
        for path in now:
            os.utime(path, (1e9, 1e9))
        open_only(page, site, "00_start.ipynb")
    finally:
        for path, content in now.items():
            path.write_bytes(content)
    open_only(page, site, LESSON)
    assert "/boot.js" in page.locator("#jupyter-config-data").text_content()


def test_packages_are_checked_pip_keeps_its_index_and_storage_is_asked_to_last(page, site, folder):
    page.add_init_script("navigator.storage.persist = async () => (window.wasAsked = true)")
    [package] = (folder / "live/pcalab").glob("python_calamine-*.zip")
    whole = package.read_bytes()
    package.write_bytes(whole + b"\0")
    try:
        open_lesson(page, f"{site.url}/course/live", "00_start.ipynb")
        for code, words in [
            ("import python_calamine", "its checksum is wrong"),
            ("%pip install widgetsnbextension\nimport widgetsnbextension as w; print('got', w.__name__)", "got widg"),
        ]:
            answer(page, "check_installation", f"{code}\n# check_installation")
            expect(page.locator(".jp-CodeCell .jp-OutputArea").first).to_contain_text(words)
    finally:
        package.write_bytes(whole)
    page.wait_for_function("window.wasAsked")


def test_a_profile_that_used_the_site_of_format_2_keeps_its_work(site, folder, tmp_path):
    place, old = folder.parent / "upgraded", tmp_path / "old"
    archive = subprocess.run(["git", "archive", "--format=zip", "1dd0512"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        unavailable("the project's history")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(old)
    # That release's reading pages need a package that this one does not install, and the test does not open them.
    (old / "latex2mathml").mkdir()
    (old / "latex2mathml/converter.py").write_text("def convert(*_, **__): return ''")
    subprocess.run([sys.executable, "-m", "pcalab", *export_to(place)], cwd=old, check=True)
    address = f"{site.url}/upgraded/live/lab/index.html?path=01_centering.ipynb"

    def visit():
        options = {"executable_path": find_chromium(), "args": [*QUIET, ONLY_LOOPBACK]}
        return site.browser.browser_type.launch_persistent_context(tmp_path / "profile", **options)

    with visit() as profile:
        page = profile.new_page()
        page.add_init_script(NO_PYTHON)
        page.goto(address)
        is_open = "window.jupyterapp?.shell.currentWidget?.context?.isReady && navigator.serviceWorker.controller"
        page.wait_for_function(is_open, timeout=90_000)
        type_in(page, "def center(X)", "LAST TERM")
        page.evaluate(f"{NOTEBOOK}.context.save()")
        table = {"type": "file", "format": "base64", "content": "culn"}
        page.evaluate("file => window.jupyterapp.serviceManager.contents.save('mine.csv', file)", table)
        before = [cell["source"] for cell in cells_of(page)]
        profile.new_cdp_session(page).send("Network.clearBrowserCache")  # as ten minutes would
    assert cli.main(export_to(place)) == 0
    with visit() as profile:
        page = profile.new_page()
        page.goto(address)
        expect(page.get_by_role("button", name="Open the new edition")).to_be_visible()
        assert [cell["source"] for cell in cells_of(page)] == before and "LAST TERM" in "".join(before)
        assert stored(page, "mine.csv") == '"culn"'
        expect(page.locator("#pcalab-bar")).to_contain_text("is saved")


def test_lesson_05_runs_with_its_glass_box(page, site, folder):
    open_lesson(page, f"{site.url}/course/live", "05_twws.ipynb")
    run_lesson(page, folder, "05_twws.ipynb")
    box = page.locator(".pcalab-glass")
    box.get_by_label("Finish this axis").click()
    expect(box.locator('[data-id="L.0.0"]')).to_have_text("125")


def open_handout(page, site, path):
    page.goto(f"{site.url}/course/live/tree/index.html")
    expect(page.get_by_role("button", name="Upload")).to_be_visible()
    with page.expect_navigation():
        upload(page, path)
    expect(page.get_by_role("button", name="Download this file")).to_be_visible()


def test_a_concept_test_shows_its_pictures_and_can_be_graded_without_python(page, site, tmp_path, without_python):
    source = ROOT / "notebooks/assignments/concepts_a.ipynb"
    assert cli.main(["assign", str(source), "--out", str(tmp_path)]) == 0
    open_handout(page, site, tmp_path / source.name)
    expect(page.locator(".jp-MarkdownOutput img").first).not_to_have_js_property("naturalWidth", 0)
    type_in(page, "answer_1 =", "MINE")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text('answer_1 = "b"')
    book = json.loads(downloaded(page))
    assert grade_class(source, {"ann.ipynb": book}, tmp_path)["ann"]["score"] == "1"


def test_the_browser_draws_the_same_survey_as_the_grader(page, site, tmp_path):
    source, work = ROOT / "notebooks/assignments/5_community.ipynb", list(RIGHT["5_community"][0])
    names = "dominant, part, k, kept, driver, richest, twin"
    shows = f"print('{names} =', [np.array(each).item() for each in ({names})])"
    hand_in(tmp_path, {source.name: answered(source, [*work[:3], f"{work[3]}{shows}"], "Zoë Peña")})
    open_handout(page, site, tmp_path / source.name)
    expect(page.locator("#pcalab-bar")).to_contain_text("saved in this browser")
    run_all(page)
    output = "\n".join(printed(cell) for cell in cells_of(page) if cell["cell_type"] == "code")
    copied = re.search(rf"{names} = \[.*?\]", output)[0]
    book = answered(source, [copied, work[1], copied, copied], "zoe pena")
    assert grade_class(source, {"zoe.ipynb": book}, tmp_path)["zoe"]["score"] == "11"


def test_the_workbench_takes_a_workbook_to_one_download_and_back(page, site, folder, tmp_path):
    open_lesson(page, f"{site.url}/course/live", "11_your_data.ipynb")
    run_lesson(page, folder, "11_your_data.ipynb")
    page.locator(".pcalab-picker input[type=text]").first.fill(r"C:\Users\me\lakes.csv")
    page.keyboard.press("Enter")
    expect(page.locator(".pcalab-workbench")).to_contain_text("press Upload")
    survey_to_report_and_back(page, tmp_path)
