"""Check that the course installs without a compiler on every Python and laptop: python tools/wheels.py

It needs uv (pip install uv), which can resolve for another system than its own.
"""

import itertools
import os
import subprocess
import sys
from pathlib import Path

PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
SYSTEMS = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-manylinux_2_28"]
REQUIREMENTS = Path(__file__).resolve().parent.parent / "requirements.txt"


def has_wheels(python: str, system: str) -> bool:
    pins = "\n".join(
        line for line in REQUIREMENTS.read_text(encoding="utf-8").splitlines() if not line.startswith("-e")
    )
    command = ["uv", "pip", "compile", "-", "--quiet", "--only-binary=:all:"]
    command += [f"--python-version={python}", f"--python-platform={system}"]
    variables = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "13.0"}
    return subprocess.run(command, input=pins, text=True, stdout=subprocess.DEVNULL, env=variables).returncode == 0


if __name__ == "__main__":
    found = {pair: has_wheels(*pair) for pair in itertools.product(PYTHONS, SYSTEMS)}
    for (python, system), is_fine in found.items():
        print(f"{python} {system}: {'wheels for everything' if is_fine else 'MISSING WHEELS'}")
    sys.exit(not all(found.values()))
