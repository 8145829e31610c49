"""The reader's error, and phrases that stay short however large the file is."""

from collections.abc import Iterable
from itertools import islice

LONGEST_QUOTE = 70
MOST_LISTED = 5


class TableError(ValueError):
    """The file cannot be read as a table, or can be read in more than one way."""


def quote(text: object) -> str:
    shown = str(text).strip().replace("\t", " ")
    return f'"{shown}"' if len(shown) <= LONGEST_QUOTE else f'"{shown[:LONGEST_QUOTE]}…"'


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(phrases: Iterable[str], total: int) -> str:
    shown = list(islice(phrases, MOST_LISTED))
    return ", ".join(shown) + (f" and {total - len(shown):,} more" if total > len(shown) else "")


def quotes(texts: Iterable[object]) -> str:
    every = list(texts)
    return listing(map(quote, every), len(every))
