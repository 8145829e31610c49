"""What the caller has decided about the rows and columns."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from pcalab.tables.cells import TEXT, read_cell
from pcalab.tables.messages import TableError, refusal, remedy

LISTS = ("variables", "samples", "labels", "missing", "leave_out", "spread")


@dataclass(frozen=True)
class Choices:
    """The arguments of `read_table`."""

    transpose: bool | None = None
    blanks: str = "missing"
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | int | None = None
    header: bool | int | None = None
    last_line: int | None = None
    row_names: bool | int | str | None = None
    keep_columns: Any = ()
    drop_columns: Any = ()
    variables: Sequence[str] = ()
    samples: Sequence[str] = ()
    labels: Sequence[str] = ()
    missing: Sequence[str] = ()
    totals: str = "drop"
    codes: Mapping[str, Any] = field(default_factory=dict)
    negatives: str | Sequence[str] | None = None
    leave_out: Sequence[str] = ()
    spread: Sequence[str] = ()
    qualifiers: str | None = None
    hidden_rows: str | None = None
    fill_down: bool | None = None

    def __post_init__(self) -> None:
        require("blanks", self.blanks, self.blanks in ("missing", "zero"), '"missing" or "zero"')
        require("totals", self.totals, self.totals in ("drop", "keep"), '"drop" or "keep"')
        require("hidden_rows", self.hidden_rows, self.hidden_rows in (None, "drop", "keep"), '"drop" or "keep"')
        is_side = self.qualifiers in (None, "before", "after", "labels")
        require("qualifiers", self.qualifiers, is_side, '"before", "after" or "labels"')
        require("decimal", self.decimal, self.decimal in (None, ".", ","), '"." or ","')
        is_known = not isinstance(self.negatives, str) or self.negatives in ("numbers", "limits")
        require("negatives", self.negatives, is_known, '"numbers", "limits" or a list of columns')
        is_mark = self.separator is None or self.separator in tuple(" \t,;|:^~/&!@*=_")
        require("separator", self.separator, is_mark, 'one character, such as ";", "\\t" or " "')
        for name, line in (("header", self.header), ("last_line", self.last_line)):
            is_line = isinstance(line, bool | None) or (isinstance(line, int) and line >= 1)
            require(name, line, is_line, "a line's number, counted from 1")
        require("codes", self.codes, are_codes(self.codes), 'a number for each code, as in {"r": 0.1, "+": 0.5}')

    @property
    def kept_as_text(self) -> list[str]:
        return [*self.labels, *self.spread]

    @property
    def respellings(self) -> dict[str, Any]:
        """The codes for the whole table, but for those that only say that a number is itself."""
        whole = {code: meaning for code, meaning in self.codes.items() if not isinstance(meaning, Mapping)}
        return {code: meaning for code, meaning in whole.items() if read_cell(code, ".")[1] != meaning or ">" in code}

    @property
    def coded_numbers(self) -> list[float]:
        """The numbers whose meaning the caller has given, in any column."""
        own = [code for codes in self.codes.values() if isinstance(codes, Mapping) for code in codes]
        return [read_cell(str(code), ".")[1] for code in [*self.codes, *own]]

    def settles(self, code: str, column: str) -> bool:
        """Whether the caller has said what this text or number means in this column."""
        own = self.codes.get(column)
        given = [*self.codes, *(own if isinstance(own, Mapping) else [])]
        return code in given or read_cell(code, ".")[1] in [read_cell(each, ".")[1] + 0 for each in given]


def tidied(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments that are not defaults, in forms that JSON can hold."""
    found = dict(arguments)
    for name in (*LISTS, "keep_columns", "drop_columns"):
        found[name] = as_list(found.get(name, ()))
    if not isinstance(found.get("negatives"), str | None):
        found["negatives"] = as_list(found["negatives"]) or "numbers"
    if isinstance(found.get("codes"), Mapping):
        found["codes"] = {str(code): meaning for code, meaning in found["codes"].items()} or None
    defaults = vars(Choices())
    return {name: value for name, value in found.items() if value not in (None, []) and value != defaults[name]}


def as_list(words: Any) -> list[str]:
    return [str(word) for word in ([words] if isinstance(words, str | int) else words) if word != ""]


def are_codes(codes: Any, may_nest: bool = True) -> bool:
    def is_meaning(meaning: Any) -> bool:
        if isinstance(meaning, str):
            return read_cell(meaning, ".")[0] != TEXT
        return isinstance(meaning, Real) or (may_nest and are_codes(meaning, may_nest=False))

    return isinstance(codes, Mapping) and all(map(is_meaning, codes.values()))


def require(name: str, value: Any, is_allowed: bool, allowed: str) -> None:
    if not is_allowed:
        raise refusal("bad argument", name=name, value=value, allowed=allowed)


def unknown_names(argument: str, names: Sequence[str], known: Collection[str]) -> TableError:
    forget = remedy("To choose again", **{argument: []})
    return refusal("unknown names", forget, names=names, purpose=argument.replace("_", " "), known=list(known))
