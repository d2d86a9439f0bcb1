"""Equations and inequalities between numbers: by normal forms, by z3, by means, or by a witness."""

from __future__ import annotations

from verify.language.fact_terms import names_in
from verify.language.tree import Fact, Property, Relation
from verify.prove.fast import probes
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.constraints import Constraints
from verify.prove.fast.numbers.goals import TRANSCENDENTAL, Goal, on_goals
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.numbers.normal.signs import NONNEGATIVE, SIGNS_OF
from verify.prove.fast.proof import EVIDENT, Proof
from verify.prove.multipliers.means import means_of
from verify.prove.ratios import Ratio

_SHALLOW = 3  # sub-goals deep
_SIMPLE = 7  # nodes; the sign of anything this small needs no line of its own
_LAWS = {
    "root": "the laws of roots",
    "exp": "the laws of exponents",
    "power": "the laws of exponents",
    "log": "the laws of logarithms",
    "sin": "the addition formulas and sin^2 + cos^2 == 1",
    "factorial": "(x + 1)! == (x + 1)*x!",
    "word": "matrix products multiplied out",
    "trace": "the linearity of the trace and trace(X*Y) == trace(Y*X)",
}


def algebra(fact: Fact, context: Context) -> Proof | None:
    """Two defined numbers are equal if the numerator of their difference, a polynomial in names and function
    values, is 0 after the laws of powers, logarithms and angles and the equalities among the givens."""
    if isinstance(fact, Property) and fact.name in ("integer", "real"):
        return (
            EVIDENT if fact.name == "real" or context.algebra.is_integer(context.ratio(fact.term)) else None
        )
    if not (isinstance(fact, Relation) and is_scalar_relation(fact) and fact.op in ("==", "<=", ">=")):
        return None
    if fact.left == fact.right:
        return EVIDENT
    left, right = context.ratio(fact.left), context.ratio(fact.right)
    if not context.algebra.is_zero(left - right):
        return None
    atoms = context.algebra.atoms
    laws = dict.fromkeys(
        _LAWS[atoms[i].op] for i in (*left.generators, *right.generators) if atoms[i].op in _LAWS
    )
    common = context.show(context.simplify(min(fact.left, fact.right, key=lambda term: term.weight)))
    return context.step(fact, f"both sides come to {common}" + (f", by {' and '.join(laws)}" if laws else ""))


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
    shown = context.show(context.algebra.term(context.algebra.reduced(difference)))
    return context.step(
        fact, f"the difference is {shown}, whose factors have their signs by the bounds given"
    )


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


@on_goals
def weighted_means(goal: Goal) -> Proof | None:
    """A weighted arithmetic mean of numbers that are not negative is at least their weighted geometric
    mean. So positive terms outweigh a negative one whose exponents are their mean; the weights are exact."""
    algebra, core = goal.context.algebra, goal.core
    if goal.op == ">" or len(goal.names) < 2:
        return None
    for index, atom in goal.atoms.items():  # a generator that has a root here is a power of that
        if atom.op == "root" and index in algebra.relations:
            degree, radicand = algebra.relations[index]
            if radicand.generators and radicand == Ratio.generator(inside := radicand.generators[0]):
                core = core.rewritten(inside, 1, Ratio.generator(index) ** degree)
    terms = {tuple(powers.get(i, 0) for i in core.generators): value for value, powers in core.monomials()}
    nonnegative = [algebra.sign(Ratio.generator(index)) <= NONNEGATIVE for index in core.generators]
    if not means_of(terms, nonnegative, goal.context.search.spend):
        return None
    return goal.step(
        f"in {goal.context.show(goal.term(goal.core))}, AM-GM covers each term that may be negative"
    )


def by_witness(fact: Fact, context: Context) -> Proof | None:
    """The search for witnesses proves it from the facts about numbers. Each step passes the kernel's rule as it
    is made, but is not kept for a certificate."""
    if (
        isinstance(fact, Relation)
        and probes.plausible(context, fact)
        and context.search.has_witness(fact, context)
    ):
        return context.step(fact, "by steps that the kernel's rules accept")
    return None
