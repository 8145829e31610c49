"""A later export replaces and removes only what an earlier one wrote, and nobody has edited since."""

import pytest

from pcalab_instructor.export.outfolder import publish

FIRST = {"index.html": b"front\n", "old.html": b"old lesson\n", "data/old.csv": b"1,2\n"}


@pytest.fixture
def site(tmp_path):
    publish(tmp_path, FIRST, print)
    return tmp_path


def test_files_that_are_no_longer_published_go_and_the_users_own_stay(site):
    (site / "CNAME").write_text("mine")
    (site / "old.html").write_bytes(b"old lesson\r\n")  # as git checks it out on Windows
    publish(site, {"index.html": b"new front"}, print)
    assert {path.name for path in site.iterdir()} == {".pcalab-export", "CNAME", "index.html"}
    assert (site / "index.html").read_bytes() == b"new front"


def test_an_old_file_that_the_user_edited_stays_and_is_named(site):
    (site / "old.html").write_text("my own words")
    said = []
    for _ in range(2):
        publish(site, {"index.html": b"new front"}, said.append)
        assert (site / "old.html").read_text() == "my own words"
    assert any("old.html" in line and "You have changed it" in line for line in said)


@pytest.mark.parametrize("name", ["index.html", "new.html"])
def test_a_file_with_the_users_words_stops_the_export_before_any_change(site, name):
    (site / name).write_text("my own words")
    with pytest.raises(FileExistsError, match=name):
        publish(site, {"index.html": b"new front", "new.html": b"new lesson"}, print)
    assert (site / name).read_text() == "my own words"
    assert (site / "old.html").exists()
