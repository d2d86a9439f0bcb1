"""What a library shares with the whole process: it is borrowed for a while, and put back as it was."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

_flint_lock = threading.RLock()


def _renew_lock() -> None:
    """The thread that holds the lock does not live on in a forked process."""
    global _flint_lock
    _flint_lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


@contextmanager
def precision(bits: int = 53) -> Iterator[None]:
    """FLINT has one precision for all threads, so they take turns. Every way into this package passes here."""
    with _flint_lock:
        outer, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = outer
