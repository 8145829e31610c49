"""The decisions that lead from a table to a PCA."""

from dataclasses import dataclass
from typing import Any

from pcalab.safeguards.request import Method
from pcalab.tables.messages import Remedy

GAPS = ("drop rows", "drop columns", "fill with the mean", "fill with a value", "refill from the axes")
LOW_VALUES = ("half the limit", "zero", "drop rows")
ZEROS = ("not detected", "gaps", "add 1")
EMPTY_SAMPLES = ("leave out", "keep")
TRANSFORMS = ("none", "standardize", "log", "log and standardize", "Hellinger")


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """None means: do what is plainly meant, and otherwise ask."""

    without_variables: tuple[str, ...] = ()
    without_samples: tuple[str, ...] = ()
    low_values: str = "half the limit"  # for values below a detection limit
    gaps: str | None = None
    fill: float = 0
    fill_axes: int = 2
    transform: str = "none"
    log_variables: tuple[str, ...] = ()  # which get the logarithm; all, if none is named
    zeros: str | None = None  # under logarithms
    empty_samples: str = "leave out"  # under Hellinger. vegan keeps them, as rows of zeros.
    ddof: int = 1
    method: Method = "auto"
    axes: int = 10  # at most

    def __post_init__(self) -> None:
        allowed = {"low_values": LOW_VALUES, "gaps": (None, *GAPS), "zeros": (None, *ZEROS)}
        for name, values in (allowed | {"transform": TRANSFORMS, "empty_samples": EMPTY_SAMPLES}).items():
            if getattr(self, name) not in values:
                raise ValueError(f"{name} must be one of {', '.join(map(repr, values))}.")
        for name in ("without_variables", "without_samples", "log_variables"):
            names = getattr(self, name)
            object.__setattr__(self, name, (names,) if isinstance(names, str) else tuple(names))

    @property
    def left_out(self) -> set[str]:
        return {*self.without_variables, *self.without_samples}

    @property
    def scale(self) -> bool:
        return self.transform.endswith("standardize")

    @property
    def takes_logs(self) -> bool:
        return self.transform.startswith("log")


def in_recipe(meaning: str, **settings: Any) -> Remedy:
    return Remedy(meaning, settings, of_recipe=True)
