"""Tell variables from labels."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from pcalab.tables import cells
from pcalab.tables.cells import ABOVE_LIMIT, BELOW_LIMIT, BLANK, EVERY, FLAGGED, FORMATTED, NUMBER, TEXT, TRUTH, Grid
from pcalab.tables.choices import Choices, unknown_names
from pcalab.tables.messages import Message, listing, remedy
from pcalab.tables.vocabulary import WELL

COVER_NUMBERS = {"+": 0.5, "r": 0.1, "R": 0.1, "2a": 2, "2b": 2, "2m": 2, ".": 0}
# Beside plain numbers: >100 or 10+; and a laboratory's 0.05 U (undetected at that limit) and 1.2 J (estimated).
QUALIFIED = {
    ABOVE_LIMIT: re.compile(r"[>≥]=? ?(.+)|(.+)\+"),
    BELOW_LIMIT: re.compile(r"(.+?) ?UJ?"),
    FLAGGED: re.compile(r"(.+?) ?J"),
}


def respell(grid: Grid, names: pd.Index, decimal: str, choices: Choices, said: list[Message]) -> None:
    """Read the cells whose meaning depends on their column."""

    def put(j: int, is_chosen: np.ndarray, reading: tuple[int, float]) -> None:
        grid.kinds[is_chosen, j], grid.numbers[is_chosen, j] = reading

    for name, codes in choices.codes.items():
        if isinstance(codes, Mapping) and name in names:
            j = names.get_loc(name)
            texts, numbers = grid.written(EVERY, j), grid.numbers[:, j].copy()
            for code, meaning in codes.items():
                kind, number = cells.read_cell(str(code), decimal)
                is_meant = (texts == str(code)) | (cells.equals(numbers, number) & (kind == NUMBER))
                put(j, is_meant, cells.meaning_of(meaning))

    is_text = (grid.kinds == TEXT) | (grid.kinds == FLAGGED)
    has_text, has_numbers = is_text.any(axis=0), np.asarray((grid.kinds <= FORMATTED).any(axis=0))
    wanted = names.isin(choices.variables)  # TRUE beside measurements is a group, unless it is asked for.
    is_presence = False
    for j in np.flatnonzero(has_text & (has_numbers | wanted)).tolist():
        codes = np.where(is_text[:, j], grid.codes[:, j], 0)
        for code in sorted(np.unique(codes)[:1000], key=lambda code: str(grid.words[code]).upper() == "TNTC"):
            text = str(grid.words[code])
            if reading := qualified(text, decimal):
                put(j, codes == code, reading)
            elif text.upper() == "TNTC" and has_numbers[j]:  # "Too numerous to count" is above all that were counted.
                put(j, codes == code, (ABOVE_LIMIT, np.nanmax(grid.numbers[:, j])))
            elif wanted[j] and text.lower() in TRUTH:
                put(j, codes == code, (NUMBER, TRUTH[text.lower()]))
                is_presence = True
    said += [Message("presence")] if is_presence else []


def qualified(text: str, decimal: str) -> tuple[int, float] | None:
    if "<" in text:
        return BELOW_LIMIT, cells.read_limit(text.lower(), decimal)[1]
    for kind, pattern in QUALIFIED.items():
        if match := pattern.fullmatch(text):
            read_as, number = cells.read_cell(match[match.lastindex or 1], decimal)
            return (kind, number) if read_as <= FORMATTED else None
    return None


def sort_columns(grid: Grid, names: pd.Index, choices: Choices, said: list[Message]) -> tuple[np.ndarray, np.ndarray]:
    """Return which columns are variables, and which are labels."""
    for keyword, chosen in (("variables", choices.variables), ("labels", choices.labels), ("spread", choices.spread)):
        if unknown := [name for name in chosen if name not in names]:
            raise unknown_names(keyword, unknown, names)
    kinds = grid.kinds
    numbers, words = (kinds <= BELOW_LIMIT).sum(axis=0, dtype=np.int32), (kinds == TEXT).sum(axis=0, dtype=np.int32)
    flagged = (kinds == FLAGGED).sum(axis=0, dtype=np.int32)
    if not np.any((flagged > 0) & (flagged < numbers)):  # With no plain number beside it, 12 d is a name or has a unit.
        numbers, words = numbers - flagged, words + flagged
    is_variable = numbers >= np.maximum(words, 1)
    for j in np.flatnonzero(~is_variable & (numbers > 1)).tolist():  # 4.2, absent, absent, 3.1 has only one word.
        different_words = len(set(grid.written(kinds[:, j] == TEXT, j)))
        is_variable[j] = 2 * numbers[j] > different_words > 0
    if choices.blanks == "zero":
        is_variable |= (words == 0) & (kinds == BLANK).any(axis=0)
    wanted_label = names.isin(choices.kept_as_text)
    is_variable = (is_variable | names.isin(choices.variables)) & ~wanted_label
    is_label = ~is_variable & ((numbers + words > 0) | wanted_label)
    if is_label.any():
        mixed = names[is_label & (numbers > 0) & ~wanted_label].tolist()
        as_numbers = [remedy(f"To read {listing(mixed)} as numbers", variables=mixed)] if mixed else []
        said.append(Message("labels", *as_numbers, names=names[is_label].tolist()))
    if empty := names[~is_variable & ~is_label].tolist():
        said.append(Message("empty columns", names=empty))
    return is_variable, is_label


def ask_about_wells(grid: Grid, names: pd.Index, choices: Choices, said: list[Message]) -> None:
    """4E2, 1E5 and 9E1 may name clones or wells, or be 400, 100000 and 90."""
    for j, name in enumerate(names[:50]):
        texts = [text for text in grid.written(slice(50), j) if text]
        if texts and all(map(WELL.fullmatch, texts)) and name not in choices.variables:
            is_first = j == 0 and not choices.transpose and any(message.kind == "no names" for message in said)
            as_names = {"row_names": int(name) if name.isdigit() else name} if is_first else {"labels": [name]}
            readings = remedy("They are names", **as_names), remedy("They are numbers", variables=[name])
            said.append(Message("exponents", *readings, names=[name], text=texts[0]))


def ask_about_cover_codes(grid: Grid, said: list[Message]) -> None:
    """In Q1,3,+,.,r the + and r are plants too few to cover much. As gaps they would lose every plot."""
    is_text, is_number = grid.kinds == TEXT, grid.kinds <= BELOW_LIMIT
    if not is_text.any():
        return
    coded = is_text & grid.holds(list(COVER_NUMBERS))
    mixed = coded.any(axis=0) & is_number.any(axis=0)
    if mixed.any() and coded.sum() > 1 and np.isin(grid.numbers[is_number & mixed], range(10)).all():
        found = sorted(set(grid.words[grid.codes[coded]]))
        usual = {code: COVER_NUMBERS[code] for code in [*found, "."]}
        readings = remedy("Their usual numbers, with a dot for absent", codes=usual), remedy("Gaps", missing=found)
        said.append(Message("cover codes", *readings, codes=found))
