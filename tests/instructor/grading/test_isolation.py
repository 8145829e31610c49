"""What a submission can reach, tried on files and a loopback server that the test sets up itself."""

# ruff: noqa: E402

import json
import socket
import sys
from dataclasses import replace

import pytest
from common import unavailable
from instructor.grading.examples import (
    add_after,
    checking_cell,
    grade_class,
    hand_in,
    require_nbgrader,
    save_source,
    write_source,
)

require_nbgrader()

from pcalab.cli import main
from pcalab_instructor.grading import grade
from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.running import isolation
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.source.assignment import load_assignment

pytestmark = pytest.mark.full


@pytest.fixture
def runner(tmp_path):
    return Runner(load_assignment(write_source(tmp_path / "source"), []), Limits())


def sandbox_hiding(*paths):
    if sys.platform != "linux":
        pytest.skip("bubblewrap is for Linux")
    return isolation.choose_sandbox(list(paths), True)[0] or unavailable("a working bubblewrap")


def succeeds(runner, lines):
    return [outcome.error is None for outcome in runner.run([Cell("code", line, None) for line in lines])]


def test_isolation_takes_away_the_source_the_class_the_home_folder_and_the_network(runner, tmp_path, monkeypatch):
    for name in ("home", "class"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "file").write_text("private")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    with socket.create_server(("127.0.0.1", 0)) as server:
        lines = [f"open({str(path)!r}).read()" for path in (runner.assignment.path, *tmp_path.glob("*/file"))]
        lines.append(f"import socket; socket.create_connection({server.getsockname()}, 2)")
        assert succeeds(runner, lines) == [True] * 4
        assert succeeds(replace(runner, sandbox=sandbox_hiding()), lines) == [False] * 4


def test_the_environment_is_read_only_and_a_class_kept_inside_it_is_covered(runner, tmp_path, monkeypatch):
    environment, readable = tmp_path / "environment", isolation.readable_paths()
    (environment / "class").mkdir(parents=True)
    for name in ("library.py", "source.ipynb", "class/other.ipynb"):
        (environment / name).write_text("text")
    monkeypatch.setattr(isolation, "readable_paths", lambda: [*readable, environment])
    isolated = replace(runner, sandbox=sandbox_hiding(environment / "class", environment / "source.ipynb"))
    lines = {
        f"assert open('{environment}/library.py').read()": True,
        f"open('{environment}/library.py', 'w')": False,
        f"assert open('{environment}/source.ipynb').read()": False,
        f"open('{environment}/class/other.ipynb')": False,
        "import os, numpy; assert os.access(numpy.__file__, os.W_OK)": False,
        "import pcalab; assert os.path.exists(pcalab.__path__[0] + '/../notebooks/assignments')": False,
        "open('mine', 'w'); open('/tmp/mine', 'w'); from pcalab import datasets; datasets.wine()": True,
    }
    assert dict(zip(lines, succeeds(isolated, lines), strict=True)) == lines


def test_without_isolation_pip_is_still_kept_out(runner):
    lines = ["%pip --version", "!pip --version", 'import sys\n!"{sys.executable}" -m pip --version']
    for outcome in runner.run([Cell("code", line, None) for line in lines]):
        assert "Nothing is installed" in outcome.text and outcome.error is None


@pytest.mark.parametrize("reason", ["absent", "broken"])
def test_without_isolation_nothing_runs_unless_asked(tmp_path, monkeypatch, capsys, reason):
    # Python itself stands in for a bubblewrap that fails.
    monkeypatch.setattr(isolation.shutil, "which", lambda _: None if reason == "absent" else sys.executable)
    monkeypatch.setattr(grade, "sandbox_for_submissions", isolation.sandbox_for_submissions)
    source = save_source(tmp_path / "hw.ipynb", [checking_cell("a", "pass", 1)])
    book = add_after(json.loads(source.read_bytes()), "a", f"open({str(tmp_path / 'touched')!r}, 'w')")
    folder = hand_in(tmp_path / "class", {"a.ipynb": book})
    assert main(["grade", str(source), str(folder), "--out", str(tmp_path / "out")]) == 1
    *_, remedy = lines = capsys.readouterr().err.splitlines()
    assert len(lines) == 3 and "--no-isolation" in remedy
    assert not (tmp_path / "touched").exists() and not (tmp_path / "out").exists()
    assert main(["assign", str(source), "--out", str(tmp_path / "handout")]) == 0

    assert grade_class(source, {}, tmp_path, "--no-isolation")["a"]["score"] == "1"
    assert "NOT isolated" in capsys.readouterr().out and (tmp_path / "touched").exists()
