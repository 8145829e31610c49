// Starts a page: its exhibits as they come near, its questions, and a lecture picture's explanation.
const NEAR = "1200px";

for (const el of document.querySelectorAll(".exhibit:has(> script)")) {
  const load = addPlayer(el);
  const watcher = new IntersectionObserver((seen) => seen.some((each) => each.isIntersecting) && (watcher.disconnect(), load()), { rootMargin: NEAR });
  watcher.observe(el);
}

for (const question of document.querySelectorAll(".question")) {
  const buttons = [...question.querySelectorAll("[data-reply]")];
  for (const button of buttons) {
    button.onclick = () => {
      buttons.forEach((each) => (each.ariaPressed = String(each === button)));
      question.querySelector("[role=status]").innerHTML = button.dataset.reply;
    };
  }
}

// Shrinks the letters of a lecture picture's words, or its glass box, until nothing is hidden.
function shrinkToFit(el) {
  if (!el) return;
  for (let size = 1.5; size > 0.5; size -= 0.025) {
    el.style.setProperty("--fit", size);
    if (el.scrollHeight <= el.clientHeight + 1) break;
  }
}

if (document.body.classList.contains("slide")) {
  const [explain, question, explanation] = ["explain", "question", "explanation"].map((id) => document.getElementById(id));
  const fit = () => [".words", ".pcalab-numbers", ".glass > .moving"].forEach((query) => shrinkToFit(document.querySelector(query)));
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
