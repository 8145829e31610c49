"""The right reading or a question: each kind is made afresh, beside look-alikes that must be left in peace."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from tables.files import asked, readings

from pcalab.tables import TableError, read_table
from pcalab.workbench import analyse


@pytest.fixture(params=range(2))
def rng(request):
    return np.random.default_rng(request.param)


@pytest.fixture
def table(rng):
    values = rng.uniform([6, 1, 20, 0.5], [8, 60, 90, 9], (rng.integers(14, 30), 4)).round(2)
    return pd.DataFrame(values, columns=["pH", "Pb", "rain", "Cd"]).rename(index="st{}".format).rename_axis("site")


def csv(table, **options):
    return table.to_csv(**options).encode()


def with_cells(table, cells):
    table = table.astype(object)
    for (row, column), text in cells.items():
        table.loc[f"st{row}", column] = text
    return table


@pytest.mark.parametrize("code", [-999, -9999, -999.9, -32768, 1e20, 9.96921e36, -3.4e38])
def test_a_usual_code_is_a_gap_unless_told_otherwise(table, code):
    content = csv(with_cells(table, {(3, "rain"): code}))
    assert_allclose(read_table(content).data, with_cells(table, {(3, "rain"): np.nan}).astype(float))
    assert read_table(content, codes={f"{code:.12g}": code}).data.loc["st3", "rain"] == pytest.approx(code)


def test_every_column_is_judged(rng):
    X = pd.DataFrame(rng.uniform(1, 50, (8, 3000)).round(2), list("abcdefgh")).add_prefix("v")
    X.iloc[2, 2900], X.iloc[[1, 5], 2950] = 1e20, 9999
    question, (gaps, _) = readings(csv(X))
    assert question.facts["names"] == ["v2950"] and gaps.data.isna().to_numpy().sum() == 3


@pytest.mark.parametrize("top", [5, 7])
@pytest.mark.parametrize("nines", [1, 6])
def test_a_nine_among_ratings_but_not_the_age_beside_them(rng, top, nines):
    X = pd.DataFrame(rng.integers(1, top + 1, (30, 5)), columns=list("abcde")).assign(age=rng.permutation(30) + 5)
    X.iloc[:nines, 2] = 9
    _, (gaps, values) = readings(csv(X))
    assert gaps.data.isna().sum().tolist() == [0, 0, nines, 0, 0, 0]
    assert_allclose(values.data, X)


@pytest.mark.parametrize("seed", [*range(10), *(pytest.param(i, marks=pytest.mark.full) for i in range(10, 40))])
def test_an_ordinary_table_gets_no_question_and_is_read_as_it_stands(seed):
    rng = np.random.default_rng(seed)
    n, p = rng.choice([6, 12, 40]), rng.choice([3, 8, 40, 400])
    tables = {
        "counts": rng.negative_binomial(0.4, 0.4 / (0.4 + rng.lognormal(1, 1.5, p)), (n, p)),
        "ratings": rng.integers(1, 10, (max(n, 12), p)),
        "presence": rng.integers(0, 2, (max(n, 12), p)),
        "concentrations": (rng.lognormal(0, 1, (n, p)) * rng.lognormal(1, 2, p)).round(3),
        "anomalies": rng.normal(0, 3, (n, p)).round(2),
        "depths": rng.integers(-3000, 800, (n, p)),
        "molecules": rng.uniform(1e19, 1e22, (n, p)),
    }
    for name, X in tables.items():
        frame = pd.DataFrame(X).rename(index="S{}".format, columns="v{}".format)
        assert_allclose(read_table(csv(frame)).data, X, err_msg=name)


def test_not_detected_may_mean_a_gap_in_a_column_that_cannot_be_too_low(table):
    content = csv(with_cells(table, {(2, "pH"): "n.d.", (4, "Pb"): "ND", (6, "Pb"): "n.d."}))
    question, (gaps, found, low) = readings(content)
    assert question.facts["names"] == ["pH", "Pb"] and (len(gaps.limits), len(low.limits)) == (0, 3)
    assert set(found.limits) == {("st4", "Pb"), ("st6", "Pb")} and np.isnan(found.data.loc["st2", "pH"])
    assert [each.facts["names"] for each in asked(content, leave_out=["st2"])] == [["Pb"]]


def test_all_the_questions_come_at_once_and_survive_pickling(table):
    cells = {(1, "Pb"): "tr", (2, "rain"): 9999, (3, "Cd"): -0.5, (5, "Cd"): -0.5, (8, "Cd"): -0.5}
    found = asked(csv(with_cells(table, cells).assign(run=range(len(table)))))
    assert [each.kind for each in pickle.loads(pickle.dumps(found))] == [
        "text",
        "maybe gap code",
        "negatives",
        "unmeasured",
    ]


def test_lead_has_limits_while_latitude_keeps_its_sign(table, rng):
    cells = {(row, column): -2 for row in (1, 4, 7) for column in ("Pb", "Cd")}
    X = with_cells(table, cells).assign(latitude=rng.uniform(-25, -20, len(table)))
    question, (limits, _, numbers) = readings(csv(X))
    assert limits.limits == {(f"st{row}", column): 2 for row, column in cells}
    assert_allclose(limits.data["latitude"], X["latitude"])
    assert_allclose(numbers.data, X.astype(float))
    assert asked(csv(X), leave_out=["Pb"])[0].facts["names"] == ["Cd"]


def test_above_the_range_is_the_limit_but_a_class_is_a_label(table):
    X = with_cells(table, {(row, "rain"): ">100" for row in range(10)}).assign(age=">50", size="<2")
    X.iloc[::2, -2] = "10-50"
    found = read_table(csv(X))
    assert found.data["rain"].tolist() == [100] * 10 + table["rain"].tolist()[10:] and list(found.labels) == ["age"]


@pytest.mark.parametrize("name", ["Subtotal {}", "{} total", "Summe {}", "Mean {}"])
def test_rows_that_sum_up_a_block_are_no_samples(table, name):
    blocks = {"north": table[:4], "east": table[4:9], "south": table[9:]}
    how = "mean" if "Mean" in name else "sum"
    parts = [part for key, rows in blocks.items() for part in (rows, rows.agg([how]).rename({how: name.format(key)}))]
    assert_allclose(read_table(csv(pd.concat(parts).round(2))).data, table)


def test_a_total_column_goes_only_if_it_adds_up(table):
    assert "Total" not in read_table(csv(table.assign(Total=table.iloc[:, 1:].sum(axis=1).round(1)))).data
    _, tables = readings(csv(table.assign(Total=3 * table["rain"] + 7)))
    assert ["Total" in each.data for each in tables] == [False, True]


def test_a_row_of_limits_is_a_question_and_then_says_how_low_a_cell_is(table):
    limits = pd.DataFrame([[0.1, 0.5, 1, 0.2]], ["Detection limit"], table.columns)
    _, (found, as_sample) = readings(csv(pd.concat([limits, with_cells(table, {(3, "Pb"): "<LOD"})])))
    assert len(as_sample.data) == len(table) + 1
    assert list(found.data.index) == list(table.index) and found.limits == {("st3", "Pb"): 0.5}


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ('plot,site,a,b\np1,North,1,3\np2,",5,"\np3,",2,4\np4,East,7,1\n', [[1, 3], [5, 3], [2, 4], [7, 1]]),
        ('plot,site,a,b\np1,North,1,3\np2,",",8\np3,East,7,1\n', [[1, 3], [1, 8], [7, 1]]),
        ("id,a,b\nA,1.2 ± 0.1,3 +/- 1\nB,1.5±0.2 ab,7 ± 2\nC,2 ± 0.3,4 ± 1\n", [[1.2, 3], [1.5, 7], [2, 4]]),
        ("id\ta\tb\nA\tTRUE\tFALSE\nB\tfalse\tTrue\nC\tFALSE\tFALSE\n", [[1, 0], [0, 1], [0, 0]]),
        ("id\ta\tb\nA\t1.250\t12\nB\t3.100\t17\nC\t2.020\t9\n", [[1.25, 12], [3.1, 17], [2.02, 9]]),
    ],
)
def test_plain_readings(text, values):
    assert_allclose(read_table(text.encode()).data, values)


@pytest.mark.parametrize(
    ("text", "first_cells"),
    [
        ("id\ta\tb\nA\t1.250\t12\nB\t980\t17\nC\t12.400\t9\n", [1250, 1.25]),
        ("id,a,b\nA,15%,12\nB,0.2,17\nC,0.35,9\n", [0.15, 15]),
        ("well,a,b\n1E2,0.4,3\n1E3,0.5,9\n2E1,0.2,4\n", [0.4, 100]),
        ("id,a,b,c\nGroup,wt,wt,ko\nx1,5,8,2\nx2,3,1,9\nx3,4,4,6\n".replace("id,a,b,c", "id,s,t,u"), [5, 5]),
    ],
)
def test_each_reading_has_its_argument(text, first_cells):
    assert [each.data.iloc[0, 0] for each in readings(text.encode())[1]] == first_cells


@pytest.mark.parametrize(("matrix", "word"), [("corr", "correlation"), ("cov", "covariance")])
def test_a_square_matrix_is_called_that(table, matrix, word):
    square = getattr(table, matrix)().round(3)
    for form in (square, square.where(np.tri(4, dtype=bool))):
        assert f"a {word} matrix" in asked(csv(form))[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"Dunes\r\n(I3,2(I4,F4.0))\r\n2\r\n  1   1  3.0   4  2.0\r\n", "Canoco.*plain table"),
        (b"id,a,b\nA,1,2\nB,3\x1b,4\nC,5,7\n", "line 3"),
        (b'id,a,b\nA,1,2\n"B,3,4\nC,5,7\nD",2,9\nE,1,1\n', "line 3 is never closed"),
    ],
)
def test_refusals_name_the_cause(content, words):
    with pytest.raises(TableError, match=words):
        read_table(content)


@pytest.mark.parametrize(
    "choice",
    [
        {"keep_columns": "lfq intensity*"},
        {"keep_columns": ["6:9"]},
        {"keep_columns": range(6, 10)},
        {"keep_columns": ["LFQ intensity a:LFQ intensity d"]},
        {"drop_columns": ["Peptides*"]},
    ],
)
def test_columns_are_chosen_before_transposing(table, rng, choice):
    intensities = table.set_axis([f"LFQ intensity {name}" for name in "abcd"], axis=1)
    peptides = pd.DataFrame(rng.integers(1, 6, table.shape), table.index, [f"Peptides {name}" for name in "abcd"])
    content = csv(peptides.join(intensities))
    assert asked(content, transpose=True)[0].kind == "blocks"
    assert_allclose(read_table(content, transpose=True, **choice).data, intensities.T)
    with pytest.raises(TableError, match='"iBAQ." was chosen'):
        read_table(content, keep_columns=["iBAQ*"])


def test_a_spectrum_keeps_its_axis_and_loses_the_settings_below_it(rng):
    spectra = pd.DataFrame(rng.random((12, 3)), pd.Index(range(400, 460, 5), name="Wavelength (nm)"), list("abc"))
    found = read_table(csv(spectra) + b",,,\nSpeed,600,,\nLamp,on,,\nSlit,1,,\n", transpose=True)
    assert_allclose(found.data, spectra.T)
    assert found.data.columns.name == "Wavelength (nm)"
    curves = pd.DataFrame(np.sin(np.arange(40)[:, None] / 9 + rng.random(4)), range(400, 480, 2), list("abcd"))
    for unturned in (spectra, curves, curves.rename_axis("x")):
        assert asked(csv(unturned))[0].kind == "which way"
    assert list(read_table(csv(spectra.T), keep_columns="408:421").data) == ["410", "415", "420"]


def test_western_letters_far_down_a_file():
    content = ("site,a,b\n" + "".join(f"s{i},{i % 7},{i % 5}\n" for i in range(30_000)) + "Étang,1,2\n").encode(
        "cp1252"
    )
    assert read_table(content).data.index[-1] == "Étang"


@pytest.fixture
def counts(rng):
    species = ["Poa annua", "Carex nigra", "Salix alba", "Rumex acetosa", "Viola odorata", "Urtica dioica"]
    return pd.DataFrame(rng.poisson(rng.gamma(1, 6, (14, 6))), columns=species).rename(index="Q{}".format)


@pytest.mark.parametrize("code", [8, 77, 88, 98, 888])
def test_a_surveys_other_codes_are_asked_about(rng, code):
    ratings = pd.DataFrame(rng.integers(1, 6, (30, 6))).add_prefix("Q").rename(index="p{}".format)
    ratings.iloc[[2, 9], [1, 4]] = code
    _, (gaps, _) = readings(csv(ratings))
    assert gaps.data.isna().to_numpy().sum() == 4


def test_the_same_negative_number_once_in_several_columns(table):
    _, (_, gaps, _) = readings(csv(with_cells(table, {(1, "pH"): -1, (4, "rain"): -1})))
    assert gaps.data.isna().to_numpy().sum() == 2


@pytest.mark.parametrize("foot", [["min", "max"], ["mean", "std"], ["sum", "mean", "median"]])
def test_statistics_at_the_foot_go_if_they_are_true(table, foot):
    summary = table.agg(foot).round(2).rename(index=str.title)
    assert_allclose(read_table(csv(pd.concat([table, summary]))).data, table)
    _, (without, _) = readings(csv(pd.concat([table, summary * 1.3])))
    assert_allclose(without.data, table)


def test_an_unknown_row_below_the_statistics_is_asked_about(table):
    summary = table.agg(["mean", "std", "skew"]).round(2)
    _, (without, _) = readings(csv(pd.concat([table, summary])))
    assert_allclose(without.data, table)


def test_abundance_and_richness_are_no_species(counts):
    with_tallies = counts.assign(**{"Total abundance": counts.sum(axis=1), "Richness": (counts > 0).sum(axis=1)})
    assert_allclose(read_table(csv(with_tallies)).data, counts)
    assert "Richness" in read_table(csv(counts.assign(Richness=np.arange(14) % 5 + 20))).data


def test_a_long_list_with_further_numbers(table):
    long = table.reset_index().melt("site", var_name="Param", value_name="Value")
    _, (spread, _) = readings(csv(long.assign(LOD=0.1, Error=long["Value"] / 10), index=False))
    assert_allclose(spread.data, table)


def test_two_tables_side_by_side_are_refused(table):
    halves = [table.iloc[part].reset_index() for part in (slice(7), slice(7, 14))]
    with pytest.raises(TableError, match="side by side"):
        read_table(csv(pd.concat(halves, axis=1), index=False))


def test_a_laboratorys_qualifiers(table):
    cells = {(0, "Pb"): "0.5 U", (1, "Pb"): "0.5U", (2, "Pb"): "1.2 J", (3, "rain"): "95+", (4, "rain"): "TNTC"}
    found = read_table(csv(with_cells(table, cells)))
    assert found.limits == {("st0", "Pb"): 0.5, ("st1", "Pb"): 0.5}
    assert [found.data.loc[place] for place in [("st2", "Pb"), ("st3", "rain"), ("st4", "rain")]] == [1.2, 95, 95]


def test_a_dash_may_mean_none(counts):
    counts = counts.where(counts > 2, 0)
    content = csv(counts.astype(object).where(counts > 0, "-"))
    with pytest.raises(TableError) as question:
        analyse(read_table(content))
    assert_allclose(read_table(content, **question.value.messages[0].remedies[0].settings).data, counts)
