"""Set up the course and open it in JupyterLab.

python start.py          install what is needed, then open your own copy of the lessons, in my-course
python start.py edit     for authors: open the originals, with the assignments and their solutions
python start.py test     run the linters, the type checker, the unit tests and the lessons
python start.py test --full    add the browser, the grader, the live site and the long property tests

Further options go to JupyterLab, or to pytest.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 15)
OWN_COPY = "my-course"
# Windows allows 259 characters in a path, and the deepest of JupyterLab's files adds 169 to this folder's.
LONGEST_ROOT = 90
NEEDED = "import anywidget, ipykernel, jupyterlab.labapp, matplotlib, pandas"
PYTHON_CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"])
SCRIPT_CHECKS = (
    ["deno", "lint"],
    ["deno", "fmt", "--check"],
    ["deno", "test", "--no-check", "--no-remote", "--no-npm", "--allow-read=.", "--reporter=dot"],
)


def python_in(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(python: Path, *arguments: str, quiet: bool = False) -> int:
    variables = dict(os.environ)
    # As if activated, so that JupyterLab's terminals and kernels find this environment and this folder first.
    for name, first in (("PATH", python.parent), ("PYTHONPATH", ROOT)):
        variables[name] = os.pathsep.join(filter(None, [str(first), os.environ.get(name)]))
    output = subprocess.DEVNULL if quiet else None
    try:
        process = subprocess.Popen([str(python), *arguments], cwd=ROOT, env=variables, stdout=output, stderr=output)
    except OSError:
        return 1
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # The child got the Ctrl+C too, and decides for itself how to stop.


def has_path_limit() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
            return not winreg.QueryValueEx(key, "LongPathsEnabled")[0]
    except OSError:
        return True


def why_pip_failed() -> str:
    if sys.version_info[:2] > NEWEST_PYTHON:
        return "This Python is newer than any that the course's packages are built for. Use Python 3.11 to 3.15."
    return (
        "pip's message above has the cause. If it could not connect, go online; if it ran out of space, free 1 GB; "
        "if it tried to compile a package, use a 64-bit Python 3.11 to 3.15 from python.org. Then run this again."
    )


def prepare(name: str, requirements: str, may_be_old: bool) -> Path:
    """Return the Python of an environment, installing only if something has changed. One that works is never wiped."""
    environment = ROOT / name
    python, receipt = python_in(environment), environment / "installed.txt"
    recipe = b"".join(path.read_bytes() for path in [*sorted(ROOT.glob("requirements*.txt")), ROOT / "pyproject.toml"])
    wanted = f"{ROOT}\n{hashlib.sha256(recipe).hexdigest()}\n"
    if python.exists() and receipt.exists() and receipt.read_text(encoding="utf-8") == wanted:
        return python

    if len(str(ROOT)) > LONGEST_ROOT and has_path_limit():
        sys.exit(
            f"This folder's path has {len(str(ROOT))} characters, and on Windows the installation fails beyond "
            f"{LONGEST_ROOT}. Move the folder somewhere short, such as C:\\pcalab, and run this again."
        )
    print(f"Installing into {name}. This takes a few minutes, the first time only.", flush=True)
    is_working = run(python, "-c", NEEDED, quiet=True) == 0
    if not is_working and run(Path(sys.executable), "-m", "venv", "--clear", str(environment)):
        sys.exit("Could not make a virtual environment. On Debian or Ubuntu: sudo apt install python3-venv")
    if receipt.exists():
        receipt.write_text("An update was begun.\n", encoding="utf-8")
    install = ["-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary", "-r", requirements]
    if is_working:
        install += ["--retries", "1", "--timeout", "10"]  # Offline, the learner should not wait long for the course.
    if run(python, *install) == 0:
        receipt.write_text(wanted, encoding="utf-8")
    elif may_be_old and run(python, "-c", f"{NEEDED}, pcalab.course.launch", quiet=True) == 0:
        print("\nNote: the packages could not be updated, so the course opens with the ones that you have.")
        print("The next start tries again. Your work is not affected.\n", flush=True)
    else:
        sys.exit(f"The installation did not finish. {why_pip_failed()}")
    return python


def main(arguments: "list[str]") -> int:  # Quoted, so that an old Python gets as far as the next line.
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"The course needs Python 3.11 or newer; this is {sys.version.split()[0]}. See python.org.")
    purpose, options = "learn", arguments
    if arguments[:1] in (["test"], ["edit"]):
        purpose, *options = arguments
    if purpose == "test":
        # A second environment keeps the test tools out of the learner's JupyterLab.
        python = prepare(".venv-test", "requirements-test.txt", may_be_old=False)
        # Two processes run the tests, and the idle threads of one would spin on the other's core.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # A lesson's cells must stay together, and the slow browser tests must not be left to the end.
        pytest = ["pytest", "--numprocesses=2", "--dist=loadfile", "--no-loadscope-reorder"]
        pytest += [option for option in options if option != "--full"]
        if "--full" not in options:
            pytest.insert(1, "-m=not full")
        os.environ["DENO_NO_UPDATE_CHECK"] = "1"
        failures = [run(python, "-m", *check) for check in (*PYTHON_CHECKS, *SCRIPT_CHECKS, pytest)]
        return int(any(failures))
    if options and (options[0] in ("-h", "--help") or not options[0].startswith("-")):
        print(__doc__)
        return 0 if options[0].startswith("-") else 2
    python = prepare(".venv-course", "requirements.txt", may_be_old=True)
    return run(python, "-m", "pcalab.course.launch", purpose, str(ROOT / OWN_COPY), *options)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
