"""Pictures for lesson 15."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from pcalab.plots import charts, marks
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import (
    AXIS_STYLES,
    BLUE,
    FAINT,
    GREY,
    INK,
    RED,
    SKY,
    around,
    heading,
    name_axes,
    panels,
    plane,
)
from pcalab.result import PCAResult

WAVELENGTH = "Wavelength (nm)"
DASHES = ("-", "--", ":")


def mark_bands(ax: Axes, bands: Mapping[str, float]) -> None:
    """Draw a named vertical line at each band's wavelength, with room for the names above the curves."""
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.12 * (high - low))
    for name, wavelength in bands.items():
        ax.axvline(wavelength, ymax=0.92, color=GREY, linewidth=0.7, linestyle=":")
        marks.write(ax, wavelength, 0.96, name, size=9, transform=ax.get_xaxis_transform())


def before_and_after(
    wavelengths: np.ndarray, X: np.ndarray, Z: np.ndarray, fat: np.ndarray, bands: Mapping[str, float]
) -> Picture:
    figure, axes = panels(4, 4, height=3.3)
    for ax, table, title, quantity in zip(
        axes, (X, Z), ("As measured", "After SNV"), ("Absorbance", "Standardized absorbance"), strict=True
    ):
        curves = LineCollection([np.column_stack([wavelengths, row]) for row in table], array=fat, linewidth=0.8)
        ax.add_collection(curves)
        ax.autoscale_view()
        name_axes(ax, (WAVELENGTH, quantity))
        heading(ax, title)
        mark_bands(ax, bands)
    figure.colorbar(curves, label="Fat (%)")
    return show(figure, "The spectra, coloured by fat. As measured they differ in height, and after SNV in shape.")


def weights(wavelengths: np.ndarray, result: PCAResult, bands: Mapping[str, float]) -> Picture:
    figure, axes = panels(4, 4, height=3.3)
    reach = 1.05 * abs(result.eigenvectors[:, :4]).max()
    for ax, pair in zip(axes, ((0, 1), (2, 3)), strict=True):
        ax.axhline(0, color=FAINT, linewidth=0.8)
        for j in pair:
            ax.plot(wavelengths, result.eigenvectors[:, j], label=charts.axis_label(result, j), **AXIS_STYLES[j])
        ax.set_ylim(-reach, reach)
        ax.legend(frameon=False, fontsize=9, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
        name_axes(ax, (WAVELENGTH, "Weight"))
        mark_bands(ax, bands)
    return show(figure, "The weights of the first four axes, each drawn as a curve against the wavelength.")


def lettered_map(ax: Axes, result: PCAResult, rows: Mapping[str, int]) -> None:
    points = result.scores[:, :2]
    plane(ax, *around(points, 0.07), [charts.axis_label(result, j) for j in (0, 1)], "Scores")
    marks.dots(ax, points, color=GREY, markersize=3.5, alpha=0.5)
    for number, (letter, row) in enumerate(rows.items()):
        marks.dots(ax, points[row], color=marks.group_look(number)["color"], markersize=15, alpha=1, zorder=4)
        marks.write(ax, points[row, 0], points[row, 1], letter, color="white", bold=True)


def three_samples(
    wavelengths: np.ndarray, Z: np.ndarray, result: PCAResult, fat: np.ndarray, rows: Mapping[str, int]
) -> Picture:
    figure, (left, right) = panels(4.2, 3.8, height=3.1)
    lettered_map(left, result, rows)
    for number, (letter, row) in enumerate(rows.items()):
        look = {"color": marks.group_look(number)["color"], "linestyle": DASHES[number % len(DASHES)]}
        right.plot(wavelengths, Z[row], label=f"{letter}: {fat[row]:.1f}% fat", **look)
    right.legend(frameon=False, fontsize=9, loc="lower center", bbox_to_anchor=(0.6, 0))
    name_axes(right, (WAVELENGTH, "Standardized absorbance"))
    heading(right, "Their spectra after SNV")
    return show(figure, "Samples from the two ends and the bottom of the V in the score plot, beside their spectra.")


def with_baselines(
    wavelengths: np.ndarray,
    Z: np.ndarray,
    result: PCAResult,
    rows: Mapping[str, int],
    copies: np.ndarray,
    scores: np.ndarray,
) -> Picture:
    figure, (left, right) = panels(4.2, 3.8, height=3.1)
    lettered_map(left, result, rows)
    marks.dots(left, scores[:, :2], marker="D", color=INK, linestyle="-", linewidth=1, alpha=1)
    right.plot(wavelengths, copies.T, color=GREY, linewidth=0.6)
    for number, letter in enumerate("AB"):
        look = {"color": marks.group_look(number)["color"], "linestyle": DASHES[number]}
        right.plot(wavelengths, Z[rows[letter]], label=letter, linewidth=2, **look)
    right.legend(frameon=False, fontsize=9, loc="upper left")
    name_axes(right, (WAVELENGTH, "Standardized absorbance"))
    heading(right, "A, B and the copies, after SNV")
    return show(figure, "Copies of one lean spectrum with a more and more curved baseline move from B toward A.")


def two_ways(X: np.ndarray, model: PCAResult, new: np.ndarray) -> Picture:
    direction = model.eigenvectors[:, 0]
    shadows = model.mean + np.outer((new - model.mean) @ direction, direction)
    figure, (ax,) = panels(5, height=3.5)
    plane(ax, *around(np.vstack([X, new]), 0.1), ("Daisies", "Clover"), "Known quadrats (dots) and new ones (squares)")
    marks.line_through(ax, model.mean, direction, linewidth=1)
    marks.dots(ax, X, markersize=7)
    marks.segments(ax, new, shadows, linestyle=":", linewidth=1.5)
    marks.dots(ax, new, marker="s", color=INK, markersize=14, alpha=1, zorder=4)
    for number, (x, y) in enumerate(new, start=len(X) + 1):
        marks.write(ax, x, y, str(number), color="white", size=9, bold=True)
    return show(figure, "One new quadrat lies far along the line of PC1. The other lies far from that line.")


def distributions(T2: np.ndarray, Q: np.ndarray, t2_limit: float, q_limit: float) -> Picture:
    figure, axes = panels(4, 4, height=2.9)
    for ax, name, values, limit in zip(axes, ("T²", "Q"), (T2, Q), (t2_limit, q_limit), strict=True):
        # One edge lies on the limit, so that no bar holds samples from both sides of it.
        width = np.ptp(values) / 30
        steps = np.arange(np.floor((values.min() - limit) / width), np.ceil((values.max() - limit) / width) + 1)
        edges = (limit + width * steps).clip(0)
        ax.hist(values[values <= limit], edges.tolist(), color=SKY, edgecolor="white", linewidth=0.4)
        ax.hist(values[values > limit], edges.tolist(), color=RED, edgecolor="white", linewidth=0.4)
        ax.axvline(limit, color=INK, linestyle="--", linewidth=1.2)
        name_axes(ax, (name, "Number of samples"))
        heading(ax, f"{name}: {np.mean(values > limit):.0%} lie above the limit of {limit:.1f}")
    return show(figure, "Histograms of T² and of Q. A dashed line marks each limit, and the bars above it are orange.")


def parts_of_q(wavelengths: np.ndarray, parts: Mapping[str, np.ndarray]) -> Picture:
    if not parts:
        raise ValueError("There is nothing to draw. Put the squared residuals of at least one spectrum into parts.")
    figure, axes = panels(*[2.8] * len(parts), height=2.8)
    for ax, (name, squares) in zip(axes, parts.items(), strict=True):
        ax.bar(wavelengths, squares, width=np.diff(wavelengths).mean(), color=BLUE)
        heading(ax, f"{name}\nQ = {squares.sum():.3f}")
        ax.set_xlabel(WAVELENGTH)
    axes[0].set_ylabel("Squared residual")
    return show(figure, "For each spectrum, a bar at every wavelength shows how much that wavelength adds to its Q.")
