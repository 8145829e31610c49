"""What the caller has decided about the rows and columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

from pcalab.tables.wording import TableError


@dataclass(frozen=True)
class Choices:
    transpose: bool
    blanks: str
    totals: str
    variables: list[str]
    labels: list[str]
    missing: list[str]
    codes: Mapping[str, float]
    negatives: str

    def __post_init__(self) -> None:
        check_either("blanks", self.blanks, "missing", "zero")
        check_either("totals", self.totals, "drop", "keep")
        check_either("negatives", self.negatives, "numbers", "limits")
        if not isinstance(self.codes, Mapping) or not all(isinstance(value, Real) for value in self.codes.values()):
            raise TableError('codes= must give a number for each code, as in {"r": 0.1, "+": 0.5}.')


def check_either(keyword: str, value: str, one: str, other: str) -> None:
    if value not in (one, other):
        raise TableError(f'{keyword}= must be "{one}" or "{other}", not {value!r}.')


def check_format(separator: str | None, decimal: str | None, header: int | None, last_line: int | None) -> None:
    check_either("decimal", decimal or ".", ".", ",")
    if separator is not None and (len(separator) != 1 or separator not in " \t,;|:^~/&!@*=_"):
        raise TableError(f'separator= must be one character, such as ";", "\\t" or " ", not {separator!r}.')
    for keyword, line in (("header", header), ("last_line", last_line)):
        if not (isinstance(line, bool | None) or (isinstance(line, int) and line >= 1)):
            raise TableError(f"{keyword}= counts lines from 1, so it cannot be {line!r}.")
