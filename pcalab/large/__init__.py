"""A few axes of a large table, quickly and without copying it. Read `centered`, `lanczos` and `solvers`."""

from pcalab.large.solvers import choose_method, is_large, solve
from pcalab.large.sweeps import as_table, in_memory

__all__ = ["as_table", "choose_method", "in_memory", "is_large", "solve"]
