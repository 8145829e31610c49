"""Widgets for lesson 09."""

from typing import Any

import numpy as np

from pcalab import datasets, pca
from pcalab.plots import marks
from pcalab.plots.inputs import ANY, along_a_spectrum, shown
from pcalab.plots.style import BLUE, GREY, INK, RED, SKY, frame, key, panels
from pcalab.widgets.machinery.controls import ladder, slider
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers


def photograph(table: Any = None) -> Explorer:
    """Rebuild a picture of grey levels from k axes, and count what has to be stored."""
    X = shown(datasets.camera() if table is None else table, rows=(8, 2000), columns=(8, 2000)).X
    (n, p), result = X.shape, pca(X)
    counts = np.arange(1, len(result.eigenvalues) + 1)
    stored = counts * (n + p) + p
    errors = np.sqrt((result.total_variance - result.eigenvalues.cumsum()).clip(0) * (n - 1) / (n * p))
    figure, (left, right) = panels(3.7, 4.3, height=3.6)
    left.set(xlim=(0, p), ylim=(n, 0), aspect="equal")
    left.set_axis_off()
    frame(
        right,
        (-4, 103 * stored[-1] / X.size),
        np.multiply((-0.02, 1.08), errors[0]).tolist(),
        ("Numbers stored (% of the original)", "Typical error (grey levels)"),
    )
    right.plot(100 * stored / X.size, errors, color=GREY)
    right.axvline(100, color=INK, linestyle=":", linewidth=1)

    def draw(k: int) -> Numbers:
        marks.grey_picture(left, 255 * (result.reconstruct(k) - X.min()) / np.ptp(X), (0, p, n, 0))
        marks.dots(right, (100 * stored[k - 1] / X.size, errors[k - 1]), color=RED, marker="D", markersize=8, alpha=1)
        return {
            "Scores + weights + means": f"{n * k:,} + {p * k:,} + {p} = {stored[k - 1]:,}",
            f"Compared with the {X.size:,} pixels": f"{stored[k - 1] / X.size:.1%}",
            "Share of the kept axes": f"{result.explained[:k].sum():.1%}",
            "Typical error": f"{errors[k - 1]:.1f}",
        }

    alt = "A photograph rebuilt from k axes, beside a curve of the typical error against how many numbers are stored."
    even = int(np.sum(stored < X.size))  # the most axes that still save room
    rungs = {1, 2, 3, 5, 10, 20, 30, 50, 100, 150, 400, even, even + 1, len(counts)}
    return Explorer(figure, draw, alt, fixed_backdrop=True, k=ladder("Axes k", 5, sorted(rungs & set(counts.tolist()))))


def digit(table: Any = None) -> Explorer:
    """Build one image from the mean image, an axis at a time. Each row is a square image, by default a digit."""
    X = shown(datasets.digits() if table is None else table, columns=(4, 10_000)).X
    side, result, top = round(X.shape[1] ** 0.5), pca(X), X.max()
    if side**2 != X.shape[1]:
        raise ValueError(f"This picture needs a square image in each row, such as 64 pixels, not {X.shape[1]} columns.")
    figure, (ax,) = panels(6, height=1.7)
    ax.set(xlim=(0, 41), ylim=(8.2, -1.6), aspect="equal")
    ax.set_axis_off()
    for place, title in enumerate(("Mean image", "Latest axis", "Rebuilt so far", "Original")):
        ax.text(11 * place + 4, -0.6, title, ha="center", size=10)

    def draw(k: int, row: int) -> Numbers:
        scores, U = result.scores[row, :k], result.eigenvectors[:, :k]
        rebuilt = result.mean + U @ scores
        mean, so_far, original = ((top - image) / np.ptp(X) for image in (result.mean, rebuilt, X[row]))
        images = (mean, 0.5 - 0.5 * U[:, -1] / abs(U[:, -1]).max(), so_far, original)
        for place, image in enumerate(images):
            marks.grey_picture(ax, image.reshape(side, side) * 255, (11 * place, 11 * place + 8, 8, 0))
        return {
            "Score on the latest axis": f"{scores[-1]:z.1f}",
            "Miss of this image": f"{np.linalg.norm(X[row] - rebuilt):.1f}",
            "Share of the kept axes": f"{result.explained[:k].sum():.0%}",
        }

    alt = "The mean of all images, the latest axis as a picture, one image as rebuilt so far, and its original."
    return Explorer(
        figure,
        draw,
        alt,
        fixed_backdrop=True,
        play="k",
        k=slider("Axes k", 1, 1, min(64, len(result.eigenvalues))),
        row=slider("Digit" if side == 8 else "Row", min(3, len(X) - 1), 0, min(9, len(X) - 1)),
    )


def denoise(table: Any = None) -> Explorer:
    """Add noise to some spectra, and look for the k that comes closest to the clean ones."""
    table = datasets.tecator() if table is None else table
    clean = shown(table, rows=(6, ANY), columns=(5, ANY)).X
    (wavelengths, title), most = along_a_spectrum(table), min(30, len(clean) - 1, clean.shape[1])
    noise = np.random.default_rng(0).normal(size=clean.shape)
    unit = 10.0 ** round(np.log10(clean.std(axis=0).mean() / 0.5))
    levels = [float(f"{unit * level:.1g}") for level in (0.01, 0.02, 0.05, 0.1, 0.2, 0.3)]
    figure, (left, right) = panels(4.3, 3.7, height=3.3)
    limits = (clean[5].min() - 2 * levels[-1], clean[5].max() + 2 * levels[-1])
    frame(left, (wavelengths.min(), wavelengths.max()), limits, (title, "Absorbance" if "nm" in title else "Value"))
    looks = {
        "noisy": {"color": SKY, "linewidth": 0.8},
        "clean": {"color": INK, "linestyle": "--"},
        "rebuilt": {"color": RED},
    }
    key(left, looks, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=1)
    frame(right, (0, most + 1), (0, 130), ("Axes k", "% of the noise added"), "Typical error after rebuilding")

    def draw(k: int, level: float) -> Numbers:
        result = pca(clean + level * noise, most, method="eigen")
        # Each axis adds its part to the rebuilt table, so all the errors follow from two sums.
        gains = np.sum(result.scores * (2 * (clean - result.mean) @ result.eigenvectors - result.scores), axis=0)
        errors = np.sqrt((np.sum((clean - result.mean) ** 2) - gains.cumsum()).clip(0) / clean.size)
        curves = (clean[5] + level * noise[5], clean[5], result.reconstruct(k)[5])
        for curve, look in zip(curves, looks.values(), strict=True):
            left.plot(wavelengths, curve, **look)  # type: ignore[arg-type]
        right.plot(range(1, most + 1), 100 * errors / level, "o-", color=BLUE, markersize=3)
        left_over = 100 * errors[k - 1] / level
        shape = "D" if left_over < 127 else "^"  # Pointing off the top of the scale.
        marks.dots(right, (k, min(127, left_over)), color=RED, marker=shape, markersize=8, alpha=1)
        return {
            "Typical error": f"{errors[k - 1]:#.3g} ({errors[k - 1] / level:.0%})",
            "Best k": str(errors.argmin() + 1),
        }

    alt = "A spectrum: noisy, clean and rebuilt. Beside it, the error first falls as k grows, and then rises."
    return Explorer(
        figure, draw, alt, fixed_backdrop=True, k=slider("Axes k", 1, 1, most), level=ladder("Noise", levels[2], levels)
    )
