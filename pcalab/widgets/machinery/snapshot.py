"""Put a figure back exactly as it was, in place.

A copy of the figure would not do, as a widget's `draw` holds the original axes and lines. So the snapshot keeps the
contents of every object that the figure is made of. It needs no list of the things that `draw` might change.
"""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# A figure is made of these packages' objects. Anything else that it refers to belongs to the user, and is left alone.
PACKAGES = {"matplotlib", "mpl_toolkits", "weakref", "_weakrefset"}
# matplotlib records which panels share an axis outside the figures.
SHARING = [*vars(Axes.__base__)["_shared_axes"].values(), vars(Axes.__base__)["_twinned_axes"]]


@cache
def is_part_of_figures(kind: type) -> bool:
    return any(base.__module__.partition(".")[0] in PACKAGES for base in kind.__mro__)


def containers_in(figure: Figure) -> list[Any]:
    """Return every dict, list and set in the figure, with the dict of each object's attributes."""
    containers: list[Any] = []
    seen, waiting = set(), [figure]
    while waiting:
        item: Any = waiting.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        if isinstance(item, dict):
            containers.append(item)
            waiting += dict.values(item)
        elif isinstance(item, list | set):
            containers.append(item)
            waiting += item
        elif isinstance(item, tuple):
            waiting += item
        if is_part_of_figures(item.__class__) and hasattr(item, "__dict__"):
            waiting.append(vars(item))
    return containers


def contents_of(container: Any) -> Any:
    """Return a shallow copy. Arrays are copied too, as matplotlib changes them in place."""

    def own(value: Any) -> Any:
        return value.copy("K") if isinstance(value, np.ndarray) else value

    if isinstance(container, dict):
        return {key: own(value) for key, value in container.items()}
    return [own(value) for value in container]


class Snapshot:
    def __init__(self, figure: Figure) -> None:
        self.saved = [(container, contents_of(container)) for container in containers_in(figure)]
        self.shared = [(sharing, ax, sharing.get_siblings(ax)) for sharing in SHARING for ax in figure.axes]

    def restore(self) -> None:
        for container, contents in self.saved:
            if isinstance(container, list):
                container[:] = contents_of(contents)
            else:
                container.clear()
                container.update(contents_of(contents))
        for sharing, ax, _ in self.shared:
            sharing.remove(ax)
        for sharing, ax, siblings in self.shared:
            if siblings != [ax]:
                sharing.join(*siblings)
