"""Measure names without drawing them, and break them into lines. Lengths are in points."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from matplotlib.font_manager import get_font
from matplotlib.ft2font import LoadFlags

from pcalab.plots.fonts import file_of

LINE = 1.25  # the height of a line, in font sizes
# Where a line may end, best first: after a space, and after a separator in a path or a code.
BREAKS = (re.compile(r"(?<= )(?! )"), re.compile(r"(?<=[/\\_|;,.:、。，-])(?![ \d])|(?<=[/\\_|;])(?=\d)"))


@lru_cache(maxsize=4096)
def advance(character: str) -> float:
    """Return a character's width in font sizes. One from another font is taken to be a little over square."""
    font = get_font(file_of("DejaVu Sans"))  # matplotlib's default, and wider than most
    if not font.get_char_index(ord(character)):
        return 1.15
    return font.load_char(ord(character), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM


def extent(text: str, size: float) -> tuple[float, float]:
    """Return about how wide and high the text is."""
    lines = text.split("\n")
    return size * max(sum(map(advance, line)) for line in lines), size * LINE * len(lines)


def characters(word: str) -> list[str]:
    """Split a word, but keep accents and punctuation with what they follow, and "(" with what it opens."""
    parts: list[str] = []
    for character in word:
        clings = unicodedata.category(character) in ("Mn", "Mc", "Zs", "Pe") or character in "、。，"
        if parts and (clings or unicodedata.category(parts[-1][-1]) == "Ps"):
            parts[-1] += character
        else:
            parts.append(character)
    return parts


def pieces(text: str, size: float, width: float, level: int = 0) -> Iterator[str]:
    """Split the text at the best breaks that make each piece fit on a line."""
    if extent(text.rstrip(), size)[0] <= width:
        yield text
    elif level == len(BREAKS):
        yield from characters(text)
    else:
        for part in BREAKS[level].split(text):
            yield from pieces(part, size, width, level + 1)


def wrapped(name: str, size: float, width: float) -> str:
    """Add line breaks so that the name fits the width. Nothing else changes: a space stays at the end of its line."""
    lines = []
    for paragraph in name.split("\n"):
        lines.append("")
        for piece in pieces(paragraph, size, width):
            if lines[-1] and extent(lines[-1] + piece.rstrip(), size)[0] > width:
                lines.append("")
            lines[-1] += piece
    return "\n".join(lines)
