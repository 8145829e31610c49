"""The sample files and the bundled data read as they should."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from common import ROOT

from pcalab.tables import TableError, read_table

SAMPLES = ROOT / "tests" / "tables" / "samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("file", [file for file in EXPECTED if "error" not in EXPECTED[file]])
def test_sample_is_read(file):
    expected = EXPECTED[file]
    table = read_table(SAMPLES / file, **expected.get("options", {}))
    np.testing.assert_array_equal(table.data, np.array(expected["values"], float))
    assert expected["rows"] in (None, list(table.data.index))
    assert expected["columns"] in (None, list(table.data.columns))
    assert list(table.labels) == expected.get("labels", [])
    for word in expected.get("notes", []):
        assert word in " ".join(table.notes)


@pytest.mark.parametrize("file", [file for file in EXPECTED if "error" in EXPECTED[file]])
def test_sample_is_refused(file):
    with pytest.raises(TableError) as refusal:
        read_table(SAMPLES / file)
    assert EXPECTED[file]["error"] in str(refusal.value)


@pytest.mark.parametrize("name", ["digits", "penguins", "portal_rodents", "tecator", "wine"])
def test_bundled_data(name):
    path = ROOT / "data" / f"{name}.csv"
    frame = pd.read_csv(path, index_col=None if name == "penguins" else "id")
    table = read_table(path)
    numbers = frame.select_dtypes("number")
    np.testing.assert_allclose(table.data, numbers, rtol=1e-15)
    assert list(table.data) == list(numbers)
    assert list(table.labels) == [column for column in frame if column not in numbers]
    assert list(table.data.index) == [str(i + 1 if name == "penguins" else i) for i in frame.index]


@pytest.mark.parametrize("wrap", [bytes, bytearray, memoryview, io.BytesIO])
@pytest.mark.parametrize("file", ["european_excel.csv", "second_sheet.xlsx"])
def test_upload_reads_like_its_path(file, wrap):
    upload = wrap((SAMPLES / file).read_bytes())
    pd.testing.assert_frame_equal(read_table(upload).data, read_table(str(SAMPLES / file)).data)
