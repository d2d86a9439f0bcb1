"""Derivatives of scalar terms, on our own tree, so that they keep their conditions for being defined."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from verify.language.input_limits import rational_value
from verify.language.tree import ONE, ZERO, Apply, Name, Relation, Term, apply, number, subterms

_OUTER: dict[str, Callable[[Term], Term]] = {
    "neg": lambda u: -ONE,
    "sqrt": lambda u: 1 / (2 * apply("sqrt", u)),
    "exp": lambda u: apply("exp", u),
    "log": lambda u: 1 / u,
    "sin": lambda u: apply("cos", u),
    "cos": lambda u: -apply("sin", u),
    "tan": lambda u: 1 / apply("cos", u) ** 2,
    "asin": lambda u: 1 / apply("sqrt", 1 - u**2),
    "acos": lambda u: -1 / apply("sqrt", 1 - u**2),
    "atan": lambda u: 1 / (1 + u**2),
    "sinh": lambda u: apply("cosh", u),
    "cosh": lambda u: apply("sinh", u),
    "tanh": lambda u: 1 / apply("cosh", u) ** 2,
}


@lru_cache(maxsize=4096)
def derivative(term: Term, name: str) -> Term | None:
    """The derivative, on any open interval where both it and `term` are defined.

    None if `name` is under anything that is not smooth by its form: abs, min, floor, a sum, a matrix.
    """
    if name not in term.names:
        return ZERO
    if isinstance(term, Name):
        return ONE
    if not isinstance(term, Apply):
        return None
    slopes = [slope for arg in term.args if (slope := derivative(arg, name)) is not None]
    if len(slopes) < len(term.args):
        return None
    match term.op, term.args, slopes:
        case "+", _, [du, dv]:
            return _plus(du, dv)
        case "-", _, [du, dv]:
            return _minus(du, dv)
        case "*", (u, v), [du, dv]:
            return _plus(_times(du, v), _times(u, dv))
        case "/", (u, v), [du, dv]:
            return du / v if dv == ZERO else _minus(_times(du, v), _times(u, dv)) / v**2
        case "^", (u, v), [du, dv] if name in v.names:
            return term * _plus(dv * apply("log", u), _times(du, v / u))
        case "^", (u, v), [du, _]:
            value = rational_value(v)
            lowered = u ** (v - 1) if value is None else u if value == 2 else u ** number(value - 1)
            return ZERO if value == 0 else _times(_times(v, lowered), du)
        case op, (u,), [du] if op in _OUTER:
            return _times(_OUTER[op](u), du)
    return None


def continuity_conditions(term: Term, name: str) -> list[Relation]:
    """A term that has a derivative is continuous in `name` wherever it is defined and these hold.

    The exception is a varying exponent: 0^x jumps at x = 0.
    """
    powers = (part.args for part in subterms(term) if isinstance(part, Apply) and part.op == "^")
    return [Relation(">", base, ZERO) for base, exponent in powers if name in exponent.names]


def _plus(left: Term, right: Term) -> Term:
    return right if left == ZERO else left if right == ZERO else left + right


def _minus(left: Term, right: Term) -> Term:
    return left if right == ZERO else -right if left == ZERO else left - right


def _times(left: Term, right: Term) -> Term:
    return ZERO if ZERO in (left, right) else right if left == ONE else left if right == ONE else left * right
