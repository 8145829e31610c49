"""All that is special to running in a browser, where the live site's boot script calls `prepare`."""

import asyncio
import importlib
import importlib.util
import re
import sys
import time
from collections.abc import Callable, Sequence
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

import numpy as np

IS_BROWSER = sys.platform == "emscripten"  # There are no threads there, and no fast linear algebra.
DRAWING = re.compile(r"pcalab\.(plots|(figures|widgets)\.\w+)")
WARM_UP = ("anywidget", "PIL.Image", "matplotlib", "matplotlib.axes", "matplotlib.figure", "pandas")
IDLE_SECONDS = 1.5


class OnDemand:
    """Unpacks a package at its first import, and leaves a lesson's pictures unloaded until one is drawn."""

    def __init__(self, unpack: Callable[[str], bool]) -> None:
        self.unpack = unpack

    def find_spec(self, name: str, path: Sequence[str] | None = None, _: Any = None) -> ModuleSpec | None:
        if self.unpack(name):
            importlib.invalidate_caches()
        if DRAWING.fullmatch(name) and (spec := PathFinder.find_spec(name, path)) and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            return spec
        return None


class BetweenCells:
    def __init__(self) -> None:
        self.print_options: Any = np.get_printoptions()
        self.last_busy = time.monotonic()

    def before(self, _: Any) -> None:
        np.set_printoptions(**self.print_options)  # Each cell is a new task, for which numpy has forgotten them.

    def after(self, _: Any) -> None:
        self.print_options, self.last_busy = np.get_printoptions(), time.monotonic()

    async def warm_up(self) -> None:
        """Load the large packages while the learner is reading."""
        await asyncio.sleep(IDLE_SECONDS)
        for name in WARM_UP:
            while time.monotonic() < self.last_busy + IDLE_SECONDS:
                await asyncio.sleep(0.2)
            importlib.import_module(name)
            await asyncio.sleep(0.05)


def put_off_piplite() -> None:
    """The kernel sets up `%pip` as it starts, which takes a second. Keep its settings until the real one is used."""
    installer, settings = ModuleType("piplite"), ModuleType("piplite.piplite")

    @cache
    def real() -> ModuleType:
        del sys.modules["piplite"], sys.modules["piplite.piplite"]
        given = {name: value for name, value in vars(settings).items() if name.startswith("_PIPLITE")}
        vars(importlib.import_module("piplite.piplite")).update(given)
        return sys.modules["piplite"]

    def on_use(name: str) -> Any:
        if name not in ("install", "__path__"):  # `%pip` imports piplite.cli, which asks for the path.
            raise AttributeError(name)
        return getattr(real(), name)

    vars(installer).update(piplite=settings, __getattr__=on_use)
    sys.modules.update({"piplite": installer, "piplite.piplite": settings})


def prepare(unpack: Callable[[str], bool]) -> "asyncio.Future[None]":
    sys.meta_path.insert(0, OnDemand(unpack))
    # IPython would load its whole terminal interface for this one function.
    sys.modules["IPython.terminal.embed"] = embed = ModuleType("embed")
    vars(embed)["embed"] = None
    put_off_piplite()
    shell, between = importlib.import_module("pyodide_kernel").ipython_shell, BetweenCells()
    shell.Completer.use_jedi = False
    shell.events.register("pre_run_cell", between.before)
    shell.events.register("post_run_cell", between.after)
    return asyncio.ensure_future(between.warm_up())
