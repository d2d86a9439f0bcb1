"""Undoing what a worker inherits from its caller, so that no setting of theirs can change a verdict."""

from __future__ import annotations

import gc
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Any

from verify.language.recursion import FRAMES

_CHILD_ENDED = getattr(signal, "SIGCHLD", None)  # if it is ignored, no child can be waited for


def reset_settings() -> None:
    """For a worker only. A library that is not loaded has its defaults, and is not imported."""
    _signals()
    gc.enable()
    warnings.resetwarnings()
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(FRAMES)
    sys.set_int_max_str_digits(0)  # the language has its own limits, and 10^5000 is within them
    for name, reset in _LIBRARIES.items():
        if library := sys.modules.get(name):
            reset(library)


def _signals() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends its workers
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.set_wakeup_fd(-1)
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            # One that the caller survives, sent to its whole process group, must not end the worker.
            signal.signal(number, signal.SIG_IGN if number != _CHILD_ENDED else signal.SIG_DFL)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_SETMASK, ())


def _sympy(_: Any) -> None:
    from sympy.assumptions import global_assumptions
    from sympy.core.cache import clear_cache

    from verify.language.library_settings import DEFAULTS, set_parameters

    set_parameters(DEFAULTS)
    global_assumptions.clear()
    clear_cache()


def _mpmath(mpmath: Any) -> None:
    mpmath.mp.default()
    mpmath.mp.pretty = False
    mpmath.iv.prec = mpmath.mp.prec


def _decimal(decimal: Any) -> None:
    default = decimal.DefaultContext  # every new context starts from it
    default.prec, default.rounding = 28, decimal.ROUND_HALF_EVEN
    default.Emin, default.Emax, default.capitals, default.clamp = -999_999, 999_999, 1, 0
    for trap in list(default.traps):
        default.traps[trap] = trap in (decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow)
    decimal.setcontext(decimal.Context())


_LIBRARIES: dict[str, Callable[[Any], object]] = {
    "mpmath": _mpmath,
    "sympy": _sympy,
    "decimal": _decimal,
    "flint": lambda flint: flint.ctx.default(),
    "gmpy2": lambda gmpy2: gmpy2.set_context(gmpy2.context()),
    "numpy": lambda numpy: numpy.seterr(all="warn", under="ignore"),
    "z3": lambda z3: z3.reset_params(),
}
