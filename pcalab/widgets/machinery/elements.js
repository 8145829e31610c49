// Text goes into the page only through these, so it stays text.
export function add(parent, tag, className = "", text = "") {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.textContent = text;
  return parent.appendChild(element);
}

export function addButton(parent, text, action, label = "") {
  const button = add(parent, "button", "pcalab-button", text);
  button.type = "button";
  if (label) button.ariaLabel = button.title = label;
  button.onclick = action;
  return button;
}
