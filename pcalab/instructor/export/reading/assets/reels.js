// An exhibit's frames come in compressed reels. Each is a script, as a page in a folder may load nothing else.
const SITE = new URL("..", document.currentScript.src);

function loadReel(address) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: new URL(address, SITE) });
    script.onload = () => (script.remove(), resolve(script.reel));
    script.onerror = () => (script.remove(), reject(new Error(`${address} did not load`)));
    document.head.append(script);
  });
}

async function unpack(reel) {
  const bytes = Uint8Array.from(atob(reel), (character) => character.charCodeAt(0));
  const { backdrops, frames } = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  return frames.map((frame) => ({ ...frame, backdrop: backdrops[frame.backdrop] }));
}

// Remembers each result, and forgets a failure, so that the next move tries again.
function remembering(work) {
  const results = new Map();
  return (key) => {
    if (!results.has(key)) results.set(key, work(key).catch((error) => (results.delete(key), Promise.reject(error))));
    return results.get(key);
  };
}

function reelsAt(addresses) {
  const load = remembering((number) => loadReel(addresses[number]));
  const open = remembering(async (number) => unpack(await load(number)));
  return {
    frame: async ([reel, place]) => (await open(reel))[place],
    async loadAll() {
      for (const number of addresses.keys()) await load(number);
    },
  };
}
