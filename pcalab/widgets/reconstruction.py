"""Widgets for lesson 09."""

import numpy as np

from pcalab import datasets, pca
from pcalab.plots import marks
from pcalab.plots.style import BLUE, GREY, INK, RED, SKY, frame, key, panels
from pcalab.widgets.machinery.controls import ladder, slider
from pcalab.widgets.machinery.explorer import Explorer, Numbers


def photograph() -> Explorer:
    """Rebuild the photograph from k axes, and count what has to be stored."""
    X = datasets.camera()
    (n, p), result = X.shape, pca(X)
    counts = np.arange(1, len(result.eigenvalues) + 1)
    stored = counts * (n + p) + p
    errors = np.sqrt((result.total_variance - result.eigenvalues.cumsum()).clip(0) * (n - 1) / (n * p))
    figure, (left, right) = panels(3.7, 4.3, height=3.6)
    left.set(xlim=(0, p), ylim=(n, 0), aspect="equal")
    left.set_axis_off()
    frame(right, (-4, 205), (-1, 50), ("Numbers stored (% of the original)", "Typical error (grey levels)"))
    right.plot(100 * stored / X.size, errors, color=GREY)
    right.axvline(100, color=INK, linestyle=":", linewidth=1)

    def draw(k: int) -> Numbers:
        marks.grey_picture(left, result.reconstruct(k), (0, p, n, 0))
        marks.dots(right, (100 * stored[k - 1] / X.size, errors[k - 1]), color=RED, marker="D", markersize=8, alpha=1)
        return {
            "Scores + weights + means": f"{n * k:,} + {p * k:,} + {p} = {stored[k - 1]:,}",
            f"Of the original {X.size:,}": f"{stored[k - 1] / X.size:.1%}",
            "Variance kept": f"{result.explained[:k].sum():.1%}",
            "Typical error": f"{errors[k - 1]:.1f}",
        }

    alt = "A blurred photograph of a man with a camera, beside a curve of the error against the numbers stored."
    return Explorer(
        figure, draw, alt, k=ladder("Axes k", 5, [1, 2, 3, 5, 10, 20, 30, 50, 100, 150, 255, 256, 400, 511])
    )


def digit() -> Explorer:
    """Build one digit from the mean image, an axis at a time."""
    digits = datasets.digits()
    X, result = digits.data.to_numpy(), pca(digits.data)
    figure, (ax,) = panels(8, height=2.3)
    ax.set(xlim=(0, 41), ylim=(8.2, -1.6), aspect="equal")
    ax.set_axis_off()
    for place, title in enumerate(("Mean image", "Latest axis", "Rebuilt so far", "Original")):
        ax.text(11 * place + 4, -0.6, title, ha="center", size=10)

    def draw(k: int, row: int) -> Numbers:
        scores, U = result.scores[row, :k], result.eigenvectors[:, :k]
        rebuilt = result.mean + U @ scores
        images = (16 - result.mean, 8 - 8 * U[:, -1] / abs(U[:, -1]).max(), 16 - rebuilt, 16 - X[row])
        for place, image in enumerate(images):
            marks.grey_picture(ax, image.reshape(8, 8) * 255 / 16, (11 * place, 11 * place + 8, 8, 0))
        return {
            "Its score on the latest axis": f"{scores[-1]:z.1f}",
            "This image's miss": f"{np.linalg.norm(X[row] - rebuilt):.1f}",
            "Variance kept, over all images": f"{result.explained[:k].sum():.0%}",
        }

    alt = "The mean of all digits, the first axis as a picture, the digit rebuilt from them, and the original 3."
    return Explorer(
        figure, draw, alt, still={"k": 10}, play="k", k=slider("Axes k", 1, 1, 64), row=slider("Digit", 3, 0, 9)
    )


def denoise() -> Explorer:
    """Add noise to the spectra, and look for the k that comes closest to the clean ones."""
    spectra = datasets.tecator().data
    clean, wavelengths, most = spectra.to_numpy(), spectra.columns.to_numpy(), 30
    noise = np.random.default_rng(0).normal(size=clean.shape)
    figure, (left, right) = panels(4.3, 3.7, height=3.3)
    frame(left, (845, 1055), (2.4, 4.4), ("Wavelength (nm)", "Absorbance"))
    looks = {
        "noisy": {"color": SKY, "linewidth": 0.8},
        "clean": {"color": INK, "linestyle": "--"},
        "rebuilt": {"color": RED},
    }
    key(left, looks, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=1)
    frame(right, (0, most + 1), (0, 130), ("Axes k", ""), "Error left (% of the noise added)")

    def draw(k: int, level: float) -> Numbers:
        result = pca(clean + level * noise, most, method="eigen")
        # Each axis adds its part to the rebuilt table, so all the errors follow from two sums.
        gains = np.sum(result.scores * (2 * (clean - result.mean) @ result.eigenvectors - result.scores), axis=0)
        errors = np.sqrt((np.sum((clean - result.mean) ** 2) - gains.cumsum()) / clean.size)
        curves = (clean[5] + level * noise[5], clean[5], result.reconstruct(k)[5])
        for curve, look in zip(curves, looks.values(), strict=True):
            left.plot(wavelengths, curve, **look)  # type: ignore[arg-type]
        right.plot(range(1, most + 1), 100 * errors / level, "o-", color=BLUE, markersize=3)
        left_over = 100 * errors[k - 1] / level
        shape = "D" if left_over < 127 else "^"  # Pointing off the top of the scale.
        marks.dots(right, (k, min(127, left_over)), color=RED, marker=shape, markersize=8, alpha=1)
        return {"Error left": f"{errors[k - 1]:.4f} ({errors[k - 1] / level:.0%})", "Best k": str(errors.argmin() + 1)}

    alt = (
        "A jagged noisy spectrum with a smooth rebuilt one through it. The error is least at a small k, and then rises."
    )
    levels = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3]
    return Explorer(
        figure, draw, alt, still={"k": 4}, k=slider("Axes k", 1, 1, most), level=ladder("Noise", 0.05, levels)
    )
