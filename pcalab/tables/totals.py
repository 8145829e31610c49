"""Rows and columns that sum up or describe the others. With the name and the numbers, they go. The name alone asks."""

import re

import numpy as np
import pandas as pd

from pcalab.tables.choices import Choices
from pcalab.tables.messages import Message, remedy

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


def find_summaries(X: np.ndarray, names: np.ndarray, role: str, choices: Choices, said: list[Message]) -> np.ndarray:
    """Return which rows of X go. They are the table's samples or its variables, as `role` says."""
    places = np.arange(len(names))
    places = places if len(names) <= ALL_NAMES_JUDGED else np.r_[places[:AT_AN_END], places[-AT_AN_END:]]
    kept = set(getattr(choices, role))
    lower = {int(i): names[i].lower() for i in places if names[i] not in kept}
    if 2 * list(lower.values()).count("") > len(lower):  # A blank name suggests a total only among named rows.
        lower = {i: name for i, name in lower.items() if name}
    claims = {i: claim for i, name in lower.items() for claim, words in CLAIMS.items() if words.search(name)}
    summaries: list[int] = []
    for i in list(claims)[-200:]:
        # Another such name, as in "Total N", may be one of the parts or another summary.
        if any(claim_holds(X, i, claims[i], lower[i], apart) for apart in (list(claims), [*summaries, i])):
            summaries.append(i)
    doubtful: list[int] = []
    if [claims[i] for i in summaries] in (["min"], ["max"]):  # Max may have given the top rating each time.
        summaries, doubtful = [], summaries

    if role == "variables":  # "Total N" and "Mean depth" are ordinary variables.
        doubtful += [i for i, name in lower.items() if SUMMARY_NAME.fullmatch(name) or UNASSIGNED.fullmatch(name)]
    else:
        # No arithmetic can tell a row of detection limits from a very clean sample.
        doubtful += [i for i, name in lower.items() if LIMIT_NAME.fullmatch(name)]
        # A lone SD may be South Dakota.
        doubtful += [i for i, claim in claims.items() if len(claims) > 1 or claim not in ("std", "min", "max")]
        known = summaries + [i for i in claims if names[i] in choices.leave_out]
        doubtful += below_the_summaries(known, len(names)) + (descriptors(names) if choices.transpose else [])

    if shown := [name or "unnamed" for name in names[summaries]]:
        keep = remedy("To keep them", **{role: shown} if all(names[summaries]) else {"totals": "keep"})
        said.append(Message("totals", keep, names=shown))
    settled = {"", *kept, *choices.leave_out}
    if asked := [names[i] for i in sorted(set(doubtful) - set(summaries)) if names[i] not in settled]:
        them = "them" if asked[1:] else "it"
        readings = remedy(f"Leave {them} out", leave_out=asked), remedy(f"Keep {them}", **{role: asked})
        said.append(Message("maybe summary", *readings, role=role, names=asked))
    return np.isin(np.arange(len(names)), summaries)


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
