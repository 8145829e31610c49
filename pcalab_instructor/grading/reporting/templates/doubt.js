// Where does the comment begin? In "2 axes are enough", the 2 may be a mark or the first word. Only the marker knows,
// so the page asks. This works out the possible meanings. Nothing here uses the page.
const areSame = (some, others) => JSON.stringify(some) === JSON.stringify(others);

export class Doubt {
  constructor(changes) {
    this.changes = changes;
    this.markKeys = []; // the keys that were just typed for the mark, each with the marks and the comment before it
    this.commentStart = null; // the place in the comment where the typing went on after those keys
  }

  get isRaised() {
    return this.commentStart !== null;
  }

  noteMarkKey(row, key) {
    this.markKeys.push({ key, marks: this.changes.marksOf(row), comment: this.changes.commentOf(row) });
  }

  noteCommentStart(place) {
    if (this.markKeys.length) this.commentStart = place;
  }

  forgetMarkKeys() {
    if (!this.isRaised) this.markKeys = [];
  }

  // Return each mark and comment that the keys may mean: first with none of them for the mark, last with all of them.
  // `typed` is the text in the comment's box.
  readings(row, typed) {
    const afterAllKeys = { marks: this.changes.marksOf(row), comment: typed.slice(0, this.commentStart).trim() };
    return [...this.markKeys, afterAllKeys].map(({ marks, comment }, count) => {
      const words = this.markKeys.slice(count).map((each) => each.key).join("") + typed.slice(this.commentStart);
      return { marks, comment: `${comment} ${words.trim()}`.trim() };
    });
  }

  // Return the place of the likeliest reading. A mark is often followed at once by a letter, and a word by a space.
  likeliest(typed) {
    const startsWithLetter = /^\p{L}/u.test(typed.slice(this.commentStart));
    return startsWithLetter ? this.markKeys.length : 0;
  }

  settle(row, { marks, comment }) {
    const changes = this.changes;
    const first = this.markKeys[0].marks;
    this.markKeys = [];
    this.commentStart = null;
    if (!areSame(marks, changes.marksOf(row))) {
      // Undoing leaves no change behind that could later overrule another marker.
      while (!areSame(first, changes.marksOf(row))) {
        if (!changes.undo([row])) break;
      }
      if (!areSame(marks, first)) changes.set(row, "mark", marks);
    }
    if (comment !== changes.commentOf(row)) changes.set(row, "comment", comment ? [{ text: comment }] : []);
  }
}
