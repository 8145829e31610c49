"""Find a place for each label, clear of the marks and of other labels. Geometry alone, with lengths in points."""

from dataclasses import dataclass

import numpy as np

DOT_RADIUS = 3.5
PADDING = np.array([4, 1])  # beside a label, so that two do not read as one, and above it
MOST_UNTANGLED = 150  # With more labels, keeping their leaders apart would take many seconds.
ROUNDS = 3
CELL = 2  # of the grid on which marks are counted

# The places to try, as a distance from the mark and a turn away from the arrow's own direction.
# Only the first ring is near enough to do without a leader. The rings are staggered, to reach more gaps.
RINGS, PER_RING = np.array([3, *np.geomspace(9, 330, 27)]), 32
GAPS = RINGS.repeat(PER_RING)
STEPS = (np.arange(PER_RING) + 0.38 * np.arange(len(RINGS))[:, None]).ravel()
TURNS = 2 * np.pi * (STEPS / PER_RING % 1 - 0.5)

# What each fault costs, as the length of leader that is worth adding to avoid it.
LEADER, ON_SHAFT, CROSSED_LEADERS, LEADER_ON_LABEL, ON_MARK, ON_LABEL, OUTSIDE = 6, 11, 20, 90, 600, 5_000, 50_000
TANGLED = 55  # a mean cost at which the leaders are hard to follow


@dataclass(frozen=True)
class Panel:
    size: np.ndarray  # Its lower left corner is at (0, 0).
    origin: np.ndarray
    tips: np.ndarray
    dots: np.ndarray


@dataclass(frozen=True)
class Places:
    centers: np.ndarray
    ends: np.ndarray  # where a leader from the mark meets the label
    has_leader: np.ndarray
    is_clear: bool  # whether all labels are in the panel, none is on another, and few are far from their marks


def running_counts(points: np.ndarray, size: np.ndarray) -> np.ndarray:
    """Return a summed-area table: how many points lie below and left of each corner of a grid."""
    width, height = np.ceil(size / CELL).astype(int) + 1
    x, y = (points[np.all((points >= 0) & (points < size), axis=1)] / CELL).astype(int).T + 1
    counts = np.bincount(x * height + y, minlength=width * height).reshape(width, height)
    return counts.cumsum(axis=1, out=counts).cumsum(axis=0, out=counts)


def count_in(counts: np.ndarray, centers: np.ndarray, half: np.ndarray) -> np.ndarray:
    """Count the points that each box holds, or shares a cell with."""
    x, y = centers.T / CELL
    left, right = (x + [[-half[0] / CELL], [half[0] / CELL + 1]]).astype(int).clip(0, counts.shape[0] - 1)
    bottom, top = (y + [[-half[1] / CELL], [half[1] / CELL + 1]]).astype(int).clip(0, counts.shape[1] - 1)
    return counts[right, top] - counts[left, top] - counts[right, bottom] + counts[left, bottom]


def is_ambiguous(centers: np.ndarray, half: np.ndarray, own: int, marks: np.ndarray) -> np.ndarray:
    """Tell which boxes are not plainly nearest their own mark, by their edge and by their middle."""
    is_rival = overlap(marks - marks[own], half + np.hypot(*half) + 5 * RINGS[0])
    is_rival[own] = False
    x, y = abs(centers[:, None] - np.vstack([marks[own], marks[is_rival]])).T
    to_edge, to_middle = np.hypot((x - half[0]).clip(0), (y - half[1]).clip(0)), np.hypot(x, y)
    return ((to_edge[1:] < to_edge[0] + 3) | (to_middle[1:] < to_middle[0] + 1)).any(axis=0)


def cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def overlap(apart: np.ndarray, reach: np.ndarray) -> np.ndarray:
    return (abs(apart[..., 0]) < reach[..., 0]) & (abs(apart[..., 1]) < reach[..., 1])


def cuts_box(start: np.ndarray, end: np.ndarray, center: np.ndarray, half: np.ndarray) -> np.ndarray:
    """A segment cuts a box unless a gap shows along x, along y or across the segment."""
    arm, apart = (end - start) / 2, center - (start + end) / 2
    breadth = half[..., 0] * abs(arm[..., 1]) + half[..., 1] * abs(arm[..., 0])
    return overlap(apart, half + abs(arm)) & (abs(cross(arm, apart)) < breadth)


def cuts_segment(a: np.ndarray, b: np.ndarray, c: np.ndarray, d: np.ndarray) -> np.ndarray:
    return (cross(b - a, c - a) * cross(b - a, d - a) < 0) & (cross(d - c, a - c) * cross(d - c, b - c) < 0)


def options(panel: Panel, halves: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return, for each label and each place to try, its center, its leader's end and its cost on an empty page."""
    marks = np.vstack([panel.tips, panel.dots])
    on_marks = running_counts(marks, panel.size)
    on_shafts = running_counts(np.linspace(panel.origin, panel.tips, 40).reshape(-1, 2), panel.size)
    centers, ends = np.empty((2, len(halves), len(GAPS), 2))
    costs = np.empty((len(halves), len(GAPS)))
    for j, half in enumerate(halves):
        is_arrow = j < len(panel.tips)
        angles = np.arctan2(*(marks[j] - panel.origin)[::-1]) + TURNS
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        ends[j] = marks[j] + directions * (GAPS + (0 if is_arrow else DOT_RADIUS))[:, None]
        centers[j] = ends[j] + half * directions / np.maximum(*abs(directions).T)[:, None]
        costs[j] = GAPS + (9 if is_arrow else 2) * abs(TURNS)
        costs[j] += ON_SHAFT * np.sqrt(count_in(on_shafts, centers[j], half))
        costs[j] += OUTSIDE * ~overlap(centers[j] - panel.size / 2, panel.size / 2 - half - 1.5)
        covers_mark = count_in(on_marks, centers[j, PER_RING:], half + DOT_RADIUS - 1.5) > 0
        costs[j, PER_RING:] += LEADER + ON_MARK * covers_mark
        # In the first ring a leader would be too short to see. A box there that covers a mark is ambiguous too.
        costs[j, :PER_RING][is_ambiguous(centers[j, :PER_RING], half, j, marks)] = np.inf
    return centers, ends, costs


def place(panel: Panel, sizes: np.ndarray) -> Places:
    """Place labels of these widths and heights: first those of the tips, and then those of the dots, if any."""
    n, halves = len(sizes), sizes / 2
    marks = np.vstack([panel.tips, panel.dots])[:n]
    centers, ends, costs = options(panel, halves)
    chosen, paid, untangles = np.full(n, -1), np.zeros(n), n <= MOST_UNTANGLED

    def clashes(j: int, tries: np.ndarray) -> np.ndarray:
        """Return what these places for label j cost, given where the others are."""
        others = np.flatnonzero((chosen >= 0) & (np.arange(n) != j))
        center, end = centers[j, tries, None], ends[j, tries, None]
        their_centers, their_ends = centers[others, chosen[others]], ends[others, chosen[others]]
        cost = ON_LABEL * overlap(center - their_centers, halves[j] + halves[others] + PADDING)
        if untangles:
            cost += LEADER_ON_LABEL * cuts_box(marks[j], end, their_centers, halves[others] + 1)
            cost += LEADER_ON_LABEL * cuts_box(marks[others], their_ends, center, halves[j] + 1)
            cost += CROSSED_LEADERS * cuts_segment(marks[j], end, marks[others], their_ends)
        return cost.sum(axis=1)

    def best_for(j: int) -> tuple[int, float]:
        best, least = 0, np.inf
        for tries in np.split(np.argsort(costs[j], kind="stable"), [32, 128, 384]):
            if costs[j, tries[0]] >= least:  # Clashes only add, so no later place can do better.
                break
            totals = costs[j, tries] + clashes(j, tries)
            if totals.min() < least:
                best, least = tries[totals.argmin()], totals.min()
        return best, least

    # The arrows choose first, the longest leading. Then each label moves in turn, until none can do better.
    order = sorted(range(n), key=lambda j: (j >= len(panel.tips), -np.hypot(*(marks[j] - panel.origin))))
    for _ in range(ROUNDS if untangles else 1):
        before = chosen.copy()
        for j in order:
            chosen[j], paid[j] = best_for(j)
        if (chosen == before).all() or (paid == costs.min(axis=1)).all():
            break
    is_tangled = paid.clip(max=3 * TANGLED).sum() > TANGLED * max(n, 20)  # A few unlucky labels make no tangle.
    is_clear = bool(paid.max() < ON_LABEL and not is_tangled)
    return Places(centers[range(n), chosen], ends[range(n), chosen], chosen >= PER_RING, is_clear)
