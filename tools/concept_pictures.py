"""Draw the concept test's pictures, and store them in its two forms: python tools/concept_pictures.py

They are attachments of the questions' cells, so a student sees them without running any code.
"""

import base64
import io
from collections.abc import Sequence
from pathlib import Path

import nbformat
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import pcalab
from pcalab.plots.style import BLUE, FAINT, GREY, INK, ORANGE, RED, panels, tidy

ASSIGNMENTS = Path(__file__).resolve().parent.parent / "notebooks" / "assignments"
Pair = tuple[float, float]


def direction(degrees: float) -> np.ndarray:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def cloud(seed: int, deviations: Pair, degrees: float, n: int = 40) -> np.ndarray:
    """Return centered points with exactly these standard deviations along the direction and across it."""
    rng = np.random.default_rng(seed)
    radii, angles = np.sqrt(np.linspace(0.02, 1, n)), np.arange(n) * np.pi * (3 - np.sqrt(5))
    disc = np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]) + rng.normal(0, 0.08, (n, 2))
    left, _, right = np.linalg.svd(disc - disc.mean(axis=0), full_matrices=False)
    return left @ right * np.sqrt(n - 1) * deviations @ [direction(degrees), direction(degrees + 90)]


def four_panels() -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(5.8, 5.4), facecolor="white", layout="constrained")
    axes = [tidy(ax) for ax in figure.subplots(2, 2).flat]
    for ax, letter in zip(axes, "abcd", strict=True):
        ax.set_title(letter, loc="left", fontweight="bold", fontsize=15)
    return figure, axes


def scatter(ax: Axes, points: np.ndarray, limits: Pair, size: float = 12) -> None:
    ax.scatter(points[:, 0], points[:, 1], s=size, color=BLUE, zorder=3)
    ax.set(xlim=limits, ylim=limits, aspect="equal", xlabel="variable 1", ylabel="variable 2")
    ax.locator_params(nbins=4, steps=[1, 2, 5, 10])


def uncentered(seed: int, mean: Pair, tilt: float, lines: Sequence[float]) -> Figure:
    figure, axes = four_panels()
    for ax, degrees in zip(axes, lines, strict=True):
        scatter(ax, mean + cloud(seed, (15, 3.5), tilt, n=30), (0, 125), size=8)
        ax.axline(mean, tuple(mean + direction(degrees)), color=RED)
    return figure


def curve(seed: int, bend: float) -> np.ndarray:
    x = np.linspace(-7.5, 7.5, 40)
    return np.column_stack([x, bend * (x**2 - np.mean(x**2)) + np.random.default_rng(seed).normal(0, 0.25, 40)])


def covariances(clouds: Sequence[np.ndarray]) -> Figure:
    figure, axes = four_panels()
    for ax, points in zip(axes, clouds, strict=True):
        scatter(ax, points + 10, (0, 20), size=8)
    return figure


def three_lines(seed: int, tilt: float, lines: Sequence[float]) -> Figure:
    figure, [ax] = panels(4.4, height=4.2)
    scatter(ax, cloud(seed, (4, 1.4), tilt), (-10, 10), size=16)
    for number, (degrees, dash) in enumerate(zip(lines, ("-", "--", "-."), strict=True), start=1):
        end = 7.8 * direction(degrees)
        ax.plot([-end[0], end[0]], [-end[1], end[1]], color=INK, linestyle=dash, linewidth=1.2)
        ax.text(1.16 * end[0], 1.16 * end[1], f"line {number}", ha="center", va="center", fontsize=11)
    return figure


def distances(points: Sequence[Pair], kinds: Sequence[str]) -> Figure:
    figure, axes = four_panels()
    Y = np.array(points) - np.mean(points, axis=0)
    u = np.linalg.svd(Y)[2][0]
    slope = u[1] / u[0]
    ends = {
        "vertical": np.column_stack([Y[:, 0], Y[:, 0] * slope]),
        "horizontal": np.column_stack([Y[:, 1] / slope, Y[:, 1]]),
        "perpendicular": np.outer(Y @ u, u),
        "to the mean": np.zeros_like(Y),
    }
    for ax, kind in zip(axes, kinds, strict=True):
        scatter(ax, Y, (-8, 8), size=22)
        ax.axline((0, 0), slope=slope, color=INK, linewidth=1.2)
        for start, end in zip(Y, ends[kind], strict=True):
            ax.plot([start[0], end[0]], [start[1], end[1]], color=RED, linewidth=2)
    return figure


def arrows(pairs: Sequence[tuple[float, float, float]]) -> Figure:
    """Each pair is the length of its two arrows, and their two directions in degrees."""
    figure, axes = four_panels()
    for ax, (length, *directions) in zip(axes, pairs, strict=True):
        ax.add_patch(Circle((0, 0), 1, fill=False, color=GREY))
        ax.axhline(0, color=FAINT, linewidth=0.8, zorder=0)
        ax.axvline(0, color=FAINT, linewidth=0.8, zorder=0)
        for degrees in directions:
            style = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", tuple(length * direction(degrees)), (0, 0), arrowprops=style)
        ax.set(xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), xticks=[-1, 0, 1], yticks=[-1, 0, 1], aspect="equal")
        ax.set(xlabel="correlation with PC1", ylabel="correlation with PC2")
    return figure


def horseshoe(seed: int, sites: int, signs: Pair) -> Figure:
    """The counts depend on one gradient and on nothing else."""
    place, best = np.linspace(0, 1, sites), np.linspace(-0.1, 1.1, 30)
    counts = np.random.default_rng(seed).poisson(80 * np.exp(-(((place[:, None] - best) / 0.2) ** 2)))
    scores = pcalab.pca(counts).scores[:, :2]
    scores = scores * np.sign(scores[0]) * signs
    figure, [ax] = panels(5.2, height=4.2)
    ax.scatter(scores[:, 0], scores[:, 1], s=300, facecolor="white", edgecolor=BLUE)
    for number, (x, y) in enumerate(scores, start=1):
        ax.text(x, y, str(number), ha="center", va="center_baseline", fontsize=9)
    ax.set(xlabel="score on PC1", ylabel="score on PC2", aspect="equal")
    ax.margins(0.12)
    return figure


def noise(seed: int, n: int, p: int, kinds: Sequence[str]) -> Figure:
    """The real eigenvalues are a mean over many tables, as those of a single table can seem to have an elbow."""
    tables = np.random.default_rng(seed).normal(size=(50, n, p))
    real = np.mean([np.linalg.eigvalsh(np.corrcoef(table.T))[::-1] for table in tables], axis=0)
    heights = {
        "real": real,
        "equal": np.linspace(1.03, 0.97, p),
        "below 1": 0.85 * real / real[0],
        "one large": np.array([0.55 * p, *(0.45 * p * real[1:] / real[1:].sum())]),
    }
    figure, axes = four_panels()
    for ax, kind in zip(axes, kinds, strict=True):
        ax.bar(range(1, p + 1), heights[kind], color=BLUE)
        ax.axhline(1, color=INK, linestyle="--", linewidth=0.8)
        ax.set(ylim=(0, 6), xticks=range(1, p + 1), xlabel="number of the axis", ylabel="eigenvalue")
    return figure


def two_groups(seed: int, tilt: float) -> Figure:
    figure, [ax] = panels(4.4, height=4.2)
    apart = 1.5 * direction(tilt + 90)
    scatter(ax, 10 + apart + cloud(seed, (4.2, 0.45), tilt, n=25), (0, 20), size=24)
    second = 10 - apart + cloud(seed + 1, (4.2, 0.45), tilt, n=25)
    ax.scatter(second[:, 0], second[:, 1], s=32, marker="^", color=ORANGE, edgecolor=INK, linewidth=0.4)
    return figure


def form_a() -> dict[int, Figure]:
    """Return the pictures by the number of their question."""
    points = [(-6, -2.5), (-3, -5), (-2.5, 1.5), (1.5, -2), (2.5, 5), (6, 2)]
    return {
        1: uncentered(1, (58, 92), 22, lines=[22, 57.8, 0, 90]),
        2: covariances([cloud(2, (1.5, 0.08), 45), curve(3, 0.24), cloud(4, (4, 4), 0), cloud(5, (4.6, 1.7), 45)]),
        4: three_lines(6, 35, lines=[35, 90, 125]),
        8: distances(points, ["vertical", "to the mean", "horizontal", "perpendicular"]),
        13: arrows([(0.97, 45, -45), (0.4, 52, 68), (0.97, 25, 200), (0.97, 5, 95)]),
        14: horseshoe(7, 16, signs=(-1, -1)),
        15: noise(9, 20, 10, ["below 1", "real", "equal", "one large"]),
        16: two_groups(9, 35),
    }


def form_b() -> dict[int, Figure]:
    points = [(-6, 2), (-3.5, 5), (-1.5, -2.2), (0.4, 3), (3, -5.3), (6.2, -2.6)]
    return {
        1: uncentered(11, (90, 55), 67, lines=[90, 0, 67, 31.4]),
        2: covariances(
            [cloud(12, (4.4, 1.6), 50), cloud(13, (4.2, 4.2), 0), cloud(14, (1.4, 0.08), 40), curve(15, -0.23)]
        ),
        4: three_lines(16, 125, lines=[35, 0, 125]),
        8: distances(points, ["horizontal", "perpendicular", "vertical", "to the mean"]),
        13: arrows([(0.97, 150, -35), (0.97, 175, 265), (0.97, 135, 225), (0.4, -48, -64)]),
        14: horseshoe(17, 14, signs=(-1, 1)),
        15: noise(18, 18, 9, ["equal", "one large", "below 1", "real"]),
        16: two_groups(19, 130),
    }


def store(path: Path, figures: dict[int, Figure]) -> None:
    book = nbformat.read(path, as_version=4)
    for number, figure in figures.items():
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=100, metadata={"Software": None})
        [cell] = [cell for cell in book.cells if cell.source.startswith(f"## Question {number}\n")]
        cell.attachments = {f"question{number}.png": {"image/png": base64.b64encode(picture.getvalue()).decode()}}
    nbformat.write(book, path)


if __name__ == "__main__":
    store(ASSIGNMENTS / "concepts_a.ipynb", form_a())
    store(ASSIGNMENTS / "concepts_b.ipynb", form_b())
