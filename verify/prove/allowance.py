"""A ceiling on the work of one attempt, so that failing is cheap and later methods get their turn."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from verify.prove.context import Search
from verify.prove.proof import OutOfWork


@contextmanager
def at_most(search: Search, work: float) -> Iterator[None]:
    """The block ends quietly once it has used this much."""
    held_back = max(0, search.work - work)
    search.work -= held_back
    try:
        yield
    except OutOfWork:
        if not held_back:
            raise
    finally:
        search.work += held_back
