"""The control that chooses a file."""

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from pcalab.tables import MAX_BYTES
from pcalab.widgets.your_data.state import Choice


class Picker(anywidget.AnyWidget):
    """count rises with every choice: of the path if there is one, and otherwise of the upload."""

    _esm = Path(__file__).with_name("picker.js").read_text(encoding="utf-8")
    label = traitlets.Unicode().tag(sync=True)
    path = traitlets.Unicode().tag(sync=True)
    name = traitlets.Unicode().tag(sync=True)
    content: Any = traitlets.Any(b"").tag(sync=True, echo_update=False)
    count = traitlets.Int().tag(sync=True)
    most_bytes = traitlets.Int(MAX_BYTES).tag(sync=True)

    def choice(self) -> Choice:
        typed = self.path.strip().strip("\"'")
        return Choice(Path(typed).expanduser() if typed else None, self.name, bytes(self.content))
