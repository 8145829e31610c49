"""The reader's general rules. Each is tried where it must ask, and where it must not, in several forms of file."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from tables.files import asked, readings, workbook

from pcalab.tables import TableError, add_information, read_table

N = 12


@pytest.fixture
def table():
    values = np.random.default_rng(3).uniform([6, 1, 20, 0.5], [8, 60, 90, 9], (N, 4)).round(2)
    return pd.DataFrame(values, [f"st{i}" for i in range(N)], ["pH", "Pb", "rain", "Cd"]).rename_axis("site")


@pytest.fixture(params=["csv", "transposed", "excel"])
def saved(request):
    """Return a function that gives a table's file, and the arguments that it needs."""

    def save(table):
        if request.param == "excel":
            return workbook(Data=[["site", *table], *map(list, table.itertuples())]), {}
        if request.param == "transposed":
            return table.astype(object).T.to_csv().encode(), {"transpose": True}
        return table.to_csv().encode(), {}

    return save


def read(file, **more):
    return read_table(file[0], **file[1], **more)


def answers(file):
    return readings(file[0], **file[1])


def with_cells(table, column, cells):
    table = table.astype(object)
    table.iloc[: len(cells), table.columns.get_loc(column)] = cells
    return table


@pytest.mark.parametrize("name", ["Somme", "Sum", "Average", "MDL", "Gesamt", "Media", "All"])
@pytest.mark.parametrize("place", ["st5", "st11"])
def test_a_sample_that_only_has_the_name_of_a_total_is_a_question(table, saved, name, place):
    question, (without, whole) = answers(saved(table.rename(index={place: name})))
    assert question.facts["names"] == [name]
    assert_allclose(whole.data, table)
    assert_allclose(without.data, table.drop(place))


@pytest.mark.parametrize(("name", "how"), [("Somme", "sum"), ("合計", "sum"), ("Mittelwert", "mean")])
def test_a_row_with_the_name_and_the_numbers_goes_from_either_end(table, saved, name, how):
    summary = table.agg([how]).round(1).rename({how: name})
    for parts in ([table, summary], [summary, table]):
        assert_allclose(read(saved(pd.concat(parts))).data, table)


def test_a_total_includes_parts_whose_names_resemble_summaries(table, saved):
    table.columns = ["Plantago media", "Total moss", "Poa", "Carex"]
    assert_allclose(read(saved(table.assign(Total=table.sum(axis=1)))).data, table)


def test_a_row_that_only_has_the_numbers_stays(saved):
    counts = pd.DataFrame([[3, 4, 2], [4, 5, 6], [7, 9, 8]], ["q1", "q2", "q3"], ["Poa", "Carex", "Salix"])
    assert_allclose(read(saved(counts)).data, counts)


def test_a_large_sample_that_is_the_sum_of_the_rest_stays_without_a_question(table):
    table = table.assign(pH=table["pH"] * 5, Cd=table["Cd"] * 8)
    table.loc["st12"] = table.sum()
    assert_allclose(read_table(table.to_csv().encode()).data, table)


def test_ordinary_names_that_resemble_summaries_get_no_question(table, saved):
    table = table.rename(index={"st3": "Max", "st11": "Summit"}).set_axis(["Total N", "Mean depth", "N", "SD"], axis=1)
    assert_allclose(read(saved(table)).data, table)


def test_a_usual_gap_code_is_a_gap_in_every_column(table, saved):
    found = read(saved(with_cells(with_cells(table, "pH", [-999]), "rain", [-2414.5, -999])))
    assert found.data.isna().sum().tolist() == [1, 0, 1, 0] and found.data["rain"].min() == -2414.5


def test_one_answer_about_a_code_settles_every_column(table, saved):
    table = table.assign(rain=table["rain"] * 30)
    question, (gaps, *_) = answers(saved(with_cells(with_cells(table, "pH", [-200]), "rain", [900, -200, -200])))
    assert question.facts["names"] == ["pH", "rain"] and gaps.data.isna().sum().tolist() == [1, 0, 2, 0]


def test_one_answer_about_negative_limits_settles_every_column(table, saved):
    table = with_cells(with_cells(table, "Pb", [-1, -1, -1]), "Cd", [-2] * N).assign(d13C=-table["rain"] - 0.001)
    table = with_cells(with_cells(table, "rain", [-0.125]), "pH", [-0.1, -0.2, -0.5, -1, -2])
    _, (limits, only_lead, _) = answers(saved(table))
    assert limits.data.isna().sum().tolist() == [5, 3, 1, N, 0]
    assert only_lead.data.isna().sum().tolist() == [0, 3, 0, 0, 0]


@pytest.mark.parametrize("cells", [[-999, -2414.5], [-777], [-888, -888]])
def test_a_code_that_is_not_plain_is_a_question(table, saved, cells):
    _, (gaps, _) = answers(saved(with_cells(table, "rain", cells)))
    assert gaps.data["rain"].isna().sum() == cells.count(cells[0])


def test_ordinary_intensities_are_no_gap_codes(table, saved):
    table = with_cells(table * 1000.5, "Pb", [23126000, 23126000])
    assert_allclose(read(saved(table)).data, table.astype(float))


@pytest.mark.parametrize(
    "codes",
    [
        [1, 2, 3] * 4,
        [0, 1] * 6,
        [0, 0, 1, 0] * 3,
        [10, 20, 53, 71, 88, 35] * 2,
        [10] * 4 + [53] * 3 + [20] * 5,
        [20240530 + i % 2 + 100 * (i % 5) for i in range(N)],
        [202405301200 + 100 * i for i in range(N)],
        [45720 + 11 * i for i in range(N)],
        list(range(7, 7 + N)),
    ],
)
@pytest.mark.parametrize("place", [0, 4])
def test_a_column_that_does_not_look_measured_is_a_question(table, saved, codes, place):
    table.insert(place, "Klasse", codes)
    _, (as_label, as_variable) = answers(saved(table))
    assert as_label.labels["Klasse"].tolist() == list(map(str, codes)) and "Klasse" not in as_label.data
    assert_allclose(as_variable.data, table)


def test_one_question_covers_all_such_columns(table):
    content = table.assign(Batch=[1, 2] * 6, **{"Plot ID": np.arange(N) ** 2}).to_csv().encode()
    assert [question.facts["names"] for question in asked(content)] == [["Batch", "Plot ID"]]


def test_a_count_or_a_year_among_measurements_is_no_question(table, saved):
    table = table.assign(stems=[5, 7, 2, 9, 14, 3, 7, 0, 11, 5, 8, 21], year=[2007] * 6 + [2008] * 6)
    assert_allclose(read(saved(table)).data, table)


@pytest.mark.parametrize("seed", range(5))
def test_counts_and_ratings_get_no_question(seed, saved):
    rng = np.random.default_rng(seed)
    for X in (
        rng.poisson(1.5, (60, 4)),
        np.sort(rng.integers(1, 6, (60, 5)), axis=0)[:, ::-1],
        rng.integers(0, 2, (30, 8)),
    ):
        table = pd.DataFrame(X).rename(index="p{}".format, columns="item {}".format)
        assert_allclose(read(saved(table)).data, X)


@pytest.mark.parametrize("heading", ["{}", "X{}", "{} nm", "absorbance_{}"])
def test_a_reference_value_beside_wavelengths_is_a_question(table, saved, heading):
    spectra = pd.DataFrame(np.random.default_rng(0).uniform(0.4, 0.5, (N, 20)), table.index)
    spectra.columns = [heading.format(850 + 2 * j) for j in range(20)]
    assert_allclose(read(saved(spectra)).data, spectra)
    _, (as_label, _) = answers(saved(spectra.assign(CO2=table["Cd"])))
    assert_allclose(as_label.data, spectra)


@pytest.mark.parametrize("types", ["Q,C,Q,Q", ",Q,C,Q,Q"])
@pytest.mark.parametrize("corner", ["", "plot"])
def test_pc_ord_declares_its_categories(table, types, corner):
    found = read_table(f"12,plots\n4,attributes\n{types}\n{table.rename_axis(corner).to_csv()}".encode())
    assert_allclose(found.data, table.drop(columns="Pb"))
    assert list(found.labels) == ["Pb"]


@pytest.mark.parametrize("plain", ["-", ""])
def test_past_declares_its_groups_and_names_the_samples_in_its_third_column(table, plain):
    rows = "".join(f"Black\tDot\t{line}\n" for line in table.to_csv(sep="\t", header=False).splitlines())
    found = read_table(f":\t\t\t{plain}\t{plain}\t{plain}\tGroup\n\t\t\tpH\tPb\train\tCd\n{rows}".encode())
    assert list(found.data.index) == list(table.index) and list(found.data) == ["pH", "Pb", "rain"]


def test_past_with_few_variables_and_a_colour_for_each_sample():
    rows = "Red\tDot\t11\t2.5\t1\nBlue\tPlus\t12\t3.1\t2\nGold\tDot\t15\t1.7\t1\n"
    found = read_table(f":\t\t\t-\tGroup\n\t\t\tlength\tbed\n{rows}".encode())
    assert found.data.to_dict() == {"length": {"11": 2.5, "12": 3.1, "15": 1.7}} and "bed" in found.labels


def test_two_lines_that_could_each_be_the_header_are_a_question(table):
    content = f"type,ratio,factor,interval,amount\n{table.to_csv()}".encode()
    _, (second, first) = readings(content)
    assert (list(second.data), list(first.data)) == (list(table), ["ratio", "factor", "interval", "amount"])
    assert_allclose(first.data, table)
    assert_allclose(second.data, table)


def test_another_full_line_above_the_header_is_a_question_but_units_and_titles_are_not(table):
    for line in ("type,num,cat,num,num", ",1,2,2,1", "method,150.1,200.8,1,200.8", ",num,cat,num,num,"):
        whole = table.assign(note="x") if line.endswith(",") else table
        [question] = asked(f"{line}\n{whole.to_csv()}".encode())
        second = read_table(f"{line}\n{whole.to_csv()}".encode(), **question.remedies[-1].settings)
        assert second.data.equals(table.rename_axis(None))
    for line in (",-,mg/L,mm,mg/L", "Ponds,,Metals,,"):
        assert_allclose(read_table(f"{line}\n{table.to_csv()}".encode()).data, table)


def test_clones_that_look_like_exponents_stay_names(table):
    clones = ["4E2", "1E5", "9E1", "6E3", "7C3"]
    table = table[:5]
    assert list(read_table(table.set_axis(clones).rename_axis("clone").to_csv().encode()).data.index) == clones
    [question] = asked(table.assign(clone=clones).to_csv().encode())
    assert question.remedies[0].settings == {"labels": ["clone"]}


def test_a_correlation_matrix_without_a_header(table):
    content = table.corr().round(2).to_csv(header=False, index=False).encode()
    evenly_falling = pd.DataFrame(1 - np.abs(np.subtract.outer(range(5), range(5))) / 5)
    for each in (content, evenly_falling.to_csv(header=False, index=False).encode()):
        assert "square matrix" in [question.kind for question in asked(each)]


@pytest.mark.parametrize(
    ("text", "limit"),
    [("<PQL", np.nan), ("ND (<2.5)", 2.5), ("<2.5 µg/L", 2.5), ("< BG (0.5)", 0.5), ("unter <0.3", 0.3)],
)
@pytest.mark.parametrize("cells", [1, 9])
def test_a_cell_with_a_less_than_sign_is_below_a_limit(table, saved, text, limit, cells):
    found = read(saved(with_cells(table, "Pb", [text] * cells)))
    np.testing.assert_equal(found.limits, {(f"st{i}", "Pb"): limit for i in range(cells)})


def test_a_heading_with_a_less_than_sign_is_a_heading(table, saved):
    table.columns = ["Clay <2 µm", "Silt <63 µm", "<2 mm", "Stones"]
    assert list(read(saved(table)).data) == list(table)


@pytest.mark.parametrize(("text", "cells"), [("Spuren", 1), ("Spuren", 8), ("none", 2)])
def test_other_text_among_numbers_is_a_question(table, saved, text, cells):
    _, (low, zero, label, gap) = answers(saved(with_cells(table, "Pb", [text] * cells)))
    assert len(low.limits) == (zero.data["Pb"] == 0).sum() == gap.data["Pb"].isna().sum() == cells
    assert list(label.labels) == ["Pb"]


@pytest.mark.parametrize(("place", "side"), [(1, "before"), (2, "after")])
def test_a_column_of_less_than_signs_is_a_question(table, saved, place, side):
    table.insert(place, "flag", ["<", "", "", "<"] + [""] * (N - 4))
    question, _ = answers(saved(table))
    assert question.kind == "qualifiers"
    assert read(saved(table), qualifiers=side).limits == {(row, "Pb"): table["Pb"][row] for row in ("st0", "st3")}


def test_variables_in_rows_are_noticed_by_their_sizes_whatever_the_corner_says(table):
    table["rain"] *= 10
    _, (turned, _) = readings(table.T.rename_axis("Determinand").to_csv().encode())
    assert_allclose(turned.data, table)
    assert_allclose(read_table(table.rename_axis("Species").to_csv().encode()).data, table)


def test_one_blank_sample_raises_no_doubt_about_the_way_round():
    assert len(read_table(b"pond,a,b,c\nv,45,59,60\nw,27,39,76\nx,39,29,28\ny,30,40,50\nblank,1,1,2\n").data) == 5


def test_with_samples_in_columns_the_unique_column_names_the_variables(table):
    turned = table.T.rename_axis("Analyte").reset_index()
    turned.insert(0, "Kind", ["field", "metal", "field", "metal"])
    assert list(read_table(turned.to_csv(index=False).encode(), transpose=True).data) == list(table)


def test_two_sheets_are_matched_on_the_same_heading_or_it_is_asked(table):
    counts = read_table(table.set_axis(range(1, N + 1)).rename_axis("Quadrat").to_csv().encode())
    lines = "".join(f"{i},{N + 1 - i},group of {N + 1 - i}\n" for i in range(1, N + 1))
    found = add_information(counts, f"No.,quadrat,Use\n{lines}".encode())
    assert found.labels.loc["2", "Use"] == "group of 2" and '"quadrat"' in found.notes[-1]
    with pytest.raises(TableError, match='match_on="Plot"'):
        add_information(counts, f"No.,Plot,Use\n{lines}".encode())
    assert (
        add_information(counts, f"No.,Plot,Use\n{lines}".encode(), match_on="Plot").labels["Use"]["2"] == "group of 2"
    )


def test_groups_written_once_for_each_block_are_a_question(table, saved):
    groups = ["grazed", "", "", "", "fenced", "", "", "", "mown", "", "", ""]
    whole = ["grazed"] * 4 + ["fenced"] * 4 + ["mown"] * 4
    _, (filled, as_written) = answers(saved(table.assign(use=groups)))
    assert (filled.labels["use"].tolist(), as_written.labels["use"].tolist()) == (whole, groups)
    sheet = table.assign(use=groups)[["use"]].to_csv().encode()
    with pytest.raises(TableError, match="fill_groups=True"):
        add_information(read(saved(table)), sheet)
    assert add_information(read(saved(table)), sheet, fill_groups=True).labels["use"].tolist() == whole
    assert read(saved(table.assign(note=groups[::-1]))).doubts == []


def test_row_numbers_do_not_win_the_match_because_of_a_misspelt_name(table):
    counts = read_table(table.set_axis(range(1, N + 1)).rename_axis("Quadrat").to_csv().encode())
    for heading, names in (("Plot", [99, *range(N - 1, 0, -1)]), ("Quadrat", [f"Q{N - i}" for i in range(N)])):
        lines = "".join(f"{i + 1},{name},group {i}\n" for i, name in enumerate(names))
        with pytest.raises(TableError, match=f'match_on="{heading}"'):
            add_information(counts, f"No.,{heading},Use\n{lines}".encode())


def test_a_first_sample_without_numbers_is_a_question():
    [question] = asked(b"pond,pH,Ca,Mg\nMill,dry,dry,dry\nHeath,6.1,20,3\nMoor,5.2,9,1.5\nFen,7.4,61,8\n")
    assert question.kind == "text"


def test_a_column_of_limits_does_not_hide_the_way_round(table):
    certificate = table.assign(rain=table["rain"] * 10).T.rename_axis("Determinand")
    certificate.insert(0, "LOD", 0.001)
    assert [question.kind for question in asked(certificate.to_csv().encode())] == ["which way"]
    assert_allclose(read_table(certificate.to_csv().encode(), True, leave_out=["LOD"]).data["pH"], table["pH"])


def test_codes_in_runs_are_noticed_among_whole_numbers_and_far_down_a_long_table():
    rng = np.random.default_rng(0)
    for X in (rng.integers(20, 99, (N, 4)), rng.uniform(1, 9, (3000, 4))):
        variety = 1 + (np.arange(len(X)) >= 0.75 * len(X))
        [question] = asked(pd.DataFrame(X, columns=list("abcd")).assign(variety=variety).to_csv().encode())
        assert question.facts["names"] == ["variety"]


def replicates(table, names_repeat):
    """Each site has three replicates, and then their mean and standard deviation."""
    blocks = []
    for k, site in enumerate("ABCD"):
        block = table[3 * k : 3 * k + 3].set_axis([1, 2, 3])
        block = pd.concat([block, block.agg(["mean", "std"]).round(3)]).rename_axis("rep").reset_index()
        blocks.append(block.set_axis([site] * 3 + [site * names_repeat] * 2))
    return pd.concat(blocks).rename_axis("site")


def test_statistics_that_another_column_names_go_if_they_are_true(table, saved):
    foot = table.agg(["mean", "std"]).round(2).assign(region=["Mean", "SD"]).set_axis(["", ""])
    whole = pd.concat([table.assign(region=["north", "south"] * 6), foot])
    assert_allclose(read(saved(whole)).data, table)
    whole.iloc[-2:, :4] *= 1.3
    question, (without, *_, kept) = answers(saved(whole))
    assert question.facts["names"] == ["Mean", "SD"] and len(kept.data) == N + 2
    assert_allclose(without.data, table)


@pytest.mark.parametrize("names_repeat", [False, True])
def test_the_statistics_of_replicates_go_and_one_answer_covers_all_that_are_out_of_date(table, names_repeat):
    whole = replicates(table, names_repeat)
    assert_allclose(read_table(whole.to_csv().encode(), labels=["rep"]).data, table)
    whole.iloc[[3, 4, 9], 1:] *= 1.3
    question, (without, *_) = readings(whole.to_csv().encode(), labels=["rep"])
    assert question.facts["names"] == ["mean", "std"]
    assert_allclose(without.data, table)


@pytest.mark.parametrize("labels", [["Poor", "Average", "Good"], ["Total", "Dissolved"], ["SD", "Max", "all", "x"]])
def test_a_label_that_resembles_a_statistic_gets_no_question(table, saved, labels):
    whole = table.assign(kind=labels * (N // len(labels)))
    assert_allclose(read(saved(whole)).data, table)
    assert_allclose(read_table(whole.to_csv(index=False).encode()).data, table)


def test_unnamed_statistics_are_a_question_and_an_unnamed_sample_is_not(table, saved):
    foot = table.agg(["mean", "std", "min"]).round(3).set_axis([""] * 3)
    question, (without, *_, kept) = answers(saved(pd.concat([table, foot])))
    assert question.facts["names"] == [f"unnamed row {N + k}" for k in (1, 2, 3)] and len(kept.data) == N + 3
    assert_allclose(without.data, table)
    mixed = read(saved(pd.concat([table, foot])), leave_out=["unnamed row 15"], samples=question.facts["names"][:2])
    assert_allclose(mixed.data, pd.concat([table, foot[:2]]))
    assert_allclose(read(saved(table.rename(index={"st11": ""}))).data, table)


def test_each_doubtful_name_can_have_its_own_answer(table, saved):
    file = saved(table.rename(index={"st1": "Max", "st11": "Average"}))
    [question] = asked(file[0], **file[1])
    assert {"leave_out": ["Average"]} in [each.settings for each in question.remedies]
    question, (_, with_max) = readings(file[0], **file[1], leave_out=["Average"])
    assert question.facts["names"] == ["Max"]
    assert_allclose(with_max.data, table[:-1])


def test_a_row_is_left_out_by_the_name_in_the_question_where_the_samples_are_numbered(table):
    _, (without, _) = readings(table.set_axis(["x"] * (N - 1) + ["Total"]).to_csv().encode())
    assert_allclose(without.data, table[:-1])


def test_several_columns_of_standard_deviations_are_a_question(table, saved):
    _, (without, *_, kept) = answers(saved(table.set_axis(["pH", "SD", "rain", "SD"], axis=1)))
    assert_allclose(without.data, table[["pH", "rain"]])
    assert_allclose(kept.data, table)


def test_a_first_column_of_tag_numbers_is_a_question(table):
    tags = [1043, 1047, 1052, 1101, 1108, 1130, 2131, 1175, 1190, 1203, 1007, 5120]
    _, (as_label, as_names, as_variable) = readings(table.set_axis(tags).to_csv(index_label="Fish").encode())
    assert list(as_names.data.index) == as_label.labels["Fish"].tolist() == list(map(str, tags))
    assert_allclose(as_names.data, table)
    assert as_variable.data["Fish"].tolist() == tags
    table.insert(0, "mass", tags)
    assert_allclose(read_table(table.to_csv().encode()).data, table)  # The samples already have names.
    for measured in ([*tags[1:], tags[1]], [3, 41, 7, 12, 95, 60, 18, 25, 33, 5, 71, 9]):
        assert read_table(table.assign(mass=measured).to_csv(index=False).encode()).data.shape == (N, 5)


def test_a_number_with_a_unit_can_be_read_as_that_number(table, saved):
    _, (number, *_) = answers(saved(with_cells(table, "Pb", ["1.2 mg/L"])))
    assert number.data["Pb"].tolist() == [1.2, *table["Pb"][1:]]
    for cells in (["1.2 or so"], ["1 mg/L", "2 mg/L", "3 mg/L", "4 mg/L", "850 µg/L"]):
        question, _ = answers(saved(with_cells(table, "Pb", cells)))
        assert "whole column" not in question
