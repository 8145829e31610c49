"""Widgets for lesson 05."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pcalab import datasets, pca, steps, twws
from pcalab.plots import marks
from pcalab.plots.inputs import Shown, shown
from pcalab.plots.style import AXIS_STYLES, BLUE, FAINT, GREEN, GREY, INK, RED, Look, disc, frame, key, panels, plane
from pcalab.safeguards.request import RULES, Rule
from pcalab.widgets.machinery.controls import angle_between, choice, division, divisor_choice, grid, ladder, slider
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

STARTS = {
    "As by hand": (0.5, -0.5, 0.5, 0, 0.5),
    "Random": (-0.62, 0.11, 0.36, 0.69, -0.02),
    "All equal": (1, 1, 1, 1, 1),
    "Unlucky": (0.5, -0.5, 0, -0.5, 0.5),
}
# Where the table's parts stand in their panel: t, the two species, z and the new t.
COLUMNS = (0.6, 2.0, 3.0, 4.4, 5.6)


def first_rounds(Y: np.ndarray, count: int, **options: Any) -> list[twws.Round]:
    """Return exactly count rounds: once nothing changes, the last one repeats."""
    states = list(twws.rounds(Y, tolerance=0, max_rounds=count, **options))
    return states + states[-1:] * (count - len(states))


def starts_for(data: Shown) -> dict[str, tuple[float, ...]]:
    if data.is_quadrats:
        return dict(STARTS)
    second = pca(data.X).scores[:, 1]
    starts = {"Random": tuple(np.random.default_rng(0).normal(size=len(second))), "All equal": (1.0,) * len(second)}
    return starts | {"Unlucky": tuple(second)} if abs(second).max() > 1e-6 * data.step else starts


def write_column(ax: Axes, x: float, values: Iterable[float], digits: int, color: str, top: float = 1) -> None:
    for row, value in enumerate(values):
        marks.write(
            ax, x + 0.35, top + row, f"{value:z.{digits}f}", color=color, ha="right", size=10 if digits < 4 else 8
        )


def rounds(table: Any = None) -> Explorer:
    """Step through the rounds on a small table, with the scores on its margins."""
    data = shown(table, rows=(3, marks.MOST_NUMBERED), columns=(2, 2))
    Y, n, digits = steps.center(data.X), len(data.X), data.digits
    first_axis, foot = pca(Y).eigenvectors[:, 0], n + 1.2
    figure, (sheet, cloud) = panels(4.2, 3.8, height=3.4)
    frame(sheet, (0, 6.2), (n + 2, 0.1 - n / 5))
    sheet.set_axis_off()
    sheet.fill([1.4, 3.6, 3.6, 1.4], [0.5, 0.5, n + 0.5, n + 0.5], color="#EFEFEF")
    first, second = (
        name.lower() if data.is_quadrats else name if len(name) < 8 else f"{name[:5]}…" for name in data.names
    )
    if first == second:
        first, second = "1st", "2nd"
    titles = ("old\nt", f"Y\n{first}", f"\n{second}", "z = Yu", "new t\n= z / s")
    for x, title, colour in zip(COLUMNS, titles, (BLUE, INK, INK, BLUE, BLUE), strict=True):
        sheet.text(x + 0.35, 0.3, title, ha="right", va="bottom", color=colour, weight="bold", size=9, parse_math=False)
    sheet.text(1.3, foot, "u = Y′t", ha="right", va="center", color=RED, weight="bold", size=9)
    for j in range(2):
        write_column(sheet, COLUMNS[1 + j], Y[:, j], digits + int((abs(Y - Y.round(digits)) > 1e-9).any()), INK)
    plane(cloud, *disc(Y), data.centered_names)
    entries = {"direction of u": AXIS_STYLES[0], "PC1 of lesson 03": {"color": FAINT, "linewidth": 6}}
    key(cloud, entries, loc="lower center", bbox_to_anchor=(0.45, 1), ncols=2, columnspacing=1)
    marks.line_through(cloud, (0, 0), first_axis, color=FAINT, linewidth=6)

    def draw(number: int, start: tuple[float, ...], ddof: int) -> Numbers:
        marks.numbered_dots(cloud, Y)
        t = np.array(start) / np.linalg.norm(start)
        if np.ptp(t) == 0:
            write_column(sheet, COLUMNS[0], t, 3, BLUE)
            write_column(sheet, COLUMNS[3], np.zeros(n), 1, BLUE)
            for x in COLUMNS[1:3]:
                write_column(sheet, x, [0], 2, RED, top=foot)
            return {"Length s": "0.0", "Stuck": "u and z are all zeros, and z / s would be 0 / 0"}
        *before, now = first_rounds(Y, number, start=start, ddof=ddof)
        write_column(sheet, COLUMNS[0], before[-1].t if before else t, 3, BLUE)
        write_column(sheet, COLUMNS[3], now.t * now.s, 1 + 2 * digits if now.s < 1e4 else 0, BLUE)
        write_column(sheet, COLUMNS[4], now.t, 3, BLUE)
        for x, score in zip(COLUMNS[1:3], now.u, strict=True):
            write_column(sheet, x, [score], 2 + digits, RED, top=foot)
        for state in before:
            marks.line_through(cloud, (0, 0), state.u, linewidth=0.7, alpha=0.4)
        marks.line_through(cloud, (0, 0), now.u)
        return {
            "Length s": f"{now.s:.{2 + 2 * digits}f}",
            "Eigenvalue estimate": division(now.s, n - ddof, 2 + 2 * digits),
            "u at length 1": grid(now.u / np.linalg.norm(now.u), 3),
            "Angle to PC1": f"{angle_between(now.u, first_axis):.3f}°",
        }

    return Explorer(
        figure,
        draw,
        "The centered table with sample scores at its sides and variable scores below, beside the axis that they give.",
        fixed_backdrop=True,
        play="number",
        number=slider("Round", 1, 1, 8),
        ddof=divisor_choice(),
        start=choice("Start", starts_for(data)),
    )


def gap() -> Explorer:
    """Close the gap between two eigenvalues, and compare the stopping rules."""
    limit = 200
    figure, (left, right) = panels(3, 5, height=3.3)
    frame(left, (-36, 36), (-36, 36), title="The cloud and the axis found")
    left.set(aspect="equal", xticks=[], yticks=[])
    right.set_yscale("log")
    right.set_xscale("log")
    frame(right, (1, limit * 1.15), (1e-14, 3), ("Round", "Error"))
    right.set_xticks([1, 3, 10, 30, 100, 200], ["1", "3", "10", "30", "100", "200"])
    right.set_yticks([1, 1e-4, 1e-8, 1e-12], ["1", "1e-4", "1e-8", "1e-12"])
    right.minorticks_off()
    looks: dict[str, Look] = {"axis": {"color": RED}, "eigenvalue": {"color": BLUE, "linestyle": "--"}}
    entries = {**looks, "tolerance": {"color": GREY, "linestyle": ":"}}
    key(right, entries, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)

    def draw(ratio: float, tolerance: float, rule: Rule) -> Numbers:
        Y = datasets.exact_cloud(60, [100, 100 * ratio], angle=30, seed=1)
        states = list(twws.rounds(Y, rule=rule, tolerance=tolerance, max_rounds=limit))
        u = np.array([state.u for state in states])
        errors = {
            "axis": np.abs(u @ marks.heading_vector(120)) / np.linalg.norm(u, axis=1),
            "eigenvalue": np.abs(np.array([state.eigenvalue for state in states]) / 100 - 1),
        }
        marks.dots(left, Y, markersize=4)
        marks.line_through(left, (0, 0), u[-1])
        right.axhline(tolerance, color=GREY, linestyle=":")
        for name, error in errors.items():
            shown = np.maximum(error, 2e-14)
            right.plot(np.arange(1, len(states) + 1), shown, marker="o", markevery=[-1], **looks[name])
        return {
            "Rounds": str(len(states)) + ("" if states[-1].converged else " (limit: not converged)"),
            **{
                f"Error of the {name}": f"{e[-1]:.0e}" if e[-1] > 1e-14 else "below 1e-14" for name, e in errors.items()
            },
        }

    return Explorer(
        figure,
        draw,
        "A cloud, and the errors of its axis and eigenvalue falling round by round. The eigenvalue's falls faster.",
        fixed_backdrop=True,
        ratio=slider("λ₂ / λ₁", 0.2, 0.05, 0.95, 0.05),
        tolerance=ladder("Tolerance", 1e-8, {f"1e-{power}": 10.0**-power for power in (2, 4, 6, 8, 10)}),
        rule=choice("Stop on the", RULES),
    )


def second_axis(table: Any = None) -> Explorer:
    """Look for axis 2 with Gram-Schmidt in every round, once only, or never."""
    data, limit = shown(table, columns=(2, 2)), 25
    Y, n, result = steps.center(data.X), len(data.X), pca(data.X)
    L, first_axis = result.eigenvalues, result.eigenvectors[:, 0]
    if L[1] < 1e-12 * L[0]:
        raise ValueError("This picture needs a second axis, and the table's samples lie on one line.")
    earlier = list(twws.rounds(Y))[-1].t[:, None]
    figure, (left, right) = panels(4, 4, height=3.4)
    plane(left, *disc(Y), data.centered_names)
    entries = {"axis 1": AXIS_STYLES[0], "search for axis 2": AXIS_STYLES[1]}
    key(left, entries, loc="lower center", bbox_to_anchor=(0.45, 1), ncols=2)
    marks.line_through(left, (0, 0), first_axis)
    frame(right, (0, limit + 1), (0, 1.12 * L[0]), ("Round", "Eigenvalue estimate"))

    def draw(number: int, when: str, ddof: int) -> Numbers:
        start = np.array(next(iter(starts_for(data).values())))
        if when == "at the start only":
            start = twws.gram_schmidt(start, earlier)
        states = first_rounds(Y, number, start=start, ddof=ddof, earlier=earlier if when == "every round" else None)
        marks.line_through(left, (0, 0), states[-1].u, 1, linewidth=2.6)
        marks.numbered_dots(left, Y)
        for name, eigenvalue in zip(("λ₁", "λ₂"), L * (n - 1) / (n - ddof), strict=True):
            right.axhline(eigenvalue, color=FAINT, zorder=0)
            right.text(limit - 0.5, eigenvalue + 0.04 * L[0], name, color=GREY)
        right.plot(range(1, number + 1), [state.eigenvalue for state in states], "s-", color=GREEN, markersize=4)
        return {
            "Eigenvalue estimate": f"{states[-1].eigenvalue:.{2 + 2 * data.digits}f}",
            "Angle to axis 1": f"{angle_between(states[-1].u, first_axis):.1f}°",
            "Overlap of t with t₁": f"{abs(states[-1].t @ earlier[:, 0]):.10f}",
        }

    return Explorer(
        figure,
        draw,
        "With Gram-Schmidt in every round, the search for the second axis stays at a right angle to the first.",
        fixed_backdrop=True,
        play="number",
        number=slider("Round", 5, 1, limit),
        ddof=divisor_choice(),
        when=choice("Gram-Schmidt", ["every round", "never", "at the start only"]),
    )
