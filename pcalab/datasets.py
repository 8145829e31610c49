"""The course's tables, and seeded clouds of points. Credits and licences are in data/README.md."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pcalab.safeguards.validation import is_whole

if TYPE_CHECKING:
    import pandas as pd

PACKAGE = Path(__file__).parent
# A wheel carries the data inside the package; a checkout keeps them beside it.
FOLDER = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent / "data"


@dataclass(frozen=True, eq=False)
class Dataset:
    """The measurements to analyse, and what else is known about each sample."""

    data: pd.DataFrame
    labels: pd.DataFrame


def read(name: str, index_col: str | None = None) -> pd.DataFrame:
    import pandas as pd  # Late, as it takes seconds in a browser and the quadrats do without.

    return pd.read_csv(FOLDER / name, index_col=index_col)


def split(table: pd.DataFrame, labels: list[str]) -> Dataset:
    return Dataset(table.drop(columns=labels), table[labels])


def quadrats() -> NDArray[np.float64]:
    """Return the running example: daisies and clover in five quadrats (made up)."""
    return np.array([[5, 5], [19, 3], [20, 10], [27, 9], [29, 23]], dtype=float)


def penguins() -> Dataset:
    """Return four measurements of 342 penguins. Two birds that were never measured are left out."""
    table = read("penguins.csv").dropna(subset="body_mass_g").reset_index(drop=True)
    return split(table, ["species", "island", "sex", "year"])


def wine() -> Dataset:
    """Return 13 chemical measurements of 178 wines, in mixed units."""
    return split(read("wine.csv", index_col="id"), ["cultivar"])


def digits() -> Dataset:
    """Return 1,797 handwritten digits, each a row of 8 x 8 = 64 pixels."""
    return split(read("digits.csv", index_col="id"), ["digit"])


def tecator() -> Dataset:
    """Return the spectra of 215 meat samples. Columns are wavelengths in nm, evenly spaced over the range."""
    meat = split(read("tecator.csv", index_col="id"), ["water", "fat", "protein"])
    return Dataset(meat.data.set_axis(np.linspace(850, 1050, 100).round(1), axis="columns"), meat.labels)


def portal() -> Dataset:
    """Return captures of 24 rodent species on 24 desert plots."""
    return split(read("portal_rodents.csv", index_col="id"), ["plot_type"])


def portal_species() -> pd.DataFrame:
    """Return the genus and species behind each two-letter code in the Portal table."""
    return read("portal_species.csv", index_col="species_id")


def camera() -> NDArray[np.float64]:
    """Return a photograph as 512 x 512 grey levels, from 0 (black) to 255 (white)."""
    from PIL import Image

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


def pencil_table(seed: int, *, short_weights: bool = False) -> NDArray[np.int64]:
    """Return a 5 x 2 table of counts whose means, covariances and eigenvalues are whole, with tilted axes.

    With short_weights the axes are made of 0.8 and 0.6, so that scores can be worked by hand too.
    """
    if not is_whole(seed) or not 0 <= seed < 2**32:
        raise ValueError(f"seed must be a whole number from 0 to {2**32 - 1}, not {seed!r}.")
    chance = np.random.RandomState(seed)  # Unlike default_rng, it draws the same in every version of numpy.
    while True:
        draws = chance.randint(-9, 10, size=(1000, 4), dtype=np.int64)
        columns = np.column_stack([draws, -draws.sum(axis=1)])  # Each is centered.
        columns = columns[(abs(columns[:, 4]) <= 9) & ((columns**2).sum(axis=1) % 4 == 0)]
        c12 = columns @ columns.T / 4  # Every pair of columns is a table to try.
        c11, c22 = c12.diagonal()[:, None], c12.diagonal()
        gap = np.sqrt((c11 - c22) ** 2 + 4 * c12**2)  # between the two eigenvalues
        suits = (c12 % 1 == 0) & (gap % 1 == 0) & (c12 != 0) & (c11 * c22 > c12**2)
        if short_weights:
            suits &= 12 * abs(c11 - c22) == 7 * abs(c12)
        if suits.any():
            pairs = np.argwhere(suits)
            Y = columns[pairs[chance.randint(len(pairs), dtype=np.int64)]].T
            return Y - Y.min(axis=0) + chance.randint(0, 12, size=2, dtype=np.int64)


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
