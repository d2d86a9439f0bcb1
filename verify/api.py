"""Judging or sweeping one statement from Python: in a script, a notebook or anyone's tests."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from verify.errors import InputError, ToolkitBug
from verify.judging.results import TIMEOUT, Result
from verify.judging.runner import judge_claims, with_fix
from verify.judging.workers import Call, Failure, Task, perform
from verify.language.problem import Problem, read_problem
from verify.language.recursion import deep_recursion
from verify.scripts.claims import Claim, Hint, Verdict
from verify.scripts.topic import Givens, as_givens, as_hints, as_statement, as_values

if TYPE_CHECKING:
    from verify.numeric.evidence import Row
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
    statement: Any,
    given: Givens = (),
    *,
    using: Hints = (),
    timeout: float = TIMEOUT,
    rechecked: bool = False,
) -> Result:
    """Fail unless the statement is `proved`; with `rechecked`, also if its proof has a hole."""
    __tracebackhide__ = True
    result = _judged(statement, given, using, timeout, "proved")
    return require(replace(result, must_be_rechecked=rechecked), timeout)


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


@deep_recursion
def to_sympy(statement: str, given: Givens = ()) -> Any:
    """The statement as a SymPy relation over real and integer symbols, with its definitions written out."""
    from verify.language import sympy_objects

    return sympy_objects.to_sympy(read_problem(statement, as_givens(given)))


@deep_recursion
def sweep(statement: Any, given: Givens = (), *, over: Mapping[str, Any], digits: int = 50) -> Sweep:
    """Evaluate both sides of a statement or a claim on a grid. Bad input raises InputError.

    `over` maps a name to its values: text as `--over` takes it, or numbers. A float is read as it prints.

    >>> [row.holds for row in sweep("2^n > n^2", over={"n": "1..5"}).rows]
    [True, False, False, False, True]
    """
    from verify.report.swept import Sweep

    claim = _as_claim(statement, given)
    problem = read_problem(claim.statement, claim.given)
    if not isinstance(over, Mapping):
        raise InputError('over maps each name to its values, as in {"n": "2..50", "c": [0.1, 0.5]}')
    if not isinstance(digits, int):
        raise InputError(f"digits must be an integer, not {type(digits).__name__}")
    axes = [f"{name}={as_values(values)}" for name, values in over.items()]

    # The precision of FLINT and of mpmath is shared by all the caller's threads, so a worker does this too.
    def task() -> Task[Any]:
        return (yield Call(partial(_swept, problem, axes, digits), math.inf)).value

    [(_, found)] = perform([task()], jobs=1)
    if isinstance(found, InputError):
        raise found
    if isinstance(found, Failure):
        raise ToolkitBug(found.bug) if found.bug else InputError(f"the sweep {found.reason}", claim.statement)
    return Sweep(problem, *found)


def _swept(
    problem: Problem, axes: list[str], digits: int
) -> tuple[dict[str, Sequence[str]], tuple[Row, ...]]:
    from verify.numeric import grid

    ranges = dict(map(grid.parse_range, axes))
    return ranges, tuple(grid.sweep(problem, ranges, digits=digits))


def require(result: Result, timeout: float) -> Result:
    """The result if it is as its claim expects; otherwise an AssertionError that shows it in full."""
    __tracebackhide__ = True
    if not _sound(result).as_expected:
        wanted = result.claim.expect + " or better" * (result.claim.expect in ("conditional", "checked"))
        wanted += " with no hole" * result.falls_short
        raise AssertionError(f"expected {wanted}, but it is {with_fix(result, timeout=timeout)}")
    return result


def _as_claim(statement: Any, given: Givens) -> Claim:
    if isinstance(statement, Claim):
        added = as_givens(given, statement.given)
        return replace(statement, given=tuple(dict.fromkeys((*statement.given, *added))))
    added = as_givens(given)
    text, implied = as_statement(statement, added)
    return Claim(Result.ANONYMOUS, text, tuple(dict.fromkeys((*implied, *added))))


@deep_recursion
def _judged(
    statement: Any, given: Givens, using: Hints, timeout: float, expect: Verdict | None = None
) -> Result:
    claim = _as_claim(statement, given)
    claim = replace(claim, using=claim.using + as_hints(using), expect=expect or claim.expect)
    results = judge_claims([claim], timeout=timeout)
    for result in results.values():
        _sound(result)
    return results[claim.id]


def _sound(result: Result) -> Result:
    if result.bug:
        raise ToolkitBug(f"{result.statement}: {result.bug}")
    return result
