"""Limits, series and infinite products."""

from __future__ import annotations

from verify.language.fact_terms import claims_divergence, map_sides, names_in, sides
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.tree import ZERO, Fact, Relation, Term, subterms
from verify.prove.fast.context import Context
from verify.prove.fast.limits.scale import OPS, OpenCase
from verify.prove.fast.limits.values import RANK, infinite_parts, value_of
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.numbers.normal.signs import SIGNS_OF
from verify.prove.fast.proof import Proof, joined

_MAX_NESTED_CASES = 5


def limits(fact: Fact, context: Context) -> Proof | None:
    """A limit is read off an expansion with an error term, in powers, exponentials and logarithms, built
    from Taylor's and Stirling's series; each sign that it depends on is proved, or split into cases. A
    series is the limit of its partial sums: if g is monotone and the terms are O(g(k) - g(k - 1)), these
    are a constant + O(g). Its value may come from the geometric series, the power series of exp, log,
    atan and (1 - z)^-a inside their radius, Euler's zeta(2*m) or Gauss's digamma theorem."""
    if not (isinstance(fact, Relation) and is_scalar_relation(fact)):
        return None
    if not (infinite_parts(*sides(fact)) or RANK.keys() & sides(fact)):
        return None
    return _by_cases(fact, context, _MAX_NESTED_CASES)


def _by_cases(fact: Relation, context: Context, depth: int) -> Proof | None:
    try:
        return _evaluated(fact, context)
    except OpenCase as case:
        if not depth or case.term.names - context.names - names_in(fact) or infinite_parts(case.term):
            return None
        proofs = []
        for sign in sorted(case.signs, key=abs):
            condition = Relation(OPS[sign], case.term, ZERO)
            if not (proof := _by_cases(fact, context.assume(condition), depth - 1)):
                return None
            proofs.append(Proof(f"where {context.show(condition)}", (proof,)))
        return context.step(fact, f"by the sign of {context.show(case.term)}", *proofs)


def _evaluated(fact: Relation, context: Context) -> Proof | None:
    values: dict[Term, Term] = {}
    proofs = []
    for part in infinite_parts(*sides(fact)):
        if shape(part):
            return None
        value, proof = value_of(part, context)
        if value in RANK and any(part in subterms(side) for side in sides(fact) if side != part):
            return None
        if value in RANK and not (part.op.endswith("limit") or claims_divergence(fact)):
            return None
        if value != part or part not in context.defined:
            values[part] = value
            proofs.append(proof)
    plain = map_sides(fact, lambda side: replace(side, values))
    # A series that is left in a value has been shown to converge.
    convergent = infinite_parts(*values.values())
    known = context.assume(defined=convergent) if convergent else context
    left, right = (RANK.get(side, 0) for side in sides(plain))
    if left or right:
        holds = (left > right) - (left < right) in SIGNS_OF[fact.op]
        last = known.is_defined(*(side for side in sides(plain) if side not in RANK)) if holds else None
    else:
        last = known.prove(plain) if values else None
    return last and joined(*proofs, last)
