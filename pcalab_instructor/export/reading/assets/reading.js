// Starts a page: its exhibits as they come near, its questions, and a lecture picture's explanation.
const NEAR = "1200px";
const SETTLING = 1000; // ms after loading
const LEAST_ZOOM = 0.8;

// What is in sight is drawn at once. What is only near waits its turn.
function startExhibit(el) {
  if (!canUnpack()) return el.classList.add("stays-still");
  const load = addPlayer(el);
  if (el === document.querySelector(".exhibit.picture")) load(); // Nobody should wait for a page's first control.
  const watch = (rootMargin) => {
    const watcher = new IntersectionObserver((seen) => seen.some((each) => each.isIntersecting) && (watcher.disconnect(), load()), { rootMargin });
    watcher.observe(el);
  };
  watch("0px");
  loaded.then(() => setTimeout(watch, SETTLING / 2, NEAR));
}

// A table or a formula that is a little too wide is shrunk. One that is far too wide scrolls.
function fitWidth(el) {
  el.style.zoom = "";
  const ratio = el.parentElement.clientWidth / el.scrollWidth;
  if (ratio < 1) el.style.zoom = Math.max(LEAST_ZOOM, ratio - 0.02);
}

function settlePage() {
  document.documentElement.classList.remove("opening");
  const wide = document.querySelectorAll(".reading :is(table:not(.pcalab-table), .formula > span)");
  const fit = () => wide.forEach(fitWidth);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(document.body);
  document.fonts.addEventListener("loadingdone", fit);
}

// Shrinks the letters of a lecture picture's words, or its glass box, until nothing is hidden.
function shrinkToFit(el) {
  if (!el) return;
  for (let size = 1.5 * Math.max(1, innerHeight / 720); size > 0.5; size -= 0.025) {
    el.style.setProperty("--fit", size);
    if (el.scrollHeight <= el.clientHeight + 1) break;
  }
}

function startSlide() {
  const [explain, question, explanation] = ["explain", "question", "explanation"].map((id) => document.getElementById(id));
  const fit = () => [".words", ".pcalab-numbers", ".pcalab-sum", ".glass > .moving"].forEach((query) => shrinkToFit(document.querySelector(query)));
  function showExplanation(isWanted) {
    [question.hidden, explanation.hidden, explain.ariaPressed] = [isWanted, !isWanted, String(isWanted)];
    fit();
  }
  explain?.addEventListener("click", () => showExplanation(explanation.hidden));
  document.addEventListener("keydown", (event) => {
    if (!explain || event.ctrlKey || event.metaKey || event.altKey) return;
    const wishes = { e: explanation.hidden, E: explanation.hidden, PageDown: true, PageUp: false }; // A clicker sends the last two.
    if (event.target === document.body) Object.assign(wishes, { " ": explanation.hidden, Enter: explanation.hidden, ArrowRight: true, ArrowLeft: false });
    if (!(event.key in wishes)) return;
    event.preventDefault();
    showExplanation(wishes[event.key]);
  });
  new MutationObserver(fit).observe(document.querySelector(".moving"), { childList: true, subtree: true });
  addEventListener("resize", fit);
  document.fonts.ready.then(fit);
  fit();
}

document.documentElement.classList.toggle("opening", !location.hash);
loaded.then(() => setTimeout(settlePage, SETTLING));
document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".question").forEach(startQuestion);
  if (document.body.classList.contains("slide")) startSlide();
});
