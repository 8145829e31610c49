// The store of an exhibit's frames. They come in reels: gzipped JSON, written in base64.

// Safari before 16.4 cannot unpack a reel.
export const canUnpack = () => "DecompressionStream" in globalThis;

// A Blob or a Response would be shorter, but each waits its turn behind the parsing of the page.
async function unpack(reel) {
  const binary = atob(reel);
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const packed = new ReadableStream({
    start(stream) {
      stream.enqueue(bytes);
      stream.close();
    },
  });
  const reader = packed.pipeThrough(new DecompressionStream("gzip")).pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) text += part.value;
  const { backdrops, frames } = JSON.parse(text);
  return frames.map((frame) => ({ ...frame, backdrop: backdrops[frame.backdrop] }));
}

// Remembers each result, and forgets a failure, so that the next move tries again.
function remembering(work) {
  const results = new Map();
  return (key) => {
    if (!results.has(key)) {
      const result = work(key);
      results.set(key, result);
      result.catch(() => results.delete(key));
    }
    return results.get(key);
  };
}

// A reel is a script, since a page that was opened from a folder may load nothing else.
export function loadScript(address) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: address });
    script.onload = () => resolve(script.reel);
    script.onerror = () => reject(new Error(`${address} did not load`));
    document.head.append(script);
  });
}

// loadReel takes an address, and returns a promise of the reel's text.
export function reelsAt(addresses, loadReel) {
  const load = remembering((number) => loadReel(addresses[number]));
  const open = remembering(async (number) => unpack(await load(number)));
  return {
    frame: async ([reel, place]) => (await open(reel))[place],
    async loadAll() {
      for (const number of addresses.keys()) await load(number);
    },
  };
}
