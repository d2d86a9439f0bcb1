"""State a claim once; have it proved, checked at high precision, or refuted.

Each name is imported when it is first used, so that `import verify` costs nothing.
"""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from verify.scripts import outlets

if TYPE_CHECKING:
    from verify.api import assert_holds, assert_proved, assert_refuted, check, sweep, to_sympy
    from verify.errors import InputError, ToolkitBug
    from verify.judging.results import Result
    from verify.scripts.claims import Finding, case, rule
    from verify.scripts.loading import load
    from verify.scripts.topic import Source, Topic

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
    "api": ("assert_holds", "assert_proved", "assert_refuted", "check", "sweep", "to_sympy"),
    "errors": ("InputError", "ToolkitBug"),
    "judging.results": ("Result",),
    "scripts.claims": ("Finding", "case", "rule"),
    "scripts.loading": ("load",),
    "scripts.topic": ("Source", "Topic"),
}


def _when_called(module: str, name: str) -> Callable[..., Any]:
    return lambda *args, **options: getattr(import_module(f"verify.{module}"), name)(*args, **options)


outlets.claim_markdown = _when_called("report.notebook", "claim_markdown")
outlets.result_markdown = _when_called("report.notebook", "result_markdown")
outlets.result_text = _when_called("report.claim_text", "result_text")
outlets.plot_png = _when_called("report.notebook", "plot_png")
outlets.command_line = _when_called("cli", "main")


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"verify.{module}"), name)
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
