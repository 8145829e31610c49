"""The kinds of file met in the field, each made afresh with other names and values; and plain tables, left in peace."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from tables.files import asked, survey_workbook

from pcalab.tables import TableError, add_information, read_table


@pytest.fixture(params=range(2))
def rng(request):
    return np.random.default_rng(request.param)


def measurements(rng, n=None, p=None):
    n, p = n or rng.integers(9, 30), p or rng.integers(3, 6)
    names = rng.permutation(["iron", "zinc", "silt", "clay", "nitrate", "sulfur"])[:p] if p < 7 else range(p)
    return pd.DataFrame(rng.uniform(20, 40, (n, p)).round(2), [f"st{i}" for i in range(n)], names).rename_axis("site")


def counts(rng, corner="locus"):
    """Features in rows, and samples in columns."""
    n, stems = rng.integers(25, 60), rng.permutation(["wt", "ko", "mock", "cold"])[:2]
    columns = [f"{stem}_{j}" for stem in stems for j in (1, 2, 3)]
    cells = rng.poisson(rng.uniform(10, 200, (n, 1)), (n, 6))
    return pd.DataFrame(cells, pd.Index([f"AT{i:04}" for i in range(n)], name=corner), columns)


def spectra(rng):
    axis = pd.Index((rng.integers(300, 900) + rng.choice([-2.5, 4]) * np.arange(rng.integers(8, 40))), name="lambda")
    return pd.DataFrame(rng.random((len(axis), 4)).round(3), axis, rng.permutation(["oak", "ash", "elm", "yew"]))


def read(table, sep=",", **options):
    return read_table(table.to_csv(sep=sep).encode(), **options)


def questions(table, **options):
    return asked(table.to_csv().encode(), **options)


def test_a_plain_table_raises_no_doubt(rng):
    n = rng.integers(6, 80)
    tables = [
        measurements(rng),
        measurements(rng) - 30,
        pd.DataFrame(rng.negative_binomial(0.4, 0.02, (n, 6)), columns=list("abcdef")),
        pd.DataFrame(rng.integers(-3, 4, (n, 4)), columns=list("abcd")),
        pd.DataFrame(rng.lognormal(2, 2, (n, 4)).round(1), columns=list("abcd")),
        pd.DataFrame(rng.integers(30_000, 60_000, (n, 3)), columns=["income", "rent", "debt"]),
    ]
    assert [read(table).doubts for table in tables] == [[]] * len(tables)
    assert read(counts(rng), transpose=True).doubts == read(spectra(rng), transpose=True).doubts == []


def test_features_in_rows_are_noticed_by_their_sizes(rng):
    for table in (counts(rng), counts(rng, "OTU ID").set_axis(list("abcdef"), axis=1)):
        assert "transpose=True" in questions(table)[0]
        assert_allclose(read(table, transpose=False).data, table)


def test_descriptors_and_unassigned_reads_are_asked_about(rng):
    table = counts(rng)
    whole = pd.concat([table, pd.DataFrame(9000, ["N_unmapped", "__alignment_not_unique"], table.columns)])
    whole.insert(0, "row m/z", rng.uniform(100, 900, len(whole)))
    whole.insert(0, "GC", rng.uniform(30, 70, len(whole)))
    names = [doubt.facts["names"] for doubt in questions(whole, transpose=True)]
    assert names == [["N_unmapped", "__alignment_not_unique"], ["GC", "row m/z"]]
    assert_allclose(read(whole, transpose=True, leave_out=names[0] + names[1]).data, table.T)
    assert read(whole, transpose=True, totals="keep").data.shape == (8, len(whole))


def test_spectra_in_pairs_of_columns(rng):
    table = spectra(rng)
    body = "".join(
        ",".join(f"{x},{y}" for y in row) + "\n" for x, row in zip(table.index, table.to_numpy(), strict=True)
    )
    above, beside = ",,".join(table) + ",\n" + ",".join(["nm,%T"] * 4), ",".join(f"nm,{name}" for name in table)
    for header in (above, beside):
        found = read_table(f"{header}\n{body}".encode(), transpose=True).data
        assert list(found.index) == list(table)
        assert_allclose(found, table.T)
    with pytest.raises(TableError, match="common scale"):
        read_table(f"{beside}\n{body}1,0.1,2,0.1,3,0.1,4,0.1".encode(), transpose=True)


def test_an_index_before_the_axis(rng):
    for table in (spectra(rng), counts(rng)):
        numbered = table.reset_index()
        found = read(numbered.set_axis(numbered.index + rng.integers(2)), transpose=True).data
        assert_allclose(found, table.T)
        assert list(found) == list(map(str, table.index))


def test_numbered_samples_above_a_row_of_groups(rng):
    table = measurements(rng, n=rng.integers(150, 400)).rename_axis(None)
    table.index = rng.choice(90_000, len(table), replace=False) + 10_000
    table.insert(0, "tissue", rng.choice(["leaf", "root"], len(table)))
    found = read(table.T, transpose=True)
    assert list(found.labels["tissue"].items()) == [(str(name), tissue) for name, tissue in table["tissue"].items()]


def test_a_gap_code_is_named(rng):
    table, code = measurements(rng), rng.choice([-99, -200, 999, 9999])
    table.iloc[[2, 5], [0]] = table.iloc[7, 1] = code
    assert [doubt.split()[0] for doubt in questions(table)] == [str(code)]
    assert read(table, missing=[str(code)]).data.isna().to_numpy().sum() == 3


def test_negative_values_may_mean_below_a_limit(rng):
    table, limit = measurements(rng), rng.choice([0.05, 1, 5])
    table.iloc[[1, 4, 6], 2] = -limit
    assert "detection limit" in questions(table)[0]
    assert read(table, negatives="limits").limits == {(f"st{i}", table.columns[2]): limit for i in (1, 4, 6)}


def test_flags_are_dropped_but_units_and_names_are_not_taken_for_them(rng):
    table = measurements(rng)
    flags = rng.choice(["", "", " p", " be", "*"], table.shape)
    flags[0], flags[1] = "", " e"
    flagged = table.astype(str) + flags
    flagged.iloc[3, 1], table.iloc[3, 1] = ": c", np.nan
    assert_allclose(read(flagged, "\t").data, table)
    worded = table.assign(age=[f"{i} d" for i in range(len(table))], size=[f"{i} cm" for i in range(len(table))])
    assert list(read(worded).labels) == ["age", "size"]


def test_doubled_tabs_but_not_real_gaps(rng):
    table = measurements(rng)
    lines = [
        rng.choice(["\t", "\t\t"] if i % 3 else ["\t"]).join(map(str, row)) for i, row in enumerate(table.to_numpy())
    ]
    assert_allclose(read_table("\n".join(lines).encode()).data, table)
    table = table.mask(np.eye(*table.shape, k=1) > 0)
    assert_allclose(read(table, "\t").data, table)


def test_a_second_header_in_another_order_is_refused_and_the_same_one_is_not(rng):
    first, second = measurements(rng).pipe(lambda table: (table[:5], table[5:]))
    with pytest.raises(TableError, match="line 7"):
        read_table((first.to_csv() + second.iloc[:, ::-1].to_csv()).encode())
    assert len(read_table((first.to_csv() + second.to_csv()).encode()).data) == 5 + len(second)


def test_a_long_list_is_named_and_can_be_spread(rng):
    table = measurements(rng).rename_axis(columns="ion")
    table.iloc[1, 1] = 0
    text = table.stack().rename("amount").loc[lambda cells: cells > 0].to_csv().encode()
    assert 'spread=["site", "ion"]' in asked(text)[0]
    assert_allclose(read_table(text, blanks="zero", spread=["site", "ion"]).data, table)
    with pytest.raises(TableError, match="several lines"):
        read_table(text + text.splitlines()[1], spread=["site", "ion"])


def test_cover_codes_are_refused_until_they_are_given_numbers(rng):
    numbers = {"r": 0.1, "+": 0.5, ".": 0, "2a": 2, "1": 1, "3": 3, "4": 4, "5": 5}
    table = measurements(rng).map(lambda _: rng.choice(list(numbers)))
    table.iloc[:2] = "3"
    with pytest.raises(TableError, match="cover codes"):
        read(table)
    assert_allclose(read(table, codes=numbers).data, table.map(numbers.get))


@pytest.mark.parametrize("mark", [",", ";", "\t"])
@pytest.mark.parametrize("ending", ["", "Source: our own\n"])
def test_thousands_of_empty_rows_hide_nothing(rng, mark, ending):
    table = (
        measurements(rng)
        .pipe(lambda table: table.set_axis(2001 + np.arange(table.shape[1]), axis=1))
        .rename_axis("land")
    )
    padding = f"{mark * table.shape[1]}\r\n" * rng.integers(1000, 60_000)
    found = read_table((table.to_csv(sep=mark) + padding + ending).encode()).data
    assert_allclose(found, table)
    assert list(found) == list(map(str, table))


def test_information_is_matched_by_name_down_or_across(rng):
    table = read(measurements(rng))
    known = pd.DataFrame({"plot": [*table.data.index, "spare"]}).assign(
        soil=lambda rows: rows["plot"] + " soil", silt=1
    )
    known = known.sample(frac=1, random_state=rng)[["soil", "plot", "silt"]]
    for text in (known.to_csv(index=False), "Our plots\n" + known.to_csv(index=False), known.T.to_csv(header=False)):
        assert list(add_information(table, text.encode()).labels["soil"]) == [
            f"{name} soil" for name in table.data.index
        ]
    with pytest.raises(TableError, match=r'2 samples: "st1", "st3" \(but there is "ST 3"\)'):
        add_information(table, known[known["plot"] != "st1"].replace("st3", "ST 3").to_csv(index=False).encode())
    with pytest.raises(TableError, match='differing lines for "st2"'):
        add_information(table, (known.to_csv(index=False) + "clay,st2,1").encode())


def test_information_from_a_second_sheet():
    content, truth = survey_workbook()
    table = add_information(read_table(content, transpose=True, sheet="counts"), content, "sites")
    assert_allclose(table.data, truth)
    assert list(table.labels["habitat"]) == ["wet", "dry"] * 6
