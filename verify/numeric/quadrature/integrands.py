"""What is read off a body's form: its degree as a polynomial, and the points where it may break."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cmp_to_key, lru_cache

from flint import fmpq

from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape
from verify.language.tree import ONE, PI, Apply, Binder, Name, Term, apply, children, map_children, subterms
from verify.numeric.arithmetic import OutOfReach, Undefined, Value
from verify.numeric.evaluate import Evaluation

LINEAR = ("+", "-", "neg", "T", "scalar", "trace", "block", "row", "tril", "diagonal")
_MOST_BREAKS = 64
_HALF = ONE / 2


@lru_cache(maxsize=1024)
def in_few_words(term: Term, name: str) -> Term:
    """The same function of `name`, on the same domain, without the words that others can stand for."""
    if name not in term.names:
        return term
    match term:
        case Apply("^", (Apply("norm" | "frobenius" as op, (v,)), power)) if _is_even(power):
            if op == "frobenius" or ONE in dimensions(v):
                return in_few_words(apply("trace", v.T * v) ** (power / 2), name)
    term = map_children(term, lambda child: in_few_words(child, name))
    match term:
        case Apply("norm" | "frobenius" as op, (v,)) if op == "frobenius" or ONE in dimensions(v):
            return apply("trace", v.T * v) ** _HALF
        case Apply("sqrt", (x,)):
            return x**_HALF
        case Apply("tan", (x,)):
            return apply("sin", x) / apply("cos", x)
        case Apply("sinh" | "cosh" | "tanh", (x,)):
            odd, even = (apply(sign, apply("exp", x), apply("exp", -x)) for sign in "-+")
            return {"sinh": odd / 2, "cosh": even / 2, "tanh": odd / even}[term.op]
        case Apply("asin" | "acos", (x,)):
            angle = 2 * apply("atan", x / (1 + (1 - x**2) ** _HALF))
            return angle if term.op == "asin" else PI / 2 - angle
        case Apply("min" | "max", (x, y)):
            return apply("+" if term.op == "max" else "-", x + y, apply("abs", x - y)) / 2
        case Apply("ceil", (x,)):
            return -apply("floor", -x)
    return term


def _is_even(power: Term) -> bool:
    return (value := rational_value(power)) is not None and value % 2 == 0


def degree(at: Evaluation, term: Term, name: str, *, in_pieces: bool = False) -> int | None:
    """At least its degree, if it is a polynomial; or if it is one between any two of its `breaks`."""
    if name not in term.names:
        return 0
    if isinstance(term, Name):
        return 1
    if not isinstance(term, Apply | Binder):
        return None
    if term.op in ("abs", "floor"):
        inner = degree(at, term.args[0], name) if in_pieces else None
        return {("abs", 1): 1, ("abs", 2): 2, ("floor", 1): 0}.get((term.op, inner or 0))
    if isinstance(term, Binder):
        at, in_pieces = at.at({}), False
        at.values = {key: value for key, value in at.values.items() if key not in term.bound}
    found = [d for part in children(term) if (d := degree(at, part, name, in_pieces=in_pieces)) is not None]
    if len(found) < len(children(term)):
        return None
    is_first_alone = all(name not in part.names for part in children(term)[1:])
    match term:
        case Apply("*"):
            return sum(found)
        case Apply(op) if op in LINEAR:
            return max(found)
        case Apply("/" | "entry") if is_first_alone:
            return found[0]
        case Binder("sum" | "matrix", bound, _, ends) if is_first_alone and name not in bound:
            return None if apply("oo") in ends else found[0]
        case Apply("^", (_, power)) if is_first_alone and power.names <= at.values.keys():
            count = at.value(power)
            return found[0] * int(count.p) if type(count) is fmpq and count.q == 1 and count >= 0 else None
        case Binder("integral", (own,), body) if (inner := degree(at, body, own)) is not None:
            return found[0] + (inner + 1) * max(found[1:])
    return None


def breaks(at: Evaluation, body: Term, name: str, low: Value, high: Value) -> list[Value]:
    """Points strictly between the ends, in order, where a part may have a corner, a jump or no value."""
    found: list[Value] = []
    for part in subterms(body, under_binders=False):
        match part:
            case Apply("abs" | "log", (critical,)) | Apply("/", (_, critical)):
                found += _zeros(at, critical, name, low, high)
            case Apply("^", (base, _)) if degree(at, part, name, in_pieces=True) is None:
                found += _zeros(at, base, name, low, high)
            case Apply("floor", (inner,)) if degree(at, inner, name) == 1:
                found += _levels(at, inner, name, low, high, fmpq(0), fmpq(1))
    order = at.arithmetic.order
    inside = [point for point in found if order(low, point) < 0 < order(high, point)]
    inside.sort(key=cmp_to_key(order))
    return [point for k, point in enumerate(inside) if not k or order(inside[k - 1], point)]


def _zeros(at: Evaluation, term: Term, name: str, low: Value, high: Value) -> Iterator[Value]:
    """All those of a polynomial of degree 1 or 2. Of other terms, some may be missed."""
    match term:
        case _ if name not in term.names or shape(term):
            return
        case _ if degree(at, term, name) in (1, 2):
            yield from _roots(at, term, name)
        case Apply("*" | "neg" | "abs" | "^", parts):
            for part in parts[: 1 if term.op == "^" else 2]:
                yield from _zeros(at, part, name, low, high)
        case Apply("log", (inner,)):
            yield from _zeros(at, inner - 1, name, low, high)
        case Apply("sin" | "cos" as op, (inner,)) if degree(at, inner, name) == 1:
            first = at.value(PI / 2) if op == "cos" else fmpq(0)
            yield from _levels(at, inner, name, low, high, first, at.value(PI))
        case _:
            yield from (point for point in map(fmpq, (-1, 0, 1, 2)) if _vanishes(at, term, name, point))


def _vanishes(at: Evaluation, term: Term, name: str, point: fmpq) -> bool:
    try:
        return at.arithmetic.sign(at.at({name: point}).value(term)) == 0
    except Undefined:
        return False


def _roots(at: Evaluation, term: Term, name: str) -> list[Value]:
    before, c, after = (at.at({name: fmpq(k)}).value(term) for k in (-1, 0, 1))
    known = at.at({"p": before, "c": c, "q": after})
    p, q = Name("p"), Name("q")
    a = fmpq(0) if degree(at, term, name) == 1 else known.value((p + q) / 2 - Name("c"))
    b = known.value((q - p) / 2)
    arithmetic = at.arithmetic
    if not arithmetic.sure_sign(a):
        return [arithmetic.divide(-c, b)] if arithmetic.sure_sign(b) else []
    middle = arithmetic.divide(-b, arithmetic.add(a, a))
    square = arithmetic.subtract(arithmetic.multiply(middle, middle), arithmetic.divide(c, a))
    if arithmetic.sure_sign(square) < 0:
        return []
    reach = arithmetic.call("sqrt", square)
    return [arithmetic.subtract(middle, reach), arithmetic.add(middle, reach)]


def _levels(
    at: Evaluation, line: Term, name: str, low: Value, high: Value, first: Value, step: Value
) -> Iterator[Value]:
    """Where a linear term is `first` plus a multiple of `step`."""
    if float in (type(low), type(high)):
        return
    arithmetic, counted = at.arithmetic, []
    for end in (low, high):
        level = arithmetic.subtract(at.at({name: end}).value(line), first)
        counted.append(arithmetic.divide(level, step))
    if not (rise := arithmetic.order(counted[1], counted[0])):
        return
    least, most = (int(arithmetic.floor(count).p) for count in counted[::rise])
    if most - least > _MOST_BREAKS:
        raise OutOfReach("the integrand has too many pieces")
    rate = arithmetic.divide(arithmetic.subtract(high, low), arithmetic.subtract(counted[1], counted[0]))
    for k in range(least + 1, most + 1):
        yield arithmetic.add(low, arithmetic.multiply(rate, arithmetic.subtract(fmpq(k), counted[0])))
