"""Pictures for lesson 10."""

from pcalab.plots import marks
from pcalab.plots.charts import axis_label
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import GREY, INK, ORANGE, SKY, panels
from pcalab.result import PCAResult


def what_is_stored() -> Picture:
    figure, (ax,) = panels(6.4, height=2.7)
    ax.set(xlim=(0, 24), ylim=(8.6, -1.4), aspect="equal")
    ax.set_axis_off()
    boxes = [(1, 1, 5, 7), (14, 1, 5, 7), (7, 1, 5, 5), (19.4, 1, 0.3, 7), (14, 0.3, 5, 0.3)]
    for number, (x, y, width, height) in enumerate(boxes):
        ax.fill([x, x + width, x + width, x], [y, y, y + height, y + height], color=SKY if number < 2 else ORANGE)
    for x, y, text in [
        (3.5, 4.5, "Y\nn × p"),
        (9.5, 3.5, "C\np × p"),
        (16.5, 4.5, "Y\nn × p"),
        (20.3, 4.5, "t"),
        (13.4, 0.4, "u"),
    ]:
        ax.text(x, y, text, ha="center", va="center", color=INK)
    ax.text(1, -0.6, "Eigenanalysis stores the matrix C", color=GREY)
    ax.text(14, -0.6, "TWWS stores two vectors", color=GREY)
    return show(figure, "Beside the table, eigenanalysis needs a large square matrix, and TWWS only two thin vectors.")


def patch_axes(result: PCAResult) -> Picture:
    figure, axes = panels(*[1.33] * 6, height=1.6)
    for j, ax in enumerate(axes):
        weights = result.eigenvectors[:, j].reshape(16, 16)
        marks.grey_picture(ax, 128 + 110 * weights / abs(weights).max(), (0, 16, 16, 0))
        ax.set_title(axis_label(result, j), size=9)
        ax.set_axis_off()
    return show(
        figure,
        "Six axes as patches. One is evenly light, two go from dark to light, and three have broad bands or spots.",
    )
