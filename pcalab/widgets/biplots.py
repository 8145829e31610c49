"""Widgets for lesson 07."""

from typing import Any

import numpy as np
from matplotlib.patches import Circle

from pcalab import datasets, interpret, pca, steps
from pcalab.plots import labels, marks, placing, wrapping
from pcalab.plots.inputs import groups_of, numbers_of, shown
from pcalab.plots.style import BLUE, GREY, INK, RED, WINE, frame, panels, plane
from pcalab.widgets.machinery.controls import choice, grid, slider, switch
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

MOST_ARROWS = 8
MOST_COMPARED = 400  # samples, whose distances in the picture are compared with those in the table


def distances(points: np.ndarray) -> np.ndarray:
    """Return the distance between every two points."""
    first, second = np.triu_indices(len(points), 1)
    return np.linalg.norm(points[first] - points[second], axis=1)


def cosines(tips: np.ndarray) -> np.ndarray:
    """Return the cosine of the angle between every two arrows."""
    directions = tips / np.linalg.norm(tips, axis=1, keepdims=True)
    return (directions @ directions.T)[np.triu_indices(len(tips), 1)]


def longest_first(tips: np.ndarray) -> np.ndarray:
    return np.argsort(-np.hypot(*tips.T))


def scalings(table: Any = None) -> Explorer:
    """Go from scaling 1 to scaling 2 in small steps."""
    data = shown(table, columns=(2, 2))
    result, n = pca(data.X), len(data.X)
    if result.eigenvalues[1] < 1e-12 * result.eigenvalues[0]:
        raise ValueError("This picture needs a second axis, and the table's samples lie on one line.")
    reach = abs(result.scores * np.sqrt(result.eigenvalues[0] / result.eigenvalues)).max()
    figure, (ax,) = panels(4.9, height=3.7)
    plane(ax, (-1.3 * reach, 1.45 * reach), (-1.1 * reach, 1.1 * reach), ("PC1", "PC2"))
    ax.set(xticks=[], yticks=[])
    correlation = np.prod(steps.standardize(data.X), axis=1).sum() / (n - 1)
    other = next(i for i in reversed(range(n)) if (data.X[i] != data.X[-1]).any())

    def distance_ratio(points: np.ndarray) -> float:
        return float(np.linalg.norm(points[0] - points[-1]) / np.linalg.norm(points[other] - points[-1]))

    def draw(percent: int) -> Numbers:
        stretch = result.eigenvalues ** (percent / 200)
        points, tips = result.scores / stretch, result.eigenvectors * stretch
        # Both sets are enlarged to fill the panel, as in any biplot.
        marks.numbered_dots(ax, points * stretch[0])
        for tip, name in zip(0.93 * reach * tips / stretch[0], data.names, strict=True):
            marks.arrow(ax, tip, name)
        ratios = f"{distance_ratio(points):.2f}  (in the table: {distance_ratio(data.X):.2f})"
        return {
            "This is": {0: "scaling 1", 100: "scaling 2"}.get(percent, "in between"),
            f"Distance 1 to {n} ÷ distance {other + 1} to {n}": ratios,
            "Angle between the arrows": f"{np.degrees(np.arccos(cosines(tips)[0])):.0f}°",
            "Its cosine": f"{cosines(tips)[0]:z.2f}  (correlation: {correlation:z.2f})",
            f"Overlap of {data.noun} {n} with each arrow": grid(tips @ points[-1], 1 + data.digits),
        }

    alt = f"The {data.noun}s with arrows for {' and '.join(data.names)}. In scaling 1 the arrows are at a right angle."
    return Explorer(
        figure, draw, alt, fixed_backdrop=True, play="percent", percent=slider("From scaling 1 to 2 (%)", 0, 0, 100, 5)
    )


def rodents(table: Any = None, groups: Any = None) -> Explorer:
    """Draw a table of counts in either scaling, raw or transformed. By default it is the desert rodents."""
    table = datasets.portal() if table is None else table
    data, groups = shown(table), groups_of(table, groups)
    tables = {False: data.X, True: np.array(steps.hellinger(numbers_of(table)))}
    results = {is_transformed: pca(X, 2) for is_transformed, X in tables.items()}
    widest = data.X.var(axis=0).argmax()
    compared = slice(None, None, -(-len(data.X) // MOST_COMPARED))
    figure, (ax,) = panels(5.2, height=4.7)
    plane(ax, (-1.25, 1.25), (-1.15, 1.15), ("PC1", "PC2"))
    ax.set(xticks=[], yticks=[])
    marks.key_above(ax, groups)

    def draw(scaling: int, hellinger: bool) -> Numbers:
        X, result = tables[hellinger], results[hellinger]
        samples, variables = interpret.biplot_scores(result, scaling)
        main = longest_first(variables)[:MOST_ARROWS]
        points, tips = (side / abs(side).max() for side in (samples, variables[main]))
        names, panel = [labels.folded(data.names[j]) for j in main], labels.panel_of(ax, tips, points)
        offsets = placing.place(panel, np.array([wrapping.extent(name, 9) for name in names])).centers - panel.tips
        places = ax.transData.inverted().transform(ax.transData.transform(tips) + offsets * figure.dpi / 72)
        marks.grouped_dots(ax, points, groups, markersize=6 if len(X) < 100 else 3.5)
        marks.arrows(ax, tips)
        marks.segments(ax, tips, tips + 0.6 * (places - tips), linestyle=":", linewidth=0.6)
        for name, (x, y) in zip(names, places, strict=True):
            marks.write(ax, x, y, name, size=9, color=WINE, va="center")
        part = X[:, widest].var(ddof=1) / result.total_variance
        agreement = np.corrcoef(distances(points[compared]), distances(X[compared]))[0, 1]
        return {
            f"Part of the total variance from {data.names[widest]}": f"{part:.0%}",
            "Shares of PC1 and PC2": f"{result.explained[0]:.0%} and {result.explained[1]:.0%}",
            "Correlation of map distances with table distances": f"{agreement:.2f}",
        }

    longest = data.names[longest_first(results[False].eigenvectors)[0]]
    return Explorer(
        figure,
        draw,
        f"A biplot that shows only the longest arrows. For the raw values in scaling 1, {longest} has the longest.",
        fixed_backdrop=True,
        scaling=choice("Scaling", {"1: distances": 1, "2: angles": 2}),
        hellinger=switch("Hellinger"),
    )


def close_arrows() -> Explorer:
    """Two arrows that coincide on the first two axes, whatever their correlation."""
    hidden = datasets.exact_cloud(40, [1, 1, 1])
    others = np.column_stack([marks.heading_vector(np.array([-25, -5, 170, 80, 105, 0])).T, np.zeros(6)])
    figure, sides = panels(3.8, 3.8, height=3.5)
    for ax, name in zip(sides, ("PC2", "PC3"), strict=True):
        plane(ax, (-1.2, 1.2), (-1.2, 1.2), ("Correlation with PC1", f"Correlation with {name}"))
        ax.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
        ax.add_patch(Circle((0, 0), 1, fill=False, color=GREY, linewidth=0.8))

    def draw(correlation: float) -> Numbers:
        shared, apart = np.sqrt([(1 + correlation) / 2, max(0, 1 - correlation) / 2])
        pair = [[0.8 * shared, 0.6 * shared, side * apart] for side in (1, -1)]
        result = pca(hidden @ np.vstack([pair, others]).T, 3)
        tips = interpret.correlations(result)
        tips *= np.where(tips[0] < 0, -1, 1)  # Keeps A in the upper right, so that the picture never flips.
        for ax, j in zip(sides, (1, 2), strict=True):
            marks.segments(ax, (0, 0), tips[2:, [0, j]], alpha=0.5)
            marks.arrow(ax, tips[0, [0, j]], color=RED, width=3.5)
            marks.arrow(ax, tips[1, [0, j]], color=BLUE, width=1.3)
            for row, (name, colour, lift) in enumerate((("A", RED, 0.1), ("B", BLUE, -0.1))):
                marks.write(ax, tips[row, 0] + 0.17, tips[row, j] + lift, name, color=colour, bold=True)
        return {
            "Angle in the left panel": f"{np.degrees(np.arccos(cosines(tips[:2, :2]).clip(-1, 1)))[0]:.0f}°",
            "Length of A in the left panel": f"{np.hypot(*tips[0, :2]):.2f}",
            "Angle in three dimensions": f"{np.degrees(np.arccos(cosines(tips[:2]).clip(-1, 1)))[0]:.0f}°",
            "Share of PC1 and PC2 together": f"{result.explained[:2].sum():.1%}",
        }

    alt = "Two correlation circles, one for PC1 and PC2, and one for PC1 and PC3. Each has the arrows A and B."
    return Explorer(
        figure,
        draw,
        alt,
        fixed_backdrop=True,
        correlation=slider("Correlation of A and B", 1, -0.6, 1, 0.1),
    )


def horseshoe() -> Explorer:
    """Lengthen a single gradient until its straight line of sites bends."""
    optima, whole = np.linspace(-6, 6, 13), np.linspace(-6, 6, 121)

    def abundances(places: np.ndarray) -> np.ndarray:
        return 50 * np.exp(-((places[:, None] - optima) ** 2) / 2)

    figure, (left, right) = panels(4.3, 3.7, height=3.3)
    frame(left, (-6, 6), (-6, 54), ("Position on the hillside", "Number of plants"), "13 species and 15 sites")
    left.plot(whole, abundances(whole), color=GREY, linewidth=0.7)
    plane(right, (-1.25, 1.25), (-1.25, 1.25), ("PC1", "PC2"))
    right.set(xticks=[], yticks=[])

    def draw(length: float, hellinger: bool) -> Numbers:
        places = np.linspace(-length / 2, length / 2, 15)
        table = steps.hellinger(abundances(places)) if hellinger else abundances(places)
        result = pca(table, 2)
        F = result.scores * np.sign([result.scores[-1, 0], -result.scores[7, 1]]) / abs(result.scores).max()
        left.fill_between(places[[0, -1]], -6, 54, color=BLUE, alpha=0.12, linewidth=0)
        right.plot(*F.T, color=GREY, linewidth=0.8)
        for ax, points in ((left, np.column_stack([places, np.full(15, -3)])), (right, F)):
            marks.dots(ax, points[1:-1], markersize=5)
            marks.dots(ax, points[0], marker="s", color=INK, markersize=8, alpha=1)
            marks.dots(ax, points[-1], marker="^", color=RED, markersize=9, alpha=1)
        return {
            "Shares of PC1 and PC2": f"{result.explained[0]:.0%} and {result.explained[1]:.0%}",
            "Distance in the table, ■ to ▲": f"{np.linalg.norm(table[0] - table[-1]):.2f}",
            "Distance in the table, ■ to the middle site": f"{np.linalg.norm(table[0] - table[7]):.2f}",
        }

    alt = "A hillside on which each species has its own best position. Sites from a short part map to almost a line."
    return Explorer(
        figure,
        draw,
        alt,
        fixed_backdrop=True,
        length=slider("Length surveyed", 0.5, 0.5, 11, 0.5),
        hellinger=switch("Hellinger"),
    )
