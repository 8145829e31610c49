"""A course may mark solutions and hidden tests with words of its own, which must never reach a student."""

import ast
import itertools
import re
from pathlib import Path

from jupyter_core.paths import jupyter_config_path

STANDARD = {
    "begin_solution_delimeter": "BEGIN SOLUTION",
    "end_solution_delimeter": "END SOLUTION",
    "begin_test_delimeter": "BEGIN HIDDEN TESTS",
    "end_test_delimeter": "END HIDDEN TESTS",
    "begin_mark_scheme_delimeter": "BEGIN MARK SCHEME",
    "end_mark_scheme_delimeter": "END MARK SCHEME",
}
SETTING = re.compile(r"""^c\.Clear\w+\.(\w+_delimeter)\s*=\s*(".*?"|'.*?')""", re.MULTILINE)
# As in: ### START SECRET TESTS
OPENS_A_SECRET = re.compile(
    r"(begin|start)\W+(\w+\W+)?(hidden|secret|private|solution|mark\W*scheme)|hidden\W+tests?\W*$"
)


def course_delimiters(source: Path) -> dict[str, str]:
    """Map each delimiter in the course's nbgrader_config.py to the standard one. The file is read, not run."""
    nearest_first = [*source.resolve().parents[:4], Path.cwd(), *map(Path, jupyter_config_path())]
    found: dict[str, str] = {}
    for config in (folder / "nbgrader_config.py" for folder in nearest_first):
        if config.is_file():
            for setting, quoted in SETTING.findall(config.read_text(encoding="utf-8", errors="replace")):
                if setting in STANDARD and (own := ast.literal_eval(quoted)):
                    found.setdefault(own, STANDARD[setting])
    return found


def standardized(text: str, delimiters: dict[str, str]) -> str:
    lines = []
    for line in text.split("\n"):
        own = max((each for each in delimiters if each in line), key=len, default=None)  # "END X" also holds "X".
        is_standard = any(each in line for each in STANDARD.values())
        lines.append(line if own is None or is_standard else re.sub(r"\S.*", f"### {delimiters[own]}", line))
    return "\n".join(lines)


def unknown_delimiter(text: str) -> str:
    """Return a line of released text that looks as if it opened a region meant to be removed."""
    banners = [line.strip() for line in text.splitlines() if re.match(r"\s*(#|={3})", line)]
    for banner in banners:
        if OPENS_A_SECRET.match(banner.lower().lstrip("#=-*<>[ ")):
            return banner
    shouted = [banner for banner in banners if re.match(r"##|==", banner) and banner.isupper()]
    for first, second in itertools.combinations(shouted, 2):
        # As in: ### ANFANG VERBORGENE TESTS, and ### ENDE VERBORGENE TESTS
        a, b = (re.findall(r"[^\W\d]+", banner) for banner in (first, second))
        if len(a) == len(b) > 1 and a[0] != b[0] and a[1:] == b[1:]:
            return first
    return ""
