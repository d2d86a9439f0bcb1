"""Where a term is defined, and what follows from its being so."""

from __future__ import annotations

from functools import lru_cache

from verify.kernel.premises import Step, inside
from verify.kernel.quantifier_steps import quantifier, require_everywhere
from verify.kernel.refusals import Rejected, insist
from verify.kernel.settled_terms import DEFINED, OVER_OUTCOMES, defined, settle_fact
from verify.language.definedness import conditions, is_infinite, reaching
from verify.language.fact_terms import is_joined, sides
from verify.language.tree import Binder, Fact, Property, Term, children, subterms


def is_defined(step: Step) -> None:
    """Each part meets its conditions. A binder has a step of its own, which looks at its body."""
    if not (isinstance(step.fact, Property) and step.fact.name == DEFINED):
        raise Rejected("it must say that a term is defined")
    term, seen = step.fact.term, set[Term]()

    def visit(part: Term) -> None:
        if part in seen or defined(part) in step.evident.facts:
            return
        seen.add(part)
        if isinstance(part, Binder) and part != term:
            return step.require(defined(part))
        insist(not is_infinite(part), "only a step on limits can show that one exists")
        for child in part.args if isinstance(part, Binder) else children(part):
            visit(child)
        step.require_any(conditions(part))

    visit(term)
    if whole := quantifier(step.fact):
        require_everywhere(step, whole)
    elif is_joined(term):
        step.require_under([], [reaching(term)], defined(term.body))
    elif isinstance(term, Binder) and term.op in OVER_OUTCOMES:
        for part in [term.body] if term.op == "E" else children(term.body):
            step.require_under(term.bound, [], defined(part))
    elif isinstance(term, Binder):
        names = step.fresh_names(len(term.bound))
        ranges, body = inside(term, names)
        step.require_under(names, ranges, defined(body))


def domain(step: Step) -> None:
    """A term that is defined has parts that are, and they meet their conditions."""
    for whole in (sides(used.fact)[0] for used in step.uses if getattr(used.fact, "name", "") == DEFINED):
        if step.fact in implied_by(whole):
            return
        if is_joined(whole) and step.fact == defined(whole.body):
            return step.require(reaching(whole))
    raise Rejected("it does not follow from a term's being defined")


@lru_cache(maxsize=4096)
def implied_by(term: Term) -> tuple[Fact, ...]:
    parts = [part for part in subterms(term, under_binders=False) if isinstance(part, Binder)]
    return (*necessary(term), *map(defined, parts))


def necessary(term: Term) -> list[Fact]:
    """What holds wherever the term is defined."""
    alternatives = map(conditions, subterms(term, under_binders=False))
    return [settle_fact(fact) for found in alternatives if len(found) == 1 for fact in found[0]]
