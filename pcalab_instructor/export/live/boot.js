// The kernel takes this for Pyodide. It starts the real one, and unpacks each package only when it is first imported.
import { findPackages } from "./packages.js";

// An import cannot wait for a promise. The page has been fetching these files ahead, so they come from the cache.
function download(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`status ${request.status}`);
  return request.response;
}

async function start() {
  const { pyodideUrl, packages } = await findPackages();
  const pyodide = await (await import(pyodideUrl)).loadPyodide();
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  const checksum = pyodide.runPython("import hashlib; lambda data: hashlib.sha256(data.to_bytes()).hexdigest()");
  const byImport = new Map();
  for (const [name, { url, sha256, imports, isWheel }] of packages) {
    if (isWheel === false) await pyodide.loadPackage(name);
    else imports.forEach((module) => byImport.set(module.replaceAll("-", "_"), { url, sha256 }));
    pyodide.loadedPackages[name] = "default channel"; // Or the kernel would fetch it again.
  }
  function unpack(module) {
    const { url, sha256 } = byImport.get(module) ?? {};
    if (!url) return false;
    try {
      let archive = download(url);
      if (checksum(archive) !== sha256) archive = download(`${url}?${Date.now()}`); // past a damaged copy in the cache
      if (checksum(archive) !== sha256) throw new Error("its checksum is wrong");
      pyodide.unpackArchive(archive, "zip", { extractDir });
    } catch (error) {
      throw new Error(
        `${module} could not be loaded (${error.message}). Check your connection, and restart the kernel.`,
      );
    }
    for (const [other, source] of byImport) if (source.url === url) byImport.delete(other);
    return true;
  }
  ["numpy", "pcalab", "matplotlib_inline"].forEach(unpack); // matplotlib looks for the last without importing it.
  pyodide.pyimport("pcalab.browser").prepare(unpack);
  return pyodide;
}

const starting = start();
starting.catch(() => new BroadcastChannel("pcalab-python").postMessage({ startedAt: performance.timeOrigin }));

export const loadPyodide = () => starting;
