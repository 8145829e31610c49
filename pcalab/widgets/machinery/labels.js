// Enlarges the letters of a picture that is shown small, as far as each label stays whole.
export const USUAL_LETTERS = 0.55; // the height of an x in the pictures' font, as a part of the font's size
const STEPS = 4;

// The entries of a legend share one size, and so do the numbers along an axis.
function groupsOf(svg) {
  const groups = new Map();
  for (const text of svg.querySelectorAll("text")) {
    const owner = text.closest("[id^=legend]") ?? text.closest("[id*=tick_]")?.parentNode ?? text;
    if (!text.closest("defs")) groups.set(owner, [...(groups.get(owner) ?? []), text]);
  }
  return [...groups.values()];
}

// What a <use> shows cannot be measured, so a copy takes its place.
function copyUsedLabels(svg) {
  for (const use of svg.querySelectorAll('use[href^="#fixed"]')) {
    const original = svg.getElementById(use.getAttribute("href").slice(1));
    if (original?.querySelector("text")) use.replaceWith(...original.cloneNode(true).childNodes);
  }
}

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

// A text's box has some empty room above and below the letters.
function boxOf(text) {
  const { left, right, top, bottom, width, height } = text.getBoundingClientRect();
  const room = 0.15 * Math.min(width, height);
  const { a, b } = text.getScreenCTM();
  const isSideways = Math.abs(b) > Math.abs(a);
  if (isSideways) return { left: left + room, right: right - room, top, bottom };
  return { left, right, top: top + room, bottom: bottom - room };
}

function fits(group, edge) {
  const boxes = group.map(boxOf).filter((box) => overlap(box, edge));
  const isWhole = (box) =>
    box.left >= edge.left && box.right <= edge.right && box.top >= edge.top && box.bottom <= edge.bottom;
  return boxes.every((box, i) => isWhole(box) && !boxes.slice(0, i).some((other) => overlap(box, other)));
}

// The letters of this svg are already enlarged to the size wanted. Each label that does not fit goes back, step by step.
export function keepLabelsWhole(svg, wanted) {
  copyUsedLabels(svg);
  let groups = groupsOf(svg);
  groups.flat().forEach((text) => text.style.removeProperty("--letters"));
  const edge = svg.getBoundingClientRect();
  for (let step = 1; step <= STEPS && groups.length; step++) {
    groups = groups.filter((group) => !fits(group, edge));
    const letters = step === STEPS ? "none" : wanted - ((wanted - USUAL_LETTERS) * step) / STEPS;
    groups.flat().forEach((text) => text.style.setProperty("--letters", letters));
  }
}
