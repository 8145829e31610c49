"""A saved notebook keeps each widget's still picture. A saved live widget would reopen as "model not found"."""

from typing import Any

LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"
KEPT = "pcalab"  # the key in a cell's metadata under which its widgets keep what was typed
STILL = "A still picture. For the controls, run this cell again in JupyterLab, after the cells above it."
# Every release's caption begins this way, and other people's widgets have none.
OUR_CAPTION = "<em>A still picture."


def keep_only_stills(notebook: dict[str, Any]) -> None:
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if OUR_CAPTION in "".join(data.get("text/html", "")):
                data.pop(LIVE_WIDGET, None)
                output.get("metadata", {}).pop(LIVE_WIDGET, None)


def before_saving(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        keep_only_stills(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    from pcalab.course import notice  # The browser edition has no server, and leaves that folder out.

    notice.add_to(server.contents_manager)
    server.contents_manager.register_pre_save_hook(before_saving)
