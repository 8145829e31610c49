"""Open JupyterLab on the first lesson."""

import sys
from collections.abc import Sequence
from pathlib import Path

SETTINGS = Path(__file__).with_name("lab_settings")  # Switches off the news pop-up.
LARGEST_UPLOAD = 300_000_000  # Beyond its default of 10 MB, the server drops an upload without a word.


def open_lab(folder: Path, lesson: str, options: Sequence[str] = ()) -> None:
    """Serve folder, starting at the lesson inside it, until the user shuts JupyterLab down."""
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(
        [
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--LabApp.default_url=/lab/tree/{lesson}",
            f"--LabApp.app_settings_dir={SETTINGS}",
            f"--ServerApp.tornado_settings={{'websocket_max_message_size': {LARGEST_UPLOAD}}}",
            *options,
        ]
    )


if __name__ == "__main__":
    open_lab(Path.cwd(), "notebooks/00_start.ipynb", sys.argv[1:])
