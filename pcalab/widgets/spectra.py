"""Widgets for lesson 15."""

from typing import Any

import numpy as np

from pcalab import datasets, pca
from pcalab.exercises.spectra import snv, t2_and_q
from pcalab.plots import marks
from pcalab.plots.inputs import along_a_spectrum, shown
from pcalab.plots.style import BLUE, FAINT, GREY, INK, RED, frame, key, panels
from pcalab.result import PCAResult
from pcalab.widgets.machinery.controls import menu, slider
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

AXES = 4
DRAWS = 100_000  # for the quantiles of F and χ², as in the lesson


def scatter() -> Explorer:
    """Lift and stretch the spectra of a lean and a fat sample, with and without SNV."""
    meat = datasets.tecator()
    lean, fat = np.array(meat.data)[meat.labels["fat"].argsort().to_numpy()[[20, -20]]]
    wavelengths, title = along_a_spectrum(meat)
    figure, (left, right) = panels(4, 4, height=3.1)
    frame(left, (850, 1050), (1, 7), (title, "Absorbance"), "As measured")
    frame(right, (850, 1050), (-1.7, 1.9), (title, ""), "After SNV")
    looks: dict[str, Any] = {"lean": {"color": BLUE}, "fat": {"color": RED, "linestyle": "--"}}
    key(left, looks, loc="upper left", ncols=2)

    def draw(lift: float, stretch: float) -> Numbers:
        pair = np.array([lift + stretch * lean, fat])
        for ax, curves in ((left, pair), (right, snv(pair))):
            for curve, look in zip(curves, looks.values(), strict=True):
                ax.plot(wavelengths, curve, **look)
        return {
            "Distance between them, as measured": f"{np.linalg.norm(pair[0] - pair[1]):.2f}",
            "After SNV": f"{np.linalg.norm(np.subtract(*snv(pair))):.2f}",
        }

    return Explorer(
        figure,
        draw,
        "The spectra of a lean and a fat sample, as measured and after SNV, where the fat one has a bump near 930 nm.",
        fixed_backdrop=True,
        lift=slider("Lift the lean one", 0, -0.5, 1.5, 0.1),
        stretch=slider("Stretch it", 1, 0.7, 1.5, 0.1),
    )


def judged(Z: np.ndarray, model: PCAResult) -> np.ndarray:
    return np.column_stack(t2_and_q(Z, model.mean, model.eigenvectors, model.eigenvalues))


def spoil(known: Any = None, new: Any = None) -> Explorer:
    """Spoil one spectrum, and judge it against the axes of the known ones. Both are raw, and by default of meat."""
    if known is None:
        meat = datasets.tecator().data.drop_duplicates()
        known, new = meat[::3], meat.iloc[1]
    X, (wavelengths, title) = shown(known, rows=(AXES + 4, 300), columns=(AXES + 4, 5000)).X, along_a_spectrum(known)
    new, Z, n = np.array(X[0] if new is None else new, dtype=float), snv(X), len(X)
    if new.shape != X[0].shape:
        raise ValueError(f"new must be one spectrum of {X.shape[1]} values, not of the shape {new.shape}.")
    model, rng = pca(Z, AXES), np.random.default_rng(0)
    left_out = np.vstack([judged(Z[[i]], pca(np.delete(Z, i, axis=0), AXES)) for i in range(n)])
    m, v = left_out[:, 1].mean(), left_out[:, 1].var(ddof=1)
    t2_limit = AXES * (n**2 - 1) / (n * (n - AXES)) * np.quantile(rng.f(AXES, n - AXES, DRAWS), 0.95)
    q_limit = v / (2 * m) * np.quantile(np.random.default_rng(0).chisquare(2 * m**2 / v, DRAWS), 0.95)
    spread, places = new.std(ddof=1), np.arange(len(new))
    faults = {
        "a higher baseline": np.full(len(new), 4 * spread),
        "a speck of dirt": 0.5 * spread * np.exp(-((places - 0.62 * len(new)) ** 2) / 2),
        "far more of PC2": 7 * spread * np.sqrt(model.eigenvalues[1]) * model.eigenvectors[:, 1],
        "a slip of the wavelengths": np.interp(places + 0.05 * len(new), places, new) - new,
    }

    figure, (left, right) = panels(4, 4, height=3.3)
    frame(
        left,
        (wavelengths.min(), wavelengths.max()),
        (new.min() - spread, new.max() + 5 * spread),
        (title, "As measured"),
    )
    looks: dict[str, Any] = {"sound": {"color": GREY, "linestyle": "--"}, "spoiled": {"color": RED}}
    key(left, looks, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    frame(right, (-2, 1.5), (-2.5, 2.5), ("T² ÷ its limit", "Q ÷ its limit"), "Known samples (dots), and this one (★)")
    right.set_xticks([-2, -1, 0, 1], ["0.01", "0.1", "1", "10"])
    right.set_yticks([-2, -1, 0, 1, 2], ["0.01", "0.1", "1", "10", "100"])
    right.fill([-2, 0, 0, -2], [-2.5, -2.5, 0, 0], color=FAINT, alpha=0.5, linewidth=0)
    right.axhline(0, color=INK, linewidth=0.8)
    right.axvline(0, color=INK, linewidth=0.8)
    marks.dots(right, np.log10(left_out / (t2_limit, q_limit)), markersize=3.5)

    def draw(fault: str, amount: int) -> Numbers:
        spoiled = new + amount / 100 * faults[fault]
        for curve, look in zip((new, spoiled), looks.values(), strict=True):
            left.plot(wavelengths, curve, **look)
        [[T2, Q]] = judged(snv(spoiled[None]), model)
        place = np.log10([T2 / t2_limit, Q / q_limit]).clip((-1.9, -2.4), (1.4, 2.4))
        marks.dots(right, place, marker="*", color=RED, markersize=15, alpha=1)
        alarms = [name for name, is_over in (("T²", T2 > t2_limit), ("Q", Q > q_limit)) if is_over]
        return {
            "T²": f"{T2:.1f}  (limit {t2_limit:.1f})",
            "Q": f"{Q:.4f}  (limit {q_limit:.4f})",
            "Verdict": f"stopped by {' and '.join(alarms)}" if alarms else "passes",
        }

    alt = "A spectrum that can be spoiled, beside its T² and Q among the known samples', with a limit for each."
    return Explorer(
        figure,
        draw,
        alt,
        fixed_backdrop=True,
        fault=menu("Fault", list(faults)),
        amount=slider("How much (%)", 10, 5, 100, 5),
    )
