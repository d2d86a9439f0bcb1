"""Judging or sweeping one statement from Python: in a script, a notebook or anyone's tests."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from verify.errors import InputError, ToolkitBug
from verify.judging.results import TIMEOUT, Result
from verify.judging.runner import judge_claims, with_fix
from verify.language.problem import read_problem
from verify.scripts.claims import Claim, Hint, Verdict
from verify.scripts.topic import Givens, as_givens, as_hints, as_statement

if TYPE_CHECKING:
    from verify.report.swept import Sweep

Hints = Hint | Iterable[Hint]


def check(statement: Any, given: Givens = (), *, using: Hints = (), timeout: float = TIMEOUT) -> Result:
    """Prove, check or refute a statement, given as text, a SymPy relation or a claim of a topic.

    Bad input raises InputError. A refuted result comes with its likely fix, if there is one.

    >>> check("(x + y)^2 >= 4*x*y").verdict
    'proved'
    """
    return _sound(with_fix(_judged(statement, given, using, timeout), timeout=timeout))


def assert_proved(
    statement: Any, given: Givens = (), *, using: Hints = (), timeout: float = TIMEOUT
) -> Result:
    """Fail unless the statement is `proved`."""
    __tracebackhide__ = True
    return require(_judged(statement, given, using, timeout, "proved"), timeout)


def assert_holds(
    statement: Any, given: Givens = (), *, using: Hints = (), timeout: float = TIMEOUT
) -> Result:
    """Fail unless the statement is `proved`, `conditional` or `checked`."""
    __tracebackhide__ = True
    return require(_judged(statement, given, using, timeout, "checked"), timeout)


def assert_refuted(statement: Any, given: Givens = (), *, timeout: float = TIMEOUT) -> Result:
    """Fail unless the statement is `refuted`."""
    __tracebackhide__ = True
    return require(_judged(statement, given, (), timeout, "refuted"), timeout)


def to_sympy(statement: str, given: Givens = ()) -> Any:
    """The statement as a SymPy relation over real and integer symbols, with its definitions written out."""
    from verify.language import sympy_bridge

    return sympy_bridge.to_sympy(read_problem(statement, as_givens(given)))


def sweep(statement: Any, given: Givens = (), *, over: Mapping[str, Any], digits: int = 50) -> Sweep:
    """Evaluate both sides of a statement or a claim on a grid. Bad input raises InputError.

    `over` maps a name to its values: text as `--over` takes it, or numbers. A float is read as it prints.

    >>> [row.holds for row in sweep("2^n > n^2", over={"n": "1..5"}).rows]
    [True, False, False, False, True]
    """
    from verify.numeric import grid
    from verify.report.swept import Sweep

    text, implied = (
        (statement.statement, statement.given) if isinstance(statement, Claim) else as_statement(statement)
    )
    problem = read_problem(text, dict.fromkeys((*implied, *as_givens(given))))
    if not isinstance(over, Mapping):
        raise InputError('over maps each name to its values, as in {"n": "2..50", "c": [0.1, 0.5]}')
    if not isinstance(digits, int):
        raise InputError(f"digits must be an integer, not {type(digits).__name__}")
    ranges = dict(grid.parse_range(f"{name}={_listed(values)}") for name, values in over.items())
    return Sweep(problem, ranges, tuple(grid.sweep(problem, ranges, digits=digits)))


def _listed(values: Any) -> str:
    return (
        str(values)
        if isinstance(values, str) or not isinstance(values, Iterable)
        else ",".join(map(str, values))
    )


def require(result: Result, timeout: float) -> Result:
    """The result if it is as its claim expects; otherwise an AssertionError that shows it in full."""
    __tracebackhide__ = True
    if not _sound(result).as_expected:
        wanted = result.claim.expect + " or better" * (result.claim.expect in ("conditional", "checked"))
        raise AssertionError(f"expected {wanted}, but it is {with_fix(result, timeout=timeout)}")
    return result


def _judged(
    statement: Any, given: Givens, using: Hints, timeout: float, expect: Verdict | None = None
) -> Result:
    claim = statement if isinstance(statement, Claim) else Claim(Result.ANONYMOUS, *as_statement(statement))
    givens = tuple(dict.fromkeys((*claim.given, *as_givens(given))))
    claim = replace(claim, given=givens, using=claim.using + as_hints(using), expect=expect or claim.expect)
    results = judge_claims([claim], timeout=timeout)
    for result in results.values():
        _sound(result)
    return results[claim.id]


def _sound(result: Result) -> Result:
    if result.bug:
        raise ToolkitBug(f"{result.statement}: {result.bug}")
    return result
