"""Widgets for lesson 06."""

from typing import Any

import numpy as np

from pcalab import datasets, pca, steps
from pcalab.plots import marks
from pcalab.plots.inputs import groups_of, shortened, shown
from pcalab.plots.style import BLUE, FAINT, GREY, RED, Look, frame, key, panels, plane
from pcalab.widgets.machinery.controls import choice, grid, ladder, switch
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

GRAMS = {"1 g": 1, "10 g": 10, "1 oz": 28.35, "50 g": 50, "100 g": 100, "1 lb": 453.6, "1 kg": 1000}
FACTORS = {f"× {factor:,}": factor for factor in (1, 3, 10, 30, 100, 1000)}
MOST_WEIGHTS = 16
# The ddof of each program's eigenvalues and of its standard deviations, and its rule for signs.
PROGRAMS = {
    "prcomp": (1, 1, "none"),
    "princomp": (0, 0, "first entry positive"),
    "vegan": (1, 1, "none"),
    "ade4": (0, 0, "none"),
    "FactoMineR": (0, 0, "sum positive"),
    "scikit-learn": (1, 0, "largest entry positive"),
}


def varying(X: np.ndarray) -> np.ndarray:
    """Tell which columns vary. The others cannot be standardized, and change nothing otherwise."""
    return np.ptp(X, axis=0) > 0


def changing_unit(table: Any, groups: Any) -> Explorer:
    """Measure the variable with the largest spread in other units."""
    data, groups = shown(table), groups_of(table, groups)
    X, names = data.X[:, varying(data.X)], np.array(data.names)[varying(data.X)]
    if len(names) < 2:
        raise ValueError("This picture needs at least 2 variables that vary.")
    widest = X.std(axis=0).argmax()
    listed = np.sort(np.argsort(-X.std(axis=0))[:MOST_WEIGHTS])
    rows, is_in_grams = np.arange(len(listed)), names[widest].endswith("_g")
    short = [shortened(name.removesuffix("_g")) for name in names]
    figure, (left, right) = panels(3.2, 4.8, height=3.4)
    name = short[widest].replace("_", " ")
    title = f"The {len(listed)} of {len(names)} that vary most" if len(listed) < len(names) else ""
    frame(left, (-1.05, 1.05), (len(listed) - 0.4, -0.6), ("Weight on PC1", ""), title)
    left.set_yticks(rows, [short[j] for j in listed], size=8, parse_math=False)
    left.axvline(0, color=GREY, linewidth=0.8)
    plane(right, (-1.1, 1.1), (-0.95, 0.95), ("PC1", "PC2"))
    right.set(xticks=[], yticks=[])
    marks.key_above(right, groups)

    def draw(unit: float, scale: bool) -> Numbers:
        result = pca(X / np.where(np.arange(len(names)) == widest, unit, 1), 2, scale=scale)
        ends = np.column_stack([result.eigenvectors[listed, 0], rows])
        marks.segments(left, ends * (0, 1), ends, color=np.where(listed == widest, RED, BLUE), linewidth=9)
        marks.grouped_dots(right, result.scores / abs(result.scores / (1, 0.9)).max(), groups, markersize=3.5)
        own = (result.deviation[widest] / result.units[widest]) ** 2
        return {
            f"Variance of {name}": f"{own:,.2f}" if own >= 0.05 else f"{own:.2g}",
            "Its part of the total variance": f"{own / result.total_variance:.1%}",
            "Its weight on PC1": f"{result.eigenvectors[widest, 0]:z.2f}",
            "Share of PC1": f"{result.explained[0]:.1%}",
        }

    alt = f"A bar for each weight on PC1, beside the score plot. A slider changes the unit of {name}."
    unit = ladder(f"Unit of {name}", 1, GRAMS if is_in_grams else FACTORS)
    return Explorer(figure, draw, alt, fixed_backdrop=True, unit=unit, scale=switch("Standardize"))


def penguin_units(table: Any = None, groups: Any = None) -> Explorer:
    """Weigh the penguins in other units."""
    return changing_unit(datasets.penguins() if table is None else table, groups)


def wine_units(table: Any = None, groups: Any = None) -> Explorer:
    """Measure the wines' proline in larger units."""
    return changing_unit(datasets.wine() if table is None else table, groups)


def empty_channels() -> Explorer:
    """Add channels that hold only faint noise, and see what standardizing does with them."""
    rng = np.random.default_rng(1)
    amount = steps.standardize(np.linspace(0, 1, 30)[:, None])
    X = np.column_stack([amount * [10, 8], np.zeros((30, 200))]) + rng.normal(0, 0.5, (30, 202))
    figure, (left, right) = panels(4.2, 3.8, height=3.1)
    frame(left, (-3, 205), (-0.2, 11), ("Channel", "Standard deviation"))
    frame(right, (-2, 2), (-3, 3), ("True amount, standardized", "Score on PC1, standardized"))
    real: Look = {"color": RED, "marker": "D", "linestyle": ""}
    key(left, {"responding": real, "empty": {"color": GREY, "marker": ".", "linestyle": ""}}, loc="upper right")

    def draw(empty: int, scale: bool) -> Numbers:
        result = pca(X[:, : 2 + empty], 1, scale=scale)
        spread, scores = result.deviation / result.units, steps.standardize(result.scores)
        agreement = float(np.corrcoef(scores.T, amount.T)[0, 1])
        marks.dots(left, np.column_stack([range(3, 3 + empty), spread[2:]]), color=GREY, markersize=3)
        marks.dots(left, np.column_stack([(1, 2), spread[:2]]), **real, markersize=7, zorder=4)
        marks.dots(right, np.column_stack([amount, np.sign(agreement) * scores]))
        return {
            "Variance in the responding channels": f"{np.sum(spread[:2] ** 2) / result.total_variance:.0%}",
            "Correlation of PC1 with the true amount": f"{abs(agreement):.2f}",
        }

    alt = "Two channels have a large standard deviation, and the rest a small one. PC1 follows the true amount closely."
    return Explorer(
        figure,
        draw,
        alt,
        fixed_backdrop=True,
        empty=ladder("Empty channels", 10, [1, 2, 5, 10, 20, 50, 100, 200]),
        scale=switch("Standardize"),
    )


def programs(table: Any = None) -> Explorer:
    """Compute the eigenvalues by each program's conventions. By default they are the wines'."""
    X = shown(datasets.wine() if table is None else table).X
    sizes = [*(n for n in (10, 20, 50, 100) if n < len(X)), len(X)]
    reach = 108 / (sizes[0] - 1)
    figure, (ax,) = panels(6, height=2.6)
    frame(ax, (-reach, reach), (5.6, -0.6), ("First eigenvalue: difference from prcomp (%)", ""))
    ax.set_yticks(range(6), list(PROGRAMS))
    ax.axvline(0, color=FAINT, zorder=0)

    def draw(n: int, program: str, scale: bool) -> Numbers:
        table = X[np.linspace(0, len(X) - 1, n).astype(int)]
        table = table[:, varying(table)]
        spectra = {
            name: pca(steps.standardize(table, deviation) if scale else table, ddof=ddof).eigenvalues
            for name, (ddof, deviation, _) in PROGRAMS.items()
        }
        points = np.array([(100 * (L[0] / spectra["prcomp"][0] - 1), row) for row, L in enumerate(spectra.values())])
        marks.dots(ax, points, color=GREY, markersize=7)
        marks.dots(ax, points[list(PROGRAMS).index(program)], color=RED, marker="D", markersize=10, alpha=1)
        (ddof, deviation, sign), L = PROGRAMS[program], spectra[program]
        return {
            "Divisor of C": ("n", "n − 1")[ddof],
            "Divisor of the standard deviations": ("n", "n − 1")[deviation] if scale else "not used",
            "Sign rule": sign,
            "First three eigenvalues": grid(L[:3], 6 if scale or L[0] < 100 else 2),
            "Sum of all eigenvalues": f"{L.sum():.3f}",
            "Share of PC1": f"{L[0] / L.sum():.2%}",
        }

    return Explorer(
        figure,
        draw,
        "The first eigenvalue from each of six programs. Five agree exactly, and that of scikit-learn is larger.",
        fixed_backdrop=True,
        n=ladder("Samples n", len(X), sizes),
        scale=switch("Standardize", True),
        program=choice("Program", list(PROGRAMS)),
    )
