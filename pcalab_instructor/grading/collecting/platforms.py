"""The file names that learning platforms give to a class's downloads."""

import os
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import PurePosixPath

# Full Name_123_assignsubmission_file, as a folder or as the start of a file name
MOODLE = re.compile(r"(?P<student>.+?)_assignsubmission_[a-z]+(_|$)")
# 1234-56789 - Full Name - Sep 24, 2026 927 PM, as a folder or before " - file". The name may touch its dash.
BRIGHTSPACE = re.compile(r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- (?P<when>[^-]*\d{4}[^-]*?)(?: - .+)?")
# Title_username_attempt_2026-09-24-21-27-05_file.ipynb
BLACKBOARD = re.compile(r"(?P<head>.+?)_attempt_(?P<when>\d{4}(-\d\d){5})(?P<file>_.+|\.txt)")
# LATE_anon_aB3x9_5001_file.ipynb
CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<student>anon_[A-Za-z0-9]{5})_(\d+_.+|(text|link)\.html)")
# surnamefirstname_LATE_101_5001_file.ipynb; without an upload, text.html or link.html follows the user's id.
CANVAS_IDS = re.compile(r"(?=_(?P<user>\d+)_(?:(?P<attachment>\d+)_(?P<file>.+)|(?:text|link)\.html$))")


@dataclass(frozen=True)
class Owner:
    student: str
    platform: str = ""
    platform_id: str = ""
    attachment: str = ""  # Canvas's id of the file
    is_late: bool = False
    attempt: str = ""  # Sorts by time, where a platform sends every attempt.
    other_names: tuple[str, ...] = ()  # under which a marks.csv may know this student


def on_moodle(path: PurePosixPath) -> Owner | None:
    for match in filter(None, map(MOODLE.match, path.parts)):
        return Owner(match["student"], "Moodle", match["student"].rpartition("_")[2])
    return None


def on_brightspace(path: PurePosixPath) -> Owner | None:
    for match in filter(None, map(BRIGHTSPACE.fullmatch, path.parts)):
        padded = re.sub(r"\s(\d\d?)[:_]?(\d\d)\s([AP]M)", lambda at: f" {at[1]:0>2}{at[2]} {at[3]}", match["when"])
        try:
            attempt = datetime.strptime(padded, "%b %d, %Y %I%M %p").isoformat()
        except ValueError:
            attempt = ""  # In another language the attempts cannot be ordered, and count as duplicates.
        return Owner(f"{match['name']}_{match['id']}", "Brightspace", match["id"], attempt=attempt)
    return None


def on_blackboard(paths: list[PurePosixPath]) -> dict[PurePosixPath, Owner]:
    matches = {path: match for path in paths if (match := BLACKBOARD.fullmatch(path.name))}
    # Both the title and a username may hold underscores. The title is what all the files share.
    shared = os.path.commonprefix([match["head"] for match in matches.values()])
    title = shared[: shared.rfind("_") + 1]
    users = {path: match["head"].removeprefix(title) for path, match in matches.items()}
    return {path: Owner(user, "Blackboard", user, attempt=matches[path]["when"]) for path, user in users.items()}


def canvas_readings(name: str) -> Iterator[Owner]:
    for match in CANVAS_IDS.finditer(name, 1):
        head = name[: match.start()]
        short = re.sub(r"_(LATE|late)$", "", head)
        yield Owner(f"{short}_{match['user']}", "Canvas", match["user"], match["attachment"] or "", short != head)


def on_canvas(path: PurePosixPath, known_ids: Collection[str]) -> Owner | None:
    """A group's name or the file's own may hold numbers too, so a name can be read in several ways."""
    if match := CANVAS_ANONYMOUS.fullmatch(path.name):
        return Owner(match["student"], "Canvas", is_late=bool(match["late"]))
    readings = list(canvas_readings(path.name))
    if not readings:
        return None
    certain = [each for each in readings if each.is_late] or [
        each for each in readings if each.platform_id in known_ids
    ]
    first, *later = readings
    # As in lab_1_107_5010_x.ipynb, where 1 is part of the group's name.
    is_group_number = later and later[0].platform_id == first.attachment and len(first.platform_id) < 3
    chosen = certain[0] if certain else later[0] if is_group_number else first
    return replace(chosen, other_names=(first.student,))


def is_canvas_download(found: dict[PurePosixPath, Owner]) -> bool:
    """Canvas gives each file an id of its own, and each user one name. lab_1_2024_ann and lab_1_2024_bob fail that."""
    files: dict[str, set[str]] = {}
    names: dict[str, set[str]] = {}
    for path, owner in found.items():
        if owner.attachment:
            files.setdefault(owner.attachment, set()).add(re.sub(r" ?\(\d+\)| - Copy|-Copy\d+", "", path.stem))
            names.setdefault(owner.platform_id, set()).add(owner.student)
    return all(len(each) == 1 for each in [*files.values(), *names.values()])
