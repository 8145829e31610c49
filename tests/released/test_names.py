"""A program written against any release keeps working, and so does each call that the reference shows."""

import ast
import inspect
import pkgutil
import re
from pathlib import Path

import pytest
from common import ROOT

import pcalab
from pcalab import cli
from pcalab.exercises import check

HERE = Path(__file__).parent
LISTED = "".join(path.read_text(encoding="utf-8") for path in sorted(HERE.glob("names_*.txt")))
NAMES = [line for line in LISTED.splitlines() if line.startswith("pcalab")]
REFERENCE = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
DOCUMENTED = re.findall(r"`([\w.]+)\(([^`]*)\)`", "\n".join(re.findall(r"^\| (.*?) \|", REFERENCE, flags=re.M)))
POSITIONAL = inspect.Parameter.POSITIONAL_OR_KEYWORD


def signature_from(arguments):
    return inspect.signature(eval(f"lambda {arguments}: None"))


def breaks(old, new):
    """List the ways in which a call that fitted the old signature could fail, or mean something else."""
    found = []
    for place, before in enumerate(old.parameters.values()):
        now = new.parameters.get(before.name)
        if now is None:
            found.append(f"{before.name} is gone")
        elif now.kind not in (before.kind, POSITIONAL):
            found.append(f"{before.name} is passed in another way")
        elif before.kind is POSITIONAL and list(new.parameters).index(now.name) != place:
            found.append(f"{before.name} has moved")
        elif before.default is not before.empty and now.default is now.empty:
            found.append(f"{before.name} has lost its default")
        elif before.default not in (before.empty, ..., now.default):
            found.append(f"{before.name} has another default")
    added = [each for name, each in new.parameters.items() if name not in old.parameters]
    required = [each for each in added if each.default is each.empty and "VAR_" not in each.kind.name]
    return found + [f"{each.name} is new and required" for each in required]


@pytest.mark.parametrize("line", NAMES, ids=lambda line: line.partition("(")[0])
def test_a_released_name_keeps_its_signature(line):
    name, bracket, arguments = line.removesuffix(")").partition("(")
    target = pkgutil.resolve_name(name)
    assert not bracket or not breaks(signature_from(arguments), inspect.signature(target))


@pytest.mark.parametrize(
    ("new", "is_break"),
    [
        ("X, k=1, *, seed=0", False),
        ("X, k=1, more=2, *, seed=0, other=3", False),
        ("X, k=1, seed=0", False),
        ("X, n=1, *, seed=0", True),
        ("X, more=2, k=1, *, seed=0", True),
        ("X, *, k=1, seed=0", True),
        ("X, k, *, seed=0", True),
        ("X, k=2, *, seed=0", True),
        ("X, k=1, *, seed=0, other", True),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(new, is_break):
    assert bool(breaks(signature_from("X, k=1, *, seed=0"), signature_from(new))) == is_break


def test_released_exercises_keep_their_names():
    for name in (HERE / "exercises.txt").read_text(encoding="utf-8").split():
        assert check(name, ...).message.startswith("Not attempted")


@pytest.mark.parametrize(
    "command",
    [
        "start DIR --copy-only",
        "export --out DIR",
        "export --out DIR --live --pyodide FOLDER",
        "worksheet --copies 80 --seed 1 --out DIR --steps centering covariance eigenvalues eigenvector scores twws",
        "assign SOURCE --out DIR --timeout 5 --memory 500",
        "assign SOURCE --out DIR --no-isolation",
        "grade SOURCE SUBMISSIONS --out DIR --timeout 5 --memory 500 --jobs 2",
        "grade SOURCE SUBMISSIONS --out DIR --roster FILE --column TITLE --layout canvas --no-isolation",
        "grade SOURCE SUBMISSIONS --out DIR --marks FILE OTHER_FILE",
    ],
)
def test_released_commands_keep_their_flags(command):
    assert cli.make_parser().parse_args(command.split()).command == command.split()[0]


@pytest.mark.parametrize(("name", "arguments"), DOCUMENTED, ids=[name for name, _ in DOCUMENTED])
def test_a_documented_call_uses_the_real_names_and_defaults(name, arguments):
    is_method = name in ("project", "reconstruct") and "mean" not in arguments or re.fullmatch(r"\w+_table", name)
    target = getattr(pcalab.pca([[1], [2]]), name) if is_method else pkgutil.resolve_name(f"pcalab.{name}")
    real = inspect.signature(target).parameters
    for place, argument in enumerate(each for each in arguments.split(", ") if each not in ("", "...")):
        word, equals, default = argument.partition("=")
        assert word in real if equals else word == list(real)[place]
        assert not default or ast.literal_eval(default) == real[word].default


def test_the_table_of_pcas_arguments_is_complete():
    table = REFERENCE.partition("| Argument |")[2].partition("\n\n")[0]
    listed = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (.*?) \|", table, flags=re.M)))
    assert set(listed) == set(inspect.signature(pcalab.pca).parameters) - {"X"}
