"""A learner's own copy: kept up to date, and never at the cost of an answer."""

import json
import random
import re
import shlex
import shutil
import subprocess
from hashlib import sha256

import nbformat
import pytest
from common import LESSONS, ROOT, unavailable
from instructor.grading.examples import hand_in, snapshot

from pcalab import cli
from pcalab.course import copying, launch, lessons, notice
from pcalab.course.editions import fingerprint, without_kept_work

ONE, TWO = "01_centering.ipynb", "02_covariance.ipynb"
RELEASED = ROOT / "tests/released/format_1/lessons"

pytestmark = pytest.mark.usefixtures("lessons_are_not_run")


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
    before = snapshot(clone / "notebooks"), snapshot(clone / ".git")
    launch.main(purpose, str(clone / "my-course"))
    assert (snapshot(clone / "notebooks"), snapshot(clone / ".git")) == before, "the clone was written to"
    return clone / "my-course"


def test_start_copies_the_lessons_without_solutions_and_opens_the_first(originals, tmp_path):
    assert cli.main(["start", str(tmp_path / "a b"), "--port=9"]) == 0
    assert OPENED[-1] == (tmp_path / "a b", "00_start.ipynb", ["--port=9"])
    assert set(snapshot(tmp_path / "a b")) == {copying.RECORD, "00_start.ipynb", ONE, TWO}


def test_start_refuses_a_file_and_the_originals_own_folder(originals, capsys):
    assert cli.main(["start", str(originals / ONE)]) == cli.main(["start", str(originals)]) == 1
    assert capsys.readouterr().err.count(". Name a") == 2


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.full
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


def test_each_edition_that_was_typed_in_stays_and_the_learner_is_told(originals, tmp_path):
    mine = tmp_path / "courses" / "mine"
    copying.copy_into(mine)
    (mine / copying.RECORD).unlink()
    copying.copy_into(mine)
    for typed_in, beside in [(ONE, "01_centering.new.ipynb"), ("01_centering.new.ipynb", "01_centering.new2.ipynb")]:
        edit(mine / typed_in, answer(typed_in))
        for name in (ONE, TWO):
            edit(originals / name, revise(beside))
        assert copying.copy_into(mine) == [
            f"Kept your {ONE}. The current edition is beside it, as {beside}.",
            f"Updated these files, in which you had typed nothing:\n  {TWO}",
        ]
        assert holders(mine, f"# {typed_in}") == [typed_in]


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
    git(clone, "add", f"notebooks/{ONE}")
    mine = start(clone)
    assert OPENED[-1][0] == mine
    assert set(snapshot(mine)) == {copying.RECORD, "00_start.ipynb", ONE, TWO, "Untitled.ipynb"}
    edit(mine / TWO, run_and_save)
    edit(mine / ONE, answer("and more in the copy"))
    git(clone, "stash")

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


def test_a_stash_made_after_the_first_start_comes_along_once_and_a_late_pop_costs_nothing(originals, clone):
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


def test_answers_that_were_committed_come_out_of_a_failed_merge(originals, clone, capsys):
    edit(clone / "notebooks" / ONE, answer("committed"))
    git(clone, "commit", "-am", "Mine")
    publish(originals, "Second edition")
    assert git(clone, "pull", "--no-rebase", check=False).returncode
    assert holders(start(clone), "# committed") == [ONE]
    said = capsys.readouterr().out
    assert said.count("Your answers") == 1 and "git commit -a" in said
    git(clone, *shlex.split(re.search("run: git (.*)", said)[1]))
    assert b"Second edition" in (clone / "notebooks" / ONE).read_bytes()


def test_answers_typed_in_the_clone_later_survive_its_being_reset(clone):
    mine = start(clone)
    edit(clone / "notebooks" / ONE, answer("late"))
    start(clone)
    git(clone, "checkout", ".")
    start(clone)
    assert holders(mine, "# late") == [ONE]


def test_a_first_start_brings_the_learners_own_files_but_no_litter_and_no_assignment(clone):
    own = {"my data/lakes.csv": "mine"}
    others = ["assignments/2_second.ipynb", ".ipynb_checkpoints/a.ipynb", "__pycache__/a.pyc"]
    hand_in(clone / "notebooks", own | dict.fromkeys(others, "SOLUTION"))
    assert set(snapshot(start(clone))) == {copying.RECORD, "00_start.ipynb", ONE, TWO, *own}


def test_a_damaged_original_is_replaced_by_gits_and_a_stash_is_still_searched(clone, capsys):
    edit(clone / "notebooks" / ONE, answer("stashed"))
    git(clone, "stash")
    for name in (ONE, TWO):
        (clone / "notebooks" / name).write_text("{")
    mine = start(clone)
    assert holders(mine, "# stashed") == [ONE]
    assert (mine / TWO).read_bytes() == LESSONS[2].read_bytes()
    said = capsys.readouterr().out
    assert "git checkout HEAD" in said and "git commit -a" not in said


def test_a_course_in_a_folder_of_a_larger_repository_is_copied_from_its_last_commit(originals, tmp_path):
    if not shutil.which("git"):
        unavailable("git")
    for command in (["init"], ["add", "."], ["commit", "-m", "First"]):
        git(tmp_path, *command)
    edit(originals / ONE, answer("not committed"))
    copying.copy_into(tmp_path / "mine")
    assert (tmp_path / "mine" / ONE).read_bytes() == LESSONS[1].read_bytes()


def test_an_old_edition_points_to_the_new_one_on_the_screen_but_not_in_its_file(originals, tmp_path):
    def opened(name):
        model = {"type": "notebook", "path": name, "content": json.loads((mine / name).read_bytes())}
        return notice.with_notice(model, mine)

    mine = tmp_path / "mine"
    copying.copy_into(mine)
    edit(mine / ONE, answer("mine"))
    assert "new edition" not in str(opened(ONE))
    edit(originals / ONE, revise("Better words"))
    copying.copy_into(mine)
    old = opened(ONE)
    assert "(01_centering.new.ipynb)" in old["content"]["cells"][0]["source"]
    assert "new edition" not in str([opened("01_centering.new.ipynb"), opened(TWO)])
    notice.without_notice(old)
    assert old["content"] == json.loads((mine / ONE).read_bytes())


def test_an_authors_edits_stay_in_the_originals(clone):
    edit(clone / "notebooks" / ONE, revise("Better words"))
    start(clone, "edit")
    assert OPENED[-1][0] == clone / "notebooks"
    edit(clone / "notebooks" / TWO, answer("a better stub"))
    before = snapshot(clone / "notebooks")
    assert holders(start(clone), "Better words") == [ONE]
    assert snapshot(clone / "notebooks") == before


def exported(out):
    assert cli.main(["export", "--out", str(out)]) == 0
    return snapshot(out)


def test_a_clone_publishes_its_last_commit_and_names_the_rest(clone, tmp_path, capsys):
    folder = clone / "notebooks"
    edit(folder / ONE, revise("Read [this](lakes.csv) and [that](ponds.csv)."))
    (folder / "lakes.csv").write_text("committed")
    git(clone, "add", ".")
    git(clone, "commit", "-m", "Lakes")
    clean = exported(tmp_path / "clean")
    assert clean["lakes.csv"] == b"committed" and "left out" not in capsys.readouterr().out

    (clone / ".git/info/exclude").write_text("*ignored*")
    for name in ("02_covariance_solutions.ipynb", "03_staged.ipynb", "04_ignored.ipynb"):
        shutil.copy(folder / TWO, folder / name)
    git(clone, "add", "notebooks/03_staged.ipynb")
    edit(folder / ONE, answer("PRIVATE"))
    edit(folder / ONE, revise("PRIVATE"))
    (folder / TWO).unlink()
    for name in ("lakes.csv", "ponds.csv"):
        (folder / name).write_text("PRIVATE")
    before = snapshot(clone)
    assert exported(tmp_path / "used") == clean
    assert snapshot(clone) == before
    said = capsys.readouterr().out
    assert all(name in said for name in (ONE, TWO, "solutions", "03_staged", "04_ignored", "lakes.csv", "ponds.csv"))

    assert cli.main(["start", str(tmp_path / "mine"), "--copy-only"]) == 0
    assert not {"02_covariance_solutions.ipynb", "04_ignored.ipynb", "ponds.csv"} & set(snapshot(tmp_path / "mine"))
    assert "02_covariance_solutions.ipynb" not in snapshot(start(clone))


def test_a_folder_without_git_is_told_how_to_commit(originals, tmp_path, capsys):
    assert cli.main(["export", "--out", str(tmp_path / "pages")]) == 1
    assert not (tmp_path / "pages").exists()
    for command in re.findall(r"^  git (.*)", capsys.readouterr().err, re.MULTILINE):
        git(originals.parent, *shlex.split(command))
    assert "01_centering.html" in exported(tmp_path / "pages")


@pytest.fixture
def installed(originals, monkeypatch):
    """The same lessons, inside a package that pip has installed."""
    monkeypatch.setattr(lessons, "PACKAGE", originals.parent)


@pytest.mark.usefixtures("installed")
@pytest.mark.parametrize("is_from_a_release", [False, True])
def test_an_export_removes_what_the_last_one_wrote_and_nothing_else(originals, tmp_path, is_from_a_release):
    out = tmp_path / "pages"
    fresh = exported(tmp_path / "fresh")
    shutil.copy(originals / ONE, originals / "01b_mine.ipynb")
    edit(originals / "01b_mine.ipynb", revise("Read [this](survey/lakes.csv)."))
    hand_in(originals, {"survey/lakes.csv": "lakes"})
    assert {"01b_mine.html", "survey/lakes.csv"} <= set(exported(out))
    if is_from_a_release:
        shutil.rmtree(out / "pictures")
        listed = [out / "survey/lakes.csv", *out.glob("fonts/*")]
        (out / ".pcalab-export").write_text("\n".join(sha256(path.read_bytes()).hexdigest()[:16] for path in listed))
        hand_in(out, {"live/pcalab/site.json": "{}", "live/files/01b_mine.ipynb": "{}"})
    mine = {"CNAME": "mine", "05_notes.html": "mine", "backup/lakes.csv": "lakes"}
    mine["kept.html"] = (out / "01b_mine.html").read_text(encoding="utf-8")
    hand_in(out, mine)
    (originals / "01b_mine.ipynb").unlink()
    assert exported(out) == fresh | {name: text.encode() for name, text in mine.items()}
    assert not (out / "survey").exists() and not (out / "live").exists()


@pytest.mark.usefixtures("installed")
def test_an_instructors_lesson_and_its_data_are_copied_and_exported(originals, tmp_path):
    shutil.copy(originals / ONE, originals / "01b_mine.ipynb")
    shutil.copy(originals / ONE, originals / "01_centering-Copy1.ipynb")
    edit(originals / "01b_mine.ipynb", revise("[Data](lakes.csv), grades.csv, [key](assignments/1_first.ipynb)"))
    hand_in(originals, {"marks/grades.csv": "private"})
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

    (tmp_path / "app" / "settings" / "overrides.d").mkdir(parents=True)
    (tmp_path / "both").mkdir()
    plugin = "@jupyterlab/apputils-extension:notification"
    theirs = {"theme": {"name": "dark"}, plugin: {"checkForUpdates": True}}
    (tmp_path / "app" / "settings" / "overrides.json").write_text(json.dumps(theirs))
    monkeypatch.setenv("JUPYTERLAB_DIR", str(tmp_path / "app"))
    launch.gather_settings(tmp_path / "both")
    assert _get_overrides(str(tmp_path / "both"))[0] == theirs | {
        plugin: {"checkForUpdates": True, "fetchNews": "false"}
    }


def upload(book):
    book["cells"][3]["metadata"]["pcalab"] = {"workbench": {"files": {"mine.csv": "UPLOADED"}}}
    book["metadata"]["widgets"] = {"state": "UPLOADED"}
    last = [cell for cell in book["cells"] if cell["cell_type"] == "code"][-1]
    last["outputs"] = [{"output_type": "stream", "name": "stdout", "text": "UPLOADED"}]


@pytest.mark.parametrize("place", ["cell", "notebook"])
def test_work_is_taken_out_wherever_it_is_kept(place):
    book = json.loads(LESSONS[1].read_bytes())
    if place == "cell":
        book["cells"][1]["metadata"]["pcalab"] = {"glass": "TYPED"}
    else:
        book["metadata"]["widgets"] = {"state": "TYPED"}
    assert b"TYPED" not in without_kept_work(json.dumps(book).encode())


def test_work_in_a_widget_counts_as_typing(originals):
    edit(originals / ONE, upload)
    assert fingerprint((originals / ONE).read_bytes()) != fingerprint(LESSONS[1].read_bytes())


def test_start_hands_out_the_last_commit_without_the_instructors_work(clone, tmp_path, capsys):
    folder, mine = clone / "notebooks", tmp_path / "mine"
    edit(folder / ONE, upload)
    edit(folder / TWO, answer("committed by mistake"))
    git(clone, "commit", "-am", "Oops")
    edit(folder / ONE, answer("not committed"))
    assert cli.main(["start", str(mine), "--copy-only"]) == 0
    assert not holders(mine, "UPLOADED") and not holders(mine, "not committed")
    nbformat.validate(json.loads((mine / ONE).read_bytes()))
    assert f"changed since then:\n  {ONE}\nIf" in capsys.readouterr().out
    assert holders(mine, "committed by mistake") == [TWO]

    git(clone, "checkout", ".")
    git(clone, "revert", "--no-edit", "HEAD")
    assert cli.main(["start", str(mine), "--copy-only"]) == 0
    assert not holders(mine, "committed by mistake") and len(snapshot(mine)) == 4


@pytest.mark.parametrize("has_git", [True, False])
def test_a_learners_own_work_in_a_widget_is_rescued_once(originals, tmp_path, request, has_git):
    course = request.getfixturevalue("clone") if has_git else originals.parent
    edit(course / "notebooks" / ONE, answer("mine"))
    edit(course / "notebooks" / ONE, upload)
    for _ in range(2):
        mine = start(course)
        assert holders(mine, "UPLOADED") == holders(mine, "# mine") == [ONE]
        assert set(snapshot(mine)) == {copying.RECORD, "00_start.ipynb", ONE, TWO}
    assert cli.main(["start", str(tmp_path / "other"), "--copy-only"]) == 0
    assert not holders(tmp_path / "other", "UPLOADED")
