"""Write an analysis into a new folder, so that nothing is ever overwritten."""

import itertools
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from pcalab import interpret
from pcalab.spreadsheet import as_text
from pcalab.workbench import advice, views
from pcalab.workbench.recipe import Analysis


def new_folder(wanted: Path) -> Path:
    wanted.parent.mkdir(parents=True, exist_ok=True)
    for number in itertools.count(1):
        folder = wanted if number == 1 else wanted.with_name(f"{wanted.name}-{number}")
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        break
    return folder


def save(
    analysis: Analysis, folder: str | Path, view: views.View | None = None, extras: Mapping[str, bytes] | None = None
) -> Path:
    """Save the tables, figures and notes, and any extra files. Return the folder, numbered if its name was taken."""
    result, folder = analysis.result, new_folder(Path(folder).expanduser().resolve())
    tables: dict[str, tuple[str, pd.DataFrame]] = {
        "scores": ("sample", result.score_table()),
        "eigenvalues": ("axis", result.eigenvalue_table()),
        "eigenvectors": ("variable", result.eigenvector_table()),
        "loadings": ("variable", pd.DataFrame(interpret.loadings(result), result.variables, result.axis_names)),
    }
    for name, (rows, table) in tables.items():
        # The byte order mark tells Excel that accented names are UTF-8.
        table.rename(index=as_text).to_csv(folder / f"{name}.csv", index_label=rows, encoding="utf-8-sig")
    for name in views.figure_names(analysis):
        figure = views.draw(name, analysis, view or views.View())
        figure.savefig(folder / f"{name}.png", dpi=200)
        figure.savefig(folder / f"{name}.svg")
    notes = [f"pcalab {version('pcalab')}", repr(result), advice.guide_to_k(analysis), ""]
    notes += [*analysis.table.notes, *analysis.notes, *advice.cautions(analysis), ""]
    (folder / "notes.txt").write_text("\n".join(notes), encoding="utf-8")
    for name, content in (extras or {}).items():
        with (folder / name).open("xb") as file:
            file.write(content)
    return folder
