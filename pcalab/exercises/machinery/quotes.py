"""`letter = c` stops with a NameError before `check` is reached, so the notebook has to be asked what happened."""

import sys
from typing import Any

from pcalab.exercises.machinery.answers import missing_quotes
from pcalab.exercises.machinery.feedback import framed, prose


def after_cell(result: Any) -> None:
    error, code = result.error_in_exec, result.info.raw_cell or ""
    if not isinstance(error, NameError) or "check(" not in code:
        return
    assignments = ["".join(line.partition("#")[0].split()) for line in code.splitlines()]
    if len(error.name or "") == 1 and f"letter={error.name}" in assignments:
        from IPython.display import display

        advice = missing_quotes(str(error.name).lower())
        display({"text/html": framed("wrong", prose(f"✗ {advice}")), "text/plain": advice}, raw=True)


def watch_notebook() -> None:
    ipython = sys.modules.get("IPython")
    if shell := ipython and ipython.get_ipython():
        shell.events.register("post_run_cell", after_cell)
