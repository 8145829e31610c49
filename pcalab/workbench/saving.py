"""Write an analysis into a new folder, so that nothing is ever overwritten."""

import io
import itertools
import shutil
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd

from pcalab import interpret
from pcalab.files.text import as_text
from pcalab.files.writing import write_atomically, zipped
from pcalab.tables.messages import refusal
from pcalab.workbench import advice, views
from pcalab.workbench.analysis import Analysis
from pcalab.workbench.project import pinned_reading, project_of
from pcalab.workbench.script import saved_script


def new_folder(wanted: Path) -> Path:
    if file := next((parent for parent in wanted.parents if parent.is_file()), None):
        raise refusal("no folder", name=file.name)
    wanted.parent.mkdir(parents=True, exist_ok=True)
    for number in itertools.count(1):
        folder = wanted if number == 1 else wanted.with_name(f"{wanted.name}-{number}")
        if folder.exists():  # The browser's drive lets a folder be made twice.
            continue
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        break
    return folder


def labelled_scores(analysis: Analysis, view: views.View) -> pd.DataFrame:
    """Return the scores with each sample's groups beside them."""
    known, axes = analysis.table.labels, analysis.result.axis_names
    if view.colour in analysis.table.data and view.colour not in analysis.data:
        known = known.join(analysis.table.data[view.colour])
    known = known.loc[analysis.data.index].map(lambda cell: as_text(cell) if isinstance(cell, str) else cell)
    return analysis.result.score_table().join(known.rename(columns={axis: f"{axis} (label)" for axis in axes}))


def tables_of(analysis: Analysis, view: views.View) -> dict[str, tuple[str, pd.DataFrame]]:
    result, axes = analysis.result, analysis.result.axis_names
    parts = zip(interpret.contributions(result), interpret.cos2(result, analysis.data), strict=True)
    headings = [f"{axis} {kind}" for kind in ("contribution (%)", "cos2") for axis in axes]
    samples, variables = (np.hstack(pair) for pair in parts)
    return {
        "analysed": ("sample", analysis.data),
        "scores": ("sample", labelled_scores(analysis, view)),
        "eigenvalues": ("axis", result.eigenvalue_table()),
        "eigenvectors": ("variable", result.eigenvector_table()),
        "loadings": ("variable", pd.DataFrame(interpret.loadings(result), result.variables, axes)),
        "sample_contributions": ("sample", pd.DataFrame(samples, result.samples, headings)),
        "variable_contributions": ("variable", pd.DataFrame(variables, result.variables, headings)),
    }


def save(analysis: Analysis, folder: str | Path, view: views.View | None = None) -> Path:
    """Save the results, the figures, and all that repeats them. Return the folder, numbered if its name was taken."""
    view = (view or views.View()).fitted(analysis)
    project, reading = project_of(analysis, view), pinned_reading(analysis.table)
    files = project.files(reading) | {"analysis.py": saved_script(project, analysis, reading).encode()}
    for name, (rows, table) in tables_of(analysis, view).items():
        # The byte order mark tells Excel that accented names are UTF-8.
        text = table.rename(index=as_text, columns=as_text).to_csv(index_label=rows)
        files[f"{name}.csv"] = text.encode("utf-8-sig")
    for name in views.figure_names(analysis):
        figure = views.draw(name, analysis, view)
        for kind in ("png", "svg"):
            picture = io.BytesIO()
            figure.savefig(picture, format=kind, dpi=200)
            files[f"{name}.{kind}"] = picture.getvalue()
    notes = [f"pcalab {version('pcalab')}", repr(analysis.result), advice.guide_to_k(analysis), ""]
    notes += [
        *analysis.table.notes,
        *analysis.notes,
        *advice.cautions(analysis),
        *advice.about_the_view(analysis, view),
        "",
    ]
    files["notes.txt"] = "\n".join(dict.fromkeys(notes)).encode() + b"\n"
    folder = new_folder(Path(folder).expanduser().resolve())
    try:
        for name, content in files.items():
            write_atomically(folder / name, content)
    except OSError:
        shutil.rmtree(folder, ignore_errors=True)  # Half a folder would be offered for reopening.
        raise
    return folder


def as_zip(folder: Path) -> bytes:
    return zipped({f"{folder.name}/{path.name}": path.read_bytes() for path in sorted(folder.iterdir())}, level=1)
