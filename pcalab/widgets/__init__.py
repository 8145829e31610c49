"""The lessons' widgets, in one module for each lesson. Make your own with `Explorer`."""

from typing import Any

__all__ = ["Explorer"]


def __getattr__(name: str) -> Any:
    """Import it only on demand, as matplotlib takes seconds to load in a browser."""
    if name != "Explorer":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from pcalab.widgets.machinery.explorer import Explorer

    return Explorer
