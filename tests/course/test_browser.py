"""The lessons in real JupyterLab, in headless Chromium."""

import pandas as pd
import pytest
from common import A_VECTORS, A, unavailable
from numpy.testing import assert_allclose

from pcalab.plots import show
from pcalab.tables import read_table
from pcalab.workbench import Recipe, analyse, views

try:
    from lab import find_chromium, jupyterlab
    from playwright.sync_api import expect
except ImportError:
    unavailable("playwright")


@pytest.fixture(scope="module")
def lab():
    if not find_chromium():
        unavailable("chromium")
    expect.set_options(timeout=30_000)
    with jupyterlab() as running:
        yield running


def pixels(widget):
    return widget.locator(".pcalab-picture").evaluate(
        """async image => {
            await image.decode();
            const canvas = Object.assign(document.createElement("canvas"), {width: 300, height: 150});
            canvas.getContext("2d").drawImage(image, 0, 0, 300, 150);
            return canvas.toDataURL();
        }"""
    )


def test_slider_drag_and_keyboard_change_the_picture(lab):
    page = lab.run("02_covariance.ipynb")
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


def test_an_uploaded_european_file_reaches_the_right_biplot_and_saved_scores(lab, tmp_path):
    # The checking table in tenths, and a sixth row with a gap.
    rows = [
        ";".join([name, *(f"{value / 10:.1f}".replace(".", ",") for value in row)])
        for name, row in zip("ÄBCDE", A, strict=True)
    ]
    (tmp_path / "ponds.csv").write_text("\r\n".join(["site;pH;depth;salt", *rows, "F;1,5;;2,5"]), encoding="cp1252")
    page = lab.run("11_your_data.ipynb")
    bench = page.locator(".pcalab-workbench")
    expect(bench).to_contain_text("344 samples")
    with page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "ponds.csv")
    expect(bench).to_contain_text("PCA of 5 samples x 3 variables")
    expect(bench).to_contain_text("Samples dropped for their gaps (1): 'F'")
    bench.get_by_role("button", name="Save").click()
    expect(bench).to_contain_text("Saved in")

    saved = pd.read_csv(lab.folder / "pca_results/scores.csv", index_col=0)
    assert list(saved.index) == list("ÄBCDE")
    assert_allclose(saved, (A - [30, 40, 50]) @ A_VECTORS / 10, atol=1e-9)
    clean = pd.DataFrame(A / 10, index=list("ÄBCDE"), columns=["pH", "depth", "salt"])
    expected = show(
        views.draw("biplot", analyse(read_table(clean.to_csv().encode()), Recipe()), views.View(names=True)), ""
    )
    assert bench.locator("img").get_attribute("src").endswith(expected._repr_mimebundle_()[0]["image/png"])


def test_an_exercise_is_answered_wrongly_and_then_rightly(lab):
    page = lab.run("01_centering.ipynb")
    cell = page.locator(".jp-CodeCell", has_text='check("center", center)')
    expect(cell).to_contain_text("Not attempted yet")
    for body, words in [
        ("X - mean_of(X)", "Line 1, in center"),
        ("X - X.mean()", "one grand mean"),
        ("X - X.mean(axis=0)", "Right, on all"),
    ]:
        cell.locator(".cm-content").click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(f'def center(X): return {body}\ncheck("center", center)')
        page.keyboard.press("ControlOrMeta+Enter")
        expect(cell).to_contain_text(words)
    solution = cell.get_by_text("one mean per column")
    expect(solution).to_be_hidden()
    cell.get_by_text("Worked solution").click()
    expect(solution).to_be_visible()
