"""What a lesson's kernel hands to the pages: a widget or a figure, with all its frames."""

import base64
import gzip
import itertools
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

EXHIBITS = "application/vnd.pcalab.exhibits+json"
QUESTION = "application/vnd.pcalab.question+json"  # an open exercise: its hints, and the form that takes its answer
REEL_CHARACTERS = 800_000  # A reel of frames is unpacked in one go, which must not be felt on a phone.


@dataclass(frozen=True)
class Control:
    kind: Literal["slider", "switch", "buttons", "menu"]
    name: str
    label: str
    texts: list[str]  # one for each position
    start: int = 0
    values: list[Any] = field(default_factory=list)  # These stay in the kernel.

    def only(self, positions: Sequence[int]) -> "Control":
        kept = sorted({self.start, *positions})
        texts, values = [self.texts[i] for i in kept], [self.values[i] for i in kept]
        return replace(self, texts=texts, values=values, start=kept.index(self.start))

    def coarser(self) -> "Control":
        """Keep both ends and every second position. Of three or fewer, keep only the start."""
        count = len(self.texts)
        if count <= 3:
            return self.only([])
        inner = range(self.start % 2, count - 1, 2) if count > 4 else []
        return self.only([0, *inner, count - 1])


@dataclass(frozen=True)
class Exhibit:
    kind: Literal["figure", "picture", "glass", "still"]  # A picture has controls. A still needs Python to move.
    still: str  # HTML
    about: dict[str, Any] = field(default_factory=dict)  # what the view needs beside the frames
    controls: list[Control] = field(default_factory=list)
    index: list[tuple[int, int]] = field(default_factory=list)  # for each setting, its reel and its place there
    reels: list[str] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)  # the opening picture, in base64, by suffix
    note: str = ""
    play: str | None = None  # the name of the slider that has a play button


def packed(reel: list[str]) -> str:
    """A page that is opened from a folder may load only scripts, so the compressed frames travel as text."""
    frames = [json.loads(frame) for frame in reel]
    backdrops = list(dict.fromkeys(frame.get("backdrop") for frame in frames))
    frames = [frame | {"backdrop": backdrops.index(frame.get("backdrop"))} for frame in frames]
    text = json.dumps({"backdrops": backdrops, "frames": frames}, ensure_ascii=False, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()


def filmed(exhibit: Exhibit, frame_for: Callable[..., dict[str, Any]]) -> Exhibit:
    """Add the frame of every setting. Settings that give the same frame share it, so a page can tell idle controls."""
    reels: list[list[str]] = []
    places: dict[str, tuple[int, int]] = {}
    index, names = [], [control.name for control in exhibit.controls]
    for values in itertools.product(*(control.values for control in exhibit.controls)):
        frame = json.dumps(frame_for(**dict(zip(names, values, strict=True))), ensure_ascii=False)
        if frame not in places:
            if not reels or sum(map(len, reels[-1])) > REEL_CHARACTERS:
                reels.append([])
            places[frame] = len(reels) - 1, len(reels[-1])
            reels[-1].append(frame)
        index.append(places[frame])
    controls = [replace(control, values=[]) for control in exhibit.controls]
    return replace(exhibit, controls=controls, index=index, reels=[packed(reel) for reel in reels])


def exhibit_from(fields: dict[str, Any]) -> Exhibit:
    return Exhibit(**{**fields, "controls": [Control(**control) for control in fields["controls"]]})
