"""Expectations. Each is assumed to exist, so these are the laws of a finite probability space.

A mean with conditions is the average over the outcomes at which the conditions have the values that they have at the
outcome at hand. With none, it is the average over all outcomes.
"""

from __future__ import annotations

from collections.abc import Sequence

from verify.kernel.premises import Step
from verify.kernel.refusals import Rejected, insist
from verify.kernel.settled_terms import settle, settle_fact
from verify.language.definedness import in_range, is_infinite
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape
from verify.language.substitution import replace
from verify.language.tree import (
    HOLDS,
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
    subterms,
)
from verify.language.unknowns import drawn_by, over_outcomes

_MONOTONE = ("==", "<=", ">=", "<", ">")


def mean(body: Term, conditions: Sequence[Term] = ()) -> Term:
    return settle(over_outcomes("E", body, *conditions))


def parts_of_mean(term: Term) -> tuple[Term, ...]:
    """Its body, then its conditions; nothing if it is no mean. One that a substitution has renamed is none."""
    if not (isinstance(term, Binder) and term.bound == (OUTCOME.name,)):
        return ()
    if term.op == "E given" and term.args == (OUTCOME,):
        return children(term.body)
    return (term.body,) if term.op == "E" else ()


def is_function_of(term: Term, others: Sequence[Term]) -> bool:
    """Whether it depends on the outcome through these terms alone."""
    if OUTCOME.name not in term.names or term in others:
        return True
    if parts := parts_of_mean(term):
        return all(is_function_of(condition, others) for condition in parts[1:])
    if isinstance(term, Binder):
        unbound = [other for other in others if other.names.isdisjoint(term.bound)]
        return is_function_of(term.body, unbound) and all(is_function_of(arg, others) for arg in term.args)
    return isinstance(term, Apply) and all(is_function_of(arg, others) for arg in term.args)


def linear_places(term: Term, conditions: Sequence[Term]) -> Sequence[int]:
    """The children in which it is linear, while the conditions fix the others."""
    if isinstance(term, Binder):
        is_apart = all(other.names.isdisjoint(term.bound) for other in (OUTCOME, *conditions))
        choices = [[0]] if term.op == "sum" and is_apart and not is_infinite(term) else []
    elif (op := getattr(term, "op", "")) in ("+", "-"):
        choices = [[0, 1]]
    else:
        choices = [[0], [1]] if op == "*" else [[0]] * (op in ("/", "neg", "T", "scalar", "trace", "entry"))
    for places in choices:
        if all(is_function_of(part, conditions) for k, part in enumerate(children(term)) if k not in places):
            return places
    return ()


def _is_mean(value: Term, body: Term, conditions: Sequence[Term]) -> bool:
    if parts_of_mean(value) == (body, *conditions):
        return True
    if is_function_of(body, conditions):
        return value == body
    places = linear_places(body, conditions)
    heads = {(getattr(term, "op", ""), getattr(term, "bound", ())) for term in (value, body)}
    if not places or len(heads) > 1:
        return False
    pairs = enumerate(zip(children(value), children(body), strict=True))
    return all(_is_mean(new, old, conditions) if k in places else new == old for k, (new, old) in pairs)


def expectation(step: Step) -> None:
    """Means are linear, and keep a relation `formula` that holds at an outcome of which nothing is assumed."""
    fact, formula = step.fact, step.formula("formula")
    conditions = [*step.terms("conditions").values()] if "conditions" in step.raw else []
    ops = {getattr(said, "op", "") for said in (fact, formula)}
    insist(len(ops) == 1 and ops <= {*_MONOTONE}, "its relation does not pass from the outcomes to the mean")
    for value, body in zip(sides(fact), sides(formula), strict=True):
        _charge(step, body, *conditions)
        insist(_is_mean(value, body, conditions), "a side is not the mean of that side of its formula")
    step.require_under([OUTCOME.name], [], formula)


def tower(step: Step) -> None:
    """E[E[T | Z] | W] == E[T | W], where W is a function of Z, or is absent."""
    inner, *coarse = _left_mean(step)
    insist(parts := parts_of_mean(inner), "its left side must be the mean of a mean")
    insist(all(is_function_of(term, parts[1:]) for term in coarse), "the outer conditions say more")
    _conclude(step, Relation("==", sides(step.fact)[0], mean(parts[0], coarse)))


def independence(step: Step) -> None:
    """E[T | Z] == E[T], where T and Z are functions of disjoint groups of mutually independent terms."""
    body, *conditions = _left_mean(step)
    _require_independent(step, body, conditions)
    _conclude(step, Relation("==", sides(step.fact)[0], mean(body)))


def independent_terms(fact: Fact) -> tuple[Term, ...]:
    match fact:
        case Property(Binder("independent", bound, body), name) if (name, *bound) == (HOLDS, OUTCOME.name):
            return children(body)
    return ()


def separates(members: Sequence[Term], term: Term, conditions: Sequence[Term]) -> bool:
    own = {*members} & {*subterms(term)}
    others = [member for member in members if member not in own]
    return is_function_of(term, [*own]) and all(is_function_of(other, others) for other in conditions)


def _require_independent(step: Step, term: Term, conditions: Sequence[Term]) -> None:
    for members in (independent_terms(used.fact) for used in step.uses):
        _charge(step, term, *conditions, *members)
        if separates(members, term, conditions):
            return
    raise Rejected("no one fact that it uses makes them independent")


def distribution(fact: Fact, index: Name) -> tuple[Term, Term, Term, Term] | None:
    """Of a fact on a random index: that index, the ends of its range, and the weight of the value `index`."""
    # Each i(k) may be uniform while i(J) is not, for a random J: so the fact must not depend on the outcome.
    match fact:
        case Property(Apply(op, args) as said, "holds") if OUTCOME.name not in said.names:
            if (drawn := drawn_by(said)) and op == "uniform":
                return drawn, args[-2], args[-1], ONE
            if drawn:
                return drawn, ONE, dimensions(args[-1])[0], settle(apply("entry", args[-1], index, ONE))
    return None


def average(body: Term, index: Name, drawn: Term, low: Term, high: Term, weight: Term) -> Term:
    def summed(term: Term) -> Term:
        return Binder("sum", (index.name,), term, (low, high))

    each = replace(body, {drawn: index})
    return settle(
        summed(each) / (high - low + 1) if weight == ONE else summed(weight * each) / summed(weight)
    )


def random_index(step: Step) -> None:
    """It is an integer in its range. A mean over it, given what is independent of it, is a finite sum."""
    index = Name(*step.fresh_names(1, OUTCOME, *(side for used in step.uses for side in sides(used.fact))))
    laws = [law for used in step.uses if (law := distribution(used.fact, index))]
    insist(len(laws) == 1, "just one fact that it uses must give the distribution of an index")
    [law] = laws
    drawn, low, high, _ = law
    if step.fact not in map(settle_fact, in_range(drawn, low, high)):
        body, *conditions = _left_mean(step)
        step.require(Property(low, "integer"), Property(high, "integer"))
        if conditions:
            _require_independent(step, drawn, conditions)
        insist(is_function_of(value := average(body, index, *law), conditions), "something else is random")
        _conclude(step, Relation("==", sides(step.fact)[0], value))


def jensen(step: Step) -> None:
    """F(E[T]) <= E[F(T)] for a convex F, and >= for a concave one. F's argument is the last of its term."""
    outer = sides(step.fact)[0]
    if not (isinstance(outer, Apply) and outer.args and (parts := parts_of_mean(outer.args[-1]))):
        raise Rejected("its left side must be a function of a mean")
    *fixed, _ = outer.args
    if outer.op == "call":
        step.require(Property(apply("convex", *fixed), HOLDS))
    elif outer.op in ("log", "sqrt") or (outer.op, fixed) == ("/", [ONE]):
        step.require_under([OUTCOME.name], [], Relation(">=" if outer.op == "sqrt" else ">", parts[0], ZERO))
    else:
        insist(outer.op in ("abs", "exp", "norm", "frobenius"), "the function is not known to be convex")
    inside = mean(apply(outer.op, *fixed, parts[0]), parts[1:])
    _conclude(step, Relation(">=" if outer.op in ("log", "sqrt") else "<=", outer, inside))


def schwarz_inequality(first: Term, second: Term, conditions: Sequence[Term]) -> Fact:
    pairs = ((first, second), (first, first), (second, second))
    cross, left, right = (mean(u.T * v, conditions) for u, v in pairs)
    insist(not shape(cross), "it is about numbers or columns")
    return settle_fact(Relation("<=", cross**2, left * right))


def schwarz(step: Step) -> None:
    """E[u^T*v]^2 <= E[u^T*u]*E[v^T*v], since E[norm(u - s*v)^2] is not negative for any s."""
    conditions = [*step.terms("conditions").values()] if "conditions" in step.raw else []
    _conclude(step, schwarz_inequality(step.term("u"), step.term("v"), conditions))


def _left_mean(step: Step) -> tuple[Term, ...]:
    insist(parts := parts_of_mean(sides(step.fact)[0]), "its left side must be a mean")
    _charge(step, *parts, *parts)
    return parts


def _charge(step: Step, *terms: Term) -> None:
    step.setting.meter.spend(len(terms) * sum(term.weight * term.depth for term in terms) // 8)


def _conclude(step: Step, fact: Fact) -> None:
    insist(step.fact == settle_fact(fact), "it is not what the rule gives")
