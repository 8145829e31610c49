"""A file leaves only if code needs it, or the text links to it or embeds it. What is tagged as removed never leaves."""

import json
import os
import zipfile
from io import BytesIO

import nbformat
import pytest
from instructor.grading.examples import hand_in, snapshot
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell

from pcalab import cli, datasets
from pcalab.course import lessons
from pcalab.files.companions import files_below, named_in_code
from pcalab.files.links import linked_in_markdown
from pcalab_instructor.export import site, wheels

NAMES = [
    "lakes.csv",
    "tables/lakes.csv",
    "map.png",
    "site map.png",
    "helper.py",
    "kit/__init__.py",
    "kit/draw.py",
    "scores",
]
PLOT = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.title('SECRET');"


@pytest.mark.parametrize(
    ("text", "linked"),
    [
        ("[the data](lakes.csv)", "lakes.csv"),
        ("[the data](./tables/../lakes.csv?raw=1#top 'A title')", "lakes.csv"),
        ("[the data][one]\n\n[one]: tables/lakes.csv", "tables/lakes.csv"),
        ("![](site%20map.png)", "site map.png"),
        ("![](<site map.png>)", "site map.png"),
        ("| a |\n|---|\n| ![](map.png) |", "map.png"),
        ("<a download HREF=lakes.csv>the data</a>", "lakes.csv"),
        ("<div>\n<img width=80\n src='./site map.png'>\n</div>", "site map.png"),
        ("<img srcset='other.png 1x, map.png 2x'>", "map.png"),
        ("<img srcset='map.png, other.png 2x'>", "map.png"),
        ("Do not confuse it with lakes.csv.", None),
        ("`lakes.csv`, `[a](lakes.csv)` and `<img src='map.png'>`", None),
        ("```\n![](map.png)\n```\n\n    [a](lakes.csv)", None),
        ("<!-- ![](map.png) <a href='lakes.csv'> -->", None),
        ("[unused]: lakes.csv", None),
        ("\\[a](lakes.csv)", None),
        ("[lakes.csv](https://example.invalid/lakes.csv) ![map.png](attachment:map.png)", None),
        ("[a](../lakes.csv) [b](/lakes.csv) [c](tables/)", None),
    ],
)
def test_only_a_real_link_counts(text, linked):
    assert linked_in_markdown([text], NAMES) == {linked} - {None}


@pytest.mark.parametrize(
    ("cells", "named"),
    [
        (["read('./lakes.csv')"], "lakes.csv"),
        (["x = 1  # It needs lakes.csv."], "lakes.csv"),
        (["read(os.path.join('tables', 'lakes.csv'))"], "tables/lakes.csv"),
        (["Path('tables', 'lakes.csv').read_text()"], "tables/lakes.csv"),
        (["read(Path.cwd() / 'tables' / 'lakes.csv')"], "tables/lakes.csv"),
        (["DATA = Path('tables')", "%time x = 1\nread(DATA / 'lakes.csv')"], "tables/lakes.csv"),
        (["folder = 'tables'\nread(f'{folder}/lakes.csv')"], "tables/lakes.csv"),
        (["read('tables\\lakes.csv')"], "tables/lakes.csv"),
        (["Image('site map.png')"], "site map.png"),
        (["!head lakes.csv"], "lakes.csv"),
        (["table = read('lakes.csv', ???"], "lakes.csv"),
        (["from helper import draw"], "helper.py"),
        (["import kit"], "kit/__init__.py"),
        (["from .draw import arrow"], "kit/draw.py"),
        (["read('tables/' + 'lakes' + '.csv')"], "tables/lakes.csv"),
        (["read('lakes' + str(year) + '.csv')"], None),
        (["table['scores'], read('old_lakes.csv'), read('other/lakes.csv'), helper"], None),
    ],
)
def test_code_names_a_file_however_it_writes_the_path(cells, named):
    assert named_in_code(cells, NAMES) == {named} - {None}


def test_a_folder_is_searched_unless_it_is_hidden_barred_or_an_environment(tmp_path):
    found = ["lakes.csv", ".pasted/map.png", "tables/deep/ponds.csv"]
    passed_over = [".env", ".git/config", "__pycache__/a.pyc", "env/pyvenv.cfg", "keys/a.csv", "other.ipynb"]
    hand_in(tmp_path, dict.fromkeys(found + passed_over, "1"))
    assert list(files_below(tmp_path, [tmp_path.resolve() / "keys"], "![](.pasted/map.png)")) == found


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links")
def test_a_linked_folder_is_searched_once(tmp_path):
    hand_in(tmp_path, {"lessons/lakes.csv": "1", "elsewhere/ponds.csv": "1"})
    (tmp_path / "lessons/shared").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "elsewhere/back").symlink_to(tmp_path / "lessons")
    assert list(files_below(tmp_path / "lessons")) == ["lakes.csv", "shared/ponds.csv"]


@pytest.fixture
def course(tmp_path, monkeypatch, working_tree):
    """Return a function that writes a lesson. The live site is reduced to the files that JupyterLite is given."""
    folder = tmp_path / "notebooks"
    folder.mkdir()
    monkeypatch.setattr(lessons, "FOLDER", folder)
    monkeypatch.setattr(site, "check_ready", lambda _: None)
    monkeypatch.setattr(site, "build", lambda _, files, *rest: {f"live/{name}": files[name] for name in files})

    def write(*cells, files=None):
        nbformat.write(new_notebook(cells=[new_markdown_cell("# Lakes"), *cells]), folder / "20_lakes.ipynb")
        hand_in(folder, files or {})

    return write


def export(tmp_path, *options):
    status = cli.main(["export", "--out", str(tmp_path / "site"), *options])
    return status, snapshot(tmp_path / "site")


def tagged(cell, *tags):
    cell.metadata.tags = list(tags)
    return cell


def with_output(code, text):
    return new_code_cell(code, outputs=[new_output("stream", text=text)])


def test_each_command_sends_and_lists_only_what_is_needed(course, tmp_path, capsys):
    linked = {"figs/site map.png", ".20_lakes.ipynb.upload/paste-1.png"}
    for_code = {"tables/lakes.csv", "helper.py", "lookup.json", "ponds.csv", "shown.png"}
    private = {"grades.csv", "raw.csv", ".20_lakes.ipynb.upload/paste-2.png", "assignments/key.csv", ".env"}
    course(
        new_markdown_cell("Do not confuse lakes.csv with `grades.csv`. [Key](assignments/key.csv)"),
        new_markdown_cell("![](figs/site%20map.png) <img src='.20_lakes.ipynb.upload/paste-1.png'>"),
        new_raw_cell("<a href='raw.csv'>raw.csv</a>"),
        new_code_cell("import os, helper\nopen(os.path.join('tables', 'lakes.csv'));  # or ponds.csv, or .env"),
        new_code_cell("from IPython.display import Image\nImage(url='shown.png')"),
        files=dict.fromkeys(linked | for_code | private, "1") | {"helper.py": "open('lookup.json')"},
    )
    everything = linked | for_code | private
    assert cli.main(["start", str(tmp_path / "mine"), "--copy-only"]) == 0
    assert everything & set(snapshot(tmp_path / "mine")) == linked | for_code
    said = capsys.readouterr().out
    assert {name for name in everything if f"  {name}\n" in said} == linked | for_code

    status, files = export(tmp_path, "--live")
    assert status == 0 and everything & set(files) == linked | {"shown.png"}
    assert {name for name in everything if f"live/{name}" in files} == linked | for_code
    said = capsys.readouterr().out
    assert {name for name in everything if f"  {name}" in said} == linked | for_code


def test_what_is_removed_leaves_nothing_anywhere_on_the_site(course, tmp_path):
    staff = f"import solutions\n{PLOT}"
    course(
        *(tagged(with_output(staff, "SECRET"), tag) for tag in ("notebook-only", "remove-cell", "remove_cell")),
        *(tagged(new_markdown_cell("# SECRET ![](key.png)"), tag) for tag in ("notebook-only", "remove_input")),
        tagged(new_code_cell("import SECRET"), "remove-cell"),
        tagged(with_output("import solutions  # SECRET\nprint('output ' + 'stays')", "output stays"), "remove-input"),
        tagged(new_code_cell("def SECRET():\n    plt.plot([1, 2])\nSECRET()"), "remove-input"),
        tagged(new_code_cell("1 / 0  # SECRET"), "remove-input", "raises-exception"),
        tagged(with_output("input_stays = print('secret'.upper())", "SECRET"), "remove_output"),
        tagged(new_code_cell(PLOT.replace("'SECRET'", "'secret'.upper()")), "remove-output"),
        tagged(with_output("open('private.csv')", "SECRET"), "raises-exception"),
        tagged(with_output("open('private.csv')", "SECRET"), "skip-execution"),
        with_output("import glob\nprint('Tables:', glob.glob('*.csv'))", "Tables: ['SECRET.csv']"),
        tagged(with_output("print('live ' + 'only')", "SECRET"), "notebook-only", "also-live"),
        tagged(new_markdown_cell("Press Shift and Enter."), "notebook-only", "also-live"),
        files={"solutions.py": "SECRET = 1", "key.png": "SECRET"},
    )
    status, files = export(tmp_path, "--live")
    assert status == 0
    assert not [name for name, content in files.items() if b"SECRET" in content + name.encode()]
    assert [name for name in files if name.endswith(".png")] == ["pictures/20_lakes_figure.png"]
    page, live = files["20_lakes.html"], files["live/20_lakes.ipynb"]
    assert all(text in each for text in (b"output stays", b"input_stays") for each in (page, live))
    assert b"FileNotFoundError" in page and b"Press Shift" not in page and b"Press Shift" in live
    assert b"Tables: []" in live and b"live only" in live and b"live only" not in page
    assert b"<img" in live and b"vnd.pcalab" not in live
    nbformat.validate(json.loads(live))
    text = "".join(lessons.cells_of(live, "markdown"))
    assert "output stays" in text and "<img" in text, "Run All would erase the output of removed code"


def test_a_cell_that_fails_stops_the_export_and_is_named(course, tmp_path, capsys):
    course(tagged(new_code_cell("x = 1"), "notebook-only"), with_output("open('private.csv').read()", "SECRET"))
    assert export(tmp_path) == (1, {})
    assert "Cell 3 of 20_lakes.ipynb stopped with FileNotFoundError" in capsys.readouterr().err


@pytest.mark.full
@pytest.mark.parametrize("needs", ["removed code", "a file that it does not name"])
def test_a_lesson_that_would_fail_only_in_the_live_edition_stops_only_that(course, tmp_path, capsys, needs):
    if needs == "removed code":
        course(tagged(new_code_cell("x = 7777"), "remove-cell"), new_code_cell("print(x)"))
    else:
        course(
            new_code_cell("n = 1"), new_code_cell("print(open(f'site_{n}.csv').read())"), files={"site_1.csv": "7777"}
        )
    assert export(tmp_path, "--live") == (1, {})
    assert "Cell 3 of 20_lakes.ipynb" in capsys.readouterr().err
    status, files = export(tmp_path)
    assert status == 0 and b"<pre>\n7777" in files["20_lakes.html"] and "site_1.csv" not in files


@pytest.mark.parametrize(
    "cell",
    [
        new_code_cell("### BEGIN SOLUTION\nx = 1\n### END SOLUTION"),
        new_code_cell("### BEGIN HIDDEN TESTS\nassert x\n### END HIDDEN TESTS"),
        new_markdown_cell("The first axis.", metadata={"nbgrader": {"solution": True}}),
    ],
)
def test_a_lesson_with_solutions_is_neither_exported_nor_copied(course, tmp_path, capsys, cell):
    course(cell)
    assert export(tmp_path) == (1, {})
    assert "20_lakes.ipynb holds solutions" in capsys.readouterr().err
    assert cli.main(["start", str(tmp_path / "mine"), "--copy-only"]) == 0
    assert not snapshot(tmp_path / "mine") and "Passed over 20_lakes.ipynb" in capsys.readouterr().out


@pytest.mark.full
def test_the_live_edition_has_no_work_from_a_widget(course, tmp_path):
    cell = with_output("print(1)", "UPLOADED")
    cell.metadata.pcalab = {"workbench": {"files": "UPLOADED"}}
    course(cell)
    status, files = export(tmp_path, "--live")
    assert status == 0 and b"print(1)" in files["live/20_lakes.ipynb"] and b"UPLOADED" not in b"".join(files.values())


def test_the_browsers_package_has_only_the_data_that_code_names(tmp_path):
    bundled = [path.name for path in datasets.FOLDER.iterdir()]
    hand_in(tmp_path, dict.fromkeys([*bundled, "lakes.csv", "grades.csv"], "1"))
    lesson = new_notebook(cells=[new_code_cell("read(datasets.FOLDER / 'lakes.csv')"), new_markdown_cell("grades.csv")])
    tables = wheels.needed_data(lessons.PACKAGE, tmp_path, [nbformat.writes(lesson).encode()])
    packed = zipfile.ZipFile(BytesIO(wheels.own_package(lessons.PACKAGE, tables))).namelist()
    assert {name.removeprefix("pcalab/data/") for name in packed if "/data/" in name} == {*bundled, "lakes.csv"}
