"""Take out of a lesson what its author has tagged as not for the site, and refuse a lesson that holds solutions."""

import copy
import json
import re
import textwrap

import nbformat
from markupsafe import Markup
from nbformat import NotebookNode
from nbformat.v4 import new_output

from pcalab.course.editions import holds_solutions, without_kept_work
from pcalab.still import STILL
from pcalab_instructor.export.recording.exhibit import EXHIBITS, QUESTION

NOTEBOOK_ONLY = "notebook-only"  # The cell is neither run nor published.
ALSO_LIVE = "also-live"  # A notebook-only cell with this tag is run, and stays in the live edition.
# These are Jupyter Book's tags. As in Jupyter Book, the code still runs, because later cells may need it.
REMOVE_CELL, REMOVE_INPUT, REMOVE_OUTPUT = "remove-cell", "remove-input", "remove-output"
RAISES = "raises-exception"
BROWSER_TEXT = re.compile(r"<!-- In the browser edition, this cell reads:\n(.*?)-->", re.S)
IN_PLACE_OF_CODE = "# The code of this cell is not published."
NUMBER = "pcalab_number"  # the key in a cell's metadata for its place in the author's notebook


def tags_of(cell: NotebookNode) -> set[str]:
    return {tag.replace("_", "-") for tag in cell.metadata.get("tags", [])}


def is_removed(cell: NotebookNode) -> bool:
    """Whether nothing of this cell is published. A cell of text has only its input."""
    tags = tags_of(cell)
    has_no_output = cell.cell_type != "code" or REMOVE_OUTPUT in tags
    return REMOVE_CELL in tags or (REMOVE_INPUT in tags and has_no_output)


def hides_its_code(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and bool(tags_of(cell) & {REMOVE_CELL, REMOVE_INPUT})


def is_for_the_site(cell: NotebookNode) -> bool:
    has_browser_text = cell.cell_type == "markdown" and bool(BROWSER_TEXT.search(cell.source))
    return NOTEBOOK_ONLY not in tags_of(cell) or ALSO_LIVE in tags_of(cell) or has_browser_text


def is_list_of_words(tags: object) -> bool:
    return isinstance(tags, list) and all(isinstance(tag, str) for tag in tags)


def as_notebook(content: bytes) -> NotebookNode:
    """Number the cells, and leave out their stored outputs. Raise if a cell's tags cannot be read."""
    book = nbformat.v4.to_notebook(json.loads(without_kept_work(content)))
    ids: set[str] = set()
    for number, cell in enumerate(book.cells, start=1):
        cell.setdefault("metadata", NotebookNode())[NUMBER] = number
        if not is_list_of_words(cell.metadata.get("tags", [])):
            raise ValueError(f"the tags of cell {number} are not a list of words")
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
        if cell.get("id") in (None, *ids):  # nbformat would choose a random one, which differs at each export.
            cell.id = f"pcalab-{number}"
        ids.add(cell.id)
    book.nbformat_minor = max(book.nbformat_minor, 5)  # Cells have ids from this version on.
    return book


def read(name: str, content: bytes) -> NotebookNode:
    """Return the lesson that the export runs."""
    try:
        has_solutions, book = holds_solutions(content), as_notebook(content)
    except (ValueError, LookupError, TypeError, AttributeError, nbformat.ValidationError) as error:
        reason = str(error).partition("\n")[0][:200]
        raise OSError(f"{name} is damaged: {reason}. Open it in JupyterLab, save it, and commit it.") from error
    if has_solutions:
        raise OSError(
            f"{name} holds solutions for nbgrader, such as a line ### BEGIN SOLUTION, so nothing was published. "
            "Take the solutions out, or move the notebook into the folder assignments. Then commit, and export again."
        )
    book.cells = list(filter(is_for_the_site, book.cells))
    return book


def to_show(lesson: NotebookNode) -> NotebookNode:
    """Return the lesson without its removed cells, inputs and outputs."""
    book = copy.deepcopy(lesson)
    book.cells = [cell for cell in book.cells if not is_removed(cell)]
    for cell in (cell for cell in book.cells if cell.cell_type == "code"):
        cell.metadata.pop("cocalc", None)  # CoCalc keeps a second copy of the outputs there.
        if REMOVE_OUTPUT in tags_of(cell):
            cell.outputs = []
        if REMOVE_INPUT in tags_of(cell):
            cell.source = IN_PLACE_OF_CODE
    return book


def for_the_pages(lesson: NotebookNode) -> NotebookNode:
    book = to_show(lesson)
    book.cells = [cell for cell in book.cells if NOTEBOOK_ONLY not in tags_of(cell)]
    return book


def as_still(output: NotebookNode) -> NotebookNode:
    """Return an output of the export's run in a form that Jupyter can show."""
    data = output.get("data", {})
    data.pop(QUESTION, None)
    if EXHIBITS not in data:
        return output
    caption = Markup("<p><em>{}</em></p>").format(STILL)
    stills = [each["still"] if each["kind"] == "figure" else str(caption) + each["still"] for each in data[EXHIBITS]]
    return new_output("display_data", {"text/html": "".join(stills)})


def as_markdown(output: NotebookNode) -> str:
    data = output.get("data", {})
    for kind in ("text/html", "text/markdown", "text/latex"):
        if kind in data:
            return data[kind]
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            return Markup('<img src="data:{};base64,{}" alt="A picture">').format(kind, data[kind].strip())
    text = output.get("text") or data.get("text/plain") or output.get("ename", "")
    return textwrap.indent(text, "    ")  # a block of code, in which every character stays as it is


def for_the_browser(lesson: NotebookNode) -> NotebookNode:
    """Return the lesson of the live edition, with the text that a cell holds for that edition."""
    book = to_show(lesson)
    for cell in book.cells:
        if cell.cell_type == "markdown" and (found := BROWSER_TEXT.search(cell.source)):
            cell.source = found[1].strip()
        elif cell.cell_type == "code":
            cell.outputs = list(map(as_still, cell.outputs))
            if REMOVE_INPUT in tags_of(cell):  # Running a cell that has lost its code would erase its output.
                cell.update(cell_type="markdown", source="\n\n".join(map(as_markdown, cell.outputs)))
                del cell["outputs"], cell["execution_count"]
    return book


def as_file(lesson: NotebookNode) -> bytes:
    book = copy.deepcopy(lesson)
    for cell in book.cells:
        del cell.metadata[NUMBER]
    return nbformat.writes(book).encode()
