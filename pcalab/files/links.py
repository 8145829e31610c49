"""The files that a text links to or embeds. A text that only mentions a file does not link to it."""

import posixpath
from collections.abc import Collection, Iterable
from html.parser import HTMLParser
from urllib.parse import unquote

ADDRESS_ATTRIBUTES = ("href", "src", "poster", "data")


class Addresses(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for attribute, value in attrs:
            if value and attribute in ADDRESS_ATTRIBUTES:
                self.found.append(value.strip())
            elif value and attribute == "srcset":  # as in "small.png 1x, large.png 2x"
                self.found += [choice.strip().partition(" ")[0] for choice in value.split(",")]


def path_in(address: str) -> str:
    """Return the path without its query and its fragment. It is empty if the address stays on its page."""
    path = address.partition("#")[0].partition("?")[0]
    return posixpath.normpath(unquote(path)) if path else ""


def linked_in_html(html: str, names: Collection[str]) -> set[str]:
    """Return those of these relative paths that the HTML links to or embeds."""
    addresses = Addresses()
    addresses.feed(html)
    return set(map(path_in, addresses.found)).intersection(names)


def linked_in_markdown(cells: Iterable[str], names: Collection[str]) -> set[str]:
    """Each cell is read by itself, as Jupyter reads it."""
    if not names:
        return set()
    # Imported late, so that a learner whose packages could not be updated can still start the course.
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark").enable("table")
    return {name for cell in cells for name in linked_in_html(parser.render(cell), names)}
