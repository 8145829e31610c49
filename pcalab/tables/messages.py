"""Notes, questions and errors as data: a kind, its facts and its remedies. `sentences` has each kind's words."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from string import Formatter
from typing import Any, NamedTuple

from pcalab.safeguards.validation import and_more
from pcalab.tables import sentences

LONGEST_QUOTE = 70
MOST_LISTED = 5


class Cell(NamedTuple):
    row: str
    column: str
    text: str


class Line(NamedTuple):
    number: int
    text: str = ""


class Some(NamedTuple):
    """The first few of many."""

    first: Sequence[Any]
    total: int


@dataclass(frozen=True)
class Remedy:
    """One reading, and the arguments that choose it. A value of ... is for the user to fill in."""

    meaning: str
    settings: Mapping[str, Any]
    of_recipe: bool = False  # The arguments are those of a Recipe, and not of the reader.

    def __str__(self) -> str:
        arguments = ", ".join(f"{name}={as_python(value)}" for name, value in self.settings.items())
        return f"{self.meaning}: pass {arguments}{' to Recipe' if self.of_recipe else ''}."


def remedy(meaning: str, **settings: Any) -> Remedy:
    return Remedy(meaning, settings)


def one_by_one(meaning: str, argument: str, names: Sequence[str]) -> list[Remedy]:
    """A question about several names can be answered for one of them. It then returns for the others."""
    return [Remedy(meaning.format(quote(name)), {argument: [name]}) for name in names[:6] if names[1:]]


class Message(str):
    """It is its own sentence, worded for a script. The workbench shows the statement, with a button for each remedy.

    The last remedy of a question is the reading that holds while it is open.
    """

    kind: str
    remedies: tuple[Remedy, ...]
    facts: dict[str, Any]
    statement: str

    def __new__(cls, kind: str, /, *remedies: Remedy, **facts: Any) -> "Message":
        statement = Wording().format(sentences.EVERY[kind], **facts)
        message = super().__new__(cls, " ".join([statement, *map(str, remedies)]))
        message.kind, message.remedies, message.facts, message.statement = kind, remedies, facts, statement
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.kind, *self.remedies), self.facts

    @property
    def is_note(self) -> bool:
        return self.kind in sentences.DONE

    @property
    def is_question(self) -> bool:
        return self.kind in sentences.QUESTIONS

    @property
    def is_remark(self) -> bool:
        return self.kind in sentences.REMARKS

    def without(self, left_out: Collection[str]) -> "Message | None":
        """Return a question as far as it concerns the other samples and variables, if it does."""
        if "names" not in self.facts or not left_out:
            return self
        facts = self.facts | {"names": [name for name in self.facts["names"] if name not in left_out]}
        if cells := self.facts.get("cells"):
            kept = [cell for cell in cells.first if cell.row not in left_out and cell.column not in left_out]
            facts["cells"] = Some(kept, cells.total - len(cells.first) + len(kept))
            if cells.total == len(cells.first):
                facts["names"] = list(dict.fromkeys(cell.column for cell in kept))
        return Message(self.kind, *self.remedies, **facts) if facts["names"] else None


class TableError(ValueError):
    """The file cannot be read as a table, or can be read in more than one way. `messages` has each cause."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages, self.file_name = messages, ""

    def __str__(self) -> str:
        return (f"{self.file_name}: " if self.file_name else "") + "\n".join(self.messages)


def refusal(kind: str, /, *remedies: Remedy, **facts: Any) -> TableError:
    return TableError(Message(kind, *remedies, **facts))


def with_remedy(settings: Mapping[str, Any], answer: Mapping[str, Any]) -> dict[str, Any]:
    """Add an answer to the earlier settings. Lists and codes grow, and an empty one starts afresh."""
    merged = dict(settings)
    for name, value in answer.items():
        before = merged.get(name)
        if isinstance(value, Mapping) and isinstance(before, Mapping):
            merged[name] = with_remedy(before, value)
        elif value and isinstance(value, list | tuple) and isinstance(before, list | tuple):
            merged[name] = type(before)(dict.fromkeys([*before, *value]))
        else:
            merged[name] = value
    return merged


class Wording(Formatter):
    """{x:quote} is one text, {x:list} the first few of several, and {x:#row} a count such as "3 rows"."""

    def format_field(self, value: Any, spec: str) -> str:
        if spec == "quote":
            return quote(value)
        if spec == "list":
            return listing(value)
        if spec.startswith("#"):
            number = value if isinstance(value, int) else some(value).total
            return counted(number, spec[1:])
        return format(value, spec)


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def some(items: Any) -> Some:
    return items if isinstance(items, Some) else Some(items[:MOST_LISTED], len(items))


def quote(item: object) -> str:
    if isinstance(item, Cell):
        return f"{quote(item.text)} (row {quote(item.row)}, column {quote(item.column)})"
    if isinstance(item, Line):
        return f"line {item.number} {quote(item.text)}" if item.text else f"line {item.number}"
    shown = str(item).strip().replace("\t", " ")
    return f'"{shown}"' if len(shown) <= LONGEST_QUOTE else f'"{shown[:LONGEST_QUOTE]}…"'


def listing(items: Any) -> str:
    first, total = some(items)
    shown = [quote(item) for item in first[:MOST_LISTED]]
    return ", ".join(shown) + and_more(total - len(shown))


def as_python(value: Any) -> str:
    if value is ...:
        return ""
    if isinstance(value, str | list | tuple | dict):
        return json.dumps(value, ensure_ascii=False)
    return repr(value)
