"""Wait for threads in a way that Ctrl+C can end. On Windows it cannot interrupt a wait without a timeout."""

from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import TypeVar

T = TypeVar("T")


def as_finished(futures: Iterable[Future[T]]) -> Iterator[Future[T]]:
    pending = set(futures)
    while pending:
        done, pending = wait(pending, timeout=0.2, return_when=FIRST_COMPLETED)
        yield from done


def result_of(future: Future[T]) -> T:
    return next(as_finished([future])).result()
