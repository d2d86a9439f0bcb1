"""State a claim once; have it proved, checked at high precision, or refuted.

Each name is imported when it is first used, so that `import verify` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from verify.assertions import assert_holds, assert_proved, assert_refuted, check, to_sympy
    from verify.claims import Finding, case, rule
    from verify.errors import InputError, ToolkitBug
    from verify.results import Result
    from verify.scripts import load
    from verify.sweeps import sweep
    from verify.topic import Source, Topic

__all__ = [
    "Finding",
    "InputError",
    "Result",
    "Source",
    "ToolkitBug",
    "Topic",
    "assert_holds",
    "assert_proved",
    "assert_refuted",
    "case",
    "check",
    "load",
    "rule",
    "sweep",
    "to_sympy",
]

_HOMES = {
    "assertions": ("assert_holds", "assert_proved", "assert_refuted", "check", "to_sympy"),
    "claims": ("Finding", "case", "rule"),
    "errors": ("InputError", "ToolkitBug"),
    "results": ("Result",),
    "scripts": ("load",),
    "sweeps": ("sweep",),
    "topic": ("Source", "Topic"),
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"verify.{module}"), name)
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
