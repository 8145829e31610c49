"""Rows and columns that sum up or describe the others. With the name and the numbers, they go. The name alone asks."""

import re

import numpy as np
import pandas as pd

from pcalab.tables.cells import EVERY, TEXT, Grid
from pcalab.tables.choices import Choices
from pcalab.tables.messages import Message, one_by_one, remedy

TOTAL = (
    r"(?:grand |row |sub[ -]?|sous-)?(?:totals?|totale|totaal|totalt)|sums?|summ?a|somm?[ae]|gesamt|insgesamt"
    r"|(?:zwischen|gesamt)?summe|razem|toplam|итого|всего|сумма|合計|合计|总计"
)
MEAN = r"mean|average|avg|mittelwert|durchschnitt|moyenne|^m[eé]dia$|promedio|gemiddelde|среднее|平均"
SUMMARY_NAME = re.compile(rf"({TOTAL}|{MEAN}|median):?")
# What a name claims, under the name of the pandas method that checks it.
CLAIMS = {
    "sum": re.compile(rf"(?<![^\W_])({TOTAL}|tot|all|overall|σ|richness)(?![^\W_])|^$|of (species|taxa)$"),
    "mean": re.compile(rf"(?<![^\W_])({MEAN})(?![^\W_])"),
    "median": re.compile(r"\bmedian\b"),
    "std": re.compile(r"^(s\.?d\.?|st(an)?d(ard)?[ ._]?(dev(iation)?)?\.?)$"),
    "min": re.compile(r"^min(imum)?$"),
    "max": re.compile(r"^max(imum)?$"),
}
RICHNESS = re.compile(r"richness|of (species|taxa)$")
LIMIT_NAME = re.compile(r"(l?lo[dqr]|[mi]dl|.*\blimits?\b.*|nachweisgrenze)( ?\(.*\))?:?")
DESCRIPTOR = re.compile(r"(row |gene[ _]?)?(start|end|length|m/?z|mass|rt|retention[ _]time)(min|max|med)?( ?\(.*\))?")
UNASSIGNED = re.compile(r"__[a-z_]+|n_(unmapped|multimapping|nofeature|ambiguous)|unassigned")
AT_AN_END = 12
ALL_NAMES_JUDGED = 5000  # Among more names than this, only those at the ends are judged.
CELLS_COMPARED = 50


def find_summaries(
    X: np.ndarray, written: np.ndarray, titles: np.ndarray | pd.Index, role: str, choices: Choices, said: list[Message]
) -> np.ndarray:
    """Return which rows of X go. They are samples or variables, as `role` says. An answer calls them by `titles`."""
    places = np.arange(len(X))
    places = places if len(X) <= ALL_NAMES_JUDGED else np.r_[places[:AT_AN_END], places[-AT_AN_END:]]
    names = {i: title or f"unnamed row {i + 1}" for i, title in zip(places.tolist(), titles[places], strict=True)}
    kept = set(getattr(choices, role))
    lower = {i: written[i].lower() for i in names if names[i] not in kept}
    if 2 * list(lower.values()).count("") > len(lower):  # A blank name suggests a summary only among named rows.
        lower = {i: name for i, name in lower.items() if name}
    claims = {i: claim for i, name in lower.items() if (claim := claim_of(name))}
    summaries: list[int] = []
    for i in list(claims)[-200:]:
        # Another such name, as in "Total N", may be one of the parts or another summary.
        if any(claim_holds(X, i, claims[i], lower[i], apart) for apart in (list(claims), [*summaries, i])):
            summaries.append(i)
    # A replicate can lie near the mean of its neighbours, so without a name the numbers only raise a doubt.
    unnamed = [i for i in claims if not lower[i] and i not in summaries][-20:]
    means = [i for i in unnamed if any(claim_holds(X, i, claim, "", list(claims)) for claim in ("mean", "std"))]
    is_lone = [claims[i] for i in summaries] in (["min"], ["max"])  # Max may have given the top rating each time.
    summaries, doubtful = ([], means + summaries) if is_lone else (summaries, list(means))

    if role == "variables":  # "Total N", "Mean depth" and a lone "SD" are ordinary variables.
        doubtful += [i for i, name in lower.items() if SUMMARY_NAME.fullmatch(name) or UNASSIGNED.fullmatch(name)]
        doubtful += [i for i, claim in claims.items() if claim == "std" and list(claims.values()).count(claim) > 1]
    else:
        # No arithmetic can tell a row of detection limits from a very clean sample.
        doubtful += [i for i, name in lower.items() if LIMIT_NAME.fullmatch(name)]
        # A lone SD may be South Dakota.
        doubtful += [i for i in claims if lower[i] and (len(claims) > 1 or claims[i] not in ("std", "min", "max"))]
        known = summaries + means + [i for i in claims if names[i] in choices.leave_out]
        doubtful += below_the_summaries(known, len(X)) + (descriptors(written) if choices.transpose else [])

    if shown := [names[i] for i in summaries]:
        said.append(Message("totals", remedy("To keep them", **{role: shown}), names=shown))
    # These go here, because the finished table may know them by other names.
    gone = [i for i in sorted({*doubtful, *claims} - set(summaries)) if names[i] in choices.leave_out]
    said += [Message("left out", role="Rows or columns", names=[names[i] for i in gone])] if gone else []
    if asked := list(dict.fromkeys(names[i] for i in sorted(set(doubtful) - {*summaries, *gone}) if i in lower)):
        them, singly = "them" if asked[1:] else "it", one_by_one("Leave out {}", "leave_out", asked)
        readings = remedy(f"Leave {them} out", leave_out=asked), *singly, remedy(f"Keep {them}", **{role: asked})
        said.append(Message("maybe summary", *readings, role=role, names=asked))
    return np.isin(np.arange(len(X)), summaries + gone)


def claim_of(name: str) -> str:
    return next((claim for claim in reversed(CLAIMS) if CLAIMS[claim].search(name.lower())), "")


def with_statistics_named(X: np.ndarray, names: np.ndarray, grid: Grid) -> np.ndarray:
    """In A,mean,5.9 or ,SD,1.7 another column names the statistic. A label such as Average is no such name."""
    is_unnamed, names = names == "", names.copy()
    for j in np.flatnonzero((grid.kinds[:, :AT_AN_END] == TEXT).any(axis=0) & (len(X) <= ALL_NAMES_JUDGED)).tolist():
        cells = grid.written(EVERY, j)
        claims = {text: claim for text in set(cells) - {""} if (claim := claim_of(text))}
        rows = [i for i, text in enumerate(cells) if text in claims and not (names[i] and claim_of(names[i]))]
        tried = [i for i in rows if claims[cells[i]] in ("sum", "mean")][:5]
        do_hold = 2 * sum(claim_holds(X, i, claims[cells[i]], "", rows) for i in tried) > len(tried)
        if do_hold or (is_unnamed[rows].all() and is_unnamed.mean() < 0.5):
            names[rows] = cells[rows]
    return names


def claim_holds(X: np.ndarray, i: int, claim: str, name: str, apart: list[int]) -> bool:
    """Subtotal north,25,16,8 is the sum of a run of rows next to it, or of all the other rows."""
    others = np.delete(np.arange(len(X)), apart)
    parts = pd.DataFrame(X[others, :CELLS_COMPARED])
    parts = (parts > 0).astype(float) if RICHNESS.search(name) else parts
    above, below = parts[others < i][::-1], parts[others > i]
    runs = [run[:ALL_NAMES_JUDGED].expanding().agg(claim)[1:] for run in (above, below) if len(run) > 1]
    return len(parts) > 1 and X.size > 0 and agrees(np.vstack([*runs, parts.agg(claim)]), X[i, :CELLS_COMPARED])


def agrees(candidates: np.ndarray, written: np.ndarray) -> bool:
    """Does some candidate round to the written numbers? A fifth of them may have been corrected since."""
    last_digit = np.full(len(written), 1e-6)
    for decimals in range(5, -1, -1):
        last_digit[written.round(decimals) == written] = 10.0**-decimals
    size = np.abs(written)
    is_close = np.abs(candidates - written) <= np.clip(0.51 * last_digit, 0.002 * size, 0.05 * size)
    return bool(is_close[:, size > 0].sum(axis=1).max() >= max(2, 0.8 * np.count_nonzero(size > 0)))


def below_the_summaries(summaries: list[int], rows: int) -> list[int]:
    """CV%,12.1,8.4 is one of the last few rows, below a row of means."""
    below = range(max(summaries, default=rows) + 1, rows)
    return list(below) if len(below) <= min(3, rows / 3) else []


def descriptors(names: np.ndarray) -> list[int]:
    """In Geneid,GC,Length,ctl_1,ctl_2,ctl_3, two columns come before the numbered samples."""
    is_numbered = [any(map(str.isdigit, name)) for name in names[:200]]
    before = is_numbered.index(True) if 2 * sum(is_numbered) > len(is_numbered) else 0
    return [i for i, name in enumerate(names[:AT_AN_END]) if i < before or DESCRIPTOR.fullmatch(name.lower())]
