// Where each Python package of the course comes from: Pyodide's distribution, or this site.
const here = (name) => new URL(name, import.meta.url).href;

export async function findPackages() {
  const site = await (await fetch(here("site.json"), { cache: "no-cache" })).json();
  const pyodideUrl = here(site.pyodide);
  const lock = await (await fetch(new URL("pyodide-lock.json", pyodideUrl))).json();
  if (lock.info.abi_version !== site.abi) throw new Error("This site's packages were built for another Pyodide.");
  const packages = new Map(
    site.wheels.map(({ name, file, sha256 }) => [name, { url: here(file), sha256, imports: [name] }]),
  );
  const waiting = [...site.fromPyodide];
  while (waiting.length) {
    const name = waiting.shift().toLowerCase().replaceAll("_", "-");
    if (packages.has(name)) continue;
    const { file_name, sha256, imports, depends, package_type } = lock.packages[name];
    packages.set(name, {
      url: new URL(file_name, pyodideUrl).href,
      sha256,
      imports,
      isWheel: package_type === "package",
    });
    waiting.push(...depends);
  }
  return { pyodideUrl, packages };
}
