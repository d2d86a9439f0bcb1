"""Givens, assumptions, cases, and equals for equals."""

from __future__ import annotations

from functools import cache

from verify.kernel.premises import Step
from verify.kernel.refusals import insist
from verify.kernel.settled_terms import DEFINED, TENDS, settle
from verify.language.fact_terms import denial, sides
from verify.language.shapes import shape
from verify.language.tree import ONE, ZERO, Apply, Binder, Fact, Property, Relation, Term

ABSURD = Relation(">", ZERO, ZERO)


def given(step: Step) -> None:
    """What a given says, or that its terms are defined. With no source, it is assumed by the language."""
    sources = step.setting.granted.get(step.fact)
    insist(sources is not None, "no given says so")
    if "source" in step.raw:
        insist(step.text("source") in (sources or ()), "the given that it names is missing")
    assume(step)


def assume(step: Step) -> None:
    """Anything may be assumed, but the claim stands only once the assumption has been discharged."""
    step.assumptions.add(step.fact)


def evident(step: Step) -> None:
    """A sign, or that a term is an integer, is read off its sums and products and the facts that it uses."""
    insist(step.evident.holds(step.fact), "it is not evident from the steps that it uses")


def cases(step: Step) -> None:
    """What holds where a fact is true, and also where it is false, holds."""
    split = step.formula("split")
    for case in (split, denial(split)):
        step.require_under([], [case], step.fact)


def absurd(step: Step) -> None:
    """In a case that cannot occur, anything holds."""
    step.require(ABSURD)


def equals(step: Step) -> None:
    """The fact is one that it uses, or T == T, with equals put for equals outside the bodies of binders."""

    @cache
    def equal(left: Term, right: Term) -> bool:
        first, second = (settle(term) if shape(term) == (ONE, ONE) else term for term in (left, right))
        equations = {Relation("==", first, second), Relation("==", second, first)}
        if left == right or equations & step.evident.facts:
            return True
        if not (isinstance(left, Apply | Binder) and isinstance(right, Apply | Binder)):
            return False
        return _head(left) == _head(right) and all(map(equal, left.args, right.args))

    fact = step.fact
    insist(_predicate(fact) not in (DEFINED, TENDS), "equal terms need not be defined alike")
    if _predicate(fact) == "==" and equal(*sides(fact)):
        return
    alike = (used.fact for used in step.uses if _predicate(used.fact) == _predicate(fact))
    follows = any(all(map(equal, sides(old), sides(fact))) for old in alike)
    insist(follows, "no equation that it uses leads to it")


def _predicate(fact: Fact) -> str:
    return fact.name if isinstance(fact, Property) else fact.op


def _head(term: Apply | Binder) -> tuple[object, ...]:
    return term.op, len(term.args), (term.bound, term.body) if isinstance(term, Binder) else None
