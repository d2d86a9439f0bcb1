"""Showing a fact for all values of a name, and using one at a value."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.domain_steps import implied_by
from verify.kernel.expectation_steps import distribution
from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier, said_at
from verify.kernel.settled_terms import DEFINED, OVER_OUTCOMES
from verify.language.definedness import in_range
from verify.language.fact_terms import names_in, sides
from verify.language.tree import OUTCOME, Binder, Fact, Property, Term
from verify.prove.effort import GiveUp
from verify.prove.witnesses.proving import Ground


def by_generalising(fact: Fact, ground: Ground) -> Line | None:
    """Also that a `for all`, or an expectation, is defined."""
    if not (isinstance(fact, Property) and isinstance(whole := fact.term, Binder)):
        return None
    kind = "defined" if fact.name == DEFINED else "generalisation"
    if quantifier(fact):
        witness = {"names": [ground.fresh(whole.bound[0], whole).name]} if whole.op == "all" else {}
        return ground.step(kind, fact, by=None, **witness)
    return ground.step(kind, fact) if fact.name == DEFINED and whole.op in OVER_OUTCOMES else None


def instance(line: Line, value: Term, ground: Ground) -> Line:
    """Raises GiveUp unless the value is shown to be in range."""
    if not (whole := quantifier(line.fact)):
        raise GiveUp
    return ground.step("instance", said_at(line.fact, whole, value), line, value=value)


def at_this_outcome(line: Line, ground: Ground) -> Line:
    """A sure fact, said of the outcome at hand; any other as it is."""
    whole = quantifier(line.fact)
    return instance(line, OUTCOME, ground) if whole and whole.bound == (OUTCOME.name,) else line


def index_range(line: Line, ground: Ground) -> list[Line]:
    """That a random index is an integer in its range, if the line gives its distribution."""
    if not (law := distribution(line.fact, OUTCOME)):
        return []
    names = [ground.fresh("j", *sides(line.fact)).name]
    return [ground.step("random index", fact, line, names=names) for fact in in_range(*law[:3])]


def with_domain(line: Line, ground: Ground) -> Iterator[Line]:
    """What follows from it, if it says that something is defined."""
    if getattr(line.fact, "name", "") == DEFINED:
        for fact in filter(names_in, implied_by(sides(line.fact)[0])):
            yield ground.lookup(fact) or ground.step("domain", fact, line)
