"""Joined scripts share their top-level names, so a browser would not notice that an import is missing."""

import json
import subprocess

from common import ROOT
from deno import find_deno_bin

# Deno's linter knows only the globals that Deno has, and cannot be told of others. Add any that a new script uses.
OF_A_BROWSER = {"document", "history", "scrollTo", "crossOriginIsolated", "ResizeObserver", "XMLHttpRequest"}


def undefined_names(folder):
    command = [find_deno_bin(), "lint", "--json", "--rules-include=no-undef"]
    report = json.loads(subprocess.run(command, cwd=folder, capture_output=True).stdout)
    return {found["message"].split()[0] for found in report["diagnostics"] if found["code"] == "no-undef"}


def test_each_linted_script_imports_what_it_uses():
    assert undefined_names(ROOT) <= OF_A_BROWSER


def test_a_missing_import_is_found(tmp_path):
    (tmp_path / "forgetful.js").write_text('add(document.body, "p");')
    assert undefined_names(tmp_path) - OF_A_BROWSER == {"add"}
