// A modal dialog: a title, a text, perhaps a warning, and buttons. All of them are shown as text.
export function makeDialog(id) {
  const element = document.body.appendChild(document.createElement("dialog"));
  element.id = id;
  element.className = "pcalab-dialog";
  element.setAttribute("aria-labelledby", `${id}-title`);
  element.innerHTML = `<h2 id="${id}-title" tabindex="-1"></h2><p></p><p role="alert" hidden></p><span></span>`;
  const [heading, paragraph, warning, row] = element.children;

  // `buttons` is a list of labels, each with what it does. A button that has nothing to do is left out.
  function show({ title, text, note = "", buttons }) {
    heading.textContent = title;
    paragraph.textContent = text;
    warning.textContent = note;
    warning.hidden = !note;
    row.replaceChildren();
    for (const [textContent, onclick] of buttons) {
      if (onclick) row.append(Object.assign(document.createElement("button"), { textContent, onclick }));
    }
    if (!element.open) element.showModal();
    heading.focus(); // A learner who is still typing must not press a button by accident.
  }

  return { element, show };
}
