"""Exporting the lessons, and what keeps them and the docs from rotting."""

import re
import shutil
import symtable

import nbformat
import numpy as np
import pytest
from common import LESSONS, ROOT, lesson_numbered
from matplotlib import pyplot

import pcalab
from pcalab import cli, plots

DOCS = [ROOT / "README.md", ROOT / "CHANGELOG.md", ROOT / "data/README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTEBOOKS = [*LESSONS, *sorted((ROOT / "notebooks/assignments").glob("*.ipynb"))]
SHOWS_WIDGET = re.compile(r"^widgets\..*", re.MULTILINE)
ROUNDING_ERROR = re.compile(r"-0\.0*(?!\d)|\de-(1[2-9]|[2-9]\d)|\.\d{10}")  # -0., 4e-16 or 0.30000000000000004


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


def global_names(symbols):
    own = {each.get_name() for each in symbols.get_symbols() if each.is_global() and each.is_referenced()}
    return own.union(*map(global_names, symbols.get_children()))


def prose(path):
    return path.read_text(encoding="utf-8") if path.suffix == ".md" else "\n".join(sources(path, "markdown"))


@pytest.mark.parametrize("path", [*DOCS, *NOTEBOOKS], ids=lambda path: path.stem)
def test_links_lead_somewhere(path):
    without_code = re.sub(r"`[^`\n]*`", "", prose(path))
    for target, anchor in re.findall(r"\]\((?!https?:|attachment:)([^)#\s]*)#?([^)\s]*)\)", without_code):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        assert path.suffix == ".md" or linked in LESSONS, "a learner's copy has only the lessons"
        if anchor:
            headings = re.findall(r"^#+ (.+)", prose(linked), flags=re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("path", LESSONS[1:], ids=lambda path: path.stem)
def test_the_map_and_the_readme_give_each_lessons_minutes(path):
    minutes = re.search(r"\*\*(\d+) minutes", prose(path))[1]
    for index in (LESSONS[0], ROOT / "README.md"):
        assert re.search(rf"{path.name}\).*\| {minutes} \|", prose(index))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
@pytest.mark.full
def test_every_cell_prints_the_same_when_run_again_and_raises_no_warning(path, capsys):
    """nbval lets a kernel's warnings pass. Here they are errors, as they are in the widgets' own tests."""

    def run(code):
        exec(code.replace("??", ""), names)
        return capsys.readouterr().out

    names, cells = {"__name__": "__main__"}, [SHOWS_WIDGET.sub("", code) for code in sources(path, "code")]
    with np.printoptions():
        for code in cells:
            assert run(code) == run(code), code
        for code in reversed(cells):  # A learner scrolls back.
            run(code)
    pyplot.close("all")
    assert {"pcalab", "datasets", "np"} & names.keys() or "answer_16" in names


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_nothing_needs_a_name_from_an_optional_cell(path):
    cells = [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    required, optional = set(), set()
    for cell in cells:
        symbols = symtable.symtable(cell.source.replace("??", ""), path.name, "exec")
        defined = {each.get_name() for each in symbols.get_symbols() if each.is_assigned() or each.is_imported()}
        if "optional" in cell.metadata.get("tags", []):
            optional |= defined
        else:
            required |= defined
            assert not (global_names(symbols) & optional) - required, cell.source


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_cell_whose_output_is_compared_prints_the_same_on_any_machine(path):
    cells = nbformat.read(path, as_version=4).cells
    compared = [cell for cell in cells if "nbval-check-output" in cell.metadata.get("tags", [])]
    assert compared
    for cell in compared:
        for output in cell.outputs:
            data = output.get("data", {})
            assert not re.search("image/|<img|<svg", str(data)), f"a picture is compared:\n{cell.source}"
            text = output.get("text") or data["text/plain"]
            assert not ROUNDING_ERROR.search(text), f"a rounding error is compared:\n{text}"


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_code_fits_a_1280_pixel_screen(path):
    assert not [line for code in sources(path, "code") for line in code.splitlines() if len(line) > 104]


@pytest.mark.parametrize("name", ["reference", "teaching", "your-data"])
def test_the_examples_in_the_docs_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "tests/tables/samples/clean.csv", "ponds.csv")
    examples, names = re.findall(r"```python\n(.*?)```", prose(ROOT / f"docs/{name}.md"), flags=re.S), {}
    assert examples
    for example in examples:
        exec(example, names)
    pyplot.close("all")


def test_the_reference_names_everything_public():
    reference = prose(ROOT / "docs/reference.md")
    assert not [name for name in [*pcalab.__all__, *plots.__all__] if not re.search(rf"[`.]{name}\b", reference)]


def test_a_live_export_refuses_what_it_cannot_use(tmp_path, capsys):
    for out, options, words in [
        ("new", ["--pyodide", "x"], "Add --live"),
        ("new", ["--live", "--pyodide", str(tmp_path)], "no Pyodide distribution"),
    ]:
        assert cli.main(["export", "--out", str(tmp_path / out), *options]) == 1
        assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.full
@pytest.mark.parametrize("dataset", ["wine", "portal", "tecator", "digits", "penguins"])
@pytest.mark.parametrize("lesson", [4, 6, 7])
def test_another_table_in_one_cell_carries_through_a_lesson(lesson, dataset):
    names, opening = {}, {4: "penguins = ", 6: "wine = ", 7: "portal = "}[lesson]
    cells = [code for code in sources(lesson_numbered(lesson), "code") if "??" not in code and "check(" not in code]
    [place] = [i for i, code in enumerate(cells) if code.startswith(opening)]
    own = re.sub(r"datasets\.\w+\(\)", f"datasets.{dataset}()", cells[place])
    own = re.sub(r"\.data\[\[.*", ".data", own).replace('labels["species"]', "labels.iloc[:, 0]")
    own = own.replace('penguins.labels["year"] == 2009', "np.arange(len(table)) % 3 == 0")
    with np.printoptions():
        for code in [*cells[:place], own, *cells[place + 1 :]]:
            exec(code, names)
    pyplot.close("all")
    assert names["table"].index.equals(getattr(pcalab.datasets, dataset)().data.index)
