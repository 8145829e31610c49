"""Workbooks, made with openpyxl."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook

from pcalab.tables import TableError, read_table
from pcalab.tables.messages import with_remedy


def workbook(merged=(), **sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def rewritten(content, change):
    """Return the workbook with the text of each part changed."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()))
    return file.getvalue()


def survey_workbook():
    """Species in rows, with gaps, and the plots' groups on a second sheet in another order. Return the truth too."""
    rng, plots = np.random.default_rng(1), [f"P{i}" for i in range(1, 13)]
    wetness = np.tile([1, -1], 6) + rng.normal(0, 0.4, 12)
    counts = (40 + np.outer(wetness, [9, 14, -11, -6, 4]) + rng.normal(0, 2, (12, 5))).round()
    counts[[0, 3, 6, 7], [1, 4, 2, 0]] = np.nan
    truth = pd.DataFrame(counts, plots, ["Poa", "Carex", "Salix", "Rumex", "Viola"])
    rows = [[name, *(None if np.isnan(x) else x for x in column)] for name, column in truth.items()]
    sites = [[plots[i], ("wet", "dry")[i % 2], 100 + 7 * i, 0.5 * i] for i in rng.permutation(12)]
    return workbook(counts=[["species", *plots], *rows], sites=[["plot", "habitat", "height", "slope"], *sites]), truth


def asked(source, **options):
    """Return the questions that reading raises."""
    with pytest.raises(TableError) as refusal:
        read_table(source, **options)
    assert all(message.is_question for message in refusal.value.messages), str(refusal.value)
    return refusal.value.messages


def readings(content, **options):
    """Return the one question, and the table under each remedy that does not answer for just one of several names."""
    [question] = asked(content, **options)
    assert all(f"{name}=" in question for each in question.remedies for name in each.settings)
    names = question.facts.get("names", [])
    partial = [{argument: [name]} for argument in ("leave_out", "labels") for name in names if len(names) > 1]
    whole = [each for each in question.remedies if each.settings not in partial]
    return question, [read_table(content, **with_remedy(options, each.settings)) for each in whole]
