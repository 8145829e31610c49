// The arithmetic of one answer's mark. `marks` is the list that Changes.marksOf returns. Nothing here uses the page.
function pointsOf(text, { lowest, highest }) {
  const match = text.replace(",", ".").replace("−", "-").match(/^([-+]?(?:\d+\.?\d*|\.\d+)) ?(%?)$/);
  if (!match) return NaN;
  return match[2] ? (match[1] * Math.max(highest, -lowest)) / 100 : Number(match[1]);
}

export function isInRange(text, row) {
  const points = pointsOf(text, row);
  return points >= row.lowest && points <= row.highest;
}

// Return the mark that the answer has now. Marks that disagree count as none, as does a mark for an earlier version.
export function currentMark(row, marks) {
  if (!marks.length) return { text: row.automatic, ticks: [] };
  return marks.length === 1 && marks[0].what === row.what ? marks[0] : { text: "", ticks: [] };
}

export function faultOf(row, marks) {
  const given = marks.map((mark) => mark.text).join(" and ");
  if (marks.length > 1) return `Marks disagree: ${given}. The mark that you give now settles it.`;
  if (!marks.length) return "";
  if (marks[0].what !== row.what) return `This answer has changed since it was given ${given}. Mark it again.`;
  return isInRange(marks[0].text, row) ? "" : `Give a number from ${row.lowest} to ${row.highest}.`;
}

const withinRange = (points, row) => Math.max(row.lowest, Math.min(row.highest, Number(points.toFixed(4))));
export const markOf = (row, points, ticks) => [{ text: String(withinRange(points, row)), what: row.what, ticks }];

function sumOf(row, ticks) {
  return row.rubric.filter((item) => ticks.includes(item.id)).reduce((sum, item) => sum + item.points, 0);
}

export function nudged(row, marks, by) {
  const { text, ticks } = currentMark(row, marks);
  return markOf(row, (pointsOf(text, row) || 0) + by, ticks);
}

// A tick adds its points to the mark, so what was typed or nudged beyond the ticks is kept.
export function toggled(row, marks, id) {
  const { text, ticks } = currentMark(row, marks);
  const isTicked = (each) => (each === id ? !ticks.includes(id) : ticks.includes(each));
  const next = row.rubric.map((item) => item.id).filter(isTicked);
  const beyondTicks = isInRange(text, row) ? pointsOf(text, row) - withinRange(sumOf(row, ticks), row) : 0;
  if (!next.length && !beyondTicks) return []; // A tick that is taken back does not leave a mark of zero.
  return markOf(row, withinRange(sumOf(row, next), row) + beyondTicks, next);
}

// Where the items add up to more than the maximum, full marks do not say which of them were earned.
export function fullMarks(row) {
  const all = row.rubric.map((item) => item.id);
  return markOf(row, row.highest, sumOf(row, all) <= row.highest + 1e-9 ? all : []);
}
