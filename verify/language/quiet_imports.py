"""Importing a library without leaving its settings in the caller's process."""

from __future__ import annotations

import sys
import warnings
from contextlib import AbstractContextManager, nullcontext


def importing(library: str) -> AbstractContextManager[object]:
    """NumPy and SymPy add warning filters when they are first imported."""
    return nullcontext() if library in sys.modules else warnings.catch_warnings()
