"""start.py's decisions, with the slow commands recorded rather than run. CI itself runs the real thing."""

import importlib.metadata
import sys

import pytest

import start
from pcalab import installation


class Machine:
    """Stands in for the commands. Only a finished pip makes an environment work, and venv empties it."""

    def __init__(self):
        self.commands, self.failing, self.works = [], None, False

    def run(self, python, kind, module, *arguments, quiet=False):
        if kind == "-c":
            return int(not self.works)
        self.commands.append(module)
        if module == "venv":
            self.works, made = False, start.python_in(start.ROOT / arguments[-1])
            made.parent.mkdir(parents=True, exist_ok=True)
            made.touch()
        self.works |= module == "pip" and self.failing != "pip"
        return int(module == self.failing)


LAB = "pcalab.course.launch"


@pytest.fixture
def machine(tmp_path, monkeypatch):
    (tmp_path / "requirements.txt").write_text("numpy")
    (tmp_path / "pyproject.toml").write_text("")
    machine = Machine()
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "run", machine.run)
    monkeypatch.setattr(start, "has_path_limit", lambda: False)
    return machine


def test_second_start_installs_nothing(machine):
    start.main([])
    start.main(["edit"])
    assert machine.commands == ["venv", "pip", LAB, LAB]


def test_interrupted_install_starts_afresh(machine):
    machine.failing = "pip"
    with pytest.raises(SystemExit, match="run this again"):
        start.main([])
    machine.failing = None
    start.main([])
    assert machine.commands == ["venv", "pip", "venv", "pip", LAB]


def test_failed_updates_still_open_the_course_and_are_tried_again(machine, capsys):
    start.main([])
    (start.ROOT / "requirements.txt").write_text("numpy\npandas")
    for failing in ("pip", "pip", "pip", None, None):
        machine.failing = failing
        assert start.main([]) == 0
        assert ("could not be updated" in capsys.readouterr().out) == bool(failing)
    assert machine.commands[3:] == ["pip", LAB] * 4 + [LAB]


def test_the_checks_never_run_on_old_packages(machine):
    start.main(["test"])
    (start.ROOT / "requirements.txt").write_text("numpy\npandas")
    machine.failing = "pip"
    with pytest.raises(SystemExit, match="did not finish"):
        start.main(["test"])


def test_too_new_a_python_is_named_as_the_cause(machine, monkeypatch):
    monkeypatch.setattr(start, "NEWEST_PYTHON", (3, 10))
    machine.failing = "pip"
    with pytest.raises(SystemExit, match="Python is newer") as refusal:
        start.main([])
    assert "connect" not in str(refusal.value)


@pytest.mark.parametrize(("is_limited", "spare"), [(True, -1), (True, 0), (False, -1)])
def test_a_long_path_is_refused_before_installing_only_where_it_would_fail(machine, monkeypatch, is_limited, spare):
    monkeypatch.setattr(start, "has_path_limit", lambda: is_limited)
    monkeypatch.setattr(start, "LONGEST_ROOT", len(str(start.ROOT)) + spare)
    if is_limited and spare:
        with pytest.raises(SystemExit, match="somewhere short"):
            start.main([])
        assert not machine.commands
    else:
        assert start.main([]) == 0


def test_the_longest_root_leaves_room_for_jupyterlabs_deepest_file():
    deepest = max(len(str(path)) for path in importlib.metadata.files("jupyterlab"))
    assert start.LONGEST_ROOT + len("/.venv-course/Lib/site-packages/") + deepest <= 259


@pytest.mark.parametrize("check", ["ruff", "mypy", "deno"])
def test_any_failing_check_fails_the_test_command(machine, check):
    assert start.main(["test"]) == 0
    machine.failing = check
    assert start.main(["test"]) == 1
    assert machine.commands[-1] == "pytest"


def test_installation_check_names_the_package_and_the_remedy(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "anywidget", None)
    installation.check_installation()
    printed = capsys.readouterr().out
    assert "anywidget" in printed
    assert "python start.py" in printed
