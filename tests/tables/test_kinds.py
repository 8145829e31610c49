"""Kinds of text file, alone and combined. Each is read by both routes: as a small file and as a large one."""

import itertools

import numpy as np
import pandas as pd
import pytest

from pcalab.tables import TableError, parsing, read_table

NAN = np.nan
HEADER = "site,pH,depth,nitrate\n"
BODY = "A1,6.5,12,0.42\nA2,7.1,30.5,0.18\nB1,5.9,8,1.25\nB2,6.8,21,0.07\n"
CLEAN = HEADER + BODY
SITES, COLUMNS = ["A1", "A2", "B1", "B2"], ["pH", "depth", "nitrate"]
VALUES = [[6.5, 12, 0.42], [7.1, 30.5, 0.18], [5.9, 8, 1.25], [6.8, 21, 0.07]]


@pytest.fixture(autouse=True, params=["small", "large"])
def route(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(parsing, "CELLS_READ_AS_TEXT", 0)
        monkeypatch.setattr(parsing, "CELLS_IN_A_PIECE", 0)
        monkeypatch.setattr(parsing, "FEWEST_ROWS_IN_A_PIECE", 3)


def read(text, **options):
    return read_table(text.encode(), **options)


def said(table):
    return " ".join(table.notes)


def assert_ponds(table, rows=SITES, columns=COLUMNS):
    np.testing.assert_array_equal(table.data, VALUES)
    assert (list(table.data.index), list(table.data)) == (rows, columns)


def renamed(corner, names):
    lines = CLEAN.splitlines()
    return "".join(f"{name},{line.partition(',')[2]}\n" for name, line in zip([corner, *names], lines, strict=True))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_line_ends_separators_and_marks_combine(encoding):
    text = "Étangs\n\n" + HEADER + ",-,cm,µg/L\n" + BODY + "\nMeasured by the class of 2025\n"
    for end, separator, mark in itertools.product(["\n", "\r\n", "\r"], ";\t|", ".,"):
        saved = text.replace(",", separator).replace(".", mark).replace("\n", end)
        table = read_table(saved.encode(encoding))
        assert_ponds(table)
        assert all(word in said(table) for word in ("Étangs", "µg/L", "class of 2025"))


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        ("# made by a logger, v2\n#\n" + CLEAN, "logger"),
        (CLEAN.replace("B1", "# A3,1,2,3\nB1"), "# A3"),
        ("Operator,Ana\nYear,2025\nRuns:,4\n" + CLEAN, "Operator"),
        ("".join(f"setting {i},{i}\n" for i in range(60)) + CLEAN, "60 lines"),
        ("Ponds, ditches, lakes, and bogs\n" + CLEAN, "bogs"),
        (CLEAN + "Survey of May, 2025\n", "Survey of May"),
        (CLEAN.replace("B2,6.8,21,", "B2, 6.8, 21, "), "commas"),
        (",Water,,Nutrients\n" + CLEAN, "Nutrients"),
        (HEADER + ",-,-,-\n" + BODY, "units"),
        (HEADER + "unit,,(cm),\n" + BODY, "(cm)"),
        (CLEAN.replace("B1", HEADER + "B1"), "repeated header"),
        (CLEAN.replace("B1", "Lower valley\nB1"), "Lower valley"),
        (CLEAN.replace("B1", ",,,\n\nB1"), "line 4"),
        (CLEAN + "* measured twice,,,\n", "twice"),
        (CLEAN + "\nRows:,4\n", "Rows:"),
        (CLEAN + "Mean,6.6,17.9,0.48\nSD,0.51,10,0.53\n", "SD"),
        (CLEAN + "All sites,26.3,71.5,1.92\n", "All sites"),
        (CLEAN + ",26.3,71.5,1.92\n", "totals"),
        (CLEAN.replace("B1", "Subtotal,13.6,42.5,0.6\nB1"), "Subtotal"),
        (HEADER + BODY.replace("\n", ",\n"), "commas"),
        (CLEAN.replace("\n", ",,\n"), "commas"),
        (",," + CLEAN.replace("\n", "\n,,"), "commas"),
        (CLEAN.replace(",", ", "), "commas"),
        (CLEAN.replace(",", " ; "), "semicolons"),
        (CLEAN.replace(",", "  \t ").replace("\t", ""), "spaces"),
        ("Pond survey of 2025\n" + CLEAN.replace(",", " ") + "Measured in 2025 by us\n", "Measured"),
        (CLEAN.replace(",", " ").replace(".", ","), "comma"),
        ("# " + CLEAN.replace(",", " "), "line 1"),
        ('"' + CLEAN.replace(",", '","').replace("\n", '"\n"').replace(".", ",")[:-1], "comma"),
        (CLEAN.replace("7.1", '"7,1"'), "7,1"),
        (CLEAN.replace("30.5", "30.5%"), "30.5%"),
        (CLEAN.replace("6.5", "６.５").replace("0.42", "4.2E-1"), "point"),
        (CLEAN.replace("\n", ",\n").replace("nitrate,", "nitrate,spare"), "spare"),
    ],
)
def test_clutter_is_left_out_and_noted(text, noted):
    table = read(text)
    assert_ponds(table)
    assert noted in said(table)


@pytest.mark.parametrize(
    ("corner", "names"),
    [
        ('""', ["1", "2", "3", "4"]),
        ("", ["0", "1", "2", "3"]),
        ("", ["17", "3", "250", "9"]),
        ("", ["0.5", "1.5", "2.25", "9"]),
        ("Unnamed: 0", ["0", "1", "2", "3"]),
        ("X", ["1", "2", "3", "4"]),
        ("plotID", ["007", "010", "1E5", "2.50"]),
        ("#OTU ID", ["#1", "#2", "#3", "#4"]),
        ("pond", ["Site 101", "Site 102", "Site 103", "Site 104"]),
        ("date", ["2025-01-02", "2025-02-02", "03/04/2025", "1.5.2025"]),
        ("state", ["NA", "ND", "MN", "SD"]),
        ("pipe", ['5" wide', "=A1", "None", "TRUE"]),
    ],
)
def test_row_names_are_kept_as_written(corner, names):
    assert_ponds(read(renamed(corner, names), transpose=False if "OTU" in corner else None), rows=names)


def test_r_row_numbers_without_a_heading():
    text = renamed("", ['"1"', '"2"', '"3"', '"4"'])[1:]
    for separator in ", \t":
        assert_ponds(read(text.replace(",", separator)), rows=["1", "2", "3", "4"])


@pytest.mark.parametrize("heading", ["lipid", "NO", "X", "individuals"])
def test_first_column_that_only_resembles_an_identifier(heading):
    assert list(read(renamed(heading, [4, 9, 2, 7])).data) == [heading, *COLUMNS]


def test_names_are_made_unique():
    table = read("site,a,a,a (2),\nA,1,2,3,4\nB,5,1,7,2\nA,2,2,9,1\n,8,3,1,1\nC,0,3,1,2\n")
    assert list(table.data) == ["a", "a (3)", "a (2)", "column 4"]
    assert list(table.data.index) == ["A", "B", "A (2)", "row 4", "C"]


def test_repeating_first_column_is_a_label():
    table = read(renamed("plot", [1, 1, 2, 2]))
    assert_ponds(table, rows=["1", "2", "3", "4"])
    assert list(table.labels["plot"]) == ["1", "1", "2", "2"]


def test_wrapped_cells():
    table = read(CLEAN.replace("depth", '"depth,\n(cm)"'))
    assert_ponds(table, columns=["pH", "depth, (cm)", "nitrate"])


@pytest.mark.parametrize(
    "header",
    ["sample,850,852,855", ",850,852,855", "850,852,855", "pond,1990,2005,2021", ",0,1,2", "id,9,2,fat"],
)
def test_numeric_headers(header):
    assert_ponds(read(f"{header}\n{BODY}"), columns=header.split(",")[-3:])
    assert_ponds(read(f"Instrument,NIR\n{header}\n{BODY}"), columns=header.split(",")[-3:])


def test_wavelengths_with_decimal_commas():
    text = f"sample,850,852.5,855\n{BODY}".replace(",", ";").replace(".", ",")
    assert_ponds(read(text), columns=["850", "852.5", "855"])


@pytest.mark.parametrize("encoding", ["mac-roman", "cp1252"])
def test_letters_in_a_file_with_old_mac_line_ends(encoding):
    names = ["Étang", "Forêt", "Mühle", "Åsen"]
    content = renamed("site", names).replace("\n", "\r").encode(encoding)
    assert_ponds(read_table(content, encoding=None if encoding == "cp1252" else encoding), rows=names)


def test_no_header():
    assert_ponds(read(BODY), columns=["1", "2", "3"])
    assert read("6.5,,0.4\n7.1,3,0.2\n5.9,8,1.2\n").data.shape == (3, 3)
    assert read("1,2,3\n4,5,6\n7,8,10\n").data.shape == (3, 3)


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("a;b\n1.200,5;1 300\n2,5;1.000.000\n", [[1200.5, 1300], [2.5, 1e6]]),
        ("a\tb\n1,250\t1'300.5\n2.5\t$4\n", [[1250, 1300.5], [2.5, 4]]),
        ("a\tb\n1,250\t3\n0,125\t4\n", [[1.25, 3], [0.125, 4]]),
        ("a\tb\n1.250\t3\n2.125\t4\n", [[1.25, 3], [2.125, 4]]),
        ("a,b\nInf,3\n1e999,-inf\n2,NA\n5,1\n", [[NAN, 3], [NAN, NAN], [2, NAN], [5, 1]]),
    ],
)
def test_spellings_of_numbers(text, numbers):
    np.testing.assert_array_equal(read(text).data, numbers)


def test_stray_cells_and_labels():
    text = "id,a,b,ok,day\n1,spilt,1,TRUE,2025-01-02\n2,>9,x,FALSE,2025-01-03\n3,4,y,NA,\n4,5,z,TRUE,2025-01-09\n"
    with pytest.raises(TableError, match="spilt"):
        read(text)
    table = read(text, missing=["spilt"])
    np.testing.assert_array_equal(table.data["a"], [NAN, 9, 4, 5])
    assert list(table.labels) == ["b", "ok", "day"]
    assert list(table.labels["ok"]) == ["TRUE", "FALSE", "NA", "TRUE"]
    assert all(word in said(table) for word in ("spilt", ">9", "variables="))
    overridden = read(text, variables=["b"], labels="a", missing=list("xyz"))
    np.testing.assert_array_equal(overridden.data["b"], [1, NAN, NAN, NAN])
    assert list(overridden.labels["a"]) == ["spilt", ">9", "4", "5"]


def test_blanks_become_zero_but_other_gaps_do_not():
    table = read("site,a,b,c\nA,,,\nB,NA,2,\nC,<1,-999,\nD,3,4,\nE,,,\n", blanks="zero", missing=["-999"])
    np.testing.assert_array_equal(table.data, [[0, 0, 0], [NAN, 2, 0], [NAN, NAN, 0], [3, 4, 0], [0, 0, 0]])


def test_code_for_a_gap_and_short_row_are_pointed_out():
    table = read(CLEAN.replace("30.5", "-999").replace(",1.25", ""))
    assert table.data.loc["A2", "depth"] != -999
    assert "-999 is a code for a gap" in said(table)
    assert "line 4" in said(table)


@pytest.mark.parametrize("transpose", [False, True])
def test_detection_limits(transpose):
    cells = np.array([["site", "Pb", "Cd"], ["A", "< 0,1", "not detected"], ["B", "2,5", "BDL"], ["C", "3", "<LOD"]])
    table = read("\n".join(map(";".join, cells.T if transpose else cells)), transpose=transpose)
    np.testing.assert_array_equal(table.data, [[NAN, NAN], [2.5, NAN], [3, NAN]])
    np.testing.assert_equal(table.limits, {("A", "Pb"): 0.1, ("A", "Cd"): NAN, ("B", "Cd"): NAN, ("C", "Cd"): NAN})


@pytest.mark.parametrize("position", [1, 2, 4])
def test_transposed_with_a_group_row_and_a_description(position):
    lines = ["gene,about,A1,A2,B1,B2", "pH,acid,6.5,7.1,5.9,6.8", "depth,deep,12,30.5,8,21"]
    lines.append("nitrate,salt,0.42,0.18,1.25,0.07")
    lines.insert(position, "zone,,shore,open,NA,open")
    table = read("\n".join(lines), transpose=True)
    assert_ponds(table)
    assert list(table.labels["zone"]) == ["shore", "open", "NA", "open"]
    assert "about" in said(table)


def test_transposed_without_variable_names():
    text = pd.DataFrame(VALUES, SITES).T.to_csv(index=False)
    assert_ponds(read(text, transpose=True), columns=["1", "2", "3"])


def test_totals_need_their_name():
    text = "site,a,b,{}\nA,1,2,3\nB,5,1,6\nC,2,2,{}\n"
    assert list(read(text.format("Total N", 9)).data) == ["a", "b", "Total N"]
    assert list(read(text.format("Total N", 4)).data) == ["a", "b"]
    assert list(read(text.format("Total", 4), totals="keep").data) == ["a", "b", "Total"]
    kept = read(text.format("c", 4))
    assert list(kept.data) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("text", "keyword", "value", "shape"),
    [
        ("a;b\n1.250;3.400\n2.125;1.875\n", "decimal", ",", (2, 2)),
        ("a\tb\n1.5\t2,5\n2.5\t1,250\n", "decimal", ".", (2, 2)),
        ("1,2,3\n4,9,2\n7,1,5\n", "header", False, (3, 3)),
        ("1,2,3\n4,9,2\n7,1,5\n", "header", 1, (2, 3)),
        ("oak,1,2,3\nash,2,9,4\nelm,5,5,1\n", "header", False, (3, 3)),
        ("6.5,7.l,8\n4,9,2\n7,1,5\n", "header", 1, (2, 3)),
        ("a:b\n1:2\n3:5\n", "separator", ":", (2, 2)),
        (CLEAN + "\nplot,sand,silt,clay\nP1,20,30,50\n", "last_line", 5, (4, 3)),
    ],
)
def test_refusal_names_the_keyword_that_settles_it(text, keyword, value, shape):
    with pytest.raises(TableError, match=f"{keyword}="):
        read(text)
    assert read(text, **{keyword: value}).data.shape == shape


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN.replace("B1", '"B1'), "line 4 is never closed"),
        (CLEAN.replace(".", ","), "Line 2 has 6 cells"),
        ("a,b\n1,5,2\n4,5,6\n7,8,1\n", "Line 2 has 3 cells"),
        ("site a b\nNorth Pond 1 2\nEast Bog 3 1\n", "Line 2 has 4 cells"),
        ("site,a,b\nA,1,5,2\nB,2,5,3\n", "Line 2 has 4 cells"),
        (CLEAN.replace(",8,", ",,").replace(",", " "), "Line 4 has 3 cells"),
    ],
)
def test_broken_rows_are_refused(text, cause):
    with pytest.raises(TableError, match=cause):
        read(text)


def test_overrides():
    assert list(read(CLEAN, row_names="depth").data.index) == ["12", "30.5", "8", "21"]
    assert list(read(CLEAN, row_names=False).labels["site"]) == SITES
    assert list(read(renamed("plot", [4, 9, 2, 7]), variables=["plot"]).data) == ["plot", *COLUMNS]
    assert_ponds(read(renamed("tank", [4, 9, 2, 7]), row_names=1), rows=["4", "9", "2", "7"])
    assert_ponds(read("a,b,c,d\n" + CLEAN, header=2))
    assert read_table(CLEAN.replace("A1", "Пруд").encode("cp1251"), encoding="cp1251").data.index[0] == "Пруд"


@pytest.mark.parametrize(
    "option",
    [
        {"blanks": "none"},
        {"decimal": ";"},
        {"separator": "tab"},
        {"header": 0},
        {"header": 99},
        {"row_names": "pond"},
        {"labels": ["pond"]},
        {"encoding": "runes"},
    ],
    ids=str,
)
def test_bad_option_is_named(option):
    with pytest.raises(TableError, match=f"{next(iter(option))}="):
        read(CLEAN, **option)
