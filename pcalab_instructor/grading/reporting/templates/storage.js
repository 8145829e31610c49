// The browser's storage, for one folder of results. Where the browser refuses, values last until the page is closed.
export class Shelf {
  constructor(openStorage, folder) {
    this.openStorage = openStorage;
    this.folder = folder;
    this.inMemory = new Map();
    this.isBlocked = false;
    this.write(["test of the storage"], true);
  }

  keyOf(parts) {
    return JSON.stringify(["pcalab marks", this.folder, ...parts]);
  }

  read(parts) {
    const key = this.keyOf(parts);
    try {
      return JSON.parse(this.inMemory.get(key) ?? this.openStorage().getItem(key));
    } catch {
      return null;
    }
  }

  write(parts, value) {
    const key = this.keyOf(parts);
    try {
      this.openStorage().setItem(key, JSON.stringify(value));
      this.inMemory.delete(key);
    } catch {
      this.inMemory.set(key, JSON.stringify(value));
      this.isBlocked = true;
    }
  }

  // Return the parts of every key of this folder.
  list() {
    const keys = new Set(this.inMemory.keys());
    try {
      const storage = this.openStorage();
      for (let i = 0; i < storage.length; i++) keys.add(storage.key(i));
    } catch {
      this.isBlocked = true;
    }
    const start = this.keyOf([]).slice(0, -1) + ",";
    return [...keys].filter((key) => key.startsWith(start)).map((key) => JSON.parse(key).slice(2));
  }
}
