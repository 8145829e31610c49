"""Keep a test's names and the student's apart, inside a worker."""

import builtins
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from pcalab_instructor.grading.running.messages import Scope


class TestNames(dict[str, Any]):
    """A test's globals. Setting or deleting a shared name reaches the student's too, as the source intends."""

    def __init__(self, students: dict[str, Any]) -> None:
        self.students = students
        self.shared: Collection[str] = ()

    def __setitem__(self, name: str, value: Any) -> None:
        super().__setitem__(name, value)
        if name in self.shared:
            self.students[name] = value

    def __delitem__(self, name: str) -> None:
        super().__delitem__(name)
        if name in self.shared:
            self.students.pop(name, None)


class Holder:
    """IPython takes its globals from an object's __dict__."""


def changes(before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in after.items() if name not in before or before[name] is not value}


class Namespaces:
    def __init__(self, shell: Any) -> None:
        self.shell, self.module = shell, shell.user_module
        self.students: dict[str, Any] = shell.user_ns
        self.tests = TestNames(self.students)
        self.protected: dict[str, Any] = {}  # What given cells and earlier tests have set.
        self.lent: dict[str, Any] = {}  # What visible tests have set for the student, as in the student's own session.

    @contextmanager
    def entered(self, scope: Scope) -> Iterator[None]:
        before = dict(self.students)
        if scope.owner == "test":
            with self.testing(scope):
                yield
        else:
            yield
        if scope.owner == "given":
            self.protected |= {name: self.students[name] for name in scope.sets if name in self.students}
            if "*" in scope.sets:
                self.protected |= changes(before, self.students)

    @contextmanager
    def testing(self, scope: Scope) -> Iterator[None]:
        asked = set(scope.asked)
        start = {name: value for name, value in self.students.items() if name in asked or not is_builtin(name)}
        start |= {name: value for name, value in self.protected.items() if name not in asked}
        self.tests.clear()
        self.tests.update(start)
        self.tests.shared = set(scope.shared)
        holder = Holder()
        holder.__dict__ = self.tests
        self.shell.user_module, self.shell.user_ns = holder, self.tests
        try:
            yield
        finally:
            self.shell.user_module, self.shell.user_ns = self.module, self.students
            self.protected |= changes(start, self.tests)
            for name in set(scope.sets) & self.tests.keys():
                if name not in self.students or (name in self.lent and self.students[name] is self.lent[name]):
                    self.students[name] = self.lent[name] = self.tests[name]


def is_builtin(name: str) -> bool:
    return not name.startswith("_") and name != "get_ipython" and hasattr(builtins, name)
