"""Every limit, series and infinite product comes down to limits at oo, and a claim about it to facts on those."""

from __future__ import annotations

from dataclasses import replace

from verify.kernel.premises import body_at
from verify.kernel.settled_terms import INFINITIES, TENDS, defined, settle_fact
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.orders import bound_of, bounded, gap_of, order_in
from verify.language.shapes import shape
from verify.language.substitution import fresh, substitute
from verify.language.tree import FLIPPED, INFINITY, ONE, Binder, Fact, Name, Relation, Term, apply


def at_infinity(body: Term, name: str) -> Binder:
    return Binder("limit", (name,), body, (INFINITY,))


def approaches(whole: Binder) -> list[Binder]:
    """It tends to a just if all these do: the limit from each side, or that of its initial sums or products."""
    target = whole.args[-1]
    if whole.op != "limit":
        end = fresh("n", (), whole)
        return [at_infinity(replace(whole, args=(whole.args[0], apply("floor", Name(end)))), end)]
    if target == INFINITY:
        return [whole]
    x = Name(fresh(whole.bound[0], whole.names))
    ways = [-x] if target == -INFINITY else [target + 1 / x, target - 1 / x]
    return [at_infinity(substitute(whole.body, {whole.bound[0]: way}), x.name) for way in ways]


def tending(whole: Binder, value: Term) -> list[Fact]:
    return [settle_fact(Relation(TENDS, limit, value)) for limit in approaches(whole)]


def stated_limit(link: Fact) -> tuple[Binder, Term] | None:
    """Of a link that gives a limit or a series its value, which may be oo or -oo: the two."""
    if isinstance(link, Relation) and link.op == "==":
        for whole, value in (sides(link), sides(link)[::-1]):
            if is_infinite(whole) and not (is_infinite(value) or shape(whole)):
                [settled] = sides(settle_fact(defined(whole)))
                return (settled, value) if isinstance(settled, Binder) else None
    return None


def meaning(link: Fact) -> list[Fact]:
    """What shows a link to be defined and true. No term of the kernel is oo, so a side that is needs care."""
    if order := order_in(link):  # its sides are defined for large values just if this limit is
        return [link, defined(replace(order, op=order.op.replace("as", "limit"), body=0 * gap_of(order)))]
    match stated_limit(link):
        case whole, value if value in INFINITIES:
            # The limit of 0*f is defined just if f is, for all large values.
            bodies: list[Term] = [replace(limit, body=0 * limit.body) for limit in approaches(whole)]
            ends = [end for end in whole.args if end not in INFINITIES]
            return [*tending(whole, value), *map(defined, bodies + ends)]
    if isinstance(link, Relation):
        for op, term, end in ((link.op, link.left, link.right), (FLIPPED[link.op], link.right, link.left)):
            if end in INFINITIES and op in ("!=", *(("<", "<=") if end == INFINITY else (">", ">="))):
                return [defined(term)]
    return [link, *map(defined, sides(link))]


def exceeding(order: Binder, along: Term) -> list[Fact]:
    """What refutes `A <= O(B)`: along a term that tends to oo, A is positive and B is o(A). For `o`, B is O(A)."""
    [x], (left, word, right) = order.bound, bound_of(replace(order, body=body_at(order, along)))
    limits = ((along, INFINITY), (left / apply("abs", left), ONE))
    reverse = bounded(x, apply("abs", right), word.swapcase(), left)
    return [reverse, *(Relation(TENDS, at_infinity(body, x), value) for body, value in limits)]
