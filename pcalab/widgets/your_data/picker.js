// Chooses a file by upload or by path. Every choice is sent, even the same one again.
function render({ model, el }) {
  el.classList.add("pcalab-picker");
  const add = (tag, properties) => Object.assign(el.appendChild(document.createElement(tag)), properties);
  const addButton = (textContent, onclick) => add("button", { textContent, onclick, className: "jupyter-button" });
  const chooser = add("input", { type: "file", hidden: true });
  addButton(model.get("label"), () => chooser.click());
  // A page may not read an uploaded file a second time, so that takes the chooser again.
  addButton("Read again", () => (path.value.trim() ? send({ path: path.value }) : chooser.click()));
  const path = add("input", { type: "text", placeholder: "or type a path, press Enter", ariaLabel: `Path (${model.get("label")})` });

  function send(changes) {
    for (const [name, value] of Object.entries({ ...changes, count: model.get("count") + 1 })) model.set(name, value);
    model.save_changes();
  }
  chooser.onchange = async () => {
    const [file] = chooser.files;
    if (!file) return;
    const content = new DataView(await file.slice(0, model.get("most_bytes") + 1).arrayBuffer());
    chooser.value = path.value = "";
    send({ path: "", name: file.name, content });
  };
  path.onkeydown = (event) => {
    if (event.key === "Enter" && !event.shiftKey && path.value.trim()) send({ path: path.value });
  };
  path.value = model.get("path");
  model.on("change:path", () => (path.value = model.get("path")));
}

export default { render };
