"""Read the lessons together, since they link to each other. A formula or picture that cannot be shown stops this."""

import copy
import textwrap
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from nbformat import NotebookNode

from pcalab.files.links import linked_in_html
from pcalab_instructor.export import tags
from pcalab_instructor.export.reading import addresses, narrow
from pcalab_instructor.export.reading.lesson import Lesson, find_exhibits
from pcalab_instructor.export.reading.parts import Part, foreseen_outputs, parts_of
from pcalab_instructor.rendering import typeset

FORMULA_REMEDY = r"If a dollar sign does not begin a formula, write it as \$."
PICTURE_REMEDY = "Paste the picture into its cell again. Or put its file in the lessons' folder, and commit the file."


@dataclass(frozen=True)
class Reading:
    lessons: list[Lesson]
    files: list[str]  # those that the pages link to or embed
    dead_links: list[str]  # one line for each


def place_of(part: Part, lesson: Lesson) -> str:
    return f"Cell {part.number} of {lesson.stem}.ipynb"


def ids_in(lesson: Lesson) -> list[str]:
    of_cells = [f"cell-id={part.cell.id}" for part in lesson.parts]
    return addresses.name_headings(part.content for part in lesson.texts) + of_cells


def typeset_formulas(lesson: Lesson) -> list[str]:
    """Return a line for each formula that is refused."""
    texts, lines = lesson.texts, []
    for written, refusal in typeset([part.content for part in texts]):
        formula = textwrap.shorten(written.place, 100, placeholder=" ...")
        lines.append(f"{place_of(texts[written.part], lesson)} has the formula {formula}\n    {refusal.reason}")
    return lines


def stop_at(formulas: list[str], pictures: list[str]) -> None:
    if formulas or pictures:
        heading = "Nothing was published, because these cannot be shown on a page."
        remedies = [remedy for remedy, faults in ((FORMULA_REMEDY, formulas), (PICTURE_REMEDY, pictures)) if faults]
        raise OSError("\n".join(["\n  ".join([heading, *formulas, *pictures]), *remedies]))


def read_course(books: Mapping[str, NotebookNode], files: Collection[str]) -> Reading:
    """files are those beside the lessons. Only the ones that a page links to or embeds are published."""
    lessons = [Lesson(stem, list(parts_of(tags.for_the_pages(book)))) for stem, book in books.items()]
    # As in Jupyter, a heading gets its id while its formulas are still TeX.
    site = addresses.Site({lesson.stem: ids_in(lesson) for lesson in lessons}, files)
    formulas, pictures, dead_links, linked = [], [], [], set()
    for lesson in lessons:
        for part in lesson.texts:
            place = place_of(part, lesson)
            missing = addresses.mend_pictures(part.content, part.cell, site)
            pictures += [f"{place} shows {address}, which is not there." for address in missing]
            missing = addresses.mend_links(part.content, part.cell, lesson.stem, site)
            dead_links += [f"{place} links to {address}" for address in missing]
            linked |= linked_in_html(str(part.content), files)
        formulas += typeset_formulas(lesson)
        for part in lesson.texts:
            narrow.prepare(part.content, has_cards=part.kind == "text")
        find_exhibits(lesson)
    stop_at(formulas, pictures)
    return Reading(lessons, sorted(linked), dead_links)


def before_running(book: NotebookNode) -> NotebookNode:
    """Return the lesson with only those outputs that are known without running it."""
    book = copy.deepcopy(book)
    for cell in (cell for cell in book.cells if cell.cell_type == "code"):
        cell.outputs = foreseen_outputs(cell.source)
    return book
