"""Open JupyterLab on the first lesson. `start.py` runs this module."""

import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from pcalab.course import copying, lessons, rescue

OVERRIDES = Path(__file__).with_name("overrides.json")  # Switches off the news pop-up.
LARGEST_UPLOAD = 300_000_000  # Beyond its default of 10 MB, the server drops an upload without a word.


def gather_settings(folder: Path) -> None:
    """JupyterLab reads one folder of defaults. Give it the environment's own, with ours beneath them."""
    from jupyterlab.commands import get_app_dir

    theirs = Path(get_app_dir(), "settings")
    if theirs.is_dir():
        shutil.copytree(theirs, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    (folder / "overrides.d").mkdir(exist_ok=True)
    for each in (folder, folder / "overrides.d"):
        each.chmod(0o700)  # The environment's may have been read-only.
    shutil.copyfile(OVERRIDES, folder / "overrides.d" / "00-pcalab.json")


def open_lab(folder: Path, lesson: str, options: Sequence[str] = ()) -> None:
    """Serve folder, starting at the lesson inside it, until the user shuts JupyterLab down."""
    from jupyterlab.labapp import LabApp

    with tempfile.TemporaryDirectory(prefix="pcalab-") as settings:
        gather_settings(Path(settings))
        LabApp.launch_instance(
            [
                f"--ServerApp.root_dir={folder.resolve()}",
                f"--LabApp.default_url=/lab/tree/{lesson}",
                f"--LabApp.app_settings_dir={settings}",
                f"--ServerApp.tornado_settings={{'websocket_max_message_size': {LARGEST_UPLOAD}}}",
                "--ServerApp.jpserver_extensions=pcalab.still=True",  # Also where an update could not install it.
                *options,
            ]
        )


def main(purpose: str, own_copy: str, *options: str) -> None:
    folder = Path(own_copy)
    if purpose == "learn":
        try:
            print(*rescue.rescue(folder), *copying.copy_into(folder), sep="\n", flush=True)
        except OSError as error:
            sys.exit(f"Could not make your copy of the lessons. {error}")
    open_lab(folder if purpose == "learn" else lessons.FOLDER, lessons.FIRST, options)


if __name__ == "__main__":
    main(*sys.argv[1:])
