"""Assignment 6's meat spectra: a calibration set with one outlier, and new samples of which some are spoiled."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from pcalab import datasets, pca
from pcalab.exercises.own_data import chance_for
from pcalab.exercises.spectra import snv, t2_and_q
from pcalab.result import PCAResult
from pcalab.safeguards.validation import Matrix, Vector

if TYPE_CHECKING:
    import pandas as pd

Chance = np.random.RandomState
Fault = Callable[[Vector, PCAResult, Chance], Vector]

KNOWN, NEW = 50, 8
TRIAL_AXES = 4  # for the search for the outlier
SHARE, SHARE_MARGIN = 0.99, 0.001  # The model keeps the fewest axes that hold more than SHARE.
OUTLIER_MARGIN = 6  # The outlier's T² or Q is this many times that of any other sample.
BELOW, ABOVE = 0.6, 1.7  # No new sample's T² or Q lies between these multiples of its limit.
TRIES = 40  # for one sample, before the whole set is drawn again
# `t2_limit` and `q_limit` use random numbers that may change with numpy's version, and a student's draw must not.
T2_LIMITS = {3: 8.9, 4: 11.2}  # for KNOWN - 1 samples, by the number of axes


def rough_q_limit(Q: Vector) -> float:
    """Return about what `q_limit` does, by the Wilson-Hilferty approximation of the χ² quantile."""
    spread = Q.var(ddof=1) / (9 * Q.mean() ** 2)
    return float(Q.mean() * (1 - spread + 1.645 * np.sqrt(spread)) ** 3)


def judged_by(model: PCAResult, Z: Matrix) -> Matrix:
    """Return T² and Q, in two columns."""
    return np.column_stack(t2_and_q(Z, model.mean, model.eigenvectors, model.eigenvalues))


def left_out(Z: Matrix, k: int) -> Matrix:
    """Return each sample's T² and Q, in a model of k axes that is made from all the other samples."""
    return np.vstack([judged_by(pca(np.delete(Z, i, axis=0), k), Z[[i]]) for i in range(len(Z))])


def unspoiled(spectrum: Vector, model: PCAResult, chance: Chance) -> Vector:
    return spectrum


def spiked(spectrum: Vector, model: PCAResult, chance: Chance) -> Vector:
    spike = np.zeros(len(spectrum))
    peak = chance.choice(np.arange(8, len(spectrum) - 8))
    spike[peak - 1 : peak + 2] = (0.5, 1, 0.5)
    return spectrum + chance.uniform(0.4, 1.6) * spectrum.std() * spike


def shifted(spectrum: Vector, model: PCAResult, chance: Chance) -> Vector:
    places, edge = np.arange(len(spectrum)), 6
    longer = np.pad(spectrum, edge, mode="reflect", reflect_type="odd")  # The curve goes on smoothly at both ends.
    shift = chance.choice([-1, 1]) * chance.uniform(2, edge)
    return np.interp(places + edge + shift, np.arange(len(longer)), longer)


def extreme(spectrum: Vector, model: PCAResult, chance: Chance) -> Vector:
    """Add far more, or far less, of a shape that the model knows."""
    axis = chance.choice(np.arange(1, len(model.eigenvalues)))
    score = chance.choice([-1, 1]) * chance.uniform(4, 9) * np.sqrt(model.eigenvalues[axis])
    return spectrum + spectrum.std() * score * model.eigenvectors[:, axis]


def bent(spectrum: Vector, model: PCAResult, chance: Chance) -> Vector:
    """Lower the baseline more and more toward the long wavelengths."""
    return spectrum - chance.uniform(3, 7) * spectrum.std() * np.linspace(-0.5, 1, len(spectrum)) ** 2


# Whether each fault puts T² and Q above their limits. A shift may also raise T².
ALARMS: dict[Fault, list[tuple[bool, bool]]] = {
    unspoiled: [(False, False)],
    spiked: [(False, True)],
    shifted: [(False, True), (True, True)],
    extreme: [(True, False)],
}


def is_clear(fault: Fault, spectrum: Vector, model: PCAResult, limits: Vector) -> bool:
    """Whether T² and Q are far from their limits, and the contribution plot looks like a spike only if it is one."""
    Z = snv(spectrum[None])
    [multiples] = judged_by(model, Z) / limits
    if np.any((multiples > BELOW) & (multiples < ABOVE)) or tuple(multiples > 1) not in ALARMS[fault]:
        return False
    y = Z[0] - model.mean
    squares = (y - model.eigenvectors @ (y @ model.eigenvectors)) ** 2
    narrow_part = np.convolve(squares, np.ones(3)).max() / squares.sum()
    return bool(narrow_part > 0.8 if fault is spiked else narrow_part < 0.35)


def new_samples(pool: Matrix, faults: list[Fault], model: PCAResult, limits: Vector, chance: Chance) -> Matrix | None:
    """Give each fault to another spectrum that would pass without it."""
    passing = iter(pool[np.all(judged_by(model, snv(pool)) < BELOW * limits, axis=1)])
    found = []
    for fault in faults:
        tries = (fault(spectrum, model, chance) for spectrum in passing)
        found.append(next((each for each in tries if is_clear(fault, each, model, limits)), None))
    return None if any(each is None for each in found) else np.array(found)


def with_an_outlier(good: Matrix, pool: Matrix, fault: Fault, model: PCAResult, chance: Chance) -> Matrix | None:
    """Insert a spoiled spectrum that is the only one to stand out, in T² or in Q."""
    trial = pca(snv(good), TRIAL_AXES)
    usual = judged_by(trial, snv(good)).max(axis=0)
    tries = (fault(spectrum, model, chance) for spectrum in pool)
    outlier = next((each for each in tries if np.any(judged_by(trial, snv(each[None])) > 20 * usual)), None)
    if outlier is None:
        return None
    position = chance.choice(KNOWN)
    known = np.insert(good, position, outlier, axis=0)
    values = left_out(snv(known), TRIAL_AXES)
    others = np.delete(values, position, axis=0)
    second, first = np.sort(values, axis=0)[-2:]
    stands_out = np.any(values[position] > OUTLIER_MARGIN * others.max(axis=0))
    has_a_rival = np.any((values.argmax(axis=0) != position) & (first > 2 * second))
    return known if stands_out and not has_a_rival else None


def clear_draw(meat: Matrix, chance: Chance) -> tuple[Matrix, Matrix]:
    k = int(chance.choice(list(T2_LIMITS)))
    outlier_fault = (spiked, shifted, bent)[chance.choice(3)]
    faults: list[Fault] = [spiked, shifted, extreme, (unspoiled, shifted, extreme)[chance.choice(3)]]
    faults += [unspoiled] * (NEW - len(faults))
    while True:
        good, spare, pool = np.split(meat[chance.permutation(len(meat))], [KNOWN - 1, KNOWN - 1 + TRIES])
        Z = snv(good)
        model = pca(Z, k)
        before, reached = np.cumsum(model.explained)[-2:]
        if before > SHARE - SHARE_MARGIN or reached < SHARE + SHARE_MARGIN:
            continue
        values = left_out(Z, k)
        limits = np.array([T2_LIMITS[k], rough_q_limit(values[:, 1])])
        has_another_outlier = np.any(values > 3 * limits)
        hides_a_slip = rough_q_limit(judged_by(model, Z)[:, 1]) > 0.85 * limits[1]  # leave-one-out must matter
        if has_another_outlier or hides_a_slip:
            continue
        known = with_an_outlier(good, spare, outlier_fault, model, chance)
        new = new_samples(pool, faults, model, limits, chance)
        if known is not None and new is not None:
            return known, new


def repacked(spectra: Matrix, chance: Chance) -> Matrix:
    """Lift and stretch each spectrum a little, so that the unspoiled ones differ from the real table too."""
    return spectra * chance.uniform(0.9, 1.1, (len(spectra), 1)) + chance.uniform(-0.1, 0.1, (len(spectra), 1))


def own_spectra(me: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return this student's calibration set and new samples, as measured. Columns are wavelengths in nm."""
    import pandas as pd

    chance, meat = chance_for(me), datasets.tecator().data.drop_duplicates()
    known, new = (repacked(spectra, chance) for spectra in clear_draw(np.array(meat), chance))
    # The last sample is good, but scatter makes it the highest of all.
    new[-1] += np.vstack([known, new]).mean(axis=1).max() - new[-1].mean() + chance.uniform(0.5, 0.9)
    names = [f"N{number}" for number in range(1, NEW + 1)]
    return (
        pd.DataFrame(known.round(5), columns=meat.columns),
        pd.DataFrame(new[chance.permutation(NEW)].round(5), names, meat.columns),
    )
