"""A few axes of a large table, quickly and without copying it. Read `choosing`, `solvers` and `centered`."""

from pcalab.large.choosing import choose_method, is_large
from pcalab.large.choosing import is_needed as is_needed
from pcalab.large.solvers import analyse as analyse
from pcalab.large.solvers import solve
from pcalab.large.storage import as_table, in_memory

__all__ = ["as_table", "choose_method", "in_memory", "is_large", "solve"]
