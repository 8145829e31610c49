"""What a notebook keeps of the workbench comes back, or says what is missing."""

import json
from unittest.mock import Mock

import pytest

from pcalab.widgets.your_data import keeping, workbench

PONDS = b"site,pH,depth,salt\nA,6.1,2,30\nB,7.4,5,12\nC,6.8,3,25\nD,7.9,9,10\n"


def upload(bench):
    bench.picker.name, bench.picker.content, bench.picker.path = "ponds.csv", PONDS, ""
    bench.picker.count += 1


def run_again(bench, monkeypatch):
    kept = json.loads(json.dumps({"files": bench.kept.files, "settings": bench.kept.settings}))
    monkeypatch.setattr("pcalab.widgets.machinery.shell.running_cell", lambda: {"pcalab": {"workbench": kept}})
    return workbench()


@pytest.mark.parametrize("way", ["upload", "path", "large upload", "path that is gone"])
def test_an_analysis_comes_back(way, tmp_path, monkeypatch):
    bench, path = workbench(), tmp_path / "ponds.csv"
    monkeypatch.setattr(keeping, "LARGEST_KEPT", 10 if way == "large upload" else 1000)
    path.write_bytes(PONDS)
    if "path" in way:
        bench.picker.path, bench.picker.count = str(path), 1
    else:
        upload(bench)
    bench.confirming.buttons[False].click()
    bench.looks["scaling"].value = 2
    if way == "path that is gone":
        path.unlink()
    again = run_again(bench, monkeypatch)
    if way not in ("upload", "path"):
        assert again.analysis is None and "ponds.csv" in again.panes["error"].value
        upload(again)
    assert again.project() == bench.project() and again.picture == bench.picture


def test_running_the_cell_again_does_not_confirm_a_reading(monkeypatch):
    upload(bench := workbench())
    again = run_again(bench, monkeypatch)
    assert again.outcome.readings and again.picture is None


def test_damaged_work_is_named(monkeypatch):
    monkeypatch.setattr("pcalab.widgets.machinery.shell.running_cell", lambda: {"pcalab": {"workbench": {"files": 1}}})
    assert "is damaged" in workbench().panes["heading"].value


def test_a_full_disk_is_said_and_leaves_no_half_drawn_view(monkeypatch):
    bench = workbench()
    monkeypatch.setattr("pcalab.widgets.your_data.widget.write_atomically", Mock(side_effect=OSError("No room")))
    upload(bench)
    bench.confirming.buttons[False].click()
    assert "No room" in bench.panes["error"].value and not bench.stage.opening
