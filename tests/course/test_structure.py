"""Imports run one way, and the stored lessons stay fit to read."""

import ast
import json
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import nbformat
import pytest
from common import LESSONS, ROOT, lesson_numbered

from pcalab.still import KEPT

SAFEGUARDS = {"safeguards"}
UNDER_PCA = SAFEGUARDS | {"steps", "result", "accuracy", "twws", "large"}
MATHEMATICS = UNDER_PCA | {"analysis", "interpret", "gaps", "stability"}
MAY_IMPORT = {
    "__init__": MATHEMATICS,
    "steps": SAFEGUARDS,
    "result": SAFEGUARDS | {"steps"},
    "safeguards": set(),
    "accuracy": SAFEGUARDS | {"steps", "result"},
    "gaps": SAFEGUARDS | {"result"},
    "twws": SAFEGUARDS | {"steps", "result", "accuracy"},
    "large": SAFEGUARDS | {"steps", "result", "accuracy", "twws", "browser"},
    "analysis": UNDER_PCA,
    "interpret": UNDER_PCA | {"analysis"},
    "stability": UNDER_PCA | {"analysis", "interpret"},
    "datasets": SAFEGUARDS,
    "browser": set(),
    "files": set(),
    "still": {"course"},
    "plots": SAFEGUARDS | {"result", "interpret", "datasets"},
    "figures": {"result", "plots", "steps"},
    "tables": SAFEGUARDS | {"files"},
    "exercises": MATHEMATICS | {"datasets", "files"},
    "workbench": MATHEMATICS | {"plots", "tables", "browser", "files", "datasets"},
    "widgets": MATHEMATICS | {"datasets", "plots", "tables", "workbench", "still", "browser", "exercises", "files"},
    "installation": MATHEMATICS | {"datasets", "browser"},
    "course": {"files"},
    "cli": {"course"},
    "__main__": {"cli"},
}
ONLY_IMPORTER = {"ipywidgets": "widgets", "anywidget": "widgets", "nbgrader": None, "pcalab_instructor": "cli"}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_run_one_way():
    for path in (ROOT / "pcalab").rglob("*.py"):
        room = path.relative_to(ROOT / "pcalab").parts[0].removesuffix(".py")
        for package, *inner in imports_of(path):
            assert ONLY_IMPORTER.get(package, room) == room, path
            if package == "pcalab" and inner:
                target = inner[0] if inner[0] in MAY_IMPORT else "analysis"
                assert target in MAY_IMPORT[room] | {room}, f"{path} imports {target}"


def test_no_two_rooms_may_import_each_other():
    order = list(TopologicalSorter(MAY_IMPORT).static_order())  # A circle raises CycleError, which names its rooms.
    assert order.index("safeguards") < order.index("steps") < order.index("accuracy")


def test_importing_pcalab_loads_nothing_heavier_than_numpy():
    loaded = subprocess.check_output([sys.executable, "-c", "import sys, pcalab; print(*sys.modules)"], text=True)
    assert not {"pandas", "matplotlib", "ipywidgets", "IPython", "scipy", "dask"} & set(loaded.split())


def test_starting_the_course_loads_none_of_the_instructors_tools(tmp_path):
    code = "import sys; from pcalab.cli import main; main(['start', 'mine', '--copy-only']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=tmp_path)
    assert "pcalab.course.copying" in loaded.split()
    assert "pcalab_instructor" not in loaded.split()


def test_the_first_cells_of_the_core_lessons_do_without_pandas():
    cells = [nbformat.read(path, as_version=4).cells[1].source for path in map(lesson_numbered, range(1, 6))]
    code = "\n".join([*cells, "widgets.rounds()", "import sys; assert 'pandas' not in sys.modules"])
    subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.DEVNULL)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_stored_lesson(path):
    book = nbformat.read(path, as_version=4)
    nbformat.validate(book)
    assert path.stat().st_size < 1_000_000
    assert not any(KEPT in cell.metadata for cell in book.cells), "run tools/refresh.py"
    assert "widgets" not in book.metadata
    code = [cell for cell in book.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1)), "run tools/refresh.py"
    assert any("nbval-check-output" in cell.metadata.get("tags", []) for cell in code)
    outputs = [output for cell in code for output in cell.outputs]
    assert not any(output.output_type == "error" or output.get("name") == "stderr" for output in outputs)
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert pictures
    assert all(len(picture.metadata["image/png"]["alt"]) > 30 for picture in pictures)
    text = json.dumps([output.get("text") or output.data.get("text/plain") for output in outputs])
    assert not re.search(r"/(work|root|tmp|home|Users)/| at 0x", text)
    assert "widget-view" not in json.dumps(outputs)
    assert "could not be drawn" not in json.dumps(outputs)
