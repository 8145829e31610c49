"""A few axes of a large table, quickly and without copying it. Read `choosing`, `solvers` and `centered`."""
