"""An instructor's own notebook is published as Jupyter shows it, and a slip in it is named before anything runs."""

import io
import json
import subprocess
from unittest.mock import patch

import nbformat
import pytest
from instructor.grading.examples import hand_in, snapshot
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell
from PIL import Image

from pcalab import cli
from pcalab.course import lessons
from pcalab_instructor.export import reading, tags
from pcalab_instructor.export.reading.addresses import move_one_folder_down
from pcalab_instructor.export.reading.course import read_course
from pcalab_instructor.rendering import parsed


def notebook(*cells):
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    return nbformat.writes(new_notebook(cells=cells))


def pages_of(files=(), **cells_by_lesson):
    """Return the pages of lessons that were not run, and the lines about their dead links."""
    books = {stem: tags.read(stem, notebook(*cells).encode()) for stem, cells in cells_by_lesson.items()}
    for stem, cells in cells_by_lesson.items():
        for cell, given in zip(books[stem].cells, cells, strict=True):
            if cell.cell_type == "code":
                cell.outputs = given.outputs
    course = read_course(books, files)
    site = reading.site_of(course.lessons, is_live=False)
    return {stem: parsed(site[f"{stem}.html"].decode()).main for stem in [*books, "index"]}, course.dead_links


def showing(**data):
    return new_code_cell("show()", outputs=[new_output("display_data", {f"text/{kind}": data[kind] for kind in data})])


def pasted(text, name, encoded):
    return new_markdown_cell(text, attachments={name: {"image/png": encoded}})


def test_each_cell_shows_its_own_pasted_picture():
    cells = [
        pasted("![a](attachment:image.png)", "image.png", "AAAA"),
        pasted('<div><img src="attachment:image.png" width="80"></div>', "image.png", "BB\nBB"),
        pasted("![c][map]\n\n[map]: attachment:site%20map.png", "site map.png", "CCCC"),
        pasted("![d](attachment:site%20map.png)", "site%20map.png", "DDDD"),
    ]
    found = [picture["src"] for picture in pages_of(a=cells)[0]["a"].select("img")]
    assert found == [f"data:image/png;base64,{letter * 4}" for letter in "ABCD"]


HEADED = ["# The data\n## 2. Scores & loadings\n## Données", "## The $\\lambda_1$ of `C`\n## Again\n## Again"]
HEADED += ['Sum\n---\n\n<h2 id="mine">By hand</h2><a name="old"></a>\n\n```\n# No heading\n```']


def test_headings_have_the_ids_that_jupyter_gives_them():
    ids = [each["id"] for each in pages_of(a=HEADED)[0]["a"].select(".text-part [id]")]
    assert ids == [
        *("The-data", "2.-Scores-&-loadings", "Données", "The-$\\lambda_1$-of-C", "Again", "Again-1"),
        *("Sum", "mine", "By-hand"),
    ]


@pytest.mark.parametrize(
    ("link", "address"),
    [
        ("[x](b.ipynb)", "b.html"),
        ("[x](./b.ipynb#The-data 'A title')", "b.html#The-data"),
        ("[x](../notebooks/b.ipynb#Donn%C3%A9es)", "b.html#Donn%C3%A9es"),
        ("[x][there]\n\n[there]: b.ipynb#2.-Scores-&-loadings", "b.html#2.-Scores-%26-loadings"),
        ("<a HREF='b.ipynb#the-data'>x</a>", "b.html#The-data"),
        ("[x](b.ipynb#The-$\\lambda_1$-of-C)", "b.html#The-%24%5Clambda_1%24-of-C"),
        ("[x](b.ipynb#old)", "b.html#old"),
        ("[x](<c d.ipynb>)", "c%20d.html"),
        ("[x](c%20d.ipynb)", "c%20d.html"),
        ("# Top\n[x](#top)", "#Top"),
        ("[x](lakes.csv)", "lakes.csv"),
        ("[x](https://example.invalid/b.ipynb)", "https://example.invalid/b.ipynb"),
        ("See https://example.invalid/a_b.", "https://example.invalid/a_b"),
    ],
)
def test_a_link_arrives_however_it_is_written(link, address):
    pages, dead = pages_of(["lakes.csv"], a=[link], b=HEADED, **{"c d": ["# C"]})
    assert pages["a"].select_one(".text-part a")["href"] == address and not dead


def test_a_link_to_what_is_not_published_is_plain_text_and_is_named():
    text = "[**one**](02_gone.ipynb#Top), [two](#Gone), [three](ponds.csv), [four](old/b.ipynb), [five](b.ipynb#Gone)"
    pages, dead = pages_of(a=["# A", text], b=["# B"])
    paragraph = pages["a"].select_one(".text-part p")
    assert paragraph.text == "one, two, three, four, five" and paragraph.strong
    assert [link["href"] for link in paragraph.select("a")] == ["b.html"]
    assert len(dead) == 5 and dead[0] == "Cell 2 of a.ipynb links to 02_gone.ipynb"
    assert "Lessons 01 to 05" not in pages["index"].text


def test_a_lecture_page_finds_the_pictures_and_links_of_its_question():
    text = parsed('<img src="figs/a.png"><a href="b.html"></a><a href="#top"></a><img src="data:,"><a href="//a"></a>')
    move_one_folder_down(text, "a")
    addresses = [each.get("src") or each["href"] for each in text.select("*")]
    assert addresses == ["../figs/a.png", "../b.html", "../a.html#top", "data:,", "//a"]


def test_what_code_displays_is_typeset_with_the_macros_of_the_text():
    cells = [
        "$\\newcommand{\\m}{q}$ <!-- PRIVATE --> <style>p {}</style>",
        showing(latex="$\\displaystyle \\m_1$", plain="<Math>"),
        showing(latex="Since \\(\\m < 2\\), \\begin{align}\\m\\end{align}"),
        showing(markdown="**$\\m_3$**"),
        showing(html="<table><tr><th>$\\m_4$</th><td>$5</td><td>$6</td></tr></table><pre>$a$</pre>"),
        showing(plain="$a$ <b> <Line2D at 0x7f3a5c>"),
        new_raw_cell("<i>$a$</i>"),
    ]
    page = pages_of(a=cells)[0]["a"]
    assert [math.text for math in page.select("math")] == ["q1", "q<2", "q", "q3", "q4"]
    assert [each.text.strip() for each in page.select(".printed-part")] == ["$a$ <b> <Line2D>", "<i>$a$</i>"]
    assert "PRIVATE" not in str(page) and not page.style


def test_a_formula_breaks_only_outside_its_brackets():
    page = pages_of(a=[r"$$\frac{a = b}{c} \left( c = d \right) = g \qquad \text{so} h$$"])[0]["a"]
    equations = [[math.text for math in each.select("math")] for each in page.select(".formula > span")]
    assert equations == [["a=bc(c=d)", "=g"], ["soh"]]


def test_a_sentence_breaks_in_a_long_formula_and_keeps_its_punctuation_beside_it():
    page = pages_of(a=["So ($p = 2$), and $s = (n - 1) (1000 + 2000) + 3000$. See `1e-10`."])[0]["a"]
    wholes = [each.text for each in page.select(".whole")]
    assert wholes == ["(p=2),", "s", "=(n−1)(1000+2000)", "+3000.", "1e-10"]
    assert page.select_one(".text-part p").text == "So (p=2), and s=(n−1)(1000+2000)+3000. See 1e-10."


def test_a_prime_stands_at_full_size_and_other_superscripts_stay():
    page = pages_of(a=[r"$\frac{t_1'}{Y'^2 x^2} Y'$"])[0]["a"]
    assert [each.text for each in page.select("mfrac > *")] == ["t1′", "Y′2x2"]
    assert [each.text for each in page.select("msup, msubsup, msub")] == ["t1", "Y′2", "x2"]


def test_a_card_repeats_a_heading_with_its_formula():
    table = f"| Step | $T^2$ |\n|--|--|\n| {'word ' * 12} | 12.8 |"
    labels = pages_of(a=[table])[0]["a"].select(".cards td > .label")
    assert labels[0].text == "Step" and labels[1].msup.text == "T2"


def test_code_keeps_its_characters_and_each_line_knows_its_indentation():
    code = 'for x in y:\n    s = """<b>\n\n  &"""  # a remark'
    page = pages_of(a=[new_code_cell(code), f"```python\n{code}\n```"])[0]["a"]
    assert [each.text for each in page.select(".highlight")] == [code + "\n"] * 2
    assert [line["style"] for line in page.select(".code-part .line")] == [f"--indent: {n}" for n in (0, 4, 0, 2)]


@pytest.fixture
def course(tmp_path, monkeypatch):
    """Return a function that commits these files, and exports them."""
    root = tmp_path / "course"
    monkeypatch.setattr(lessons, "FOLDER", root / "notebooks")

    def export(files, out="site"):
        hand_in(root, files)
        for command in (["init"], ["add", "."], ["commit", "--allow-empty", "-m", "Lessons"]):
            git = ["git", "-c", "user.name=a", "-c", "user.email=a@example.invalid", *command]
            subprocess.run(git, cwd=root, check=True, capture_output=True)
        return cli.main(["export", "--out", str(tmp_path / out)]), snapshot(tmp_path / out)

    return export


def test_every_slip_is_named_before_any_lesson_runs(course, capsys):
    skipped = new_markdown_cell("$\\unknown$", metadata={"tags": ["remove-cell"]})
    code = [new_code_cell("%%latex\n$\\first$"), new_code_cell("display(Math(r'\\second'))")]
    files = {
        "notebooks/20_a.ipynb": notebook(skipped, "Ions: $\\ce{Ca^2+}$", *code),
        "notebooks/21_b.ipynb": notebook("![](attachment:lost.png)", "<img src='figs/lost.png'>"),
    }
    with patch("pcalab_instructor.export.record_all", side_effect=AssertionError):
        assert course(files) == (1, {})
    said = capsys.readouterr().err
    for number, command in ((2, "ce"), (3, "first"), (4, "second")):
        assert f"Cell {number} of 20_a.ipynb has the formula $\\{command}" in said
    assert "Cell 1 of 21_b.ipynb shows attachment:lost.png" in said and "Cell 2 of 21_b.ipynb shows figs/lost" in said
    assert "\\unknown" not in said


@pytest.mark.parametrize("damage", [{"metadata": {"tags": "remove-cell"}}, {"metadata": {"nbgrader": 1}}])
def test_a_damaged_lesson_is_named(course, capsys, damage):
    book = json.loads(notebook("# A"))
    book["cells"][0] |= damage
    assert course({"notebooks/20_a.ipynb": json.dumps(book)}) == (1, {})
    assert "20_a.ipynb is damaged" in capsys.readouterr().err


SPOILS = """
from pathlib import Path
for path in [*Path("tables").iterdir(), Path("../data/ponds.csv")]:
    path.write_text("SPOILED")
Path("tables/new.csv").write_text("SPOILED")
"""
READS = """
import glob
print([open(name).read() for name in [*glob.glob("*/*.csv"), "../data/ponds.csv"]], set("abcdefgh"))
object()
"""
INTERACT = """
import matplotlib.pyplot as plt
from ipywidgets import interact

@interact(k=(1, 4))
def bars(k=2):
    plt.bar(range(k), range(k))
    plt.show()
"""
CAPTION_OUTSIDE = "plt.figure(figsize=(4, 2))\nplt.plot([1, 2])\nplt.figtext(0.5, -1, 'A caption');"


@pytest.mark.full
def test_each_lesson_runs_in_its_own_copy_of_the_commit_and_gives_the_same_site(course):
    without_ids = json.loads(notebook("[Table](tables/lakes.csv)", new_code_cell(SPOILS)))
    for cell in without_ids["cells"]:
        del cell["id"]
    files = {
        "notebooks/20_spoils.ipynb": json.dumps(without_ids),
        "notebooks/21_reads.ipynb": notebook(new_code_cell(READS)),
        "notebooks/22_slider.ipynb": notebook(new_code_cell(INTERACT), new_code_cell(CAPTION_OUTSIDE)),
        "notebooks/tables/lakes.csv": "lakes",
        "notebooks/assignments/key.csv": "key",
        "data/ponds.csv": "ponds",
    }
    with patch("pcalab_instructor.export.recording.running.MOST_KERNELS", 1):
        status, site = course(files)
    assert status == 0 and "['lakes', 'ponds']" in parsed(site["21_reads.html"].decode()).text
    assert {name: site[name] for name in site if name.endswith(".csv")} == {"tables/lakes.csv": b"lakes"}
    assert "pictures/22_slider_figure.png" in site and b"A still picture." in site["22_slider.html"]
    with_caption = Image.open(io.BytesIO(site["pictures/22_slider_figtext.png"]))
    assert with_caption.height > with_caption.width  # The caption lies two inches below a figure of 4 by 2 inches.
    assert course({}, "again") == (0, site)


@pytest.mark.full
def test_a_cell_that_ends_python_is_named(course, capsys):
    assert course({"notebooks/20_a.ipynb": notebook("# A", new_code_cell("import os\nos._exit(1)"))}) == (1, {})
    assert "cell 2 of 20_a.ipynb ended Python" in capsys.readouterr().err
