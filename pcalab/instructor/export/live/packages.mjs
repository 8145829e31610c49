// Where each Python package of the course comes from: Pyodide's distribution, or this site.
const here = (name) => new URL(name, import.meta.url).href;

export async function findPackages() {
  const site = await (await fetch(here("site.json"), { cache: "no-cache" })).json();
  const pyodideUrl = here(site.pyodide);
  const lock = await (await fetch(new URL("pyodide-lock.json", pyodideUrl))).json();
  const packages = new Map(site.wheels.map(({ name, file }) => [name, { url: here(file), imports: [name] }]));
  const waiting = [...site.fromPyodide];
  while (waiting.length) {
    const name = waiting.shift().toLowerCase().replaceAll("_", "-");
    if (packages.has(name)) continue;
    const { file_name, imports, depends, package_type } = lock.packages[name];
    packages.set(name, { url: new URL(file_name, pyodideUrl).href, imports, isWheel: package_type === "package" });
    waiting.push(...depends);
  }
  return { pyodideUrl, packages };
}
