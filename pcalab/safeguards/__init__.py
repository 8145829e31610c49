"""The checks of an input, made before anything is computed. They import nothing else of the package."""
