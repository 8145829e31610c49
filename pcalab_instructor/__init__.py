"""What no learner runs: grading, the export of the course as a site, and printed worksheets."""

from pathlib import Path

import jinja2


def templates_beside(module: str) -> jinja2.Environment:
    """Return the templates in the folder `templates` beside this file. They escape every value."""
    loader = jinja2.FileSystemLoader(Path(module).with_name("templates"))
    return jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
