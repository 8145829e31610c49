"""Joins JavaScript modules into one text. A widget has only one module, and a page in a folder can import none."""

import re
from pathlib import Path

HERE = Path(__file__).parent
IMPORT = re.compile(r'^import \{[\w\s,]+\} from "(\.[^"]+)";\n', re.MULTILINE)
NAMED_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)


def script(*names: str | Path) -> str:
    """Return these files, each after the files that it imports. A bare name is a file in this folder.

    Only `import { a, b } from "./file.js";` is understood. The joined files share their top-level names.
    """
    texts: dict[Path, str] = {}

    def include(path: Path) -> None:
        if path in texts:
            return
        text = path.read_text(encoding="utf-8")
        for imported in IMPORT.findall(text):
            include((path.parent / imported).resolve())
        texts[path] = NAMED_EXPORT.sub("", IMPORT.sub("", text))

    for name in names:
        include((HERE / name).resolve())
    return "\n".join(texts.values())
