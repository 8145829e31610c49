"""Widgets for lesson 00."""

import numpy as np

from pcalab.plots import marks, quadrats
from pcalab.plots.style import BLUE, RED, panels, plane
from pcalab.widgets.machinery.controls import grid, slider
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers


def shadow() -> Explorer:
    """A weighted sum is the position of a point's shadow on a line."""
    point = np.array([9.0, 13.0])
    figure, (ax,) = panels(4.4, height=3.7)
    plane(ax, (-20, 20), (-17, 17), ("First value", "Second value"))
    marks.dots(ax, point, markersize=10, alpha=1)
    ax.text(10.3, 13.8, "(9, 13)", color=BLUE)

    def draw(angle: int) -> Numbers:
        u = marks.heading_vector(angle)
        marks.line_through(ax, (0, 0), u, linewidth=0.8)
        marks.segments(ax, (0, 0), (point @ u) * u, color=RED, linewidth=6, alpha=0.35)
        marks.arrow(ax, 5 * u)
        x, y = 3 * u + 2.2 * np.array([u[1], -u[0]])
        marks.write(ax, x, y, "u", bold=True)
        quadrats.shadows(ax, point, (point @ u) * u)
        return {
            "Weights u (the arrow, enlarged)": grid(u, 3),
            "Weighted sum (the shadow)": f"9 × {u[0]:z.3f} + 13 × {u[1]:z.3f} ≈ {point @ u.round(3):z.1f}",
        }

    alt = "The point (9, 13) casts a shadow, at a right angle, on a line through the origin that can be turned."
    return Explorer(figure, draw, alt, fixed_backdrop=True, angle=slider("Angle (°)", 15, 0, 360))
