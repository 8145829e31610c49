"""Headings that say what a column is for. A word may raise a doubt, but only arithmetic or the user settles it."""

import re

# Case matters here: "lipid" and "NO" are variables.
IDENTIFIER = re.compile(
    r"(?i:(.*[ _.-])?id|id[ _.-].*|unnamed: \d+|\.\.\.1|row\.?names?|sample[ _.-]?(id|code|number|n[or]\.?|#))"
    r"|.*[a-z]I[Dd]|#|N[or]\.?|[Nn]°"
)
SAMPLE_WORD = re.compile(
    r"#? ?(samples?|site|station|plot|quadrat|specimen|subject|patient|individual|animal|obs|observation|case|name"
    r"|code|index|row|probe|[ée]chantillon|muestra)([ _.-]?(id|name|code|number|num|n[or]\.?|#))?",
    re.IGNORECASE,
)
VARIABLE_WORD = re.compile(
    r"(wave ?(length|number)|lambda|nm|cm-1|ppm|m/?z|(raman|chemical) shift|frequency|variable|feature|parameter"
    r"|species|taxon|gene|otu)s?([ _]*[(\[/_].*)?",
    re.IGNORECASE,
)
UNIT = re.compile(
    r"[(\[].*[)\]]|.*[/%°‰].*|-|units?|pp[mbt]|psu|ntu|counts?|days?|years?|min|a\.?u\.?"
    r"|[kcdmµμun]?(m[23²³]?|g|l|mol|s|v|pa)",
    re.IGNORECASE,
)
WITH_A_UNIT = re.compile(r"(-?[\d.,]*\d) ?([^\d.,/ -].*)")
WELL = re.compile(r"\d{1,3}[A-Z]\d{1,2}")  # A clone or a well, such as 7C3. Its neighbour 4E2 is also a number.


def names_samples(heading: str) -> bool:
    return bool(IDENTIFIER.fullmatch(heading) or SAMPLE_WORD.fullmatch(heading))


def are_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(UNIT.fullmatch(cell)) for cell in filled) >= len(filled) > 0


def pattern_of(name: str) -> str:
    """Return what names in a series, such as A1 and B12, have in common."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", name))
