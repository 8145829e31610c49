"""The packages that Pyodide lacks, packed for the browser from what is installed here."""

import subprocess
import sys
import tempfile
from collections.abc import Iterable
from importlib.metadata import distribution, version
from pathlib import Path

from pcalab.course.lessons import cells_of
from pcalab.files.companions import code_of, named_in_code
from pcalab.files.writing import zipped

# Being the installed ones, the widgets' Python matches their half in the browser.
PURE = ("anywidget", "boltons", "comm", "ipywidgets", "markupsafe", "psygnal", "tqdm")
DOWNLOADED = ("chardet", "python_calamine")  # What is installed here is compiled for this machine.
PYODIDE, ABI = "314", "2026_0"
TARGET = ["--python-version=3.14", f"--platform=pyemscripten_{ABI}_wasm32"]
NOT_CODE = {"notebooks", "data"}
NOTICES = {"README.md", "tecator_NOTICE.txt"}


def needed_data(package: Path, folder: Path, notebooks: Iterable[bytes]) -> list[Path]:
    """Return the files in the package's data folder that code names, and the notices of their licences."""
    names = [path.name for path in folder.iterdir() if path.is_file()]
    code = code_of(package, ["datasets.py"]) + [cell for each in notebooks for cell in cells_of(each, "code")]
    return [folder / name for name in sorted(named_in_code(code, names) | NOTICES.intersection(names))]


def own_package(package: Path, data: list[Path]) -> bytes:
    """Return pcalab's code and the given data. An installed package holds the lessons' files too, which stay out."""
    paths = [path for path in sorted(package.rglob("*")) if path.suffix in (".py", ".js", ".css")]
    inner = {path.relative_to(package): path for path in paths}
    files = {f"pcalab/{name.as_posix()}": path for name, path in inner.items() if name.parts[0] not in NOT_CODE}
    files |= {f"pcalab/data/{path.name}": path for path in data}
    metadata = {"pcalab-0.dist-info/METADATA": f"Name: pcalab\nVersion: {version('pcalab')}\n".encode()}
    return zipped({name: path.read_bytes() for name, path in files.items()} | metadata)


def installed_package(name: str) -> bytes:
    def is_wanted(parts: tuple[str, ...]) -> bool:
        is_source = parts[0] == name and parts[-1].endswith((".py", ".json")) and "tests" not in parts
        return is_source or (parts[0].endswith(".dist-info") and parts[-1] not in ("RECORD", "direct_url.json"))

    return zipped(
        {path.as_posix(): path.read_binary() for path in distribution(name).files or [] if is_wanted(path.parts)}
    )


def downloaded_package(name: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--quiet", "--no-deps", "--only-binary=:all:", *TARGET, "--dest", folder]
        command = [sys.executable, "-m", "pip", "download", *options, f"{name}=={version(name)}"]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise OSError(
                f"pip could not fetch {name} for the browser. Go online, and run this again.\n{done.stderr[-500:]}"
            )
        return next(Path(folder).iterdir()).read_bytes()


def packages(kernel_extension: Path, pcalab: bytes) -> dict[str, bytes]:
    """Return each package as a zip, by the name under which it is imported."""
    kernel = {path.name.partition("-")[0]: path.read_bytes() for path in kernel_extension.glob("static/pypi/*.whl")}
    return {
        **{name: kernel[name] for name in ("piplite", "pyodide_kernel", "ipykernel")},
        "pcalab": pcalab,
        **{name: installed_package(name) for name in PURE},
        **{name: downloaded_package(name) for name in DOWNLOADED},
    }
