"""Set up the course and open it in JupyterLab.

python start.py          install what is needed, then open lesson 00 (options go to JupyterLab)
python start.py test     run the linter, the type checker and all tests (options go to pytest)
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)


def python_in(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(python: Path, *arguments: str) -> int:
    # As if activated, so that JupyterLab's terminals and kernels find this environment first.
    path = os.pathsep.join([str(python.parent), os.environ.get("PATH", "")])
    process = subprocess.Popen([str(python), "-m", *arguments], cwd=ROOT, env={**os.environ, "PATH": path})
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # The child got the Ctrl+C too, and decides for itself how to stop.


def prepare(name: str, requirements: str) -> Path:
    """Return the Python of an up-to-date environment, installing only if something has changed."""
    environment = ROOT / name
    python, receipt = python_in(environment), environment / "installed.txt"
    recipe = b"".join(path.read_bytes() for path in [*sorted(ROOT.glob("requirements*.txt")), ROOT / "pyproject.toml"])
    place, wanted = str(ROOT), hashlib.sha256(recipe).hexdigest()
    found = receipt.read_text(encoding="utf-8").splitlines() if receipt.exists() and python.exists() else []
    if found == [place, wanted]:
        return python

    print(f"Installing into {name}. This takes a few minutes, the first time only.", flush=True)
    # The receipt is written last. Without one the install was cut short, and nothing in it can be trusted.
    if found[:1] != [place] and run(Path(sys.executable), "venv", "--clear", str(environment)):
        sys.exit("Could not make a virtual environment. On Debian or Ubuntu: sudo apt install python3-venv")
    receipt.unlink(missing_ok=True)
    if run(python, "pip", "install", "--disable-pip-version-check", "-r", requirements):
        sys.exit("The installation did not finish. Check your connection and disk space, then run this again.")
    receipt.write_text(f"{place}\n{wanted}\n", encoding="utf-8")
    return python


def main(arguments: "list[str]") -> int:  # Quoted, so that an old Python gets as far as the next line.
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"The course needs Python 3.11 or newer; this is {sys.version.split()[0]}. See python.org.")
    if arguments[:1] == ["test"]:
        # A second environment keeps the test tools out of the learner's JupyterLab.
        python = prepare(".venv-test", "requirements-test.txt")
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["pytest", *arguments[1:]])
        return int(any([run(python, *check) for check in checks]))  # noqa: C419 (run them all)
    if arguments and (arguments[0] in ("-h", "--help") or not arguments[0].startswith("-")):
        print(__doc__)
        return 0 if arguments[0].startswith("-") else 2
    return run(prepare(".venv-course", "requirements.txt"), "pcalab.launch", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
