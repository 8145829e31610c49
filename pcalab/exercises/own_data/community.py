"""Assignment 5's survey of a community, which is drawn again until each of its questions has a clear answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from enum import Enum
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pcalab import broken_stick, datasets, hellinger, pca
from pcalab.exercises.machinery.answers import plain
from pcalab.exercises.own_data import chance_for
from pcalab.safeguards.validation import Matrix, as_matrix

if TYPE_CHECKING:
    import pandas as pd

SITES, SPECIES = 16, 12  # in a survey, if the table is large enough
FEWEST_SITES, FEWEST_SPECIES = 12, 6  # in the table
COMMONEST = 20  # The species are drawn from among these.
INDIVIDUALS = (1_000, 100_000)  # The table is rescaled until the mean total of a site lies in this range.
SMALLEST_CATCH = 30
MARGIN = 1.15  # The right answer beats the runner-up by this factor.
STICK_MARGIN = 0.015  # of the total variance, between a share and its piece of the stick
AXES = (1, 2, 3)  # how many the broken stick may keep
TRIALS, ENOUGH = 3_000, 6  # A table is accepted if this many of its trial surveys are clear.


class Flaw(Enum):
    """Why a survey cannot be handed out."""

    EMPTY_SITE = "a site held almost none of the species. Leave out the poorest sites"
    ABSENT_SPECIES = "a species was found at none of the sites. Leave out the rarest species"
    AXES_TIE = "the broken stick did not clearly keep one, two or three axes. Use sites that differ more"
    SPECIES_TIE = "two species nearly tied for the largest variance or weight. Add up species that occur together"
    SITES_TIE = "two sites nearly tied in a question on the biplot. Add up sites that are replicates of each other"


class Survey(NamedTuple):
    rows: NDArray[np.integer]
    columns: NDArray[np.integer]
    counts: NDArray[np.integer]


def has_a_clear_first(values: np.ndarray) -> bool:
    second, first = np.sort(values)[-2:]
    return bool(first > MARGIN * second)


def flaw_in(counts: Matrix, axes: Collection[int]) -> Flaw | None:
    """Return None if the stick plainly keeps one of these numbers of axes, and no name is a near tie."""
    if counts.sum(axis=1).min() < SMALLEST_CATCH:
        return Flaw.EMPTY_SITE
    if not counts.any(axis=0).all():
        return Flaw.ABSENT_SPECIES
    H = hellinger(counts)
    result = pca(H)
    lead = result.explained - broken_stick(counts.shape[1])
    k = int(np.argmin(lead > 0))
    if k not in axes or abs(lead[: k + 1]).min() < STICK_MARGIN:
        return Flaw.AXES_TIE
    F, U = result.scores[:, :2], result.eigenvectors[:, :2]
    if not has_a_clear_first(counts.var(axis=0)) or not has_a_clear_first(abs(U[:, 0])):
        return Flaw.SPECIES_TIE
    driver = abs(U[:, 0]).argmax()
    shadows = F @ U[driver]
    distances = np.linalg.norm(np.delete(F, shadows.argmax(), axis=0) - F[shadows.argmax()], axis=1)
    if shadows.argmax() != H[:, driver].argmax() or distances.min() < 0.04 * np.ptp(F):
        return Flaw.SITES_TIE
    return None if has_a_clear_first(shadows) and has_a_clear_first(distances**-0.5) else Flaw.SITES_TIE


def surveys(table: Matrix, chance: np.random.RandomState) -> Iterator[Survey]:
    """Yield endless surveys of some sites and species, in which each site is searched with an effort of its own."""
    mean_total = table.sum(axis=1).mean()
    scale = np.clip(mean_total, *INDIVIDUALS) / mean_total
    individuals = np.round(table * scale).astype(np.int32)  # In a browser, binomial takes nothing wider.
    common = np.sort(np.argsort(-individuals.sum(axis=0, dtype=np.int64), kind="stable")[:COMMONEST])
    n = min(SITES, 2 * len(table) // 3)
    p = min(SPECIES, 3 * len(common) // 4, n - 1)  # With p < n, the stick has a piece for each species.
    while True:
        rows = np.sort(chance.permutation(len(table))[:n])
        columns = np.sort(chance.permutation(common)[:p])
        effort = chance.uniform(0.15, 1, size=(n, 1))
        yield Survey(rows, columns, chance.binomial(individuals[np.ix_(rows, columns)], effort))


def require_clear_surveys(table: Matrix) -> None:
    """Refuse a table that seldom gives a clear survey. The seed is fixed, so no student meets another verdict."""
    flaws: Counter[Flaw] = Counter()
    clear = 0
    for survey in islice(surveys(table, np.random.RandomState(0)), TRIALS):
        if flaw := flaw_in(survey.counts.astype(float), AXES):
            flaws[flaw] += 1
        else:
            clear += 1
        if clear == ENOUGH:
            return
    [(commonest, count)] = flaws.most_common(1)
    raise ValueError(
        f"This table cannot give every student clear answers: only {clear} of {TRIALS:,} trial surveys had them. "
        f"In {count:,} of the trials, {commonest.value}."
    )


def require_distinct(kind: str, names: pd.Index) -> None:
    """A student answers with these names, and an answer is read without its case, spaces or punctuation."""
    seen: dict[str, Any] = {}
    for name in names:
        if not plain(name):
            raise ValueError(f"One of the {kind} is called {name!r}. Give it a name with a letter or a digit.")
        if plain(name) in seen:
            raise ValueError(
                f"Two {kind} are called {seen[plain(name)]!r} and {name!r}. "
                "Give them names that differ in a letter or a digit, so that an answer names only one of them."
            )
        seen[plain(name)] = name


def as_community(table: Any, groups: Any) -> datasets.Dataset:
    """Return an instructor's table and its groups, without the sites and species that have no individuals."""
    import pandas as pd

    if not isinstance(table, pd.DataFrame):
        raise ValueError("Give the table as a DataFrame, with a named row for each site and a column for each species.")
    if not isinstance(groups, pd.Series):  # A Series is matched by name, so it may keep sites that were left out.
        if np.shape(groups) != (len(table),):
            raise ValueError(f"Give groups as one column, with a group for each of the table's {len(table)} sites.")
        groups = pd.Series(groups, index=table.index, name="group")
    require_distinct("sites", table.index)
    require_distinct("species", table.columns)
    require_distinct("sites", groups.index)
    if strangers := [site for site in table.index if site not in groups.index]:
        raise ValueError(f"groups has no row called {strangers[0]!r}. Both need the same sites in their rows.")
    values = as_matrix(table)
    if (values < 0).any():
        i, j = np.argwhere(values < 0)[0]
        raise ValueError(f"{table.columns[j]} is negative at site {table.index[i]}. Give counts or other amounts.")
    table = table.loc[values.any(axis=1), values.any(axis=0)]
    if len(table) < FEWEST_SITES or len(table.columns) < FEWEST_SPECIES:
        raise ValueError(
            f"The table has {len(table)} sites and {len(table.columns)} species that are not empty. It needs at least "
            f"{FEWEST_SITES} sites and {FEWEST_SPECIES} species, so that students get different surveys."
        )
    return datasets.Dataset(table, groups.loc[table.index].to_frame())


def own_community(me: Any, table: Any = None, groups: Any = None) -> datasets.Dataset:
    """Return this student's simulated survey of some sites and species, with the group of each site in its labels.

    table holds amounts, with sites in rows and species in columns. Without it, the survey is of the desert's rodents.
    """
    import pandas as pd

    chance = chance_for(me)
    axes: Collection[int]
    if table is None and groups is None:
        # The desert can give each number of axes, so they are spread over the class.
        whole, axes = datasets.portal(), [chance.choice([1, 2, 2, 3])]
    else:
        whole, axes = as_community(table, groups), AXES
        require_clear_surveys(as_matrix(whole.data))
    drawn = surveys(as_matrix(whole.data), chance)
    rows, columns, counts = next(each for each in drawn if flaw_in(each.counts.astype(float), axes) is None)
    data = pd.DataFrame(counts.astype(np.int64), whole.data.index[rows], whole.data.columns[columns])
    return datasets.Dataset(data, whole.labels.iloc[rows])
