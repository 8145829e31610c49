"""The course's tables, and seeded clouds of points. Credits and licences are in data/README.md."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from PIL import Image

PACKAGE = Path(__file__).parent
# A wheel carries the data inside the package; a checkout keeps them beside it.
FOLDER = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent / "data"


@dataclass(frozen=True, eq=False)
class Dataset:
    """The measurements to analyse, and what else is known about each sample."""

    data: pd.DataFrame
    labels: pd.DataFrame


def split(table: pd.DataFrame, labels: list[str]) -> Dataset:
    return Dataset(table.drop(columns=labels), table[labels])


def quadrats() -> NDArray[np.float64]:
    """Return the running example: daisies and clover in five quadrats (made up)."""
    return np.array([[5, 5], [19, 3], [20, 10], [27, 9], [29, 23]], dtype=float)


def penguins() -> Dataset:
    """Return four measurements of 342 penguins. Two birds that were never measured are left out."""
    table = pd.read_csv(FOLDER / "penguins.csv").dropna(subset="body_mass_g").reset_index(drop=True)
    return split(table, ["species", "island", "sex", "year"])


def wine() -> Dataset:
    """Return 13 chemical measurements of 178 wines, in mixed units."""
    return split(pd.read_csv(FOLDER / "wine.csv", index_col="id"), ["cultivar"])


def digits() -> Dataset:
    """Return 1,797 handwritten digits, each a row of 8 x 8 = 64 pixels."""
    return split(pd.read_csv(FOLDER / "digits.csv", index_col="id"), ["digit"])


def tecator() -> Dataset:
    """Return the spectra of 215 meat samples. Columns are wavelengths in nm, evenly spaced over the range."""
    meat = split(pd.read_csv(FOLDER / "tecator.csv", index_col="id"), ["water", "fat", "protein"])
    return Dataset(meat.data.set_axis(np.linspace(850, 1050, 100).round(1), axis="columns"), meat.labels)


def portal() -> Dataset:
    """Return captures of 24 rodent species on 24 desert plots."""
    return split(pd.read_csv(FOLDER / "portal_rodents.csv", index_col="id"), ["plot_type"])


def portal_species() -> pd.DataFrame:
    """Return the genus and species behind each two-letter code in the Portal table."""
    return pd.read_csv(FOLDER / "portal_species.csv", index_col="species_id")


def camera() -> NDArray[np.float64]:
    """Return a photograph as 512 x 512 grey levels, from 0 (black) to 255 (white)."""
    with Image.open(FOLDER / "camera.png") as image:
        return np.array(image, dtype=float)


def cloud(
    n: int, spread: tuple[float, float] = (1, 1), correlation: float = 0, *, seed: int = 0
) -> NDArray[np.float64]:
    """Return n points from a population with mean 0 and these standard deviations and correlation.

    The same seed gives the same draws, so a larger n adds points and leaves the others in place.
    """
    if not -1 <= correlation <= 1:
        raise ValueError(f"correlation must lie between -1 and 1, not {correlation}.")
    a, b = np.random.default_rng(seed).normal(size=(n, 2)).T
    return np.column_stack([a, correlation * a + np.sqrt(1 - correlation**2) * b]) * spread


def exact_cloud(n: int, variances: list[float], angle: float = 0, *, seed: int = 0) -> NDArray[np.float64]:
    """Return n centered points whose eigenvalues are exactly these, turned by angle degrees."""
    if not 2 <= len(variances) < n:
        raise ValueError(f"Give from 2 to {n - 1} variances for {n} points, not {len(variances)}.")
    draws = np.random.default_rng(seed).normal(size=(n, len(variances)))
    Y = np.linalg.qr(draws - draws.mean(axis=0))[0] * np.sqrt(np.multiply(variances, n - 1))
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    Y[:, :2] = Y[:, :2] @ [[cos, sin], [-sin, cos]]
    return Y


def falling_table(n: int, p: int, *, seed: int = 0) -> NDArray[np.float64]:
    """Return a table with up to 300 axes of standard deviation 10 / sqrt(j), noise of 0.1 and unequal means."""
    rng, m = np.random.default_rng(seed), min(300, n, p)
    axes = np.linalg.qr(rng.normal(size=(p, m)))[0] * 10 / np.sqrt(np.arange(1, m + 1))
    return rng.normal(size=(n, m)) @ axes.T + rng.normal(rng.uniform(1, 10, p), 0.1, size=(n, p))


def geometric_table(n: int, p: int, ratio: float, *, seed: int = 0) -> NDArray[np.float64]:
    """Return a centered table with up to 100 axes, in which each eigenvalue is ratio times the one before."""
    m = min(100, n - 1, p)
    axes = np.linalg.qr(np.random.default_rng([seed, 1]).normal(size=(p, m)))[0]
    return exact_cloud(n, list(ratio ** np.arange(m)), seed=seed) @ axes.T
