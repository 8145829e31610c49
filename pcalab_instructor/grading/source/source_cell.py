"""A cell of the instructor's source."""

import re
from dataclasses import dataclass
from typing import Literal

Role = Literal["answer", "test", "task", "locked", "plain", "staff"]


@dataclass(frozen=True, eq=False)
class SourceCell:
    name: str  # The grade id; empty for a plain cell.
    cell_id: str
    role: Role
    kind: str  # code, markdown or raw
    text: str
    released_text: str
    points: float
    landmark: str = ""  # A pattern by which a copy is known, where there are no grade ids.
    is_for_staff: bool = False  # The handout lacks it. Without points, its role is staff.

    @property
    def asks_for_a_name(self) -> bool:
        """Whether this is the cell in which a student types who they are, to get data of their own."""
        return (
            self.role == "plain"
            and self.kind == "code"
            and bool(re.search(r"""(?m)^me *= *["']\.\.\.["']""", self.text))
        )

    @property
    def is_marked_by_hand(self) -> bool:
        return self.role in ("answer", "task") and self.points > 0
