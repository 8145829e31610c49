"""Where frames are shown. The browser keeps them, and asks for those that it lacks."""

from typing import Any

import anywidget
import traitlets

from pcalab.widgets.machinery.frames import Frame
from pcalab.widgets.machinery.scripts import script


class Stage(anywidget.AnyWidget):
    _esm = script("stage.js")
    opening: Any = traitlets.Dict().tag(sync=True)  # A new one makes the browser forget the frames that it has.
    points: Any = traitlets.List().tag(sync=True)

    def open_with(self, frame: Frame, **about: Any) -> None:
        edition = self.opening.get("edition", 0) + 1
        self.opening = {"edition": edition, "frame": frame.for_browser(), "backdrop": frame.backdrop, **about}
