import os

import pytest

from pcalab.files import write_atomically


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError, PermissionError])
def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch, failure):
    def fail(_):
        raise failure

    write_atomically(tmp_path / "new" / "file", "old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(failure):
        write_atomically(tmp_path / "new" / "file", "new")
    assert [path.read_text() for path in (tmp_path / "new").iterdir()] == ["old"]
