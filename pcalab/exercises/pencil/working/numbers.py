"""A number of the working, and how many of its digits are shown."""

from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from numpy import atleast_2d, broadcast_to
from numpy.typing import ArrayLike

NOISE = 1e-9  # A difference this small, as a fraction of the numbers around it, is a rounding error.
PLAIN_POWERS = range(-4, 7)  # Beyond these powers of ten, a number is written like 1.23e−5.


class Shown(NamedTuple):
    text: str
    value: Decimal  # what the text says
    unit: Decimal  # the place that a hand calculation must get right


def usual_decimals(power: int) -> int:
    """1253, 125.3, 12.53, 1.25, 0.125, and three digits for anything beyond."""
    return max(0, min(2, 3 - power)) if 0 <= power < PLAIN_POWERS.stop else 2 - power


def round_to(value: Decimal, unit: Decimal) -> Decimal:
    return value.quantize(unit, ROUND_HALF_UP)


def text_of(value: Decimal) -> str:
    style = "f" if not value or value.adjusted() in PLAIN_POWERS else "e"
    return format(value or abs(value), style).replace("e+", "e").replace("-", "−")


@dataclass(frozen=True, eq=False)
class Number:
    value: float
    id: str = ""  # such as "C.0.1". A number that stands in no table has none.
    noise: float = 0  # Anything smaller is zero.
    is_typed: bool = False  # and so is never rounded
    forms: dict[int, Shown] = field(default_factory=dict, repr=False)

    @property
    def text(self) -> str:
        return self.shown(0).text

    def shown(self, extra: int) -> Shown:
        """Return the number with this many more digits than in its table. Only a rounded one ends in zeros."""
        if extra not in self.forms:
            self.forms[extra] = self.rounded(extra)
        return self.forms[extra]

    def rounded(self, extra: int) -> Shown:
        if abs(self.value) <= self.noise / 10**extra:
            return Shown("0", Decimal(0), Decimal("0.01"))
        value = Decimal(f"{self.value:.15g}")
        unit = Decimal(1).scaleb(-usual_decimals(value.adjusted()) - extra)
        finest = min(unit, Decimal("0.001")) if abs(value) < 10_000 else unit  # 191.25 is better whole than as 191.3.
        short = value if self.is_typed else round_to(value, finest)
        if abs(float(short) - self.value) > max(NOISE * abs(self.value), self.noise) / 10**extra:
            return Shown(text_of(round_to(value, unit)), round_to(value, unit), unit)
        short = short.normalize()
        return Shown(text_of(short), short, min(unit, Decimal(1).scaleb(int(short.as_tuple().exponent))))


Grid = list[list[Number]]


def grid_of(key: str, values: ArrayLike, noise: ArrayLike = 0, is_typed: bool = False) -> Grid:
    """Give each value of a table its id. An empty key makes numbers that stand in no table."""
    table = atleast_2d(values)
    floors = broadcast_to(noise, table.shape).tolist()
    return [
        [Number(value, key and f"{key}.{i}.{j}", floors[i][j], is_typed) for j, value in enumerate(row)]
        for i, row in enumerate(table.tolist())
    ]


def column(grid: Grid, j: int) -> list[Number]:
    return [row[j] for row in grid]


def subscript(*positions: int) -> str:
    """Return "₁₂" for row 0, column 1."""
    return "".join("₁₂₃₄₅₆₇₈"[position] for position in positions)
