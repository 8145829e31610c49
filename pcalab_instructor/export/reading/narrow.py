"""Prepare a lesson's formulas and tables for the page, whose lines may be as short as a phone's."""

import copy
import html
import re
from collections.abc import Callable

from bs4 import NavigableString, PageElement, Tag

from pcalab_instructor.rendering import parsed

RELATIONS = ("=", "≈", "⟹")
SHORT_FORMULA = 8  # symbols. Within a sentence, such a formula stays whole.
LONG_SIDE = 16  # symbols. A longer side of an equation may also break at a plus sign, a minus sign or a space.
SHORT_CODE = 20  # characters. Within a sentence, such code stays whole.
WIDE_SPACES = ("1em", "2em")  # \quad and \qquad, which part two equations on one line
OPENING, CLOSING = r'[("“]+\Z', r'\A[.,;:?!)"”]+'
PRIMES = ("′", "″", "‴")
WORDY_CELL, ROOM = 22, 48  # characters in a cell, and across a phone


def is_wide_space(symbol: Tag) -> bool:
    return symbol.name == "mspace" and symbol.get("width") in WIDE_SPACES


def is_relation(symbol: Tag) -> bool:
    return symbol.name == "mo" and symbol.text in RELATIONS


def is_between_terms(symbol: Tag) -> bool:
    if symbol.name == "mtext":
        return symbol.text.isspace()
    return symbol.name == "mo" and symbol.text in ("+", "−") and not symbol.has_attr("lspace")  # and not a sign


def cut(symbols: list[Tag], begins_a_piece: Callable[[Tag], bool]) -> list[list[Tag]]:
    """Cut only outside brackets. A wide space is a piece of its own."""
    pieces: list[list[Tag]] = [[]]
    depth = 0
    for symbol in symbols:
        if is_wide_space(symbol):
            pieces += [[symbol], []]
        elif pieces[-1] and depth <= 0 and begins_a_piece(symbol):
            if symbol.name == "mo":
                symbol["form"] = "infix"  # It keeps its spaces, although it now stands first.
            pieces.append([symbol])
        else:
            pieces[-1].append(symbol)
        depth += sum(map(symbol.text.count, "([")) - sum(map(symbol.text.count, ")]"))
    return [piece for piece in pieces if piece]


def pieces_of(math: Tag) -> list[list[Tag]]:
    """Cut the outermost row where a printer would break the line."""
    symbols = list(math.find_all(recursive=False))
    if symbols and math.get("display") != "block" and len(math.text) <= SHORT_FORMULA:
        return [symbols]
    pieces = []
    for side in cut(symbols, is_relation):
        is_long = sum(len(symbol.text) for symbol in side) > LONG_SIDE
        pieces += cut(side, is_between_terms) if is_long else [side]
    return pieces


def as_formula(piece: list[Tag], style: str | None) -> Tag:
    math = Tag(name="math", attrs={"displaystyle": style} if style else {})
    math.extend(piece)
    return math


def take_text(neighbour: PageElement | None, pattern: str) -> str:
    """Remove and return what the pattern finds in the text beside a formula."""
    if type(neighbour) is not NavigableString or not (found := re.search(pattern, neighbour)):
        return ""
    neighbour.replace_with(neighbour[: found.start()] + neighbour[found.end() :])
    return found[0]


def in_a_sentence(math: Tag, formulas: list[Tag]) -> Tag:
    """A bracket before the formula, and a comma after it, stay on its line."""
    pieces = [Tag(name="span", attrs={"class": "whole"}) for _ in formulas]
    box = Tag(name="span")
    for piece, formula in zip(pieces, formulas, strict=True):
        piece.append(formula)
        box.extend([piece, Tag(name="wbr", can_be_empty_element=True)])
    box.contents[-1].extract()
    pieces[0].insert(0, take_text(math.previous_sibling, OPENING))
    pieces[-1].append(take_text(math.next_sibling, CLOSING))
    return box


def on_its_own_line(formulas: list[Tag]) -> Tag:
    box = Tag(name="span", attrs={"class": "formula"})
    box.append(Tag(name="span"))
    for formula in formulas:
        if is_wide_space(formula.find_all(recursive=False)[0]):
            box.append(Tag(name="span"))
        else:
            box.find_all(recursive=False)[-1].append(formula)
    return box


def let_break(math: Tag) -> None:
    """A browser cannot break a formula across lines, so each piece becomes a formula of its own."""
    is_display = math.get("display") == "block"
    style = "true" if is_display else None
    if len(math.contents) == 1 and (row := math.select_one(":scope > mrow[displaystyle=true]")):  # as Math() writes it
        style = "true"
        row.unwrap()
    if formulas := [as_formula(piece, style) for piece in pieces_of(math)]:
        math.replace_with(on_its_own_line(formulas) if is_display else in_a_sentence(math, formulas))
    else:
        math.extract()  # It only defined a macro.


def lower_primes(text: Tag) -> None:
    """The prime of the pages' font is small and raised already. As a superscript it could hardly be seen."""
    for prime in text.select(":is(msup, msubsup) > mo:last-child"):
        if prime.parent and prime.text in PRIMES:
            scripted = prime.parent
            scripted.name = "msub" if scripted.name == "msubsup" else "mrow"
            prime.name = "mn"  # It gets no spaces round it.
            scripted.wrap(Tag(name="mrow")).append(prime)


def mark_cards(table: Tag) -> None:
    """If the table is too wordy for a phone, each of its rows becomes a card there, which repeats the headings."""
    rows = [row.select("th, td") for row in table.select("tr")]
    widths = [max(len(cell.get_text()) for cell in column) for column in zip(*rows, strict=False)]
    if table.thead and max(widths, default=0) >= WORDY_CELL and sum(widths) > ROOM:
        table["class"] = "cards"
        for row in rows[1:]:
            for cell, head in zip(row, rows[0], strict=False):
                if cell.contents and head.text.strip():
                    label = copy.copy(head)
                    label.name, label.attrs = "span", {"class": "label"}
                    cell.insert(0, label)


def prepare(text: Tag, *, has_cards: bool) -> None:
    for table in text.select("table") if has_cards else []:
        mark_cards(table)
    lower_primes(text)
    for math in text.select("math"):
        let_break(math)
    for code in (code for code in text.select(":not(pre) > code") if len(code.text) <= SHORT_CODE):
        code["class"] = "whole"
    for name in [name for head in text.select(".dataframe th") for name in head.find_all(string=re.compile("_"))]:
        name.replace_with(parsed(html.escape(name).replace("_", "_<wbr>")))
    for corner in (cell for cell in text.select("th") if not cell.text.strip()):
        corner.name = "td"  # A screen reader would announce an empty heading.
