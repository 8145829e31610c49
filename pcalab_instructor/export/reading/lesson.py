"""What the pages take from a lesson: its parts, its title and aim, and each picture with its question."""

import re
from dataclasses import dataclass, field

from bs4 import Tag
from markupsafe import Markup

from pcalab_instructor.export.reading.addresses import HEADINGS, move_one_folder_down
from pcalab_instructor.export.reading.parts import Part
from pcalab_instructor.export.recording.exhibit import Exhibit
from pcalab_instructor.rendering import parsed

LAST_CALL = re.compile(r"^[\w.]*?(\w+)\((?!.*^\w)", re.M | re.S)
MINUTES = re.compile(r"(\d+) minutes")
END_OF_SENTENCE = re.compile(r"\.(?:\s|$)")
SHARED_OPENING = "After this lesson you can "


@dataclass(frozen=True)
class Shown:
    exhibit: Exhibit
    name: str  # of its files
    heading: Markup
    question: Markup
    explanation: Markup


@dataclass
class Lesson:
    stem: str
    parts: list[Part]
    live: str = ""  # the address that runs it, if there is one
    shown: dict[int, Shown] = field(default_factory=dict)  # by the place of the exhibit among the parts

    @property
    def texts(self) -> list[Part]:
        """Return the parts that may hold formulas and links."""
        return [part for part in self.parts if part.kind in ("text", "display")]

    def select(self, selector: str) -> list[Tag]:
        return [tag for part in self.parts if part.kind == "text" for tag in part.content.select(selector)]

    @property
    def title(self) -> Markup:
        headings = self.select(HEADINGS)
        return words_of(headings[0]) if headings else Markup.escape(self.stem)

    def timing(self) -> Tag | None:
        return next((bold for bold in self.select("strong") if MINUTES.match(bold.text)), None)

    @property
    def minutes(self) -> str:
        bold = self.timing()
        return bold.text.partition(" ")[0] if bold else ""

    @property
    def aim(self) -> Markup:
        """Return the sentence after the minutes, without the opening that all lessons share."""
        bold = self.timing()
        if not bold:
            return Markup()
        following = "".join(map(str, bold.next_siblings))
        sentences = END_OF_SENTENCE.split(following)
        sentence = sentences[0] if bold.text.endswith(".") else "".join(sentences[1:2])
        aim = " ".join(sentence.split()).removeprefix(SHARED_OPENING)
        return words_of(parsed(f"{aim[0].upper()}{aim[1:]}.")) if aim else Markup()


def words_of(tag: Tag) -> Markup:
    """Return what the tag holds, without links and ids, so that it can stand on another page."""
    copy = parsed(tag.decode_contents())
    for each in copy.select("a, span[id], img"):
        each.unwrap()
    return Markup(str(copy).strip())


def for_a_slide(html: str, stem: str) -> Markup:
    copy = parsed(html)
    move_one_folder_down(copy, stem)
    return Markup(str(copy).strip())


def question_in(text: Tag) -> str:
    """Return the paragraph that says Predict, and the rest of its cell."""
    for position, block in enumerate(text.contents):
        if isinstance(block, Tag) and any(bold.text.startswith("Predict") for bold in block.select("strong")):
            return "".join(map(str, text.contents[position:]))
    return ""


def explanation_in(text: Tag) -> str:
    """Return what is folded away, if the cell begins with that."""
    first = text.find()
    if not first or first.name != "details":
        return ""
    folded = parsed(first.decode_contents())
    if folded.summary:
        folded.summary.extract()
    return str(folded)


def name_for(lesson: Lesson, code: str, exhibit: Exhibit) -> str:
    """Name it after the function that drew it, so that a lecturer's links outlive changes to the lesson."""
    call = LAST_CALL.search(code)
    word = call[1] if call and call[1] not in ("show", "display", "Explorer", "print") else exhibit.kind
    names = [f"{lesson.stem}_{word}", *(f"{lesson.stem}_{word}_{i + 2}" for i in range(len(lesson.shown)))]
    return next(name for name in names if name not in [shown.name for shown in lesson.shown.values()])


def find_exhibits(lesson: Lesson) -> None:
    heading, question = lesson.title, ""
    for position, part in enumerate(lesson.parts):
        if part.kind == "text":
            question = question_in(part.content)
            if headings := part.content.select(HEADINGS):
                heading = words_of(headings[-1])
        elif part.kind == "exhibit":
            below = [each.content for each in lesson.parts[position:] if each.kind == "text"]
            explanation = explanation_in(below[0]) if below else ""
            lesson.shown[position] = Shown(
                part.content,
                name_for(lesson, part.cell.source, part.content),
                Markup("The glass box") if part.content.kind == "glass" else heading,
                for_a_slide(question, lesson.stem),
                for_a_slide(explanation, lesson.stem),
            )
