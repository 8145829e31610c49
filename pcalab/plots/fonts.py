"""Find installed fonts for names that matplotlib's own font cannot write, such as Chinese ones.

matplotlib falls back from one family to the next, but only among families that it is given by name. Each system has
other names, so the installed fonts are asked which characters they have.
"""

import re
import sys
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from matplotlib import font_manager, rcParams
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.ft2font import FT2Font

from pcalab.plots.style import Look

TO_INSTALL = (
    "Noto Sans CJK for Chinese, Japanese and Korean (on Debian and Ubuntu, the package fonts-noto-cjk), "
    "or the Noto font of another script (fonts-noto-core)"
)
LAST_RESORT = "Last Resort High-Efficiency"  # A box for every character. It comes with matplotlib from 3.11.
CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class MissingFontWarning(UserWarning):
    """No installed font has the characters of some names, so they are drawn as boxes."""


@dataclass(frozen=True)
class Lettering:
    """How to write the names of one plot."""

    families: tuple[str, ...]  # Each character comes from the first that has it.
    has_italic: bool = True
    boxed: frozenset[str] = frozenset()  # characters to replace, as matplotlib would warn of each at every drawing

    @property
    def look(self) -> Look:
        return {"family": list(self.families), "parse_math": False}

    def spelled(self, name: str) -> str:
        return "".join("□" if character in self.boxed else character for character in CONTROL.sub(" ", name))


def file_of(family: str, style: str = "normal") -> str:
    return fontManager.findfont(FontProperties(family=[family], style=style))  # type: ignore[arg-type]


def found_in(font: FT2Font, characters: Iterable[str]) -> frozenset[str]:
    return frozenset(character for character in characters if font.get_char_index(ord(character)))


def lacking(names: Iterable[str], style: str = "normal") -> frozenset[str]:
    """Return the characters that the fonts in rcParams do not have."""
    characters = frozenset(c for name in names if not name.isascii() for c in CONTROL.sub("", name) if not c.isascii())
    for family in rcParams["font.family"]:
        if characters:
            characters -= found_in(font_manager.get_font(file_of(family, style)), characters)
    return characters


def font_files() -> frozenset[str]:
    """List the fonts afresh, as matplotlib's cache knows none that were installed after it was built."""
    # Given no folders, matplotlib asks fontconfig in a subprocess, and Pyodide has none.
    folders = font_manager.X11FontDirectories if sys.platform == "emscripten" else None
    return frozenset([*font_manager.findSystemFonts(folders), *(font.fname for font in fontManager.ttflist)])


def families_with_any(wanted: frozenset[str], files: frozenset[str]) -> set[str]:
    """Return the families that have some of the wanted characters, and make their files known to matplotlib."""
    known = {font.fname for font in fontManager.ttflist}
    families = set()
    for file in sorted(files):
        try:
            font = FT2Font(file)
            if "lastresort" in Path(file).name.lower() or not font.scalable or not found_in(font, wanted):
                continue
            if file not in known:
                fontManager.addfont(file)
        except (OSError, RuntimeError, ValueError):  # a damaged file, or a kind that matplotlib cannot draw
            continue
        families.add(font.family_name)
    return families


@lru_cache(maxsize=32)
def search(wanted: frozenset[str], files: frozenset[str]) -> tuple[tuple[str, ...], frozenset[str]]:
    """Return a few families that have the wanted characters between them, and the characters that none has."""
    # Where two families have the same characters, the one that comes first is taken: sans serif, and not monospaced.
    ranked = sorted(families_with_any(wanted, files), key=lambda name: ("Sans" not in name, "Mono" in name, name))
    # A text asks for a family, so what counts is the file that matplotlib picks for that family.
    offers = {family: found_in(font_manager.get_font(file_of(family)), wanted) for family in ranked}
    chosen = []
    while any(offer & wanted for offer in offers.values()):
        best = max(offers, key=lambda family: len(offers[family] & wanted))
        chosen.append(best)
        wanted -= offers[best]
    return tuple(chosen), wanted


def fallbacks(names: Iterable[str]) -> tuple[tuple[str, ...], frozenset[str]]:
    wanted = lacking(names)
    return search(wanted, font_files()) if wanted else ((), wanted)


def unwritable(names: Iterable[str]) -> list[str]:
    """Return the names that no installed font can write, each once."""
    distinct = list(dict.fromkeys(names))
    missing = fallbacks(distinct)[1]
    return [name for name in distinct if missing.intersection(name)]


def lettering_for(names: list[str]) -> Lettering:
    """Choose fonts for all the names of a plot, and warn once if some have none."""
    found, missing = fallbacks(names)
    families, has_italic = (*rcParams["font.family"], *found), not lacking(names, "italic")
    if not missing:
        return Lettering(families, has_italic)
    example = next(name for name in names if missing.intersection(name))
    message = f"No installed font can write names such as {example!r}, so they show as boxes. Install {TO_INSTALL}."
    warnings.warn(message, MissingFontWarning, stacklevel=3)
    if any(font.name == LAST_RESORT for font in fontManager.ttflist):
        return Lettering((*families, LAST_RESORT), has_italic)
    return Lettering(families, has_italic, boxed=missing)
