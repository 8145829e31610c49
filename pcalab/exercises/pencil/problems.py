"""A problem: one table, the steps that are asked of it, and what is given."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from pcalab import datasets, steps
from pcalab.exercises.pencil.parts import NAMES, PARTS
from pcalab.exercises.pencil.working.sheet import Setting
from pcalab.exercises.pencil.working.typed import cell_for
from pcalab.safeguards.validation import Matrix


@dataclass(frozen=True)
class Step:
    label: str
    task: str
    given: tuple[str, ...]
    asked: tuple[str, ...]
    upto: str  # how far the glass box goes to show the working


STEPS = {
    "centering": Step(
        "Centering", "Find each column's mean, and center the table.", ("X",), ("mean", "Y"), "centering"
    ),
    "covariance": Step(
        "Covariance",
        "Add up the squares and cross-products of the centered values, and find C with the divisor {divisor}.",
        ("X", "mean"),
        ("sums", "C"),
        "covariance",
    ),
    "eigenvalues": Step("Eigenvalues", "Find the eigenvalues of C, largest first.", ("C",), ("L",), "decomposition"),
    "eigenvector": Step(
        "Eigenvector",
        "Find the first eigenvector, at length 1. Either sign will do.",
        ("C", "L"),
        ("axis",),
        "decomposition",
    ),
    "scores": Step("Scores", "Find each quadrat's score on {axes}.", ("X", "mean", "U"), ("F",), "projection"),
    "twws": Step(
        "A round of TWWS",
        "Do one round of TWWS from the guess t. Round s and the new t to two decimals.",
        ("Y", "t"),
        ("u", "z", "s", "new"),
        "twws",
    ),
}
# After the eigenvector step, scores are worked on the learner's own axis, which a given U would betray.
OWN_SCORES = Step("Scores", STEPS["scores"].task, ("X", "mean"), ("f",), "projection")
CHAIN = ("centering", "covariance", "eigenvalues", "eigenvector", "scores")
GUESSES = [np.roll([0.5, -0.5, 0.5, 0, 0.5], turn) for turn in range(5)] + [np.array([0.5, 0.5, 0, -0.5, -0.5])]


@dataclass(frozen=True, eq=False)
class Problem:
    X: Matrix
    names: Collection[str]  # of the steps
    ddof: int = 1
    rounds_axis: bool = False  # to two decimals, for a table whose weights do not come out exact

    @property
    def steps(self) -> list[Step]:
        own_scores = {"scores": OWN_SCORES} if "eigenvector" in self.names else {}
        return [step for name, step in (STEPS | own_scores).items() if name in self.names]

    @property
    def asked(self) -> list[str]:
        return [key for step in self.steps for key in step.asked]

    @property
    def given(self) -> list[str]:
        return list(dict.fromkeys(key for step in self.steps for key in step.given if key not in self.asked))

    def task(self, step: Step) -> str:
        axes = "PC1" if step is OWN_SCORES else "both axes"
        rounding = " Round it to two decimals." if self.rounds_axis and step.asked == ("axis",) else ""
        return step.task.format(divisor="n − 1" if self.ddof else "n", axes=axes) + rounding

    def solved(self, sign: int = 1) -> dict[str, Matrix]:
        """Return every table, with the first axis pointing the usual way or, with sign -1, the other."""
        Y = steps.center(self.X)
        U = steps.decompose(steps.covariance(Y))[1]
        known = {"X": self.X, "divisor": np.array([[5.0 - self.ddof]]), "U": U, "t": guess_for(Y, U)[:, None]}
        for key, part in PARTS.items():
            if key not in known:
                known[key] = part.rule(known) * (sign if key == "axis" else 1)
            if key == "axis" and self.rounds_axis:
                known[key] = known[key].round(2)
        return known

    def setting(self, step: Step) -> Setting:
        """What the glass box needs to show the working as far as this step."""
        cells = [[cell_for(value) for value in row] for row in self.X]
        route, start = "twws" if step.upto == "twws" else "eigen", self.solved()["t"].ravel().tolist()
        return Setting(cells, NAMES, self.ddof, route=route, upto=step.upto, start=start)


def guess_for(Y: Matrix, U: Matrix) -> Matrix:
    """Take the first guess that holds some of PC1, and gives both variables a score to work with."""
    return max(GUESSES, key=lambda t: (abs(t @ Y @ U[:, 0]) > 0.1, bool(np.all(abs(t @ Y) > 0.1))))


def numbered_problem(number: int, names: Collection[str], ddof: int = 1) -> Problem:
    needs_axes = "eigenvector" in names or "scores" in names
    series = (
        0 if len(names) > 1 else 1 + list(STEPS).index(next(iter(names)))
    )  # What one step gives must not answer another.
    X = datasets.pencil_table(series * 10**6 + number, short_weights=needs_axes).astype(float)
    return Problem(X, names, ddof if "covariance" in names else 1)
