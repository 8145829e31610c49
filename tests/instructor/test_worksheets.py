"""The key fits the sheets, the sheets give nothing away, and both print on the pages meant for them."""

import html
import re

import numpy as np
import pytest
from common import unavailable
from exercises.pencil.student import work

from pcalab import cli
from pcalab.exercises.pencil.problems import STEPS
from pcalab_instructor import commands

TITLES = {"The means": "mean", "Y, centered": "Y", "Sums of products": "sums", "C, covariances": "C", "Scores": "f"}
TITLES |= {"L, eigenvalues": "L", "X, the counts": "X", "F, scores": "F", "z, along": "z", "The new t": "new"}


def written(folder, *options):
    assert cli.main(["worksheet", "--out", str(folder), *options]) == 0
    return [(folder / name).read_text(encoding="utf-8") for name in ("worksheets.html", "key.html")]


def tables_by_sheet(page):
    sheets = {}
    for section in page.split("<section>")[1:]:
        tables = sheets.setdefault(int(re.search(r"[Ss]heet (\d+)", section)[1]), {})
        for title, body in re.findall(r"<caption>(.*?)</caption>(.*?)</table>", section, flags=re.S):
            rows = [re.findall(r"<td>([^<]+)</td>", row.replace("−", "-")) for row in body.split("<tr>")]
            if any(rows):
                tables[html.unescape(title)] = np.array([row for row in rows if row], dtype=float)
    return sheets


def test_eighty_different_sheets_of_one_difficulty_and_their_key(tmp_path):
    sheets, keys = map(tables_by_sheet, written(tmp_path, "--copies", "80", "--seed", "5", "--steps", *STEPS))
    assert list(sheets) == list(keys) == list(range(1, 81))
    for number, given in sheets.items():
        assert given.keys() == {"X, the counts", "t, the guess"}
        key, right = keys[number], work(given["X, the counts"], given["t, the guess"])
        for title in TITLES.keys() - {"F, scores", "Scores"}:
            assert key[title] == pytest.approx(right[TITLES[title]], abs=0.0051), (number, title)
        axis = key["The first axis"]
        assert axis * np.sign(np.sum(axis * right["axis"])) == pytest.approx(right["axis"], abs=0.005)
        assert key["Scores"] == pytest.approx(right["Y"] @ axis)
        assert abs(key["Y, centered"]).max() <= 9
    assert len({key["C, covariances"].tobytes() for key in keys.values()}) == 80
    assert len({key["The first axis"].tobytes() for key in keys.values()}) > 15


@pytest.mark.parametrize(
    ("steps", "given"),
    [
        (["eigenvalues"], {"C, covariances"}),
        (["scores", "eigenvector"], {"C, covariances", "L, eigenvalues", "X, the counts", "The means"}),
        (["centering", "scores", "scores"], {"X, the counts", "U, the axes"}),
        (["twws"], {"Y, centered", "t, the guess"}),
    ],
)
def test_chosen_steps_are_given_what_they_need(steps, given, tmp_path):
    assert tables_by_sheet(written(tmp_path, "--copies", "1", "--steps", *steps)[0])[1].keys() == given


def test_a_seed_repeats_and_other_sheets_are_never_overwritten(tmp_path, capsys):
    first = written(tmp_path / "a", "--copies", "3")
    seed = re.search(r"The seed is (\d+)", capsys.readouterr().out)[1]
    assert seed in first[1] and seed not in first[0]
    assert first == written(tmp_path / "b", "--copies", "3", "--seed", seed)
    assert first == written(tmp_path / "a", "--copies", "3", "--seed", seed)
    assert cli.main(["worksheet", "--out", str(tmp_path / "a")]) == 1
    assert "Choose another folder" in capsys.readouterr().err
    assert (tmp_path / "a/key.html").read_text(encoding="utf-8") == first[1]


def test_each_line_of_the_key_ends_in_its_table(tmp_path):
    key = written(tmp_path, "--copies", "20", "--seed", "7", "--steps", *STEPS)[1]
    for answer in key.split('<div class="answer">')[1:]:
        cells = re.findall(r"<td>([^<]+)</td>", answer.partition("</table>")[0])
        lines = re.findall(r'<div class="line">([^<]*)', answer)
        sums = [line for line in lines if not line.startswith(("λ₁ +", "λ²", "λ₁ −", "length ="))]
        assert sums and all(line.split()[-1] in cells for line in sums), answer


def test_an_axis_that_is_given_needs_no_rounding(tmp_path):
    sheets = tables_by_sheet(written(tmp_path, "--copies", "10", "--seed", "7", "--steps", "scores")[0])
    assert {abs(weight) for given in sheets.values() for weight in given["U, the axes"].flat} == {0.6, 0.8}


def test_the_set_code_follows_the_numbers_and_the_steps(tmp_path):
    def code(name, *options):
        (found,) = {found for page in written(tmp_path / name, *options) for found in re.findall(r"Set (\w{4})", page)}
        return found

    first = code("first", "--copies", "1", "--seed", "1")
    assert first == code("more copies", "--copies", "2", "--seed", "1")
    assert first != code("other seed", "--copies", "1", "--seed", "2")
    assert first != code("other steps", "--copies", "1", "--seed", "1", "--steps", *STEPS)


def test_the_command_offers_every_step():
    assert commands.WORKSHEET_STEPS == tuple(STEPS)


@pytest.mark.full
def test_each_page_prints_as_one_on_a4_and_letter(tmp_path):
    try:
        from lab import find_chromium
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("playwright")
    if not find_chromium():
        unavailable("chromium")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        for steps, count in [(list(STEPS)[:5], 2), (list(STEPS), 2), (["covariance", "scores", "twws"], 2)]:
            sheets, key = written(tmp_path / str(len(steps)), "--copies", "4", "--seed", "1", "--steps", *steps)
            for text, pages in [(sheets, 4 * count), *([(key, 4)] if "twws" not in steps else [])]:
                page.set_content(text)
                for paper in ("A4", "Letter"):
                    assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == pages
                assert page.evaluate(
                    "[...document.querySelectorAll('section, .tables')].every(e => e.scrollWidth <= e.clientWidth)"
                )
