"""Prepare a lesson's formulas and tables for a phone's narrow screen."""

from bs4 import Tag

from pcalab_instructor.rendering import parsed

RELATIONS = ("=", "≈", "⟹")
LONG_FORMULA = 16  # symbols. A longer formula may also break at a plus sign, a minus sign or a space.
WIDE_SPACES = ("1em", "2em")  # \quad and \qquad, which part two equations on one line
WORDY_CELL, ROOM = 22, 48  # characters in a cell, and across a phone


def is_wide_space(symbol: Tag) -> bool:
    return symbol.name == "mspace" and symbol.get("width") in WIDE_SPACES


def begins_a_piece(symbol: Tag, is_long: bool) -> bool:
    if symbol.name == "mtext":
        return is_long and symbol.text.isspace()
    is_between_terms = symbol.text in ("+", "−") and not symbol.has_attr("lspace")  # and not the sign of a number
    return symbol.name == "mo" and (symbol.text in RELATIONS or (is_long and is_between_terms))


def pieces_of(math: Tag) -> list[list[Tag]]:
    """Cut the outermost row where a printer would break the line. A wide space is a piece of its own."""
    pieces: list[list[Tag]] = [[]]
    is_long = len(math.text) > LONG_FORMULA
    for symbol in math.find_all(recursive=False):
        if is_wide_space(symbol):
            pieces += [[symbol], []]
        elif pieces[-1] and begins_a_piece(symbol, is_long):
            if symbol.name == "mo":
                symbol["form"] = "infix"  # It keeps its spaces, although it now stands first.
            pieces.append([symbol])
        else:
            pieces[-1].append(symbol)
    return [piece for piece in pieces if piece]


def as_formula(piece: list[Tag], style: str | None) -> Tag:
    math = Tag(name="math", attrs={"displaystyle": style} if style else {})
    math.extend(piece)
    return math


def let_break(math: Tag) -> None:
    """A browser cannot break a formula across lines, so each piece becomes a formula of its own."""
    is_display = math.get("display") == "block"
    style = "true" if is_display else None
    if len(math.contents) == 1 and (row := math.select_one(":scope > mrow[displaystyle=true]")):  # as Math() writes it
        style = "true"
        row.unwrap()
    box = parsed('<span class="formula"><span></span></span>' if is_display else "<span></span>").contents[0]
    assert isinstance(box, Tag)
    for piece in pieces_of(math):
        if not is_display:
            box.extend([as_formula(piece, style), Tag(name="wbr", can_be_empty_element=True)])
        elif is_wide_space(piece[0]):
            box.append(Tag(name="span"))
        else:
            box.find_all(recursive=False)[-1].append(as_formula(piece, style))
    if not is_display and box.contents:
        box.contents[-1].extract()  # A comma after the formula must not begin a line.
    math.replace_with(box if box.math else "")


def mark_cards(table: Tag) -> None:
    """If the table is too wordy for a phone, each of its rows becomes a card there."""
    rows = [row.select("th, td") for row in table.select("tr")]
    widths = [max(len(cell.get_text()) for cell in column) for column in zip(*rows, strict=False)]
    if table.thead and max(widths, default=0) >= WORDY_CELL and sum(widths) > ROOM:
        table["class"] = "cards"
        for row in rows[1:]:
            for cell, head in zip(row, rows[0], strict=False):
                cell["data-label"] = head.get_text()


def prepare(text: Tag, *, has_cards: bool) -> None:
    for table in text.select("table") if has_cards else []:
        mark_cards(table)
    for math in text.select("math"):
        let_break(math)
    for corner in (cell for cell in text.select("th") if not cell.text.strip()):
        corner.name = "td"  # A screen reader would announce an empty heading.
