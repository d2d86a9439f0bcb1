"""Derivatives, on our own tree, so that they keep their conditions for being defined."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from verify.kernel.premises import Step, body_at
from verify.kernel.refusals import insist
from verify.kernel.settled_terms import settle
from verify.kernel.sum_steps import piece
from verify.language import tree
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape
from verify.language.smoothness import axis, inner, is_flat, is_length, lowered, order_of, restated
from verify.language.substitution import fresh, substitute
from verify.language.tree import ONE, ZERO, Apply, Binder, Name, Relation, Term, apply, subterms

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

    None if `name` is under anything that is not smooth by its form: abs, min, floor, a sum, a power of a matrix.
    """
    if name not in term.names:
        return ZERO
    if isinstance(term, Name):
        return ONE
    if not isinstance(term, Apply) or (term.op == "^" and shape(term)):  # its factors need not commute
        return None
    slopes = [slope for arg in term.args if (slope := derivative(arg, name)) is not None]
    return _chained(term, slopes, name) if len(slopes) == len(term.args) else None


def _chained(term: Apply, slopes: list[Term], name: str) -> Term | None:
    match term.op, term.args, slopes:
        case "+", _, [du, dv]:
            return plus(du, dv)
        case "-", _, [du, dv]:
            return _minus(du, dv)
        case "*", (u, v), [du, dv]:
            return plus(times(du, v), times(u, dv))
        case "/", (u, v), [du, dv]:
            return du / v if dv == ZERO else _minus(times(du, v), times(u, dv)) / v**2
        case "^", (u, v), [du, dv] if name in v.names:
            return term * plus(dv * apply("log", u), times(du, v / u))
        case "^", (u, v), [du, _]:
            return ZERO if rational_value(v) == 0 else times(times(v, lowered(u, v, 1)), du)
        case op, (u,), [du] if op in _OUTER:
            return times(_OUTER[op](u), du)
    return None


def continuity_conditions(term: Term, name: str) -> list[Relation]:
    """A term that has a derivative is continuous in `name` wherever it is defined and these hold.

    The exception is a varying exponent: 0^x jumps at x = 0.
    """
    powers = (part.args for part in subterms(term) if isinstance(part, Apply) and part.op == "^")
    return [Relation(">", base, ZERO) for base, exponent in powers if name in exponent.names]


def differential(whole: Binder, along: Term, step: Step) -> Term:
    """A `diff`, or a `gradient` in one direction. It is right where the conditions of `Smoothness` hold."""
    (name,), body = whole.bound, whole.body

    def d(term: Term) -> Term:
        step.setting.meter.spend(term.weight)
        slope = settle(rule(restated(term))) if name in term.names else ZERO
        return slope if shape(slope) == shape(settle(term)) else 0 * term  # only a 0 loses its shape

    def rule(term: Term) -> Term:
        k = Name(fresh("Y" if getattr(term, "op", "") == "gradient" else "k", (), term, along))
        match term:
            case Binder("diff"):
                return d(differential(term, ONE, step))
            case Binder("gradient", _, _, (point,)):  # it is also the gradient of its own differential
                linear = differential(term, tree.MatrixName(k.name, *dimensions(point)), step)
                return Binder("gradient", (k.name,), d(linear), (point,))
            case Binder("integral", _, _, ends):
                low, high = (times(d(end), body_at(term, end)) for end in ends)
                within = Binder("integral", (k.name,), d(body_at(term, k)), ends)
                return plus(_minus(high, low), ZERO if within.body == ZERO else within)
            case Binder("sum" | "matrix" as op, bound, each, args) if along.names.isdisjoint(bound):
                return Binder(op, bound, d(each), args)
            case Apply("trace", (Apply("^", (u, power)),)):
                return power * apply("trace", lowered(u, power, 1) * d(u))
            case Apply("T" | "scalar" | "trace" | "tril" | "diagonal" | "vec" | "entry" as op, (u, *indices)):
                return apply(op, d(u), *indices)
            case Apply("block", rows):
                return tree.block(map(d, tree.children(row)) for row in rows)
            case Apply("kron" | "hadamard" as op, (u, v)):
                return apply(op, d(u), v) + apply(op, u, d(v))
            case Apply("det", (u,)) if "polynomial" not in step.raw:
                return term * apply("trace", u**-1 * d(u))
            case Apply("det", (u,)):  # it is linear in each column
                return _summed(apply("det", u + (d(u) - u) * axis(k, k, u)), k, dimensions(u)[0])
            case Apply("^", (u, power)) if shape(u) and power == -ONE:
                return -(term * d(u) * term)
            case Apply("^", (u, power)) if shape(u):
                return _summed(u ** (k - 1) * d(u) * u ** (power - k), k, power)
            case Apply("^", (Apply(_, (u,)) as length, power)) if is_flat(term, 1):
                return times(power, lowered(length, power, 2)) * inner(u, d(u))
            case Apply("^", (Apply(_, (u, v)) as hinge, power)) if is_flat(term, 1):
                return power * lowered(hinge, power, 1) * d(u + v)
            case Apply(_, (u,)) if is_length(term):
                return inner(u, d(u)) / term
            case Apply("call", (function, u)):
                return inner(apply("grad", function, u), d(u))
            case Apply(_, args):
                if found := _chained(term, [d(u) if name in u.names else ZERO for u in args], name):
                    return found
        insist(isinstance(term, Name | tree.MatrixName), f"a term is not smooth in {name}")
        return along

    for _ in range(order_of(whole)):
        body = d(body)
    return settle(substitute(body, {name: whole.args[-1]}))


def _summed(term: Term, index: Name, count: Term) -> Term:
    return piece(Binder("sum", (index.name,), term, (ONE, count)), ONE, count)


def plus(left: Term, right: Term) -> Term:
    return right if left == ZERO else left if right == ZERO else left + right


def _minus(left: Term, right: Term) -> Term:
    return left if right == ZERO else -right if left == ZERO else left - right


def times(left: Term, right: Term) -> Term:
    return ZERO if ZERO in (left, right) else right if left == ONE else left if right == ONE else left * right
