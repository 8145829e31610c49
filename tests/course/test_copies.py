"""A learner's own copy: kept up to date, and never at the cost of an answer."""

import json
import random
import shutil
import subprocess

import pytest
from classroom.examples import snapshot
from common import LESSONS, ROOT, unavailable

from pcalab import cli
from pcalab.course import copying, launch, lessons

ONE, TWO = "01_centering.ipynb", "02_covariance.ipynb"
RELEASED = ROOT / "tests/released/format_1/lessons"


def edit(path, change):
    book = json.loads(path.read_bytes())
    change(book)
    path.write_text(json.dumps(book, indent=1), encoding="utf-8", newline="\n")


def run_and_save(book):
    book["metadata"]["language_info"]["version"] = "3.12.1"
    book["cells"].append({"cell_type": "code", "source": [], "metadata": {}, "outputs": [], "execution_count": None})
    for cell in book["cells"]:
        if cell["cell_type"] == "code":
            cell["execution_count"] = 99


def answer(text):
    def change(book):
        run_and_save(book)
        cell = next(cell for cell in book["cells"] if "check(" in "".join(cell["source"]))
        cell["source"] = [*cell["source"], f"\n# {text}"]

    return change


def revise(text):
    def change(book):
        book["cells"][0]["source"] = [*book["cells"][0]["source"], f"\n{text}"]
        next(cell for cell in book["cells"] if cell["cell_type"] == "code")["execution_count"] = text.count("e")

    return change


def holders(folder, text):
    return [name for name, content in snapshot(folder).items() if name.endswith(".ipynb") and text.encode() in content]


def git(folder, *arguments, check=True):
    who = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "core.autocrlf=false"]
    return subprocess.run(["git", *who, *arguments], cwd=folder, check=check, capture_output=True, text=True)


@pytest.fixture
def originals(tmp_path, monkeypatch):
    """Three lessons and an assignment, outside any clone."""
    folder = tmp_path / "course" / "notebooks"
    (folder / "assignments").mkdir(parents=True)
    (folder / "assignments" / "1_first.ipynb").write_text("SOLUTION")
    for lesson in LESSONS[:3]:
        shutil.copy(lesson, folder)
    monkeypatch.setattr(lessons, "FOLDER", folder)
    monkeypatch.setattr(launch, "open_lab", lambda *arguments: OPENED.append(arguments))
    return folder


OPENED = []


@pytest.fixture
def clone(originals, tmp_path, monkeypatch):
    """A learner's clone. The originals are its upstream."""
    if not shutil.which("git"):
        unavailable("git")
    shutil.copy(ROOT / ".gitignore", originals.parent)
    for command in (["init"], ["add", "."], ["commit", "-m", "First"], ["clone", ".", str(tmp_path / "clone")]):
        git(originals.parent, *command)
    monkeypatch.setattr(lessons, "FOLDER", tmp_path / "clone" / "notebooks")
    return tmp_path / "clone"


def publish(originals, text):
    for name in (ONE, TWO):
        edit(originals / name, revise(text))
    git(originals, "commit", "-am", text)


def start(clone, purpose="learn"):
    launch.main(purpose, str(clone / "my-course"))
    return clone / "my-course"


def test_start_copies_the_lessons_without_solutions_and_opens_the_first(originals, tmp_path):
    assert cli.main(["start", str(tmp_path / "a b"), "--port=9"]) == 0
    assert OPENED[-1] == (tmp_path / "a b", "00_start.ipynb", ["--port=9"])
    assert set(snapshot(tmp_path / "a b")) == {copying.RECORD, "00_start.ipynb", ONE, TWO}


def test_start_refuses_a_file_and_the_originals_own_folder(originals, capsys):
    assert cli.main(["start", str(originals / ONE)]) == cli.main(["start", str(originals)]) == 1
    assert capsys.readouterr().err.count(". Name a") == 2


@pytest.mark.parametrize("seed", range(12))
def test_any_history_keeps_every_answer_and_offers_the_newest_edition_once(originals, tmp_path, seed):
    rng, mine, answers, edition = random.Random(seed), tmp_path / "mine", [], "Centering"
    copying.copy_into(mine)
    for step in range(14):
        event, copy = rng.choice(["run", "answer", "revise", "revise", "damage"]), rng.choice(sorted(mine.glob("01*")))
        if event == "run":
            edit(copy, run_and_save)
        elif event == "answer":
            answers.append(f"answer {step}.")
            edit(copy, answer(answers[-1]))
        elif event == "revise":
            edition = f"edition {step}."
            edit(originals / ONE, revise(edition))
        elif seed % 2:
            (mine / copying.RECORD).write_text("damaged")
        copying.copy_into(mine)
        assert all(holders(mine, text) for text in [*answers, edition])
        if seed % 2 == 0:
            assert len(set(holders(mine, "# 01")) - set(holders(mine, "# answer "))) <= 1


def test_a_first_release_copy_is_replaced_only_if_nothing_was_typed(originals, tmp_path):
    mine = shutil.copytree(RELEASED, tmp_path / "mine")
    copying.copy_into(mine)
    assert (mine / TWO).read_bytes() == (originals / TWO).read_bytes()
    assert (mine / ONE).read_bytes() == (RELEASED / ONE).read_bytes()
    assert (mine / "01_centering.new.ipynb").read_bytes() == (originals / ONE).read_bytes()


def test_answers_in_a_download_without_git_are_never_taken_for_an_edition(originals, tmp_path):
    edit(originals / ONE, answer("mine"))
    copying.copy_into(tmp_path / "mine")
    shutil.copy(LESSONS[1], originals)
    copying.copy_into(tmp_path / "mine")
    assert holders(tmp_path / "mine", "# mine") == [ONE]


def test_a_used_clone_updates_without_losing_an_answer(originals, clone):
    edit(clone / "notebooks" / ONE, answer("typed in the clone"))
    edit(clone / "notebooks" / TWO, run_and_save)
    (clone / "notebooks" / "Untitled.ipynb").write_text("notes")
    mine = start(clone)
    assert OPENED[-1][0] == mine
    assert set(snapshot(mine)) == {copying.RECORD, "00_start.ipynb", ONE, TWO, "Untitled.ipynb"}
    edit(mine / TWO, run_and_save)

    for edition in ("Second edition", "Third edition"):
        publish(originals, edition)
        git(clone, "pull", "--ff-only")
        start(clone)
        assert holders(mine, "typed in the clone") == [ONE]
        assert sorted(holders(mine, edition)) == ["01_centering.new.ipynb", TWO]
    assert git(clone, "status", "--porcelain").stdout == "?? notebooks/Untitled.ipynb\n"


@pytest.mark.parametrize("afterwards", [[], ["pop"], ["pop", "drop"]])
def test_answers_come_out_of_a_stash_even_after_a_failed_pop(originals, clone, afterwards):
    edit(clone / "notebooks" / ONE, answer("typed in the clone"))
    publish(originals, "Second edition")
    assert git(clone, "pull", "--ff-only", check=False).returncode
    git(clone, "stash")
    git(clone, "pull", "--ff-only")
    for command in afterwards:
        git(clone, "stash", command, check=False)
    assert (b"<<<<<<<" in (clone / "notebooks" / ONE).read_bytes()) == bool(afterwards)
    mine = start(clone)
    assert holders(mine, "typed in the clone") == [ONE]
    assert all(json.loads(path.read_bytes()) for path in mine.glob("*.ipynb"))
    assert "01_centering.new.ipynb" in holders(mine, "Second edition")
    assert not git(clone, "status", "--porcelain").stdout


def test_a_stash_made_after_the_first_start_comes_along_once_and_a_late_pop_is_mended(originals, clone):
    mine = start(clone)
    edit(clone / "notebooks" / ONE, answer("stashed"))
    publish(originals, "Second edition")
    git(clone, "stash")
    git(clone, "pull", "--ff-only")
    start(clone)
    edit(mine / ONE, answer("more"))
    git(clone, "stash", "pop", check=False)
    start(clone)
    assert holders(mine, "# stashed") == holders(mine, "# more") == [ONE]
    assert "01_centering.new.ipynb" in holders(mine, "Second edition")
    assert not git(clone, "status", "--porcelain").stdout


def test_answers_that_were_committed_come_out_of_a_failed_merge(originals, clone, capsys):
    edit(clone / "notebooks" / ONE, answer("committed"))
    git(clone, "commit", "-am", "Mine")
    publish(originals, "Second edition")
    assert git(clone, "pull", "--no-rebase", check=False).returncode
    assert holders(start(clone), "# committed") == [ONE]
    said = capsys.readouterr().out
    assert said.count("Your answers") == 1 and f"git checkout --theirs notebooks/{ONE}" in said


def test_answers_typed_in_the_clone_later_survive_its_being_reset(clone):
    mine = start(clone)
    edit(clone / "notebooks" / ONE, answer("late"))
    start(clone)
    git(clone, "checkout", ".")
    start(clone)
    assert holders(mine, "# late") == [ONE]


def test_an_authors_edits_stay_in_the_originals(clone):
    edit(clone / "notebooks" / ONE, revise("Better words"))
    start(clone, "edit")
    assert OPENED[-1][0] == clone / "notebooks"
    edit(clone / "notebooks" / TWO, answer("a better stub"))
    before = snapshot(clone / "notebooks")
    assert holders(start(clone), "Better words") == [ONE]
    assert snapshot(clone / "notebooks") == before


def test_export_leaves_out_what_a_learner_typed_in_the_clone(clone, tmp_path, capsys):
    edit(clone / "notebooks" / ONE, answer("autosaved"))
    edit(clone / "notebooks" / TWO, revise("Better words"))
    assert cli.main(["export", "--out", str(tmp_path / "pages")]) == 0
    pages = b"".join(snapshot(tmp_path / "pages").values())
    assert b"autosaved" not in pages and b"Better words" in pages
    assert f"{ONE} was run or answered" in capsys.readouterr().out


def test_an_instructors_lesson_and_its_data_are_copied_and_exported(originals, tmp_path):
    shutil.copy(originals / ONE, originals / "01b_mine.ipynb")
    shutil.copy(originals / ONE, originals / "01_centering-Copy1.ipynb")
    edit(originals / "01b_mine.ipynb", revise("Read `lakes.csv`, not assignments/1_first.ipynb."))
    (originals / "grades.csv").write_text("private")
    for data in ("first", "second"):
        (originals / "lakes.csv").write_text(data)
        assert cli.main(["start", str(tmp_path / "mine"), "--copy-only"]) == 0
        assert cli.main(["export", "--out", str(tmp_path / "pages")]) == 0
        for folder, lesson in (("mine", "01b_mine.ipynb"), ("pages", "01b_mine.html")):
            files = snapshot(tmp_path / folder)
            assert lesson in files and files["lakes.csv"] == data.encode()
            assert not [name for name in files if "grades" in name or "Copy" in name or "first" in name]
    for folder in ("mine", "pages"):
        (tmp_path / folder / "lakes.csv").write_text("corrected by hand")
    (originals / "lakes.csv").write_text("third")
    copying.copy_into(tmp_path / "mine")
    assert cli.main(["export", "--out", str(tmp_path / "pages")]) == 1
    assert {(tmp_path / folder / "lakes.csv").read_text() for folder in ("mine", "pages")} == {"corrected by hand"}
    assert (tmp_path / "mine" / "lakes.new.csv").read_text() == "third"


def test_the_environments_own_overrides_still_count(tmp_path, monkeypatch):
    from jupyterlab_server.settings_utils import _get_overrides

    (tmp_path / "app" / "settings").mkdir(parents=True)
    plugin = "@jupyterlab/apputils-extension:notification"
    theirs = {"theme": {"name": "dark"}, plugin: {"checkForUpdates": True}}
    (tmp_path / "app" / "settings" / "overrides.json").write_text(json.dumps(theirs))
    monkeypatch.setenv("JUPYTERLAB_DIR", str(tmp_path / "app"))
    launch.gather_settings(tmp_path / "both")
    assert _get_overrides(str(tmp_path / "both"))[0] == theirs | {
        plugin: {"checkForUpdates": True, "fetchNews": "false"}
    }
