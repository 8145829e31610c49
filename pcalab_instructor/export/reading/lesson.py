"""What the pages take from a recorded lesson: its title and aim, and each picture with its question."""

import re
from dataclasses import dataclass, field
from urllib.parse import quote

from markupsafe import Markup
from nbformat import NotebookNode

from pcalab_instructor.export.reading.prose import markdown
from pcalab_instructor.export.recording.exhibit import EXHIBITS, Exhibit, exhibit_from

PREDICT = re.compile(r"^(?:.+\n)*.*\*\*Predict(?s:.*)", re.M)  # from the paragraph that says so, to the cell's end
EXPLANATION = re.compile(r"\s*<details>\s*<summary>.*?</summary>(.*?)</details>", re.S)
LAST_CALL = re.compile(r"^[\w.]*?(\w+)\((?!.*^\w)", re.M | re.S)


@dataclass(frozen=True)
class Shown:
    exhibit: Exhibit
    name: str  # of its files
    cell: int
    heading: str
    question: Markup
    explanation: Markup


@dataclass
class Lesson:
    stem: str
    book: NotebookNode
    live: str  # the address that runs it, if there is one
    shown: list[Shown] = field(default_factory=list)

    def find(self, pattern: str) -> str:
        prose = "\n\n".join(cell.source for cell in self.book.cells if cell.cell_type == "markdown")
        found = re.search(pattern, prose, re.MULTILINE)
        return found[1] if found else ""

    @property
    def title(self) -> str:
        return self.find(r"^#+ (.+)") or self.stem

    @property
    def minutes(self) -> str:
        return self.find(r"\*\*(\d+) minutes")

    @property
    def aim(self) -> Markup:
        """Return the sentence after the minutes, without the opening that all lessons share."""
        aim = self.find(r"\*\*\d+ minutes[^.]*\.\**\s+(?:After this lesson you can )?([^.]+\.)")
        return markdown(aim[:1].upper() + aim[1:])


def name_for(lesson: Lesson, code: str, exhibit: Exhibit) -> str:
    """Name it after the function that drew it, so that a lecturer's links outlive changes to the lesson."""
    call = LAST_CALL.search(code)
    word = call[1] if call and call[1] not in ("show", "display", "Explorer", "print") else exhibit.kind
    names = [f"{lesson.stem}_{word}", *(f"{lesson.stem}_{word}_{i + 2}" for i in range(len(lesson.shown)))]
    return next(name for name in names if name not in [shown.name for shown in lesson.shown])


def read_lesson(stem: str, book: NotebookNode, is_live: bool) -> Lesson:
    lesson = Lesson(stem, book, f"live/notebooks/index.html?path={quote(stem)}.ipynb" if is_live else "")
    texts = [cell.source if cell.cell_type == "markdown" else "" for cell in book.cells]
    heading, above = lesson.title, ""
    for number, cell in enumerate(book.cells):
        if cell.cell_type == "markdown":
            above, heading = cell.source, [heading, *re.findall(r"^#+ (.+)", cell.source, re.M)][-1]
        for output in cell.get("outputs", []):
            for exhibit in map(exhibit_from, output.get("data", {}).get(EXHIBITS, [])):
                question = PREDICT.search(above)
                answer = EXPLANATION.match(next(filter(None, texts[number:]), ""))
                prose = markdown(question[0] if question else ""), markdown(answer[1] if answer else "")
                title = "The glass box" if exhibit.kind == "glass" else heading
                lesson.shown.append(Shown(exhibit, name_for(lesson, cell.source, exhibit), number, title, *prose))
    return lesson
