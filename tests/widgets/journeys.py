"""What a learner does in JupyterLab and on the live site, for the browser tests."""

import zipfile

import nbformat
import numpy as np
import pandas as pd
from lab import KERNEL
from playwright.sync_api import expect
from tables.files import survey_workbook


def write_cells(lab, name, *sources):
    book = nbformat.read(lab.folder / "00_start.ipynb", as_version=4)
    book.cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(book, lab.folder / name)


def run_cells(lab, name, *sources):
    """This is quicker than a whole lesson."""
    write_cells(lab, name, *sources)
    return lab.run(name)


def run_as(cell, code):
    cell.locator(".cm-content").click()
    cell.page.keyboard.press("ControlOrMeta+a")
    cell.page.keyboard.insert_text(code)
    cell.page.keyboard.press("ControlOrMeta+Enter")


def choose_file(bench, button, path):
    with bench.page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name=button, exact=True).first.click()
    chooser.value.set_files(path)


def survey_to_report_and_back(page, tmp_path):
    content, truth = survey_workbook()
    (tmp_path / "survey.xlsx").write_bytes(content)
    bench = page.locator(".pcalab-workbench")
    picture = bench.locator(".pcalab-picture")
    choose_file(bench, "Upload", tmp_path / "survey.xlsx")
    expect(bench).to_contain_text("Several sheets hold a table")
    for answer in ('Read "counts"', "The samples are in columns", "Refill the gaps from the axes"):
        button = bench.get_by_role("button", name=answer)
        expect(button).to_be_visible()
        expect(picture).to_have_count(0)
        button.click()
    expect(bench).to_contain_text("12 samples (P1, P2, P3, …) × 5 variables (Poa, Carex, Salix, …)")
    expect(picture).to_be_visible()
    bench.get_by_label("Groups from", exact=True).select_option("sheet sites")
    cell_count = page.locator(".jp-Cell").count()
    for key in ("ArrowDown", "d", "d"):
        bench.get_by_label("Scaling").press(key)
    expect(bench).to_contain_text("scaling=2")
    assert page.locator(".jp-Cell").count() == cell_count
    bench.get_by_label("Round the groups").select_option("95% ellipses")
    expect(bench).to_contain_text("around='ellipse'")
    bench.evaluate("bench => bench.scrollIntoView()")
    for control in ("Samples are in columns", "Transformation", "Round the groups", "Folder"):
        bench.get_by_label(control).focus()
        expect(bench.get_by_label(control)).to_be_in_viewport()
        expect(picture).to_be_in_viewport(ratio=0.95)

    before = picture.locator("text").all_text_contents()
    bench.get_by_role("button", name="Save").dblclick()
    with page.expect_download() as download:
        bench.get_by_text("Download pca_results.zip").click()
    with zipfile.ZipFile(download.value.path()) as saved:
        scores, analysed = (
            pd.read_csv(saved.open(f"pca_results/{name}.csv"), index_col=0) for name in ("scores", "analysed")
        )
        assert "95% normal data ellipses" in saved.read("pca_results/biplot.svg").decode()
        assert saved.read("pca_results/data_survey.xlsx") == content
    pd.testing.assert_frame_equal(analysed.where(truth.notna()), truth, check_names=False)
    assert list(scores["habitat"]) == ["wet", "dry"] * 6
    assert abs(scores["PC1"].var() / np.linalg.eigvalsh(analysed.cov())[-1] - 1) < 1e-9

    page.evaluate(f"{KERNEL}.restart()")
    expect(bench).to_contain_text("Run this cell again")
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(bench).to_contain_text("as you left it")
    expect(picture.locator("text")).to_have_text(before)
    expect(bench.get_by_label("Reopen")).not_to_contain_text("pca_results-2")
    bench.get_by_label("Reopen").select_option("pca_results")
    expect(bench).to_contain_text("Reopened")
    expect(picture.locator("text")).to_have_text(before)
