"""Nothing is drawn from a learner's own file until they have said which are its samples."""

import html

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from tables.files import workbook

from pcalab import datasets
from pcalab.widgets.your_data import workbench

METALS = pd.DataFrame(
    np.random.default_rng(1).uniform(1, 30, (4, 7)).round(1),
    pd.Index(["Al", "Cd", "Pb", "Zn"], name="Analyte"),
    [f"well {letter}" for letter in "ABCDEFG"],
)
PLOTS = "Farm,Plot,Dose,pH,N\nx,a,0.5,6.1,2.2\ny,b,1.5,7.4,5.3\nz,c,0.5,6.8,3.1\nw,d,1.5,7.9,9.4\n"


def opened(content, bench=None, name="mine.csv"):
    bench = bench or workbench()
    bench.picker.name, bench.picker.content = name, content.encode() if isinstance(content, str) else content
    bench.picker.count += 1
    return bench


@pytest.mark.parametrize("transpose", [False, True])
def test_both_readings_are_named_and_one_click_draws_the_chosen_one(transpose):
    bench = opened(METALS.to_csv())
    assert "4 samples:</b> Al, Cd, Pb, Zn" in bench.confirming.texts[False].value
    assert "7 samples:</b> well A, well B, well C, well D, …, well G" in bench.confirming.texts[True].value
    assert bench.picture is None and bench.save_button.disabled and not bench.panes["result"].value
    for _ in range(2):  # a double click
        bench.confirming.buttons[transpose].click()
    first = np.linalg.eigvalsh(np.cov(METALS, rowvar=transpose))[-1]
    assert_allclose(bench.analysis.result.eigenvalues[0], first)
    assert bench.picture and bench.confirming.layout.display == "none"


def test_the_names_and_the_labels_are_chosen_and_a_corrected_file_keeps_them():
    bench = opened(PLOTS)
    bench.confirming.names.value = "Plot"
    bench.confirming.labels.value = ("Dose",)
    assert "2 labels:</b> Farm, Dose" in bench.confirming.texts[False].value and bench.picture is None
    bench.confirming.buttons[False].click()
    opened(PLOTS.replace("9.4", "4.9"), bench)
    assert bench.analysis.data.to_dict("list") == {"pH": [6.1, 7.4, 6.8, 7.9], "N": [2.2, 5.3, 3.1, 4.9]}
    assert list(bench.analysis.data.index) == list("abcd") and bench.looks["colour"].value == "Dose"
    bench.change_button.click()
    bench.confirming.labels.value = ("",)
    bench.confirming.buttons[False].click()
    assert list(bench.analysis.data) == ["Dose", "pH", "N"]
    assert opened(PLOTS, bench, "other.csv").picture is None


def test_a_row_becomes_a_label_when_the_samples_are_in_columns():
    bench = opened(METALS.to_csv())
    bench.confirming.buttons[True].click()
    bench.change_button.click()
    bench.confirming.labels.value = ("Cd",)
    assert "4 samples" in bench.confirming.texts[False].value
    bench.confirming.buttons[True].click()
    assert_allclose(bench.analysis.data, METALS.drop("Cd").T)


def test_another_sheet_is_confirmed_anew_and_a_bundled_table_is_not():
    rows = [line.split(",") for line in METALS.to_csv().splitlines()]
    bench = opened(workbook(may=rows, june=list(map(list, zip(*rows, strict=True)))), name="metals.xlsx")
    for sheet, transpose in (("may", True), ("june", False)):
        bench.reading["sheet"].value = sheet
        assert bench.picture is None
        bench.confirming.buttons[transpose].click()
        assert_allclose(bench.analysis.data, METALS.T)
    bench.picker.path = str(datasets.FOLDER / "wine.csv")
    bench.picker.count += 1
    assert len(bench.analysis.data) == 178


def test_the_readers_doubts_about_the_way_round_are_not_lost_in_the_click():
    bench = opened(datasets.wine().data.iloc[:9].T.to_csv())
    assert "may be in the columns" in bench.confirming.question.value
    opened(METALS.T.corr().to_csv(), bench, "matrix.csv")
    assert [each.kind for each in bench.panes["error"].shown] == ["square matrix"] and not bench.outcome.readings


def test_names_stay_text():
    name = "<img src=x>"
    bench = opened(PLOTS.replace("Farm", name).replace("pH", name + "2").replace("x,", name + ","))
    for text in bench.confirming.texts.values():
        assert html.escape(name) in text.value and name not in text.value


def press(bench, meaning):
    [button] = [each for each in bench.panes["error"].buttons if each.description == meaning]
    button.click()


def test_a_wrong_answer_can_be_taken_back():
    bench = opened(METALS.T.rename(index={"well B": "Max", "well D": "Min"}).to_csv())
    bench.confirming.labels.value = ("Cd",)
    bench.confirming.buttons[False].click()
    assert bench.ask_button.layout.display == "none"
    press(bench, "Leave them out")
    assert len(bench.analysis.data) == 5 and bench.ask_button.layout.display == "flex"
    bench.ask_button.click()
    assert bench.picture is None
    press(bench, "Keep them")
    assert_allclose(bench.analysis.data, METALS.drop("Cd").T)


def test_a_corrected_file_may_lack_what_was_left_out():
    certificate = METALS.rename(columns=dict(zip(METALS, [f"MW-{k}" for k in range(7)], strict=True)))
    certificate.insert(0, "Guideline", [10, 5, 50, 100])
    certificate.insert(0, "RL", [0.5, 0.1, 0.2, 0.5])
    bench = opened(certificate.to_csv())
    bench.confirming.buttons[True].click()
    press(bench, "Leave them out")
    opened(certificate.drop(columns="Guideline").to_csv(), bench)
    assert_allclose(bench.analysis.data, METALS.T)
    assert "no longer has" in bench.panes["heading"].value and bench.state.project.reading["leave_out"] == ["RL"]
