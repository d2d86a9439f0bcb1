"""Keeping the libraries' global settings apart from the caller's."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext

DEFAULTS = {"evaluate": True, "distribute": True, "exp_is_pow": False}  # they change what SymPy builds


def importing(library: str) -> AbstractContextManager[object]:
    """NumPy and SymPy add warning filters when they are first imported."""
    return nullcontext() if library in sys.modules else warnings.catch_warnings()


def set_parameters(values: Mapping[str, bool]) -> dict[str, bool]:
    """Returns those that were set before."""
    from sympy.core.parameters import global_parameters

    before = {name: getattr(global_parameters, name) for name in values}
    for name, value in values.items():
        setattr(global_parameters, name, value)
    return before


@contextmanager
def default_parameters() -> Iterator[None]:
    """Step outside the caller's `sympy.evaluate(False)` and its kin. They belong to this thread alone."""
    theirs = set_parameters(DEFAULTS)
    try:
        yield
    finally:
        set_parameters(theirs)
