"""Limits as x grows. `limit(f, x, oo) -> a` speaks of the values that f has here, where an undefined one is 0."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import comb, factorial

from verify.kernel.approaches import approaches, tending
from verify.kernel.premises import Step, body_at
from verify.kernel.refusals import Rejected, insist
from verify.kernel.settled_terms import DEFINED, INFINITIES, TENDS, defined, settle, settle_fact
from verify.language.definedness import Conditions, conditions, is_infinite
from verify.language.orders import order_in
from verify.language.shapes import shape
from verify.language.substitution import substitute
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Number,
    Property,
    Relation,
    Term,
    apply,
    children,
    number,
    total,
)

MAX_ORDER = 12
# Of each function: the centre of its Taylor series, and the coefficient of the k-th power.
TAYLOR: dict[str, tuple[Term, Callable[[int], Fraction]]] = {
    "exp": (ZERO, lambda k: Fraction(1, factorial(k))),
    "log": (ONE, lambda k: Fraction((-1) ** (k + 1), k) if k else Fraction(0)),
    "sin": (ZERO, lambda k: Fraction((-1) ** (k // 2) * (k % 2), factorial(k))),
    "cos": (ZERO, lambda k: Fraction((-1) ** (k // 2) * (1 - k % 2), factorial(k))),
    "atan": (ZERO, lambda k: Fraction((-1) ** (k // 2) * (k % 2), k or 1)),
    "asin": (ZERO, lambda k: Fraction(comb(k - 1, k // 2), 2 ** (k - 1) * k) if k % 2 else Fraction(0)),
}
# Each is continuous wherever its conditions hold, and they hold on an open set. So is sqrt, which is 0 below 0.
CONTINUOUS = frozenset(
    {"+", "-", "*", "/", "neg", "abs", "min", "max", "sqrt", "exp", "log", "factorial"}
    | {"sin", "cos", "tan", "atan", "sinh", "cosh", "tanh"}
)
_AT_INFINITY = {
    **{apply(op, INFINITY): INFINITY for op in ("exp", "log", "floor")},
    INFINITY * INFINITY: INFINITY,
    -INFINITY: -INFINITY,
    apply("exp", -INFINITY): ZERO,
}


def taylor(op: str, argument: Term, order: int, rest: Term) -> Fact:
    """Taylor's formula with Peano's remainder: `rest` tends to 0 as the argument tends to the centre."""
    centre, coefficient = TAYLOR[op]
    step = argument if centre == ZERO else argument - centre
    parts = []
    for k in filter(coefficient, range(order + 1)):
        power = step if k == 1 else step**k if k else ONE
        parts.append(power if coefficient(k) == 1 else number(coefficient(k)) * power)
    return settle_fact(Relation("==", apply(op, argument), total(parts) + step**order * rest))


class _FarOut:
    """The witness's `near`: facts that hold for all large x, if each further name is a function that tends to 0.

    A strict relation holds there if it does in the limit. An equation brings in the next name e. It is either
    `g == a + e`, where g tends to a, or Taylor's formula with e in its remainder.
    """

    def __init__(self, step: Step, whole: Term) -> None:
        if not (isinstance(whole, Binder) and whole.op == "limit" and whole.args == (INFINITY,)):
            raise Rejected("it must speak of a limit at oo")
        self.step, self.facts = step, step.formulas("near")
        relations = [fact for fact in self.facts if isinstance(fact, Relation)]
        insist(relations == self.facts, "only a relation can be taken to hold for large values")
        known = [f for used in step.uses if isinstance(f := used.fact, Relation) and f.op == TENDS]
        beside = [side for fact in known for side in (fact.left, fact.right)]
        step.setting.meter.spend(sum(side.weight for side in beside))
        self.names = step.fresh_names(1 + sum(fact.op == "==" for fact in relations), *beside)
        self.moving, (x, *rests) = frozenset(self.names), map(Name, self.names)
        self.body = body_at(whole, x)
        self.limits: dict[Term, Term] = {x: INFINITY}
        for fact in known:
            if isinstance(fact.left, Binder) and fact.left.args == (INFINITY,):
                self.limits[body_at(fact.left, x)] = fact.right
        for fact in relations:
            if fact.op == "==":
                self._bring_in(rests.pop(0), fact)
            else:
                self._holds_in_the_limit(fact)

    def _bring_in(self, rest: Name, fact: Relation) -> None:
        held = map(Name, fact.left.names & self.moving)  # an equation that is circular may have no solution
        insist(all(name in self.limits for name in held), "a remainder is used before it is brought in")
        match fact.left, fact.right:
            case moving, Apply("+", (value, last)) if last == rest and value.names.isdisjoint(self.moving):
                self.require_limit(moving, value)
            case Apply(op, (inner,)), Apply("+", (_, Apply("*", (Apply("^", (_, Number(order))), _)))):
                insist(op in TAYLOR and 1 <= order <= MAX_ORDER, "there is no such formula of Taylor's")
                insist(fact == taylor(op, inner, int(order), rest), "it is not Taylor's formula")
                self.require_limit(inner, TAYLOR[op][0])
            case _:
                raise Rejected(f"no equation brings in {rest.name}")
        self.limits[rest] = ZERO

    def _holds_in_the_limit(self, fact: Relation) -> None:
        insist(fact.op in ("<", ">", "!="), "only a strict relation passes from the limit to large values")
        left, right = self.limit_of(fact.left), self.limit_of(fact.right)
        if (fact.op, left) != (">", INFINITY) or right in INFINITIES:
            self.step.require(Relation(fact.op, left, right))

    def require_limit(self, term: Term, value: Term) -> None:
        if (found := self.limit_of(term)) != value:
            self.step.require(Relation("==", found, value))

    def require_there(self, fact: Fact) -> None:
        self.step.require_under(self.names, self.facts, fact)

    def limit_of(self, term: Term) -> Term:
        """By continuity, from the limits that are known. It may be oo or -oo, but holds neither inside."""
        if term.names.isdisjoint(self.moving):
            return term
        if term not in self.limits:
            self.limits[term] = self._by_continuity(term)
        return self.limits[term]

    def _by_continuity(self, term: Term) -> Term:
        if not isinstance(term, Apply) or shape(term):
            raise Rejected("the limit of one of its parts is not known")
        if term.op == "*" and _is_bounded(term.args[1]) and not term.args[1].names.isdisjoint(self.moving):
            self.require_limit(term.args[0], ZERO)
            return ZERO
        value = apply(term.op, *map(self.limit_of, term.args))
        assert isinstance(value, Apply)
        if any(arg in INFINITIES for arg in value.args):
            return self._with_infinity(value)
        self.step.require_any(self._continuous_at(term, value))
        return value

    def _continuous_at(self, term: Apply, value: Apply) -> Conditions:
        if term.op in ("asin", "acos"):
            return [[Relation(">", value.args[0], -ONE), Relation("<", value.args[0], ONE)]]
        if term.op != "^":
            insist(term.op in CONTINUOUS, f"{term.op} is not continuous")
            return conditions(value)
        base, exponent = value.args
        positive: list[Fact] = [Relation(">", base, ZERO)]
        if not term.args[1].names.isdisjoint(self.moving):
            return [positive]
        whole = Property(exponent, "integer")
        return [[whole, Relation(">=", exponent, ZERO)], positive, [whole, Relation("!=", base, ZERO)]]

    def _with_infinity(self, value: Apply) -> Term:
        if value in _AT_INFINITY:
            return _AT_INFINITY[value]
        first, last = value.args[0], value.args[-1]
        if value.op == "/" and first not in INFINITIES:
            return ZERO
        if value.op == "^" and first == INFINITY and last not in INFINITIES:
            return INFINITY if self._is_positive(last) else ZERO
        if value.op == "*" and first not in INFINITIES and last == INFINITY:
            return INFINITY if self._is_positive(first) else -INFINITY
        raise Rejected("the limits of its parts do not determine its own")

    def _is_positive(self, value: Term) -> bool:
        """Otherwise it is negative."""
        if self.step.evident.holds(Relation("<", value, ZERO)):
            return False
        self.step.require(Relation(">", value, ZERO))
        return True


def _is_bounded(term: Term) -> bool:
    return isinstance(term, Apply) and (
        term.op in ("sin", "cos") or (term.op, term.args[:1]) == ("^", (-ONE,))
    )


def _limit_and_value(step: Step) -> tuple[Term, Term]:
    if not (isinstance(step.fact, Relation) and step.fact.op == TENDS):
        raise Rejected("it must say what a limit tends to")
    return step.fact.left, step.fact.right


def limit(step: Step) -> None:
    """For all large x the body equals `form`, whose limit is plain by continuity."""
    whole, value = _limit_and_value(step)
    far, form = _FarOut(step, whole), step.term("form")
    far.require_there(Relation("==", far.body, form))
    far.require_limit(form, value)


def composed(step: Step) -> None:
    """If f(x) tends to a, and `inner` to oo, then f(inner) tends to a. `outer` is the limit of f."""
    whole, value = _limit_and_value(step)
    outer, inner = step.term("outer"), step.term("inner")
    step.require(Relation(TENDS, outer, value))
    far = _FarOut(step, whole)
    is_outer = isinstance(outer, Binder) and outer.args == (INFINITY,) and body_at(outer, inner) == far.body
    insist(is_outer, "the body is not that of the outer limit, at the inner term")
    far.require_limit(inner, INFINITY)


def order(step: Step) -> None:
    """For all large x, A <= factor*abs(B). For `A <= O(B)` the factor has a finite limit; for `o`, that is 0."""
    match order_in(step.fact):
        case Binder("as", bound, Apply("<=", (left, Apply("O" | "o" as word, (right,)))), ends):
            far, factor = _FarOut(step, Binder("limit", bound, left - right, ends)), step.term("factor")
            left, right = children(far.body)
            far.require_there(Relation("<=", left, factor * apply("abs", right)))
            far.require_limit(factor, ZERO if word == "o" else far.limit_of(factor))
            return insist(far.limit_of(factor) not in INFINITIES, "the factor must stay bounded")
    raise Rejected("it must be an order at oo")


def _compared(step: Step, far: _FarOut, top: Term) -> tuple[Binder, Term, Term]:
    """Of a sum up to n = floor(x), less `main` at n: the series, the rising `scale` at n, and their rises' ratio."""
    x, scale, main = Name(far.names[0]), step.term("scale"), step.term("main", ZERO)
    n, partial = apply("floor", x), top if main == ZERO else (*children(top), top)[0]
    if not (isinstance(partial, Binder) and partial.op == "sum" and partial.args[1] == n):
        raise Rejected(f"it must speak of a sum up to floor({x.name})")
    series = replace(partial, args=(partial.args[0], INFINITY))
    insist(series.names.isdisjoint(far.names), "only the end of the sum may vary")
    insist((scale - main).names.isdisjoint(far.names[1:]), "the scale must not hold a remainder")
    step.setting.meter.spend(partial.weight)
    step.require(Property(partial.args[0], "integer"))
    last, before, now, then = (settle(substitute(f, {x.name: k})) for f in (scale, main) for k in (n, n - 1))
    insist(main == ZERO or top == partial - now, "it must speak of the sum less its main part")
    rise = body_at(partial, n) if main == ZERO else body_at(partial, n) - (now - then)
    far.require_there(Relation(">", last - before, ZERO))
    return series, last, far.limit_of(rise / (last - before))


def stolz(step: Step) -> None:
    """Stolz and Cesàro: a sum over G tends to what their rises do, if G rises to oo or if both tend to 0."""
    whole, value = _limit_and_value(step)
    far = _FarOut(step, whole)
    if not (isinstance(far.body, Apply) and far.body.op == "/"):
        raise Rejected("its body must be a quotient")
    _, last, ratio = _compared(step, far, far.body.args[0])
    insist((last, ratio) == (far.body.args[1], value), "it is not what the theorem concludes")
    for part in () if far.limit_of(last) == INFINITY else far.body.args:
        far.require_limit(part, ZERO)


def comparison(step: Step) -> None:
    """A series converges if its terms over the rises of G have a finite limit, where G rises to 0."""
    whole, value = _limit_and_value(step)
    far = _FarOut(step, whole)
    series, last, ratio = _compared(step, far, far.body)
    own = series if isinstance(far.body, Binder) else whole  # with a main part, the limit names itself
    insist(value == own and ratio not in INFINITIES, "it is not what the comparison shows")
    far.require_limit(last, ZERO)


def _infinite(term: Term) -> Binder:
    if not (isinstance(term, Binder) and is_infinite(term)):
        raise Rejected("it must speak of a limit, a series or an infinite product")
    return term


def limit_value(step: Step) -> None:
    """A limit, a series or an infinite product equals the number that it tends to, whether defined or not."""
    if not (isinstance(step.fact, Relation) and step.fact.op == "=="):
        raise Rejected("it must be an equation")
    step.require(*tending(_infinite(step.fact.left), step.fact.right))


def limit_defined(step: Step) -> None:
    """It tends to the number `value`, and its body is defined on the way there."""
    if not (isinstance(step.fact, Property) and step.fact.name == DEFINED):
        raise Rejected("it must say that a term is defined")
    whole = _infinite(step.fact.term)
    step.require(*tending(whole, step.term("value")))
    if approaches(whole) == [whole]:
        far = _FarOut(step, whole)
        far.require_there(defined(far.body))
    else:
        step.require(*(defined(part) for part in (*approaches(whole), *whole.args) if part not in INFINITIES))
