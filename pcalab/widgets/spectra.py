"""Widgets for lesson 15."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pcalab import datasets, pca
from pcalab.exercises.spectra import q_limit, snv, t2_and_q, t2_limit
from pcalab.plots import marks
from pcalab.plots.inputs import along_a_spectrum, shown
from pcalab.plots.style import BLUE, FAINT, GREY, INK, RED, frame, key, panels
from pcalab.result import PCAResult
from pcalab.widgets.machinery.controls import menu, slider
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

AXES = 4
OUTLIER = 7  # the position of the sample that the lesson removes from its calibration set
STAR: dict[str, Any] = {"marker": "*", "color": RED, "markersize": 15, "alpha": 1}


def scatter() -> Explorer:
    """Lift, stretch and tilt the spectrum of a lean sample, and compare it with a fat one, with and without SNV."""
    meat = datasets.tecator()
    lean, fat = np.array(meat.data)[meat.labels["fat"].argsort().to_numpy()[[20, -20]]]
    wavelengths, title = along_a_spectrum(meat)
    ramp = np.linspace(-0.5, 0.5, len(lean))
    figure, (left, right) = panels(4, 4, height=3.1)
    frame(left, (850, 1050), (0.5, 7), (title, "Absorbance"), "As measured")
    frame(right, (850, 1050), (-3, 2.2), (title, "Standardized absorbance"), "After SNV")
    looks: dict[str, Any] = {"lean": {"color": BLUE}, "fat": {"color": RED, "linestyle": "--"}}
    key(left, looks, loc="upper left", ncols=2)

    def draw(lift: float, stretch: float, tilt: float) -> Numbers:
        pair = np.array([lift + stretch * lean + tilt * ramp, fat])
        for ax, curves in ((left, pair), (right, snv(pair))):
            for curve, look in zip(curves, looks.values(), strict=True):
                ax.plot(wavelengths, curve, **look)
        return {
            "Distance as measured": f"{np.linalg.norm(pair[0] - pair[1]):.2f}",
            "Distance after SNV": f"{np.linalg.norm(np.subtract(*snv(pair))):.2f}",
        }

    return Explorer(
        figure,
        draw,
        "The spectra of a lean and a fat sample, as measured and after SNV. The fat one has a small peak near 930 nm.",
        fixed_backdrop=True,
        lift=slider("Lift", 0, -0.5, 1.5, 0.1),
        stretch=slider("Stretch", 1, 0.7, 1.5, 0.1),
        tilt=slider("Tilt", 0, -0.4, 0.4, 0.1),
    )


def judged(Z: np.ndarray, model: PCAResult) -> np.ndarray:
    """Return T² and Q, in two columns."""
    return np.column_stack(t2_and_q(Z, model.mean, model.eigenvectors, model.eigenvalues))


def left_out(Z: np.ndarray) -> tuple[list[PCAResult], np.ndarray, np.ndarray]:
    """Return the model without each sample, each sample's T² and Q in that model, and the two limits."""
    models = [pca(np.delete(Z, i, axis=0), AXES) for i in range(len(Z))]
    distances = np.vstack([judged(Z[[i]], model) for i, model in enumerate(models)])
    return models, distances, np.array([t2_limit(len(Z), AXES), q_limit(distances[:, 1])])


def on_the_chart(distances: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """The scales are logarithmic. A sample beyond them is drawn at the edge."""
    return np.log10(distances / limits).clip((-1.9, -2.9), (1.4, 1.9))


def alarm_chart(ax: Axes, distances: np.ndarray, limits: np.ndarray) -> None:
    frame(ax, (-2, 1.5), (-3, 2), ("T² ÷ its limit", "Q ÷ its limit"), "Known samples (dots), and this sample (★)")
    ax.set_xticks([-2, -1, 0, 1], ["0.01", "0.1", "1", "10"])
    ax.set_yticks([-3, -2, -1, 0, 1, 2], ["0.001", "0.01", "0.1", "1", "10", "100"])
    ax.fill([-2, 0, 0, -2], [-3, -3, 0, 0], color=FAINT, alpha=0.5, linewidth=0)
    ax.axhline(0, color=INK, linewidth=0.8)
    ax.axvline(0, color=INK, linewidth=0.8)
    marks.dots(ax, on_the_chart(distances, limits), markersize=3.5)


def beside_the_limits(distances: np.ndarray, limits: np.ndarray) -> dict[str, str]:
    return {
        "T²": f"{distances[0]:.1f}  (limit {limits[0]:.1f})",
        "Q": f"{distances[1]:.4f}  (limit {limits[1]:.4f})",
    }


def raw_spectra(known: Any) -> np.ndarray:
    return shown(known, rows=(AXES + 4, 300), columns=(AXES + 4, 5000)).X


def calibration(known: Any = None) -> Explorer:
    """Judge each known spectrum against the axes of all the others. They are raw, and by default of meat."""
    if known is None:
        known = datasets.tecator().data.drop_duplicates()[::3]
    Z, (wavelengths, title) = snv(raw_spectra(known)), along_a_spectrum(known)
    models, distances, limits = left_out(Z)
    with_all = pca(Z, AXES).eigenvalues[-1]

    figure, (left, right) = panels(4, 4, height=3.3)
    heights = (Z.min() - 0.2, Z.max() + 0.2)
    frame(left, (wavelengths.min(), wavelengths.max()), heights, (title, "Standardized value"), "Spectra after SNV")
    left.plot(wavelengths, Z.T, color=FAINT, linewidth=0.6)
    alarm_chart(right, distances, limits)

    def draw(row: int) -> Numbers:
        left.plot(wavelengths, Z[row], color=RED, zorder=3)
        marks.dots(right, on_the_chart(distances[row], limits), **STAR)
        without = models[row].eigenvalues[-1]
        return {
            **beside_the_limits(distances[row], limits),
            "Fourth eigenvalue, with this sample": f"{with_all:.4f}",
            "Without this sample": f"{without:.4f}",
        }

    alt = "The known spectra after SNV, with one picked out, beside each sample's T² and Q and their limits."
    return Explorer(figure, draw, alt, fixed_backdrop=True, row=slider("Position", 0, 0, len(Z) - 1))


def spoil(known: Any = None, new: Any = None) -> Explorer:
    """Spoil one spectrum, and judge it against the axes of the known ones. Both are raw, and by default of meat."""
    if known is None:
        meat = datasets.tecator().data.drop_duplicates()
        known, new = meat[::3], meat.iloc[1]
        known = known.drop(known.index[OUTLIER])
    X, (wavelengths, title) = raw_spectra(known), along_a_spectrum(known)
    new = np.array(X[0] if new is None else new, dtype=float)
    if new.shape != X[0].shape:
        raise ValueError(f"new must be one spectrum of {X.shape[1]} values, not of the shape {new.shape}.")
    model = pca(snv(X), AXES)
    _, known_distances, limits = left_out(snv(X))
    spread, places = new.std(ddof=1), np.arange(len(new))
    lift = 4 * spread
    spike = 0.5 * spread * np.exp(-((places - 0.62 * len(new)) ** 2) / 2)
    more_pc2 = 7 * spread * np.sqrt(model.eigenvalues[1]) * model.eigenvectors[:, 1]
    shift = 0.05 * len(new)
    faults = {
        "a higher baseline": lambda size: new + size * lift,
        "an electrical spike": lambda size: new + size * spike,
        "far more of PC2": lambda size: new + size * more_pc2,
        "a shift of the wavelengths": lambda size: np.interp(places + size * shift, places, new),
    }

    figure, (left, right) = panels(4, 4, height=3.3)
    heights = (new.min() - spread, new.max() + 5 * spread)
    frame(left, (wavelengths.min(), wavelengths.max()), heights, (title, "As measured"))
    looks: dict[str, Any] = {"original": {"color": GREY, "linestyle": "--"}, "with the fault": {"color": RED}}
    key(left, looks, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    alarm_chart(right, known_distances, limits)

    def draw(fault: str, amount: int) -> Numbers:
        spoiled = faults[fault](amount / 100)
        for curve, look in zip((new, spoiled), looks.values(), strict=True):
            left.plot(wavelengths, curve, **look)
        [distances] = judged(snv(spoiled[None]), model)
        marks.dots(right, on_the_chart(distances, limits), **STAR)
        alarms = [name for name, is_over in zip(("T²", "Q"), distances > limits, strict=True) if is_over]
        return {
            **beside_the_limits(distances, limits),
            "Verdict": f"stopped by {' and '.join(alarms)}" if alarms else "passes",
        }

    alt = "A spectrum with a fault that you choose, beside its T² and Q, those of the known samples, and the limits."
    return Explorer(
        figure,
        draw,
        alt,
        fixed_backdrop=True,
        fault=menu("Fault", list(faults)),
        amount=slider("How much (%)", 10, 5, 100, 5),
    )
