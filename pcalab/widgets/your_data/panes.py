"""What the workbench says, as HTML. Every name and message in it stays text."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import ipywidgets
import pandas as pd
from markupsafe import Markup

from pcalab.safeguards.validation import and_more
from pcalab.tables import Table, TableError
from pcalab.tables.messages import Message, Remedy, counted, listing
from pcalab.workbench import Analysis

NAMES_SHOWN = 3
NAMES_TO_CONFIRM = 20
CELLS_SHOWN = 6
LEFT_OUT = {"totals", "left out", "empty columns"}
ABOUT_COLUMNS = {"name column", "words", "spare columns"}


def bullets(sentences: Iterable[str], style: str = "") -> Markup:
    texts = (each.statement if isinstance(each, Message) else each for each in sentences)
    items = Markup().join(map(Markup("<li>{}</li>").format, texts))
    return Markup('<ul class="{}">{}</ul>').format(style, items) if items else items


def titled(title: str, *parts: str) -> Markup:
    return Markup("<h3>{}</h3>").format(title) + Markup().join(parts)


def card(message: Message | Exception, hints: Sequence[str]) -> Markup:
    if isinstance(message, Exception):
        is_ours = isinstance(message, ValueError | OSError)
        return bullets([str(message) if is_ours else f"{type(message).__name__}: {message}"], "pcalab-stop")
    style = "pcalab-question" if message.is_question else "pcalab-caution" if message.is_remark else "pcalab-stop"
    text = bullets([" ".join([message.statement, *hints])], "pcalab-note" if message.is_note else style)
    if not (message.is_question and (cells := message.facts.get("cells"))):
        return text
    shown = pd.DataFrame(cells.first[:CELLS_SHOWN], columns=["sample", "variable", "cell"]).T
    if cells.total > CELLS_SHOWN:
        shown["more"] = ["", "", and_more(cells.total - CELLS_SHOWN)]
    return text + Markup(shown.to_html(border=0, header=False))


def named(names: pd.Index, noun: str) -> Markup:
    first = ", ".join([*names[:NAMES_SHOWN], "…"] if len(names) > NAMES_SHOWN else names)
    return Markup("<b>{}</b> ({})").format(counted(len(names), noun), first)


def from_end_to_end(names: pd.Index, noun: str, most: int) -> Markup:
    """The last name is always shown, because that is where a total or a limit often stands."""
    shown = [*names[: most - 1], "…", names[-1]] if len(names) > most else names
    return Markup("<b>{}:</b> {}").format(counted(len(names), noun), ", ".join(shown))


def left_out_of(table: Table) -> list[str]:
    return [name for note in table.notes if note.kind in LEFT_OUT for name in note.facts["names"]]


def which_reading(in_rows: Table | TableError) -> Markup:
    question = "Which are your samples? Read both boxes, and then press one button."
    doubts = [doubt for doubt in in_rows.doubts if doubt.kind == "which way"] if isinstance(in_rows, Table) else []
    return bullets([question], "pcalab-question") + bullets(doubts, "pcalab-caution")


def reading(side: str, table: Table | TableError) -> Markup:
    """Say what each part of the file is taken for, if the samples are in its "rows", or in its "columns"."""
    if isinstance(table, TableError):
        return Markup("With the samples in {}, there is a problem:").format(side) + bullets(table.messages)
    lines: list[str] = [
        from_end_to_end(table.data.index, "sample", NAMES_SHOWN + 2),
        from_end_to_end(table.data.columns, "variable", NAMES_TO_CONFIRM),
    ]
    if len(table.labels.columns):
        lines.append(from_end_to_end(table.labels.columns, "label", NAMES_TO_CONFIRM))
    if gone := left_out_of(table):
        lines.append(f"Left out: {listing(gone)}.")
    lines += [note.statement for note in table.notes if note.kind in ABOUT_COLUMNS]
    return Markup("<br>").join(lines)


def heading(name: str, news: str, table: Table | None, analysis: Analysis | None) -> str:
    """The table as it is analysed or, while a question is open, as it is read so far."""
    lines = [f"{name} · {news}" if news else name]
    if table is not None:
        data = analysis.data if analysis else table.data
        size = named(data.index, "sample") + " × " + named(data.columns, "variable")
        lines.append(size if analysis else "So far: " + size)
        gone = left_out_of(table)
        parts = [listing(gone)] if gone else []
        for noun, before, after in zip(("sample", "variable"), table.data.axes, data.axes, strict=True):
            if len(lost := before[~before.isin(after)]):
                parts.append(f"{counted(len(lost), noun)} ({listing(lost)})")
        lines += [f"Left out: {'; '.join(parts)}."] if parts else []
    return Markup("<br>").join(lines)


def preview(table: Table) -> str:
    corner = table.data.iloc[:6, :7].map(lambda value: "(gap)" if pd.isna(value) else f"{value:g}")
    for (row, column), text in table.typed.items():
        if row in corner.index and column in corner.columns:
            corner.loc[row, column] = text
    cells = pd.concat([corner, table.labels.iloc[:6, :3]], axis=1).to_html(border=0, index_names=False)
    notes = bullets(note for note in table.notes if not note.is_remark)
    return titled("The table as it was read", Markup(cells.replace("<th></th>", "<td></td>")), notes)


def code(title: str, text: str) -> str:
    return titled(title, Markup('<pre tabindex="0">{}</pre>').format(text))


class Cards(ipywidgets.VBox):
    children: Any

    def __init__(self, answer: Callable[[Remedy], None], control_names: Mapping[str, str]) -> None:
        super().__init__()
        self.answer, self.control_names = answer, control_names
        self.shown: Sequence[Message | Exception] = ()
        self.buttons: list[Any] = []
        self.value = Markup()  # as HTML, for the still

    def show(self, messages: Sequence[Message | Exception]) -> None:
        if list(messages) == list(self.shown):
            return
        old, self.shown, self.buttons, self.value = [*self.buttons, *self.children], messages, [], Markup()
        self.children = [part for message in messages for part in self.card(message)]
        for widget in old:
            widget.layout.close()
            widget.close()

    def card(self, message: Message | Exception) -> list[Any]:
        remedies = message.remedies if isinstance(message, Message) else ()
        ready = [each for each in remedies if ... not in each.settings.values()]
        hints = [
            f"{each.meaning}: see {self.control_names.get(name, 'Other settings')}."
            for each in remedies
            if each not in ready
            for name in each.settings
        ]
        text = card(message, hints)
        self.value += text
        buttons = [self.button(each) for each in ready]
        self.buttons += buttons
        return [ipywidgets.HTML(text), *([ipywidgets.Box(buttons).add_class("pcalab-answers")] if buttons else [])]

    def button(self, remedy: Remedy) -> Any:
        button = ipywidgets.Button(description=remedy.meaning, layout={"width": "auto", "height": "auto"})
        button.on_click(lambda _: self.answer(remedy))
        return button
