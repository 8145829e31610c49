// site.py puts this into each page, ahead of JupyterLite. It is no module, so it runs even where modules are refused.

// Our modules have run by then, unless they failed to load.
const oursHaveRun = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));

// JupyterLite begins by fetching its settings. It must wait for our scripts, since they save the learner's work.
// Its settings and its list of lessons must not come from the cache, which may hold those of an earlier export.
const ordinaryFetch = window.fetch;
window.fetch = async (address, options) => {
  if (!/\/(jupyter-lite|api\/contents\/.*all)\.json$/.test(address)) return ordinaryFetch(address, options);
  const fresh = ordinaryFetch(address, { ...options, cache: "no-cache" });
  const response = await fresh.catch(() => ordinaryFetch(address, options));
  await oursHaveRun;
  if (document.getElementById("pcalab-bar")) return response;
  return new Promise(() => {});
};

oursHaveRun.then(async () => {
  if (document.getElementById("pcalab-bar")) return;
  const response = await ordinaryFetch("../pcalab/page.js", { cache: "reload" }).catch(() => null);
  const type = response?.ok && response.headers.get("Content-Type");
  const message = document.createElement("p");
  message.id = "pcalab-failure";
  message.role = "alert";
  if (location.protocol === "file:") {
    message.textContent = "The live edition cannot start from a folder. It needs a web server.";
  } else if (response?.ok && !/javascript/i.test(type)) {
    message.textContent =
      `The live edition cannot start, because the server sends .js files as ${type ?? "no type"}. ` +
      "Tell your instructor that the server must send them as text/javascript.";
  } else {
    message.textContent = "The live edition could not start. Check your connection, and reload this page. " +
      "If that does not help, use a newer browser.";
  }
  document.body.replaceChildren(message);
});
