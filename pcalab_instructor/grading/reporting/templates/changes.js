// The marker's changes, which wait in the browser until `pcalab grade --marks` has taken them into marks.csv.
// A row is one answer. Its fields "mark" and "comment" are what marks.csv holds, each as a list of {text, what, ticks}.
// The mark and the comment have a change each, so that one never touches the other. Nothing here uses the page.
const UNDO_STEPS = 200;
const folded = (name) => name.toUpperCase().toLowerCase();

export class Changes {
  constructor(about, rows, shelf) {
    this.about = about;
    this.rows = rows;
    this.shelf = shelf;
    this.namesOf = new Map(rows.map((row) => [row.student, new Set([folded(row.student)])]));
    for (const [alias, student] of about.aliases) this.namesOf.get(student)?.add(folded(alias));
    this.oldEntries = this.readOldEntries();
  }

  isWaiting(change) {
    return Boolean(change) && change.edit > (this.about.taken[change.id] ?? 0);
  }

  keyOf({ student, question, field }) {
    return ["change", field, folded(student), question];
  }

  isAbout(row, { student, question }) {
    return question === row.question && this.namesOf.get(row.student).has(folded(student));
  }

  // A change may have been made while the student's file had another name.
  waitingFor(row, field) {
    const keys = [...this.namesOf.get(row.student)].map((student) =>
      this.keyOf({ student, question: row.question, field })
    );
    const stored = keys.map((key) => this.shelf.read(key)).filter(Boolean);
    const candidates = stored.length ? stored : this.oldChanges(row, field);
    return candidates.find((change) => this.isWaiting(change));
  }

  valueOf(row, field) {
    const change = this.waitingFor(row, field);
    if (change) return change.new;
    return field === "mark" ? row.mark.map((given) => this.withOldTicks(row, given)) : row.comment;
  }

  marksOf(row) {
    return this.valueOf(row, "mark");
  }

  commentOf(row) {
    return this.valueOf(row, "comment")[0]?.text ?? "";
  }

  // Return what marks.csv has gained since the marker made the change that is waiting.
  unseen(row, field) {
    const change = this.waitingFor(row, field);
    if (!change) return [];
    const known = [...change.seen, ...change.new].map((given) => given.text);
    return row[field].filter((given) => !known.includes(given.text));
  }

  // Each letter of one piece of typing continues the same step, so that one undo takes all of it back.
  set(row, field, value, continuesStep = false) {
    const steps = this.shelf.read(["undo"]) ?? [];
    const before = this.valueOf(row, field);
    const { key, replaced, change } = this.write(row, field, value);
    if (continuesStep && steps.at(-1)?.id === change.id) return;
    steps.push({
      id: change.id,
      edit: change.edit,
      student: row.student,
      question: row.question,
      field,
      before,
      key,
      replaced,
    });
    this.shelf.write(["undo"], steps.slice(-UNDO_STEPS));
  }

  write(row, field, value) {
    const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const last = this.waitingFor(row, field) ??
      { id, edit: 0, savedEdit: 0, student: row.student, question: row.question, field };
    // A new mark settles whatever marks.csv has now. A comment that has arrived meanwhile is not in the box, so it stays.
    const seen = field === "comment" && last.seen ? last.seen : row[field];
    const change = { ...last, edit: last.edit + 1, seen, new: value };
    const key = this.keyOf(change);
    const replaced = this.shelf.read(key);
    this.shelf.write(key, change);
    return { key, replaced, change };
  }

  canUndo() {
    const steps = this.shelf.read(["undo"]) ?? [];
    return steps.some((step) => this.rows.some((row) => this.isAbout(row, step)));
  }

  // Take back the last step in these rows. Return its row and field, and the value that was taken back.
  undo(rows = this.rows) {
    const steps = this.shelf.read(["undo"]) ?? [];
    const last = steps.findLastIndex((step) => rows.some((row) => this.isAbout(row, step)));
    if (last < 0) return undefined;
    const [step] = steps.splice(last, 1);
    const row = rows.find((each) => this.isAbout(each, step));
    const value = this.valueOf(row, step.field);
    const now = this.shelf.read(step.key);
    const isInNoFile = now?.id === step.id && now.savedEdit < step.edit;
    if (isInNoFile) this.shelf.write(step.key, step.replaced);
    else this.write(row, step.field, step.before);
    this.shelf.write(["undo"], steps);
    return { row, field: step.field, value };
  }

  // These include changes to answers that are not on the page today, as when a student has two notebooks.
  allWaiting() {
    const keys = this.shelf.list().filter((parts) => parts.length === 4 && parts[0] === "change");
    return keys.map((key) => this.shelf.read(key)).filter((change) => this.isWaiting(change));
  }

  countUnsaved() {
    const unsaved = this.allWaiting().filter((change) => change.savedEdit < change.edit);
    return unsaved.length + this.waitingOldEntries().filter((entry) => !entry.isSaved).length;
  }

  // Return the content of the file.
  save() {
    const changes = this.allWaiting();
    for (const change of changes) this.shelf.write(this.keyOf(change), { ...change, savedEdit: change.edit });
    const marks = this.waitingOldEntries();
    for (const entry of marks) {
      const key = [entry.student, entry.question];
      entry.isSaved = true;
      this.shelf.write(key, { ...this.shelf.read(key), isSaved: true });
    }
    return { format: 2, assignment: this.about.assignment, folder: this.about.folder, changes, marks };
  }

  // Version 0.3 stored one entry for both fields, with ticks as positions. It goes into the file in that form.
  readOldEntries() {
    const entries = this.shelf.list().filter((parts) => parts.length === 2).map((key) => this.shelf.read(key));
    return entries.filter(Boolean).map((entry) => {
      const rubric = this.rows.find((row) => row.question === entry.question)?.rubric ?? [];
      return { ...entry, ticks: rubric.filter((_, i) => entry.ticks?.includes(i)).map((item) => item.id) };
    });
  }

  waitingOldEntries() {
    const isWaiting = ({ id, edit }, field) => this.isWaiting({ id: `${id} ${field}`, edit });
    return this.oldEntries.filter((entry) => isWaiting(entry, "mark") || isWaiting(entry, "comment"));
  }

  oldChanges(row, field) {
    return this.oldEntries.filter((entry) => this.isAbout(row, entry)).map((entry) => {
      const { id, edit, student, question, what, ticks } = entry;
      const seen = field === "mark" ? entry.seen_marks : [entry.seen_comment];
      const given = field === "mark" ? { text: entry.mark, what, ticks } : { text: entry.comment };
      const change = { id: `${id} ${field}`, edit, savedEdit: edit, student, question, field };
      return { ...change, seen: seen.map((text) => ({ text })), new: given.text ? [given] : [] };
    });
  }

  withOldTicks(row, given) {
    const entry = this.oldEntries.find((each) =>
      this.isAbout(row, each) && each.mark === given.text && each.what === given.what
    );
    return entry && !given.ticks.length ? { ...given, ticks: entry.ticks } : given;
  }
}
