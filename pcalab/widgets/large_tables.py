"""Widgets for lesson 10."""

import time
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pcalab import datasets, steps, twws
from pcalab.browser import IS_BROWSER
from pcalab.large import lanczos
from pcalab.plots import marks
from pcalab.plots.style import BLUE, GREY, RED, Look, frame, key, panels
from pcalab.widgets.machinery.controls import choice, ladder
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

ROUTES = ["SVD of Y", "Eigenanalysis", "TWWS", "Lanczos"]
RATIOS = [0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 0.99]
ERROR = 1e-8


def route_panel(ax: Axes, routes: list[str], ticks: dict[int, str], title: str) -> None:
    """Set up a bar for each route, on a scale of powers of ten."""
    frame(ax, (min(ticks), max(ticks)), (len(routes) - 0.4, -0.6), title=title)
    ax.set_yticks(range(len(routes)), routes)
    ax.set_xticks(list(ticks), list(ticks.values()))


def route_bars(ax: Axes, amounts: np.ndarray) -> None:
    rows, start = np.arange(len(amounts)), ax.get_xlim()[0]
    ends = np.column_stack([np.log10(amounts), rows])
    marks.segments(ax, np.column_stack([np.full(len(rows), start), rows]), ends, color=BLUE, linewidth=14)
    marks.dots(ax, ends[amounts.argmin()] + (0.04 * np.ptp(ax.get_xlim()), 0), marker="*", color=RED, markersize=13)


def in_bytes(numbers: float) -> str:
    power = min(4, int(np.log10(8 * numbers) // 3))
    return f"{8 * numbers / 1000**power:,.0f} {('bytes', 'kB', 'MB', 'GB', 'TB')[power]}"


def three_digits(number: float) -> str:
    return np.format_float_positional(number, precision=3, fractional=False, trim="-")


def costs() -> Explorer:
    """Count the multiplications and the memory of the three routes of the core course."""
    routes = ROUTES[:3]
    figure, (left, right) = panels(4, 4, height=2.3)
    route_panel(
        left, routes, {3: "10³", 6: "10⁶", 9: "10⁹", 12: "10¹²", 15: "10¹⁵", 18: "10¹⁸"}, "Multiplications (★ fewest)"
    )
    route_panel(right, routes, {2: "", 3: "kB", 6: "MB", 9: "GB", 12: "TB", 14: ""}, "Extra memory (★ least)")

    def draw(n: int, p: int, k: int, ratio: float) -> Numbers:
        rounds, m = int(np.ceil(np.log(ERROR) / np.log(ratio) - 1e-9)), min(n, p)
        work = np.array([3 * n * p * m, n * p**2 / 2 + 4 * p**3, 2 * n * p * k * rounds], dtype=float)
        memory = np.array([2 * n * p, 2 * p**2, k * (n + p)], dtype=float)
        route_bars(left, work)
        route_bars(right, 8 * memory)
        return {
            "Memory for the table": in_bytes(n * p),
            "Rounds for each axis": f"{rounds:,}",
            "Multiplications: TWWS ÷ eigenanalysis": three_digits(work[2] / work[1]),
            "Extra memory: eigenanalysis": in_bytes(memory[1]),
            "Extra memory: TWWS": in_bytes(memory[2]),
        }

    return Explorer(
        figure,
        draw,
        "Bars compare three methods. For two axes of this table, TWWS needs the least work and the least memory.",
        fixed_backdrop=True,
        n=ladder("Samples n", 10_000, {f"{10**power:,}": 10**power for power in range(2, 7)}),
        p=ladder("Variables p", 2_000, {f"{p:,}": p for p in (20, 100, 500, 2_000, 20_000, 100_000)}),
        k=ladder("Axes k", 2, [1, 2, 5, 10, 20]),
        ratio=ladder("λ₂ / λ₁", 0.5, RATIOS),
    )


def keeping_rounds() -> Explorer:
    """Follow the error of the latest round, and of the best mix of all rounds."""
    limit, size = 60, 200
    figure, (left, right) = panels(3.2, 4.8, height=3.1)
    frame(left, (0.3, 20.7), (0, 1.05), ("Axis", "Eigenvalue"), "The first 20 of 200 eigenvalues")
    left.set_xticks([1, 5, 10, 15, 20])
    frame(right, (0, limit + 1), (-10, 0.4), ("Round", "Error of PC1"))
    right.set_yticks([0, -4, -8], ["1", "1e-4", "1e-8"])
    right.axhline(np.log10(ERROR), color=GREY, linestyle=":")
    looks: dict[str, Look] = {"TWWS": {"color": BLUE, "linestyle": "--"}, "Lanczos": {"color": RED}}
    key(right, looks, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)

    def draw(ratio: float) -> Numbers:
        # Seen along the true axes, a round just multiplies each entry of u by its eigenvalue.
        L = np.asarray(ratio ** np.arange(size), dtype=np.float64)
        fading = ratio ** (2 * np.arange(1, 2001))
        others = np.sqrt(fading * (1 - fading ** (size - 1)) / (1 - fading))  # The length of all but the first.
        kept, u, best = np.empty((size, 0)), L, [1.0]
        while len(best) <= limit and best[-1] > 1e-11:
            u = twws.gram_schmidt(u, kept)
            kept = np.column_stack([kept, u / np.linalg.norm(u)])
            u = L * kept[:, -1]
            best.append(float(np.linalg.norm(kept[1:] @ np.linalg.eigh((kept.T * L) @ kept)[1][:, -1])))
        errors = {"TWWS": others / np.hypot(1, others), "Lanczos": np.array(best[1:])}
        marks.thin_bars(left, L[:20], color=GREY, linewidth=6)
        for name, error in errors.items():
            right.plot(np.arange(1, len(error[:limit]) + 1), np.log10(error[:limit].clip(1e-12)), **looks[name])
        return {f"Rounds to 1e-8, {name}": f"{np.argmax(error < ERROR) + 1:,}" for name, error in errors.items()}

    alt = "The error of each method falls in every round. The error of Lanczos reaches 1e-8 long before that of TWWS."
    return Explorer(figure, draw, alt, fixed_backdrop=True, ratio=ladder("λ₂ / λ₁", 0.5, RATIOS))


def run_route(name: str, Y: np.ndarray, k: int) -> int | None:
    """Find k axes with the plain code of the lessons. Return the rounds, if the route has any."""
    if name == "TWWS":
        return sum(last.number for last in twws.find_axes(Y, k, tolerance=ERROR)[2])
    if name == "Lanczos":
        return lanczos.leading_vectors(lambda U: Y.T @ (Y @ U), Y.shape[1], k, ERROR, 1000, 200).rounds
    if name == "Eigenanalysis":
        steps.decompose(steps.covariance(Y))
    else:
        steps.decompose_svd(Y)
    return None


def race() -> Explorer:
    """Time the four methods here and now. It starts empty, as a stored time would be another machine's."""
    figure, (ax,) = panels(6, height=2.4)
    route_panel(
        ax,
        ROUTES,
        {-3: "1 ms", -2: "10 ms", -1: "0.1 s", 0: "1 s", 1: "10 s", 2: ""},
        "Time to find 3 axes (★ fastest)",
    )

    def draw(table: tuple[Any, ...]) -> Numbers:
        if not table:
            smaller = " The tables are smaller here, because a browser computes more slowly." if IS_BROWSER else ""
            return {"Ready": f"Choose a table.{smaller}"}
        Y, times, numbers = datasets.geometric_table(*table), [], {}
        for name in ROUTES:
            start = time.perf_counter()
            rounds = run_route(name, Y, 3)
            times.append(time.perf_counter() - start)
            numbers[name] = f"{1000 * times[-1]:,.0f} ms" + (f", {rounds:,} rounds" if rounds else "")
        route_bars(ax, np.array(times))
        return numbers

    rows, side = (5_000, 500) if IS_BROWSER else (20_000, 1_500)
    tables = {"none": (), f"{rows:,} × 50": (rows, 50, 0.5)}
    tables |= {f"{side:,} × {side:,}, ratio {ratio}": (side, side, ratio) for ratio in (0.3, 0.99)}
    alt = "A chart with a bar for the time that each of the four methods takes, once a table is chosen."
    return Explorer(figure, draw, alt, fixed_backdrop=True, ahead=False, table=choice("Table", tables))
