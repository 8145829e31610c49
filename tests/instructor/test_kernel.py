"""Running a notebook to store its outputs, as the export and tools/refresh.py do."""

import nbformat
from jupyter_client.channels import ZMQSocketChannel
from refresh import refresh

INTERACT = """
from ipywidgets import interact
from matplotlib import pyplot

@interact(x=3)
def line(x):
    pyplot.plot([0, x])
"""


def test_a_cell_with_interact_is_stored_with_its_picture(tmp_path, monkeypatch):
    sent, send = [], ZMQSocketChannel.send

    def noting_send(channel, message):
        sent.append(message["msg_type"])
        send(channel, message)

    monkeypatch.setattr(ZMQSocketChannel, "send", noting_send)
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(INTERACT)]), tmp_path / "own.ipynb")
    refresh(tmp_path / "own.ipynb")

    stored = nbformat.read(tmp_path / "own.ipynb", as_version=4)
    [output] = stored.cells[0].outputs
    assert "image/png" in output.data and "widgets" not in stored.metadata
    assert "execute_request" in sent
    assert "comm_msg" not in sent, "a client that sends while it waits can miss the cell's reply"
