"""Build the JupyterLite site on which the lessons run."""

import hashlib
import json
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path

from pcalab.files.writing import write_atomically
from pcalab_instructor.export import wheels

FOLDER = "live"
OURS = "pcalab"  # the site's folder of our own files
SCRIPTS = Path(__file__).with_name("live")
KERNEL = "@jupyterlite/pyodide-kernel-extension"
EXTENSIONS = (KERNEL, "@jupyter-widgets/jupyterlab-manager", "anywidget")
FROM_PYODIDE = ["numpy", "micropip", "ipython", "typing-extensions", "matplotlib", "pandas"]
KERNEL_NEEDS = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
FIRST_SCRIPT = "first.js"  # It stands in each page, and the others are files of the site.
VIEWS = ("notebooks", "tree", "edit")  # one notebook, the list of files, and one other file
# Links that were given out name JupyterLab's view, in which every open lesson has a Python of its own.
TO_ONE_NOTEBOOK = """<!doctype html><title>pcalab</title><script>
const path = new URLSearchParams(location.search).get("path");
const view = !path ? "tree" : path.endsWith(".ipynb") ? "notebooks" : "edit";
location.replace(`../${view}/index.html${location.search}`);
</script>"""
OVERRIDES = {
    "@jupyterlab/docmanager-extension:plugin": {"autosave": False},
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": False},
}


def check_ready(pyodide: Path | None) -> None:
    if not find_spec("jupyterlite_pyodide_kernel"):
        raise OSError('--live needs JupyterLite. In the course folder, run: pip install ".[live]"')
    from jupyterlite_pyodide_kernel.constants import PYODIDE_VERSION

    if pyodide is None:
        if PYODIDE_VERSION.partition(".")[0] != wheels.PYODIDE:
            remedy = f"Give --pyodide a folder of version {wheels.PYODIDE}"
            raise OSError(
                f"This JupyterLite loads Pyodide {PYODIDE_VERSION}, which the site's wheels do not fit. {remedy}."
            )
        return
    if not all((pyodide / name).is_file() for name in ("pyodide.mjs", "pyodide-lock.json")):
        raise OSError(f"{pyodide} is no Pyodide distribution. Give the folder that holds pyodide.mjs and its wheels.")
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes())
    if lock["info"].get("abi_version") != wheels.ABI:
        raise OSError(f"{pyodide} holds another version of Pyodide. The site needs version {wheels.PYODIDE}.")
    for name in FROM_PYODIDE:
        if not (pyodide / lock["packages"].get(name, {}).get("file_name", name)).is_file():
            raise OSError(f"{pyodide} lacks {name}. Use Pyodide's full distribution, not its core alone.")


def extension(name: str) -> Path:
    for folder in jupyter_path("labextensions"):
        if Path(folder, name).is_dir():
            return Path(folder, name)
    raise OSError(f'The JupyterLab extension {name} is missing. In the course folder, run: pip install ".[live]"')


def write_json(path: Path, value: Any) -> None:
    write_atomically(path, json.dumps(value, indent=1))


def run_jupyterlite(work: Path, files: dict[str, bytes]) -> Path:
    for name, content in files.items():
        write_atomically(work / "files" / name, content)
    kernel = {
        "pyodideUrl": f"./{OURS}/boot.js",
        # The kernel installs whichever of these it does not find listed here. boot.js sees to them.
        "loadPyodideOptions": {"packages": KERNEL_NEEDS},
    }
    settings = {"appName": "pcalab", "exposeAppInBrowser": True, "litePluginSettings": {f"{KERNEL}:kernel": kernel}}
    write_json(work / "jupyter-lite.json", {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings})
    write_json(work / "overrides.json", OVERRIDES)
    for name in EXTENSIONS:  # Only these, whatever else is installed: nbgrader's would look for a server.
        shutil.copytree(extension(name), work / "chosen" / name, ignore=shutil.ignore_patterns("*.map"))
    options = {"apps": VIEWS, "no_sourcemaps": True, "no_unused_shared_packages": True}
    addon = {"extra_labextensions_path": [str(work / "chosen")]}
    config = {
        "LiteBuildConfig": options | {"ignore_sys_prefix": ["federated_extensions"]},
        "FederatedExtensionAddon": addon,
        "ContentsManager": {"allow_hidden": True},  # A lesson's pictures may lie in a folder with a leading dot.
    }
    write_json(work / "jupyter_lite_config.json", config)
    command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", "site"]
    done = subprocess.run(command, cwd=work, capture_output=True, text=True)
    if done.returncode:
        raise OSError(f"JupyterLite could not build the site:\n{(done.stdout + done.stderr)[-2000:]}")
    return work / "site"


def add_python(site: Path, own_package: bytes, pyodide: Path | None) -> None:
    from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL

    shutil.copytree(SCRIPTS, site / OURS, ignore=shutil.ignore_patterns(FIRST_SCRIPT))
    listed = []
    for name, content in wheels.packages(extension(KERNEL), own_package).items():
        checksum = hashlib.sha256(content).hexdigest()
        file = f"{name}-{checksum[:12]}.zip"  # A new edition is never taken from the cache.
        write_atomically(site / OURS / file, content)
        listed.append({"name": name, "file": file, "sha256": checksum})
    address = f"{'../pyodide' if pyodide else PYODIDE_CDN_URL}/pyodide.mjs"
    write_json(
        site / OURS / "site.json",
        {"pyodide": address, "abi": wheels.ABI, "fromPyodide": FROM_PYODIDE, "wheels": listed},
    )
    [worker] = (site / "extensions" / KERNEL / "static").glob("comlink.worker.*.js")
    early = f'import "../{worker.relative_to(site).as_posix()}";\nimport "./boot.js";\n'
    write_atomically(site / OURS / "early.js", early)


def add_to_pages(site: Path) -> None:
    first = (SCRIPTS / FIRST_SCRIPT).read_text(encoding="utf-8")
    style = hashlib.sha256((SCRIPTS / "page.css").read_bytes()).hexdigest()[:12]
    ours = (
        f"<script>{{\n{first}}}</script>"
        f'<link rel="stylesheet" href="../{OURS}/page.css?{style}">'
        f'<script type="module" src="../{OURS}/page.js"></script>'
    )
    for page in (site / view / "index.html" for view in VIEWS):
        # Ours go before JupyterLite's first script.
        write_atomically(page, page.read_text(encoding="utf-8").replace("<script", f"{ours}<script", 1))
    write_atomically(site / "lab" / "index.html", TO_ONE_NOTEBOOK)


def build(work: Path, files: dict[str, bytes], own_package: bytes, pyodide: Path | None) -> dict[str, Path]:
    """Build the site in work, and return its files by their names in the export."""
    made = run_jupyterlite(work, files)
    add_python(made, own_package, pyodide)
    add_to_pages(made)
    folders = {FOLDER: made} | ({f"{FOLDER}/pyodide": pyodide} if pyodide else {})
    return {
        f"{place}/{path.relative_to(folder).as_posix()}": path
        for place, folder in folders.items()
        for path in folder.rglob("*")
        if path.is_file()
    }
