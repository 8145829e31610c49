"""A link that hands the learner a file made in Python, which in the browser edition is the only way out."""

import anywidget
import traitlets

SCRIPT = """
function render({ model, el }) {
  const link = el.appendChild(document.createElement("a"));
  link.className = "pcalab-download";
  function update() {
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(new Blob([model.get("content")], { type: "application/zip" }));
    link.download = model.get("name");
    link.textContent = `Download ${model.get("name")}`;
    link.hidden = !model.get("name");
  }
  model.on("change:content change:name", update);
  update();
}
export default { render };
"""


class Download(anywidget.AnyWidget):
    _esm = SCRIPT
    name = traitlets.Unicode().tag(sync=True)
    content = traitlets.Bytes().tag(sync=True)

    def offer(self, name: str = "", content: bytes = b"") -> None:
        with self.hold_sync():
            self.name, self.content = name, content
