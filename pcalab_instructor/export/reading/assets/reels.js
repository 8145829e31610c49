// An exhibit's frames come in compressed reels. Each is a script, as a page in a folder may load nothing else.
const loaded = new Promise((resolve) => addEventListener("load", resolve));

function loadReel(address) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: ROOT + address });
    script.onload = () => (script.remove(), resolve(script.reel));
    script.onerror = () => (script.remove(), reject(new Error(`${address} did not load`)));
    document.head.append(script);
  });
}

// A Blob or a Response would be shorter, but each waits its turn behind the parsing of the page.
async function unpack(reel) {
  const binary = atob(reel);
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const packed = new ReadableStream({ start: (stream) => (stream.enqueue(bytes), stream.close()) });
  const reader = packed.pipeThrough(new DecompressionStream("gzip")).pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let part; !(part = await reader.read()).done; ) text += part.value;
  const { backdrops, frames } = JSON.parse(text);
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
