"""What a student displayed reaches the marker as text."""

import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter
from IPython.display import HTML, JSON, Latex, Markdown

from pcalab_instructor.grading.outputs import text_in

TABLE = pd.DataFrame({"a": [13.04, 6.0], "b": [6.0, 3.5]}, index=["x", "y"])


def shown(value):
    return text_in(DisplayFormatter().format(value)[0])


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Markdown("**45%** is 89*4/5"), "**45%** is 89*4/5"),
        (Latex(r"$\lambda_1 < 4.5$"), r"$\lambda_1 < 4.5$"),
        (JSON({"λ": 4.5}), '{"λ": 4.5}'),
        (HTML("<style>p {top: 0}</style><p>1</p><p>2<br>3 &lt; 4</p><script>5</script>"), "1\n2\n3 < 4"),
        (HTML("<b>4</b>.5 × 10<sup>3</sup>"), "4.5 × 10^(3)"),
        (HTML("<table><tr><td>1<td>2<tr><td>3<td>4</table>"), "1  2\n3  4"),
        (TABLE, "       a    b\nx  13.04  6.0\ny   6.00  3.5"),
        (TABLE.style.format("{:.1f}").set_caption("C"), "C\n      a    b\nx  13.0  6.0\ny   6.0  3.5"),
        ([1.5, "<b>"], "[1.5, '<b>']"),
    ],
)
def test_the_text_of_a_display(value, text):
    assert shown(value) == text


def test_numbers_stay_under_their_headings_where_a_cell_spans_rows():
    table = TABLE.set_axis(pd.MultiIndex.from_tuples([("g", "x"), ("g", "y")]))
    assert shown(table).splitlines() == ["          a    b", "g  x  13.04  6.0", "   y   6.00  3.5"]
