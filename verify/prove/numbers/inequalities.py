"""Inequalities between polynomials in names and function values."""

from __future__ import annotations

from verify.language.fact_terms import names_in
from verify.language.tree import Fact, Relation
from verify.prove import probes
from verify.prove.context import Context
from verify.prove.numbers.constraints import Constraints
from verify.prove.numbers.goals import TRANSCENDENTAL
from verify.prove.numbers.normal.atoms import is_scalar_relation
from verify.prove.numbers.normal.signs import SIGNS_OF
from verify.prove.proof import Proof

_SHALLOW = 3  # sub-goals deep
_SIMPLE = 7  # nodes; the sign of anything this small needs no line of its own


def coefficient_signs(fact: Fact, context: Context) -> Proof | None:
    """If lo <= x <= hi, a polynomial in x is a combination of products of powers of x - lo and hi - x; when
    all its coefficients have one sign, so has the polynomial. Signs of constants come from ball
    arithmetic."""
    if not (isinstance(fact, Relation) and is_scalar_relation(fact)):
        return None
    difference = context.ratio(fact.left) - context.ratio(fact.right)
    if not context.algebra.sign(difference) <= SIGNS_OF[fact.op]:
        return None
    if fact.left.weight + fact.right.weight <= _SIMPLE:
        return Proof(f"{context.show(fact)}: by the bounds given", routine=context.search.depth > 1)
    if not names_in(fact):
        return context.step(fact, "by exact or ball arithmetic")
    algebra = context.algebra
    shown = algebra.reduced(difference)
    weights = [algebra.term(w) for value in (difference, shown) for w in algebra.reader.weights(value)]
    powers = ", ".join(dict.fromkeys(context.show(weight) for weight in weights if weight.names))
    why = f"in powers of {powers}, none negative, each factor has coefficients of one sign"
    why = why if powers else "the signs of its factors are known"
    return context.step(fact, f"the difference is {context.show(algebra.term(shown))}; {why}")


def real_arithmetic(fact: Fact, context: Context) -> Proof | None:
    """The theory of real polynomial inequalities is decidable (Tarski). Each root or function value is a
    new unknown, bound only by facts that are true of it; z3 finds the givens and the claim's negation
    contradictory."""
    return _ask_z3(fact, context, 60, 20)


def longer_real_arithmetic(fact: Fact, context: Context) -> Proof | None:
    """As real arithmetic, with more work allowed once the quicker methods have failed."""
    if isinstance(fact, Relation) and context.search.depth <= _SHALLOW and probes.plausible(context, fact):
        return _ask_z3(fact, context, int(min(1_000, context.search.work / 3)), 50, last=True)
    return None


def _ask_z3(
    fact: Fact, context: Context, work: int, work_with_functions: int, last: bool = False
) -> Proof | None:
    if not (isinstance(fact, Relation) and is_scalar_relation(fact)):
        return None
    difference = context.ratio(fact.left) - context.ratio(fact.right)
    atoms = [context.algebra.atoms[index] for index in difference.generators]
    if any(atom.op in TRANSCENDENTAL and atom.term.names for atom in atoms):
        work = work_with_functions  # little is known of them, so z3 succeeds soon or never
    constraints = Constraints(context, difference, SIGNS_OF[fact.op])
    if not (last and context.search.depth <= 1) and constraints.may_stall():
        return None
    if constraints.impossible_to_fail(max(work, 6)):
        return context.step(fact, "its negation contradicts what is known, in real arithmetic (z3)")
    return None
