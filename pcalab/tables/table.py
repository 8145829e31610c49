"""The result of reading."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from pcalab.tables.messages import Message
from pcalab.tables.source import File


class Information(NamedTuple):
    """Where more is known about the samples. It may be the table's own workbook."""

    file: File
    sheet: str | int | None = None
    match_on: str | None = None
    fill_groups: bool | None = None


@dataclass(frozen=True, eq=False)
class Origin:
    """All that it takes to read the table again."""

    file: File
    chosen: dict[str, Any]  # the arguments that were given
    decided: dict[str, Any] = field(default_factory=dict)  # those that the reader worked out
    information: tuple[Information, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """A table with samples in rows.

    data: the variables, as floats; NaN is a gap.
    labels: the text columns, with the same index; "" is a gap.
    limits: the detection limit of each (row, column) that was below one; NaN where the file does not state it.
    typed: the text of each (row, column) near the top that is no plain number.
    notes: every decision made in reading.
    doubts: the questions that are still open. `read_table` raises them, and the workbench shows them.
    """

    data: pd.DataFrame
    labels: pd.DataFrame
    limits: dict[tuple[str, str], float]
    typed: dict[tuple[str, str], str]
    origin: Origin
    notes: list[Message] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)
