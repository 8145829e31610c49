"""Large, foreign and mangled files."""

import io
import random
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from common import ROOT

from pcalab.tables import MAX_BYTES, TableError, parsing, read_table

SAMPLES = sorted(
    path for path in (ROOT / "tests" / "tables" / "samples").iterdir() if path.suffix in (".csv", ".txt", ".xlsx")
)
SCRAPS = [
    *(bytes([byte]) for byte in b',;\t "\n\r#.-<%0\x00\x0c\xff'),
    *(
        word.encode()
        for word in ("NA", "Total", "id", "1e308", "inf", "9" * 30, "1,250", "sep=;\n", "\n\n", "µ", "\xa0")
    ),
]
OPTIONS = {
    "transpose": [True],
    "blanks": ["zero"],
    "separator": list(",; \t|"),
    "decimal": list(".,"),
    "header": [True, False, 1, 2, 7],
    "last_line": [1, 3],
    "row_names": [True, False, 2, "pH"],
    "variables": [["site"], ["1"]],
    "labels": [["pH"]],
    "missing": [["12", ""]],
    "qualifiers": ["before", "after"],
    "fill_down": [True],
    "encoding": ["latin-1", "utf-16"],
}


def mangled(chance):
    content = bytearray(chance.choice(SAMPLES).read_bytes())
    for _ in range(chance.choice([0, 1, 2, 4, 12])):
        at, scrap = chance.randint(0, len(content)), chance.choice(SCRAPS)
        if chance.random() < 0.15:
            content = content.replace(chance.choice(SCRAPS), scrap)
        else:
            content[at : at + chance.choice([0, 0, 1, 5, 60])] = scrap * chance.choice([0, 1, 1, 3])
    return content


@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_give_a_table_or_a_table_error(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(parsing, "CELLS_READ_AS_TEXT", 0)
    chance, tables = random.Random(seed), 0
    for _ in range(300):
        options = {key: chance.choice(values) for key, values in OPTIONS.items() if chance.random() < 0.1}
        try:
            table = read_table(mangled(chance), **options)
        except TableError:
            continue
        tables += 1
        assert table.data.size and set(table.data.dtypes) == {np.dtype("float64")}
        assert not np.isinf(table.data.to_numpy()).any()
        assert table.labels.index.equals(table.data.index)
        for names in (list(table.data.index), [*table.data, *table.labels]):
            assert len(set(names)) == len(names) and all(isinstance(name, str) and name for name in names)
        assert all(np.isnan(table.data.loc[cell]) for cell in table.limits)
    assert tables > 50


def test_large_file_keeps_its_numbers_and_short_notes():
    chance = np.random.default_rng(0)
    frame = pd.DataFrame(chance.normal(size=(30_000, 10)).round(3), columns=list("abcdefghij"))
    frame = frame.mask(chance.random(frame.shape) < 0.05)
    text = frame.to_csv(sep=";", decimal=",").replace(";0,1", ";" + "oops" * 30)
    table = read_table(text.encode(), missing=set(re.findall(r"oops\w+", text)))
    np.testing.assert_allclose(table.data, frame.mask((frame >= 0.1) & (frame < 0.2)), rtol=1e-15)
    assert "oops" in " ".join(table.notes)
    assert len("".join(table.notes)) < 1500


def test_decimal_mark_far_from_the_sampled_lines():
    text = "a;b\n" + "1;2\n" * 20_001 + "{};2\n" + "1;2\n" * 20_000
    assert read_table(text.format("2,5").encode()).data["a"].max() == 2.5
    with pytest.raises(TableError, match="decimal="):
        read_table(text.format("2,500").encode())


@pytest.mark.parametrize("transpose", [False, True])
def test_wide_table(transpose):
    frame = pd.DataFrame(np.random.default_rng(0).integers(0, 99, (12, 5000)), columns=np.arange(5000) / 2 + 400)
    table = read_table((frame.T if transpose else frame).to_csv().encode(), transpose)
    np.testing.assert_array_equal(table.data, frame)
    assert list(table.data) == [str(wavelength) for wavelength in frame]


def test_oversized_file(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(TableError, match="200 MB"):
        read_table(tmp_path / "huge.csv")


def test_few_bytes_that_would_make_a_huge_table():
    with pytest.raises(TableError, match="too large"):
        read_table(b"a,b" + b"," * 20_000 + b"\n" + b"1,2\n" * 20_000)


def test_workbook_that_unpacks_to_something_huge():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("xl/workbook.xml", "w") as part:
            for _ in range(MAX_BYTES // 10**6 + 1):
                part.write(bytes(10**6))
        assert file.tell() < 10**7
    with pytest.raises(TableError, match="unpacks"):
        read_table(file.getvalue())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), r"\.xls\).*\.xlsx"),
        ((ROOT / "data" / "camera.png").read_bytes(), "binary"),
        (b"<html><table><tr><td>1</td></tr></table>", "HTML"),
    ],
    ids=["xls", "png", "html"],
)
def test_other_formats(content, cause):
    with pytest.raises(TableError, match=f"^upload.csv: .*{cause}"):
        read_table(content, name="upload.csv")


def test_source_that_cannot_be_read(tmp_path):
    with pytest.raises(TableError, match="Check the path"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(TableError, match="binary mode"):
        read_table(io.StringIO("a,b\n1,2\n"))
