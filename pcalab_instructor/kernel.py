"""Run notebooks in a kernel of this very Python."""

import os
import tempfile
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.output_widget import OutputWidget

from pcalab.still import LIVE_WIDGET, keep_only_stills

LONGEST_SOCKET_FOLDER = 70  # bytes. A socket's whole path may have 103 on macOS, and 107 on Linux.


def socket_folder() -> "tempfile.TemporaryDirectory[str]":
    """Return a private folder for a kernel's sockets. It is in /tmp if the path of TMPDIR is too long for them."""
    usual = os.path.realpath(tempfile.gettempdir())
    is_too_long = os.name == "posix" and len(os.fsencode(usual)) > LONGEST_SOCKET_FOLDER
    return tempfile.TemporaryDirectory(prefix="pcalab-", dir="/tmp" if is_too_long else usual)


class ListeningOutput(OutputWidget):
    """Collects what an Output widget shows, and sends nothing back to the kernel.

    nbclient's own class sends on the shell socket while the client waits there for the cell's reply. ZeroMQ signals
    a message only once, and a send can use up that signal, so the client would then wait for ever.
    """

    def sync_state(self) -> None:
        pass


def stills_of(output: Any, widgets: dict[str, Any]) -> list[Any]:
    """Return what another library's widget shows, such as the picture inside ipywidgets' @interact."""
    if LIVE_WIDGET not in output.get("data", {}):
        return [output]
    shown, waiting = [], [output.data[LIVE_WIDGET]["model_id"]]
    for id in waiting:
        state = widgets.get(id, {})
        shown += [nbformat.from_dict(each) for each in state.get("outputs", [])]
        waiting += [child.removeprefix("IPY_MODEL_") for child in state.get("children", [])]
    return shown


def run_notebook(book: nbformat.NotebookNode, launch: dict[str, Any], **options: Any) -> None:
    """Fill in the outputs, with a still for each widget. launch is for the kernel's process, options for nbclient."""
    with socket_folder() as private:
        manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if os.name == "posix":  # No port is opened, so other users of the machine cannot listen.
            manager.transport, manager.ip = "ipc", os.path.join(private, "kernel")
        client = NotebookClient(book, km=manager, record_timing=False, coalesce_streams=True, **options)
        client.widget_registry["@jupyter-widgets/output"]["OutputModel"] = ListeningOutput
        client.execute(cleanup_kc=True, **launch)
    book.metadata.pop("widgets", None)
    keep_only_stills(book)
    for cell in book.cells:
        if cell.cell_type == "code":
            cell.outputs = [still for output in cell.outputs for still in stills_of(output, client.widget_state)]
