"""What a term divides by."""

from __future__ import annotations

from verify.kernel.normal_form import whole_exponent
from verify.language.shapes import shape
from verify.language.tree import Apply, Binder, Term, children


def divisors(*terms: Term) -> list[Term]:
    """Also under binders, but for those that hold a bound name."""
    found: dict[Term, None] = {}
    seen: set[tuple[Term, frozenset[str]]] = set()

    def visit(term: Term, bound: frozenset[str]) -> None:
        if (term, bound) in seen:
            return
        seen.add((term, bound))
        for place, child in enumerate(children(term)):
            visit(child, bound.union(term.bound) if isinstance(term, Binder) and not place else bound)
        match term:
            case Apply("/", (_, bottom)) if bound.isdisjoint(bottom.names):
                found[bottom] = None
            case Apply("^", (base, power)) if not shape(base) and (whole_exponent(power) or 0) < 0:
                found.update({base: None} if bound.isdisjoint(base.names) else {})

    for term in terms:
        visit(term, frozenset())
    return list(found)
