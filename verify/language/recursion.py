"""Room to recurse through the deepest tree that the language accepts, for as long as it is needed."""

from __future__ import annotations

import os
import sys
import threading
from contextlib import ContextDecorator

from verify.language.input_limits import MAX_DEPTH

FRAMES = 20 * MAX_DEPTH  # a traversal takes several frames for each level of a tree


class _DeepRecursion(ContextDecorator):
    """The limit belongs to the whole process, so the first thread in raises it and the last out restores it."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.users = self.previous = 0

    def __enter__(self) -> None:
        with self.lock:
            self.users += 1
            if (limit := sys.getrecursionlimit()) < FRAMES:
                self.previous = limit
                sys.setrecursionlimit(FRAMES)

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.users -= 1
            if not self.users and self.previous:
                if sys.getrecursionlimit() == FRAMES:  # or else the caller has set its own since
                    sys.setrecursionlimit(self.previous)
                self.previous = 0

    def renew_lock(self) -> None:
        self.lock = threading.RLock()


deep_recursion = _DeepRecursion()  # a context manager and a decorator

if sys.platform != "win32":  # the thread that holds the lock does not come along
    os.register_at_fork(after_in_child=deep_recursion.renew_lock)
