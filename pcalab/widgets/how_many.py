"""Widgets for lesson 08."""

import numpy as np

from pcalab import datasets, interpret, pca
from pcalab.plots import marks
from pcalab.plots.style import AXIS_STYLES, BLUE, GREEN, INK, RED, SKY, Look, frame, key, panels, plane
from pcalab.widgets.machinery.controls import ladder, slider
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

RULES: dict[str, Look] = {
    "Kaiser": {"color": INK, "linestyle": ":"},
    "Broken stick": {"color": GREEN, "linestyle": "--"},
    "Parallel analysis": {"color": RED, "linestyle": "-"},
}


def pure_noise() -> Explorer:
    """Apply Kaiser's rule to a table with no structure at all."""
    noise = np.random.default_rng(8).normal(size=(2000, 30))
    figure, (ax,) = panels(6.4, height=3)
    frame(ax, (0.3, 30.7), (0, 5.2), ("Axis", "Eigenvalue"))
    key(ax, {"Kaiser's threshold": RULES["Kaiser"]}, loc="upper right")

    def draw(n: int, p: int) -> Numbers:
        L = pca(noise[:n, :p], scale=True, method="eigen").eigenvalues
        marks.thin_bars(ax, L, color=np.where(L > 1, BLUE, SKY), linewidth=9)
        ax.axhline(1, **RULES["Kaiser"], zorder=4)
        return {"Eigenvalues above 1": f"{np.sum(L > 1)} of {len(L)}", "Largest eigenvalue": f"{L[0]:.2f}"}

    alt = "The eigenvalues of pure noise fall steadily, and nearly half of them are above 1."
    sizes = [20, 30, 50, 100, 200, 500, 2000]
    return Explorer(
        figure, draw, alt, fixed_backdrop=True, n=ladder("Samples n", 30, sizes), p=slider("Variables p", 12, 4, 30, 2)
    )


def planted_axes() -> Explorer:
    """Make a table with a known number of real axes, add noise, and see how many axes each rule keeps."""
    rng, p = np.random.default_rng(2), 16
    causes, noise = rng.normal(size=(200, 5)), rng.normal(size=(200, p))
    effects = np.linalg.qr(rng.choice([-1, 1], size=(p, 5)))[0].T * np.sqrt(p) * 0.85 ** np.arange(5)[:, None]
    figure, (ax,) = panels(6.4, height=3.3)
    frame(ax, (0.4, p + 0.6), (0, 9), ("Axis", "Eigenvalue"))
    ax.set_xticks(range(1, p + 1))
    key(ax, RULES, loc="upper right")

    def draw(level: float, planted: int, n: int) -> Numbers:
        X = causes[:n, :planted] @ effects[:planted] + level * noise[:n]
        found = interpret.parallel_analysis(X, scale=True, draws=100)
        L, lines = found.eigenvalues, (np.ones(p), p * interpret.broken_stick(p), found.thresholds)
        marks.thin_bars(ax, L, color=SKY, linewidth=17)
        kept = {"Real axes": str(planted), "80% of the variance": str(np.sum(L.cumsum() < 0.8 * p) + 1)}
        for (name, look), line in zip(RULES.items(), lines, strict=True):
            ax.plot(range(1, p + 1), line, **look, zorder=4)
            kept[name] = str(interpret.leading_run(L, line))
        return kept

    return Explorer(
        figure,
        draw,
        "A scree plot in which three bars stand above the thresholds of all three rules.",
        fixed_backdrop=True,
        level=slider("Noise", 1, 0.5, 5, 0.5),
        planted=slider("Real axes", 3, 0, 5),
        n=ladder("Samples n", 100, [25, 50, 100, 200]),
    )


def two_groups() -> Explorer:
    """Move two long clouds apart, and see which axis separates them."""
    cloud, sides = datasets.exact_cloud(50, [9, 0.09], seed=3), np.repeat([-0.5, 0.5], 50)
    names = np.repeat(["females", "males"], 50)
    figure, (left, right) = panels(4, 4, height=3.4)
    plane(left, (-11, 11), (-9, 9), ("Size", "Shape"))
    frame(right, (-11, 11), (1.6, -0.6), ("Score", ""))
    right.set_yticks([0, 1], ["PC1", "PC2"])
    marks.group_key(right, ["females", "males"], loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    key(left, {"PC1": AXIS_STYLES[0], "PC2": AXIS_STYLES[1]}, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)

    def draw(gap: float) -> Numbers:
        X = np.vstack([cloud, -cloud]) + np.outer(sides, (0, gap))
        result = pca(X)
        marks.grouped_dots(left, X, names, markersize=4)
        for j in range(2):
            marks.line_through(left, (0, 0), result.eigenvectors[:, j], j, linewidth=1.2)
            marks.grouped_dots(right, np.column_stack([result.scores[:, j], j + 0.25 * sides]), names, markersize=4)
        axis = abs(sides @ result.scores).argmax()
        return {
            "The groups differ on": f"PC{axis + 1}" if gap > 0 else "neither axis",
            "Share of PC1": f"{result.explained[0]:.0%}",
            "Share of PC2": f"{result.explained[1]:.0%}",
        }

    alt = "Females and males form one long cloud. The slider moves them apart, into two parallel clouds."
    return Explorer(figure, draw, alt, fixed_backdrop=True, gap=slider("Difference in shape", 0, 0, 10, 0.5))


def wobble() -> Explorer:
    """Draw PC1 of a hundred resamples."""
    figure, (left, right) = panels(3.8, 4.2, height=3.4)
    plane(left, (-3.6, 3.6), (-3.6, 3.6), ("Variable 1", "Variable 2"), "PC1 of each resample")
    frame(
        right,
        (48, 100),
        (-4, 94),
        ("Share of PC1 (%)", "Angle to the table's PC1 (°)"),
        "One diamond for each resample",
    )

    def draw(ratio: float, n: int) -> Numbers:
        X = datasets.exact_cloud(n, [1, ratio], angle=30, seed=5)
        resamples = np.random.default_rng(0).choice(X, (100, n))
        Y = resamples - resamples.mean(axis=1, keepdims=True)
        L, U = np.linalg.eigh(Y.mT @ Y)
        axes, shares = U[:, :, -1], 100 * L[:, -1] / L.sum(axis=1)
        angles = np.degrees(np.arccos(abs(axes @ marks.heading_vector(30)).clip(0, 1)))
        marks.segments(left, -3.4 * axes, 3.4 * axes, color=RED, alpha=0.2, linewidth=0.8)
        marks.dots(left, X, markersize=3.5)
        marks.dots(right, np.column_stack([shares, angles]), color=RED, marker="D", markersize=3.5)
        return {
            "Share of PC1 in the table": f"{1 / (1 + ratio):.0%}",
            "Middle 95% of the resamples' shares": "{:.0f}% to {:.0f}%".format(*np.quantile(shares, [0.025, 0.975])),
            "95% of the angles are below": f"{np.quantile(angles, 0.95):.0f}°",
        }

    alt = "A hundred lines pass through a cloud, in nearly the same direction. Each is PC1 of one resample."
    sizes = [10, 20, 50, 100, 200]
    return Explorer(
        figure,
        draw,
        alt,
        fixed_backdrop=True,
        ratio=slider("λ₂ / λ₁", 0.2, 0.1, 0.9, 0.1),
        n=ladder("Samples n", 50, sizes),
    )
