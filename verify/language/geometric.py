"""Reading a series of matrices as a geometric one."""

from __future__ import annotations

from verify.language.shapes import dimensions, shape
from verify.language.tree import Apply, Binder, Name, Term, apply


def geometric_parts(series: Binder) -> tuple[Term, Term, Term] | None:
    """X, A and Y, such that the terms are X*A^k*Y."""
    index = Name(series.bound[0])

    def parts(term: Term) -> tuple[Term, Term, Term] | None:
        match term:
            case Apply("^", (base, power)) if shape(base) and power == index and index.name not in base.names:
                identity = apply("I", dimensions(base)[0])
                return identity, base, identity
            case Apply("*", (left, right)) if index.name not in left.names and (found := parts(right)):
                return left * found[0], found[1], found[2]
            case Apply("*" | "/" as op, (left, right)) if index.name not in right.names:
                return (found := parts(left)) and (found[0], found[1], apply(op, found[2], right))
        return None

    return parts(series.body) if series.op == "sum" else None
