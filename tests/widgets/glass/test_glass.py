"""What the glass box shows and marks, and what the lessons say that it will."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pcalab import datasets
from pcalab.widgets.glass import glass_box


def changed_by(box, **changes):
    box.view.setting = box.view.setting | changes | {"edit": box.view.setting["edit"] + 1}
    return {id.split(".")[0] for id in box.view.shown["changed"]}


def text(box, id):
    return box.view.shown["entries"][id]["text"]


def test_the_marks_show_what_a_change_touches():
    box = glass_box()
    assert changed_by(box, ddof=0) == {"C", "total", "L"}
    assert changed_by(box, cells=[[str(int(a) + 10), b] for a, b in box.view.setting["cells"]]) == {"X", "mean"}
    assert changed_by(box, route="twws", axis=9, round=999) == set()
    box = glass_box(upto="covariance", scale=True)
    assert changed_by(box, ddof=0) == {"d", "Z"}
    assert (text(box, "C.0.0"), text(box, "C.0.1")) == ("1", "0.651")


def test_a_number_typed_key_by_key_is_one_change():
    box = glass_box()
    rest = box.view.setting["cells"][1:]
    for typed in ("", "-", "1", "15"):
        box.view.setting = box.view.setting | {"cells": [[typed, "5"], *rest], "edit": 1}
    assert {"F.4.0", "U.0.0", "mean.0.0"} <= set(box.view.shown["changed"])
    box.view.setting = box.view.setting | {"cells": [["5", "5"], *rest]}
    assert box.view.shown["changed"] == []


@pytest.mark.parametrize(
    ("upto", "last"), [("centering", "Y"), ("covariance", "total"), ("decomposition", "share"), ("projection", "F")]
)
def test_only_the_steps_reached_are_shown(upto, last):
    shown = glass_box(upto=upto).view.shown
    assert shown["stacks"][-1][-1]["ids"][0][0] == f"{last}.0.0"
    assert bool(shown["cloud"]["axes"]) == (last in ("share", "F"))


@pytest.mark.parametrize("scale", [False, True])
def test_in_the_picture_each_shadow_falls_on_its_axis_at_a_right_angle(scale):
    cloud = glass_box(datasets.pencil_table(3), scale=scale).view.shown["cloud"]
    points, shadows = ((np.array(cloud[key]) - cloud["center"]) / [1, cloud["ratio"]] for key in ("points", "shadows"))
    for (x, y), feet in zip(np.array(cloud["axes"]) / [1, cloud["ratio"]], shadows, strict=True):
        assert_allclose(feet @ [y, -x], 0, atol=1e-9)
        assert_allclose((points - feet) @ [x, y], 0, atol=1e-9)


def test_names_stay_text_in_the_still():
    box = glass_box(pd.DataFrame({"<b>pH": [1, 2, 4], "salt": [2, 1, 7]}))
    page = box._repr_mimebundle_()[0]["text/html"]
    assert "&lt;b&gt;pH" in page and "<b>pH" not in page


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"X": np.ones((9, 2))}, "2 to 8 samples"),
        ({"X": [[1, 2], [3, None]]}, "missing"),
        ({"upto": "F"}, "'projection'"),
        ({"upto": "covariance", "route": "twws"}, "route must be 'eigen'"),
        ({"ddof": 2}, "1 or 0"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        glass_box(**arguments)
