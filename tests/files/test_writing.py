import io
import os
import zipfile

import pytest

from pcalab.files.writing import write_atomically, zipped


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError, PermissionError])
def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch, failure):
    def fail(_):
        raise failure

    write_atomically(tmp_path / "new" / "file", "old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(failure):
        write_atomically(tmp_path / "new" / "file", "new")
    assert [path.read_text() for path in (tmp_path / "new").iterdir()] == ["old"]


@pytest.mark.parametrize("size", [2_000, 2_000_000])
def test_running_out_of_room_names_the_file_and_leaves_no_litter(tmp_path, size):
    resource = pytest.importorskip("resource")
    write_atomically(tmp_path / "marks.csv", "old")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, before[1]))
    try:
        with pytest.raises(OSError, match=r"Cannot write .*marks\.csv: .* Make room"):
            write_atomically(tmp_path / "marks.csv", "x" * size)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and POSIX modes")
def test_a_link_and_a_files_permissions_survive_a_write(tmp_path):
    write_atomically(tmp_path / "shared" / "marks.csv", "old")
    (tmp_path / "shared" / "marks.csv").chmod(0o600)
    (tmp_path / "marks.csv").symlink_to(tmp_path / "shared" / "marks.csv")
    write_atomically(tmp_path / "marks.csv", "new")
    assert (tmp_path / "marks.csv").is_symlink()
    assert (tmp_path / "shared" / "marks.csv").read_text() == "new"
    assert (tmp_path / "shared" / "marks.csv").stat().st_mode & 0o777 == 0o600


def test_a_file_that_excel_holds_open_is_not_blamed_on_a_full_disk(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")  # what os.replace raises on Windows

    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(PermissionError, match="If another program has it open, close it"):
        write_atomically(tmp_path / "marks.csv", "new")


def test_a_zips_files_can_be_read_once_they_are_unpacked():
    archive = zipfile.ZipFile(io.BytesIO(zipped({"feedback/ann.html": b"Good"})))
    assert archive.read("feedback/ann.html") == b"Good"
    assert archive.getinfo("feedback/ann.html").external_attr >> 16 == 0o644
