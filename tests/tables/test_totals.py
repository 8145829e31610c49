"""A row is left out as a total only if it is one, as far as its rounding allows."""

import numpy as np
import pandas as pd
import pytest

from pcalab.tables import TableError, read_table

PARTS = pd.DataFrame(np.random.default_rng(3).uniform(10, 90, (9, 4)).round(2), columns=["Ca", "Mg", "Na", "K"])
PARTS.index = [f"well {letter}" for letter in "ABCDEFGHI"]


def read_with(total, folder):
    pd.concat([PARTS, total.to_frame("Total").T]).to_csv(folder / "wells.csv", index_label="Site")
    return read_table(folder / "wells.csv")


@pytest.mark.parametrize("decimals", [2, 1, 0])
def test_a_rounded_total_is_left_out(decimals, tmp_path):
    assert list(read_with(PARTS.sum().round(decimals), tmp_path).data.index) == list(PARTS.index)


@pytest.mark.parametrize("factor", [0.9, 0.99, 1.01, 1.04, 1.15])
def test_a_row_that_is_only_near_the_total_is_a_question(factor, tmp_path):
    with pytest.raises(TableError, match="Total") as asked:
        read_with((factor * PARTS.sum()).round(2), tmp_path)
    assert [question.kind for question in asked.value.messages] == ["maybe summary"]
