"""SymPy's global parameters, which change what its expressions become as they are built."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from sympy.core.parameters import global_parameters

DEFAULTS = {"evaluate": True, "distribute": True, "exp_is_pow": False}


def set_parameters(values: Mapping[str, bool]) -> None:
    for name, value in values.items():
        setattr(global_parameters, name, value)


@contextmanager
def default_parameters() -> Iterator[None]:
    """Step outside the caller's `sympy.evaluate(False)` and its kin. They belong to this thread alone."""
    theirs = {name: getattr(global_parameters, name) for name in DEFAULTS}
    set_parameters(DEFAULTS)
    try:
        yield
    finally:
        set_parameters(theirs)
