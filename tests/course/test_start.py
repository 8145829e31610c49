"""start.py's decisions, with the slow commands recorded rather than run. CI itself runs the real thing."""

import sys

import pytest

import start
from pcalab import installation


@pytest.fixture
def commands(tmp_path, monkeypatch):
    (tmp_path / "requirements.txt").write_text("numpy")
    (tmp_path / "pyproject.toml").write_text("")
    log = Log()

    def run(python, module, *arguments):
        log.append(module)
        if module == "venv":
            made = start.python_in(tmp_path / arguments[-1])
            made.parent.mkdir(parents=True, exist_ok=True)
            made.touch()
        return int(module == log.failing)

    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "run", run)
    return log


class Log(list):
    failing = None


def test_second_start_installs_nothing(commands):
    start.main([])
    start.main([])
    assert commands == ["venv", "pip", "pcalab.launch", "pcalab.launch"]


def test_interrupted_install_starts_afresh(commands):
    commands.failing = "pip"
    with pytest.raises(SystemExit, match="run this again"):
        start.main([])
    commands.failing = None
    start.main([])
    assert commands == ["venv", "pip", "venv", "pip", "pcalab.launch"]


def test_new_requirements_update_the_same_environment(commands):
    start.main([])
    (start.ROOT / "requirements.txt").write_text("numpy\npandas")
    start.main([])
    assert commands[3:] == ["pip", "pcalab.launch"]


def test_any_failing_check_fails_the_test_command(commands):
    assert start.main(["test"]) == 0
    commands.failing = "mypy"
    assert start.main(["test"]) == 1
    assert commands[-1] == "pytest"


def test_installation_check_names_the_package_and_the_remedy(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "anywidget", None)
    installation.check_installation()
    printed = capsys.readouterr().out
    assert "anywidget" in printed
    assert "python start.py" in printed
